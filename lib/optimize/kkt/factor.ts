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
import { Columns } from '../../linalg/columns.ts';
import { bytesOf, padded, Workspace } from '../../linalg/workspace.ts';
import { type LowRank, type Program, quadraticOfAssets } from '../program.ts';
import { loadingsIn, Owners, Stack } from '../stack.ts';
import { Border } from './border.ts';
import { Capacitance } from './capacitance.ts';
import type { KktForm, Rates } from './form.ts';

/** A specific variance below this share of the asset's variance, or of a typical one, is too small to divide by. */
const LEAST_SPECIFIC = 1e-4;
/** Dividing by a Dⱼ below this magnifies rounding enough to raise false events, unless each solve is corrected. */
const SMALL_SPECIFIC = 1e-2;
/** The objective and its tie-break each have a place beside the rows. */
const OBJECTIVES = 2;
/** A row's rate is a sum that cancels if it depends on the active rows. Below this share of its terms it is 0. */
const DEPENDENT_RATE = 1e-13;

const workspace = new Workspace();

/** Each asset's Dⱼ, or 0 where that is too small. */
function usableSpecific({ specific, scale }: LowRank, diagonal: Float64Array): Float64Array {
  return specific.map((variance, asset) =>
    scale * variance >= LEAST_SPECIFIC * Math.max(1, diagonal[asset]) ? scale * variance : 0,
  );
}

/** The number of factors, if most assets have a specific variance for this form to work with. */
export function factorsOf({ quadratic }: Program): number | undefined {
  const { lowRank, diagonal } = quadraticOfAssets(quadratic);
  if (!lowRank) return undefined;
  const usable = usableSpecific(lowRank, diagonal).filter(Boolean);
  return 2 * usable.length >= diagonal.length ? lowRank.factors : undefined;
}

/** Only one may be in use at a time. */
export class FactorForm implements KktForm {
  readonly free: Int32Array;
  size = 0;
  readonly stable = false;
  /** Any change may have left the rows dependent, which only another form can cope with. */
  readonly updates = 1;

  private readonly program: Program;
  private readonly lowRank: LowRank;
  private readonly refines: boolean;
  private readonly owners: Owners;
  private readonly loadings: Columns;
  /** The rows, then the objectives. */
  private readonly stack: Stack;
  private readonly objectives: (Float64Array | undefined)[] = Array(OBJECTIVES).fill(undefined);
  private lastObjective = 0;
  private readonly capacitance: Capacitance;
  private readonly border: Border;
  private readonly specific: Float64Array;
  private readonly variances: Float64Array;
  /** The variables in M with a small Dⱼ. */
  private smallCount = 0;
  private readonly placeOf: Int32Array;
  /** 1/Dⱼ for the free variables that are in M, and else 0. */
  private readonly inverse: Float64Array;
  /** For each variable, the piece of its asset that is in M. With none, it points at the padding. */
  private readonly partner: Int32Array;
  private readonly ofAssets: Float64Array;
  private readonly ofVariables: Float64Array;
  private readonly dualRates: Float64Array;
  /** Over the factors, all the rows and the objectives: one hⱼ, and u. */
  private readonly h: Float64Array;
  private readonly u: Float64Array;
  private readonly right: Float64Array;
  private readonly rowsOfU: Float64Array;

