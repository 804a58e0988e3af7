/**
 * The KKT system in factor form, for Q = D + GG' with f columns in G. Stack the active rows beside G as H = [G, A'], with a row
 * hⱼ for each variable. Over the free variables F,
 *
 *     M = diag(I, 0) + Σ hⱼhⱼ'/Dⱼ,    M u = -Σ hⱼdⱼ/Dⱼ,    g = d + Hu
 *
 * Then -gⱼ/Dⱼ is the rate of a free variable, gⱼ that of a bound's dual, and minus the end of u that of the rows' duals.
 * M has f + m rows, however many variables are free, and changes by rank one at a corner. So a corner costs one product with H.
 *
 * A free variable with next to no Dⱼ of its own, such as cash or a second piece of one asset, goes in the border instead.
 * The active rows may be independent only thanks to it, so M takes its term too, with a modest weight w in place of 1/Dⱼ.
 * That is exact if the border solves for (1 - wDⱼ) times its rate, with Dⱼ/(1 - wDⱼ) in place of Dⱼ.
 */
import { Compressor } from '../../linalg/sparse.ts';
import { padded, Workspace } from '../../linalg/workspace.ts';
import { Owners } from '../owners.ts';
import { type LowRank, type Program, quadraticOfAssets } from '../program.ts';
import { Stack } from '../stack.ts';
import { Border } from './border.ts';
import { Capacitance } from './capacitance.ts';
import { Expansion } from './expansion.ts';
import type { KktForm, Rates } from './form.ts';
import { RowRates } from './row-rates.ts';
import { OBJECTIVES, SMALL_SPECIFIC, Terms } from './terms.ts';

const workspace = new Workspace();

/** Only one may be in use at a time. */
export class FactorForm implements KktForm {
  readonly free: Int32Array;
  size = 0;
  readonly stable = false;
  /** Any change may have left the rows dependent, which only another form can cope with. */
  readonly updates = 1;
  readonly expansion: Expansion;
  readonly terms: Terms;
  readonly rowRates: RowRates;
  /** What `displace` writes. */
  readonly valueChanges: Float64Array;
  readonly dualChanges: Float64Array;
  /** Over the factors, all the rows and the objectives. `solve` writes it. */
  readonly u: Float64Array;

  private readonly refines: boolean;
  private readonly owners: Owners;
  private lastObjective = 0;
  private readonly capacitance: Capacitance;
  private readonly border: Border;
  private readonly compressor: Compressor;
  /** The variables in M with a small Dⱼ. */
  private smallCount = 0;
  private readonly indexOfFree: Int32Array;
  private readonly ofVariables: Float64Array;
  private readonly dualRates: Float64Array;
  private readonly right: Float64Array;

  /** With `refines`, each solve is corrected once, at twice the cost. */
  constructor(program: Program, from: Pick<KktForm, 'free' | 'size' | 'active'>, flatness: number, refines: boolean) {
    const n = program.lower.length;
    const lowRank = quadraticOfAssets(program.quadratic).lowRank as LowRank;
    const rows = program.rows.map((row) => row.coefficients);
    const width = lowRank.factors + rows.length + OBJECTIVES;
    const expansionRoom = Owners.room(n) + Stack.room(n, width) + Expansion.room(n);
    workspace.open(
      6 * padded(n) + padded(width) + expansionRoom + Capacitance.room(width) + Terms.room(program, width),
    );
    this.refines = refines;
    this.owners = Owners.ofProgram(workspace, program);
    const stack = Stack.of(workspace, this.owners, { lowRank, vectors: rows, slots: OBJECTIVES });
    this.expansion = new Expansion(workspace, stack);
    this.compressor = new Compressor(workspace, n);
    this.valueChanges = workspace.zeros(n);
    this.dualChanges = workspace.zeros(n);
    this.capacitance = new Capacitance(workspace, lowRank.factors, width);
    this.border = new Border(this.capacitance, flatness);
    this.terms = new Terms(workspace, program, this.expansion);
    this.rowRates = new RowRates(this.capacitance, this.border, rows.length);
    this.free = new Int32Array(n);
    this.indexOfFree = new Int32Array(n);
    this.ofVariables = workspace.zeros(n);
    this.dualRates = workspace.zeros(n);
    this.u = workspace.zeros(width);
    this.right = new Float64Array(width);
    for (const variable of from.free.subarray(0, from.size)) this.list(variable);
    this.capacitance.active.push(...from.active);
    this.refactor();
  }

  get active(): readonly number[] {
    return this.capacitance.active;
  }

  get flat(): boolean {
    return this.border.flat;
  }

  /** Whether it has lost hold of the system, so that another form must take over. */
  get broken(): boolean {
    return this.capacitance.singular || this.border.overfull(this.size);
  }

  /** The free variables that are not in M, in the order of `solve`'s rates. */
  get bordered(): readonly number[] {
    return this.border.variables;
  }

  /** The free variables that are in M, in ascending order. The next call overwrites the result. */
  inM(): Int32Array {
    return this.compressor.of(this.expansion.inverse).indices;
  }

  /** Whether the rates follow from `solve` by the expansion alone, with those of the border put in their places. */
  get isPlain(): boolean {
    const { terms, border } = this;
    return (
      !this.refines && this.smallCount === 0 && border.variables.every((variable) => terms.hasNoSpecific(variable))
    );
  }

  /** Whether the variable, once freed, would join M and need no correction. */
  takesPlainly(variable: number): boolean {
    return this.terms.specificOf(variable) >= SMALL_SPECIFIC && !this.expansion.hasPartner(variable);
  }

  freeVariable(variable: number): true {
    if (this.list(variable)) this.capacitance.add(this.terms.rowOf(variable), this.expansion.inverse[variable]);
    else this.capacitance.add(this.terms.borderRowOf(variable), this.terms.borderWeight(variable));
    this.changed();
    return true;
  }

  fixVariable(variable: number): void {
    const { free, indexOfFree, border } = this;
    const { inverse } = this.expansion;
    const last = free[--this.size];
    free[indexOfFree[variable]] = last;
    indexOfFree[last] = indexOfFree[variable];
    const weight = inverse[variable];
    if (weight === 0) {
      border.drop(variable);
      this.capacitance.remove(this.terms.borderRowOf(variable), this.terms.borderWeight(variable));
    } else {
      this.passOn(variable);
      inverse[variable] = 0;
      this.capacitance.remove(this.terms.rowOf(variable), weight);
    }
    this.changed();
  }

  activateRow(row: number): void {
    this.capacitance.activate(row);
    this.changed();
  }

  releaseRow(row: number): void {
    this.capacitance.release(row);
    this.changed();
  }

  /** Puts another row in the place of one that is not active. In both, each asset's pieces must agree. */
  replaceRow(row: number, coefficients: Float64Array): void {
    this.terms.replaceRow(row, coefficients);
    this.setColumn(this.capacitance.factors + row, coefficients);
    this.factorBorder();
  }

  independence(row: number): number {
    return this.capacitance.independence(row);
  }

  /** Writes u as the linear term grows by d, and returns the rates of the border. */
  solve(d: Float64Array): number[] {
    const { u, right, capacitance, border } = this;
    const objective = this.indexFor(d);
    const gram = capacitance.gramOf(objective);
    for (let c = 0; c < right.length; c++) right[c] = -gram[c];
    const borderRates = border.solve(right, (variable) => this.terms.overPartner(d, variable), u);
    u[objective] = 1;
    return borderRates;
  }

  respond(d: Float64Array, noise: number, out: Rates): void {
    const borderRates = this.solve(d);
    this.expand(borderRates, out);
    if (this.refines || this.smallCount > 0) this.refine(borderRates, out);
    // At a vertex nothing can move, however large the rounding.
    if (out.step <= noise || this.size <= this.active.length) {
      out.step = 0;
      out.value.fill(0);
    }
  }

  /** The changes over a displacement, Σ length · u. They hold for the assets that had no event on the way. */
  displace(displacement: Float64Array): void {
    this.expansion.expand(displacement, this.valueChanges, this.dualChanges);
  }

  slide(out: Rates): void {
    this.expand(this.border.flatRates(this.u), out);
  }

  /** Adds a variable to `free`. True if it belongs in M, and false if it went in the border. */
  private list(variable: number): boolean {
    this.indexOfFree[variable] = this.size;
    this.free[this.size++] = variable;
    const specific = this.terms.specificOf(variable);
    if (specific === 0 || this.expansion.hasPartner(variable)) {
      this.border.variables.push(variable);
      return false;
    }
    this.expansion.inverse[variable] = 1 / specific;
    this.expansion.setPartner(variable, variable);
    if (specific < SMALL_SPECIFIC) this.smallCount++;
    return true;
  }