  /** With `refines`, each solve is corrected once, at twice the cost. */
  constructor(program: Program, from: Pick<KktForm, 'free' | 'size' | 'active'>, flatness: number, refines: boolean) {
    const n = program.lower.length;
    const ofAssets = quadraticOfAssets(program.quadratic);
    const lowRank = ofAssets.lowRank as LowRank;
    const rows = program.rows.map((row) => row.coefficients);
    const width = lowRank.factors + rows.length + OBJECTIVES;
    const columnsRoom = Columns.room(n, lowRank.factors) + Stack.room(n, rows.length + OBJECTIVES);
    workspace.open(6 * padded(n) + Owners.room(n) + columnsRoom + Capacitance.room(width));
    this.program = program;
    this.lowRank = lowRank;
    this.refines = refines;
    this.owners = new Owners(workspace, program);
    this.loadings = loadingsIn(workspace, lowRank);
    this.stack = new Stack(workspace, this.owners, rows, n, OBJECTIVES);
    this.capacitance = new Capacitance(workspace, lowRank.factors, width);
    this.border = new Border(this.capacitance, flatness);
    this.specific = usableSpecific(lowRank, ofAssets.diagonal);
    this.variances = ofAssets.diagonal;
    this.free = new Int32Array(n);
    this.placeOf = new Int32Array(n);
    this.inverse = workspace.zeros(n);
    this.partner = workspace.integers(n).fill(n);
    this.ofAssets = workspace.zeros(this.owners.assets);
    this.ofVariables = workspace.zeros(n);
    this.dualRates = workspace.zeros(n);
    this.h = workspace.zeros(width);
    this.u = new Float64Array(width);
    this.right = new Float64Array(width);
    this.rowsOfU = this.u.subarray(lowRank.factors);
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

  freeVariable(variable: number): true {
    if (this.list(variable)) this.capacitance.add(this.rowOf(variable), this.inverse[variable]);
    else this.capacitance.add(this.borderRowOf(variable), this.borderWeight(variable));
    this.changed();
    return true;
  }

  fixVariable(variable: number): void {
    const { free, placeOf, inverse, border } = this;
    const last = free[--this.size];
    free[placeOf[variable]] = last;
    placeOf[last] = placeOf[variable];
    const weight = inverse[variable];
    if (weight === 0) {
      border.drop(variable);
      this.capacitance.remove(this.borderRowOf(variable), this.borderWeight(variable));
    } else {
      this.passOn(variable);
      inverse[variable] = 0;
      this.capacitance.remove(this.rowOf(variable), weight);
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

  independence(row: number): number {
    return this.capacitance.independence(row);
  }

  respond(d: Float64Array, noise: number, out: Rates): void {
    const { u, right, capacitance, border } = this;
    const objective = this.placeFor(d);
    const gram = capacitance.gramOf(objective);
    for (let c = 0; c < right.length; c++) right[c] = -gram[c];
    const borderRates = border.solve(right, (variable) => this.overPartner(d, variable), u);
    u[objective] = 1;
    this.expand(borderRates, out);
    if (this.refines || this.smallCount > 0) this.refine(borderRates, out);
    // At a vertex nothing can move, however large the rounding.
    if (out.step <= noise || this.size <= this.active.length) {
      out.step = 0;
      out.value.fill(0);
    }
  }

  slide(out: Rates): void {
    this.expand(this.border.flatRates(this.u), out);
  }

  /** Adds a variable to `free`. True if it belongs in M, and false if it went in the border. */
  private list(variable: number): boolean {
    this.placeOf[variable] = this.size;
    this.free[this.size++] = variable;
    const specific = this.specific[this.assetOf(variable)];
    if (specific === 0 || this.partner[variable] < this.free.length) {
      this.border.variables.push(variable);
      return false;
    }
    this.inverse[variable] = 1 / specific;
    this.setPartner(variable, variable);
    if (specific < SMALL_SPECIFIC) this.smallCount++;
    return true;
  }

  /** Gives the place in M of a variable that is being fixed to another free piece of its asset, if there is one. */
  private passOn(variable: number): void {
    const { border, capacitance, inverse } = this;
    const seconds = border.variables.filter((other) => this.partner[other] === variable);
    if (seconds.length === 0) {
      this.setPartner(variable, this.free.length);
      if (this.specific[this.assetOf(variable)] < SMALL_SPECIFIC) this.smallCount--;
      return;
    }
    const [heir, ...others] = seconds;
    const weight = this.borderWeight(heir);
    capacitance.add(this.rowOf(heir), inverse[variable]);
    for (const piece of seconds) capacitance.remove(this.borderRowOf(piece), weight);
    border.drop(heir);
    inverse[heir] = inverse[variable];
    this.setPartner(variable, heir);
    for (const piece of others) capacitance.add(this.borderRowOf(piece), weight);
  }

  private isSecond(variable: number): boolean {
    return this.partner[variable] < this.free.length;
  }

  /** A border variable's entry of v, less its partner's if it has one. */
  private overPartner(v: Float64Array, variable: number): number {
    return this.isSecond(variable) ? v[variable] - v[this.partner[variable]] : v[variable];
  }

  /** w */
  private borderWeight(variable: number): number {
    return 1 / Math.max(1, this.variances[this.assetOf(variable)]);
  }

  /** Dⱼ/(1 - wDⱼ), where w is summed over the asset's free pieces. A second piece has no D. */
  private borderSpecific(variable: number): number {
    const asset = this.assetOf(variable);
    const specific = this.lowRank.scale * this.lowRank.specific[asset];
    if (specific === 0 || this.isSecond(variable)) return 0;
    const pieces = this.border.variables.filter((other) => this.assetOf(other) === asset).length;
    return specific / (1 - pieces * this.borderWeight(variable) * specific);
  }

  /** A second piece moves against its partner, so its row is the difference of theirs. The next call overwrites it. */
  private borderRowOf(variable: number): Float64Array {
    if (!this.isSecond(variable)) return this.rowOf(variable);
    const ofPartner = this.rowOf(this.partner[variable]).slice();
    const h = this.rowOf(variable);
    for (let c = 0; c < ofPartner.length; c++) h[c] -= ofPartner[c];
    return h;
  }

  private assetOf(variable: number): number {
    return this.owners.of ? this.owners.of[variable] : variable;
  }

  /** The pieces of one asset lie side by side. */
  private piecesOf(variable: number): { first: number; end: number } {
    const asset = this.assetOf(variable);
    let first = variable;
    let end = variable + 1;
    while (first > 0 && this.assetOf(first - 1) === asset) first--;
    while (end < this.free.length && this.assetOf(end) === asset) end++;
    return { first, end };
  }

  private setPartner(variable: number, partner: number): void {
    const { first, end } = this.piecesOf(variable);
    for (let piece = first; piece < end; piece++) this.partner[piece] = partner;
  }

  /** hⱼ, which the next call overwrites. */
  private rowOf(variable: number): Float64Array {
    const { h, objectives } = this;
    const { factors, loadings, scale } = this.lowRank;
    const { rows } = this.program;
    const root = Math.sqrt(scale);
    const first = this.assetOf(variable) * factors;
    for (let f = 0; f < factors; f++) h[f] = root * loadings[first + f];
    for (let r = 0; r < rows.length; r++) h[factors + r] = rows[r].coefficients[variable];
    for (let i = 0; i < OBJECTIVES; i++) h[factors + rows.length + i] = objectives[i]?.[variable] ?? 0;
    return h;
  }

  private changed(): void {
    if (this.capacitance.worn) this.refactor();
    else this.factorBorder();
  }

  private refactor(): void {
    const { capacitance, inverse } = this;
    const active = capacitance.clear();
    for (const variable of this.free.subarray(0, this.size))
      if (inverse[variable] > 0) capacitance.add(this.rowOf(variable), inverse[variable]);
    for (const variable of this.border.variables)
      capacitance.add(this.borderRowOf(variable), this.borderWeight(variable));
    capacitance.settle(active);
    this.factorBorder();
  }

  private factorBorder(): void {
    const { border } = this;
    if (border.variables.length === 0 || this.broken) return void border.clear();
    const rows = border.variables.map((variable) => this.borderRowOf(variable).slice());
    border.factor(rows, (a, b) => (this.assetOf(a) === this.assetOf(b) ? this.borderSpecific(a) : 0));
  }

  /** d's place in u. It takes that of the objective which was not used last. */
  private placeFor(d: Float64Array): number {
    const { objectives, ofVariables, inverse } = this;
    const rows = this.program.rows.length;
    const known = objectives.indexOf(d);
    this.lastObjective = known >= 0 ? known : 1 - this.lastObjective;
    const place = this.lowRank.factors + rows + this.lastObjective;
    if (known >= 0) return place;
    objectives[this.lastObjective] = d;
    this.stack.set(rows + this.lastObjective, d);
    for (let j = 0; j < d.length; j++) ofVariables[j] = d[j] * inverse[j];
    for (const variable of this.border.variables) {
      const term = this.borderWeight(variable) * this.overPartner(d, variable);
      ofVariables[variable] = term;
      if (this.isSecond(variable)) ofVariables[this.partner[variable]] -= term;
    }
    this.capacitance.setGram(place, this.transposed(ofVariables));
    return place;
  }

  /** H'v, over all the columns. */
  private transposed(v: Float64Array): Float64Array {
    const { factors } = this.lowRank;
    const out = new Float64Array(this.u.length);
    const summed = this.owners.sum(v, this.ofAssets);
    out.set(this.loadings.dots(summed).subarray(0, factors));
    this.stack.dots(v, summed, out.subarray(factors));
    return out;
  }

  /** From u, and the rates of the border, to the rates of every constraint. */
  private expand(borderRates: readonly number[], out: Rates): void {
    const { ofAssets, ofVariables: valueRates, dualRates, inverse, partner } = this;
    ofAssets.fill(0);
    this.loadings.addTo(ofAssets, this.u);
    const g = this.stack.combine(ofAssets, this.rowsOfU);
    out.step = workspace.kernels.split(
      g.byteOffset,
      inverse.byteOffset,
      partner.byteOffset,
      bytesOf(g),
      valueRates.byteOffset,
      dualRates.byteOffset,
    );
    for (const [place, variable] of this.border.variables.entries()) {
      const rate = borderRates[place];
      valueRates[variable] += rate;
      out.step = Math.max(out.step, Math.abs(rate));
      if (this.isSecond(variable)) {
        valueRates[partner[variable]] -= rate;
        continue;
      }
      const { first, end } = this.piecesOf(variable);
      const pull = this.borderSpecific(variable) * rate;
      if (pull === 0) continue;
      for (let piece = first; piece < end; piece++) {
        dualRates[piece] += pull;
        if (this.border.variables.includes(piece)) valueRates[piece] += this.borderWeight(piece) * pull;
      }
    }
    for (const variable of this.border.variables) dualRates[variable] = 0;
    out.value.set(valueRates);
    out.dual.set(dualRates);
    out.residual = 0;
    this.rowRates(borderRates, out);
  }

  /** An inactive row's rate is Σ aⱼpⱼ, which its sums with the other columns give at once. */
  private rowRates(borderRates: readonly number[], out: Rates): void {
    const { u, capacitance, border } = this;
    const n = this.free.length;
    const { factors } = this.lowRank;
    for (let r = 0; r < this.program.rows.length; r++) {
      out.dual[n + r] = 0 - u[factors + r];
      out.value[n + r] = 0;
      if (capacitance.active.includes(r)) continue;
      const gram = capacitance.gramOf(factors + r);
      let rate = 0;
      let terms = 0;
      for (let c = 0; c < u.length; c++) {
        rate -= gram[c] * u[c];
        terms += Math.abs(gram[c] * u[c]);
      }
      for (let b = 0; b < borderRates.length; b++) {
        rate += border.rows[b][factors + r] * borderRates[b];
        terms += Math.abs(border.rows[b][factors + r] * borderRates[b]);
      }
      if (Math.abs(rate) > DEPENDENT_RATE * terms) out.value[n + r] = rate;
    }
  }

  /** H'p should be u on the factors, and 0 on the active rows. */
  private refine(borderRates: readonly number[], out: Rates): void {
    const { u } = this;
    const missed = this.transposed(this.ofVariables);
    for (let f = 0; f < this.lowRank.factors; f++) missed[f] -= u[f];
    const correction = new Float64Array(u.length);
    const borderCorrection = this.border.solve(missed, () => 0, correction);
    for (let c = 0; c < u.length; c++) u[c] += correction[c];
    this.expand(
      borderRates.map((rate, place) => rate + borderCorrection[place]),
      out,
    );
  }
}