  /** Hands the term in M of a variable that is being fixed to another free piece of its asset, if there is one. */
  private passOn(variable: number): void {
    const { border, capacitance, expansion } = this;
    const { inverse, partner } = expansion;
    const seconds = border.variables.filter((other) => partner[other] === variable);
    if (seconds.length === 0) {
      expansion.setPartner(variable);
      if (this.terms.specificOf(variable) < SMALL_SPECIFIC) this.smallCount--;
      return;
    }
    const [heir, ...others] = seconds;
    const weight = this.terms.borderWeight(heir);
    capacitance.add(this.terms.rowOf(heir), inverse[variable]);
    for (const piece of seconds) capacitance.remove(this.terms.borderRowOf(piece), weight);
    border.drop(heir);
    inverse[heir] = inverse[variable];
    expansion.setPartner(variable, heir);
    for (const piece of others) capacitance.add(this.terms.borderRowOf(piece), weight);
  }

  private changed(): void {
    if (this.capacitance.worn) this.refactor();
    else this.factorBorder();
  }

  private refactor(): void {
    const { capacitance } = this;
    const { inverse } = this.expansion;
    const active = capacitance.clear();
    for (const variable of this.free.subarray(0, this.size))
      if (inverse[variable] > 0) capacitance.add(this.terms.rowOf(variable), inverse[variable]);
    for (const variable of this.border.variables)
      capacitance.add(this.terms.borderRowOf(variable), this.terms.borderWeight(variable));
    capacitance.settle(active);
    this.factorBorder();
  }

  private factorBorder(): void {
    const { border } = this;
    if (border.variables.length === 0 || this.broken) return void border.clear();
    const rows = border.variables.map((variable) => this.terms.borderRowOf(variable).slice());
    border.factor(rows, (a, b) =>
      this.owners.assetOf(a) === this.owners.assetOf(b) ? this.terms.borderSpecific(a, this.bordered) : 0,
    );
  }

  /** d's index in u. It takes that of the objective which was not used last. */
  private indexFor(d: Float64Array): number {
    const { objectives } = this.terms;
    const known = objectives.indexOf(d);
    this.lastObjective = known >= 0 ? known : 1 - this.lastObjective;
    const index = this.u.length - OBJECTIVES + this.lastObjective;
    if (known >= 0) return index;
    objectives[this.lastObjective] = d;
    this.setColumn(index, d);
    return index;
  }

  /** Writes a column of H that is not in M, and its sums with all the others. */
  private setColumn(index: number, d: Float64Array): void {
    const { ofVariables, expansion } = this;
    const { inverse, partner } = expansion;
    expansion.stack.set(index, d);
    for (let j = 0; j < d.length; j++) ofVariables[j] = d[j] * inverse[j];
    for (const variable of this.border.variables) {
      const term = this.terms.borderWeight(variable) * this.terms.overPartner(d, variable);
      ofVariables[variable] = term;
      if (this.expansion.hasPartner(variable)) ofVariables[partner[variable]] -= term;
    }
    this.capacitance.setGram(index, expansion.transposed(ofVariables));
  }

  /** From u, and the rates of the border, to the rates of every constraint. */
  private expand(borderRates: readonly number[], out: Rates): void {
    const { ofVariables: valueRates, dualRates, owners } = this;
    const { partner } = this.expansion;
    out.step = this.expansion.expand(this.u, valueRates, dualRates);
    for (const [index, variable] of this.border.variables.entries()) {
      const rate = borderRates[index];
      valueRates[variable] += rate;
      out.step = Math.max(out.step, Math.abs(rate));
      if (this.expansion.hasPartner(variable)) {
        valueRates[partner[variable]] -= rate;
        continue;
      }
      const asset = this.owners.assetOf(variable);
      const pull = this.terms.borderSpecific(variable, this.bordered) * rate;
      if (pull === 0) continue;
      for (let piece = owners.starts[asset]; piece < owners.starts[asset + 1]; piece++) {
        dualRates[piece] += pull;
        if (this.border.variables.includes(piece)) valueRates[piece] += this.terms.borderWeight(piece) * pull;
      }
    }
    for (const variable of this.border.variables) dualRates[variable] = 0;
    out.value.set(valueRates);
    out.dual.set(dualRates);
    out.residual = 0;
    this.rowRates.write(this.u, borderRates, out);
  }

  /** H'p should be u on the factors, and 0 on the active rows. */
  private refine(borderRates: readonly number[], out: Rates): void {
    const { u } = this;
    const missed = this.expansion.transposed(this.ofVariables);
    for (let f = 0; f < this.capacitance.factors; f++) missed[f] -= u[f];
    const correction = new Float64Array(u.length);
    const borderCorrection = this.border.solve(missed, () => 0, correction);
    for (let c = 0; c < u.length; c++) u[c] += correction[c];
    this.expand(
      borderRates.map((rate, index) => rate + borderCorrection[index]),
      out,
    );
  }
}
