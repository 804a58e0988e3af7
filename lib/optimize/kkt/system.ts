/**
 * The KKT system of the free variables and the active rows, in whichever form costs least now.
 *
 *     null-space    any Q                                     8k² + nk a corner
 *     range-space   Q well-conditioned on the free variables   k² + nk
 *     factor        Q = D + GG', with f columns in G          3f² + nf
 *
 * Either of the last two is left at the first sign of singularity.
 */
import { type Program, quadraticOfAssets } from '../program.ts';
import type { Route } from '../tolerances.ts';
import { FactorForm, factorsOf } from './factor.ts';
import type { KktForm } from './form.ts';
import { NullSpace } from './null-space.ts';
import type { Pricing } from './pricing.ts';
import { RangeSpace } from './range-space.ts';

/** Nanoseconds, fitted to the benchmark's markets: for a corner, a variable, its entry in a row and in the products, and an entry of R. */
const WORK = { corner: 6000, variable: 14, row: 0.6, term: 0.5, entry: 0.6 };

export class Kkt {
  /** A change of the active set may replace it. */
  form: KktForm;

  private readonly program: Program;
  private readonly pricing: Pricing;
  private readonly flatness: number;
  private readonly route: Route;
  /** The free variables, beyond one for each active row, from which the factor form pays. */
  private factorFrom: number | undefined;
  /** Changes to wait before a faster form is tried again. It grows with each failure, so that few are paid for. */
  private wait = 0;
  private failures = 0;
  private factorFailures = 0;

  constructor(program: Program, pricing: Pricing, flatness: number, route: Route) {
    this.program = program;
    this.pricing = pricing;
    this.flatness = flatness;
    this.route = route;
    this.form = new NullSpace(program, pricing, flatness);
  }

  freeVariable(variable: number): void {
    this.wait--;
    if (!this.form.flat) this.speedUp();
    if (!this.form.freeVariable(variable)) {
      this.giveWay();
      this.form.freeVariable(variable);
    }
    this.mend();
  }

  fixVariable(variable: number): void {
    this.form.fixVariable(variable);
    this.mend();
    const { size, active } = this.form;
    if (this.form instanceof FactorForm && size - active.length < (this.factorFrom ?? 0) / 1.5) {
      this.form = this.rangeSpace() ?? this.nullSpace();
    }
  }

  activateRow(row: number): void {
    this.form.activateRow(row);
    this.mend();
  }

  releaseRow(row: number): void {
    this.form.releaseRow(row);
    this.mend();
  }

  /** Q has gained weight·aa'. Only scenarios do that, and they keep to the null-space form. */
  changeQuadratic(coefficients: Float64Array, weight: number): void {
    (this.form as NullSpace).changeQuadratic(coefficients, weight);
  }

  /** An estimate of the nanoseconds that a corner takes now, with its certificate. */
  cornerWork(): number {
    const { lower, rows, quadratic } = this.program;
    const { diagonal, lowRank } = quadraticOfAssets(quadratic);
    const { size, active } = this.form;
    if (this.pricing.kinks)
      return (
        WORK.corner +
        (WORK.variable + WORK.term * size) * (lower.length + rows.length) +
        WORK.entry * 8 * (size + active.length) ** 2
      );
    const factors = lowRank?.factors ?? Infinity;
    const byFactors = this.form instanceof FactorForm;
    const terms = byFactors ? 1.5 * factors : Math.min(size, 2 * factors);
    const passes =
      WORK.corner + lower.length * WORK.variable + diagonal.length * (WORK.row * rows.length + WORK.term * terms);
    return passes + WORK.entry * (byFactors ? factors : size) ** 2;
  }

  /** Factors the same active set afresh, in the safest form. */
  rebuild(): void {
    if (this.form instanceof NullSpace) this.form.rebuild();
    else this.giveWay();
  }

  private speedUp(): void {
    const { form, route } = this;
    const spare = form.size - form.active.length;
    if (form instanceof FactorForm) return;
    if (spare >= route.factorFrom) {
      this.factorFrom ??=
        route.factorFrom + (route.factorFrom < 0 ? 0 : 0.75) * (factorsOf(this.program) ?? Number.NaN);
      if (spare >= this.factorFrom && (this.wait < 0 || this.factorFailures === 0)) {
        const factorForm = new FactorForm(this.program, form, this.flatness, route.refines);
        if (factorForm.broken || factorForm.flat) this.backOff(4 * 2 ** this.factorFailures++);
        else this.form = factorForm;
        return;
      }
    }
    // The range-space form projects afresh at each corner, at a cost of k·m².
    if (this.wait < 0 && form instanceof NullSpace && form.size >= route.rangeFrom + form.active.length ** 2) {
      this.form = this.rangeSpace() ?? form;
      if (this.form === form) this.backOff(form.size * 2 ** this.failures++);
    }
  }

  private mend(): void {
    if (this.form instanceof FactorForm && this.form.broken) this.giveWay();
  }

  private rangeSpace(): RangeSpace | undefined {
    const { free, size, active } = this.form;
    if (size < this.route.rangeFrom + active.length ** 2) return undefined;
    const form = new RangeSpace(this.program, this.pricing, active);
    return free.subarray(0, size).every((variable) => form.freeVariable(variable)) ? form : undefined;
  }

  private nullSpace(): NullSpace {
    const { free, size, active } = this.form;
    return new NullSpace(this.program, this.pricing, this.flatness, free.subarray(0, size), active);
  }

  private giveWay(): void {
    // A factor form is taken up again soon, since each corner without it costs so much.
    const wasFactor = this.form instanceof FactorForm;
    this.form = this.nullSpace();
    this.backOff(wasFactor ? 4 * 2 ** this.factorFailures++ : this.form.size * 2 ** this.failures++);
  }

  private backOff(changes: number): void {
    this.wait = changes;
  }
}
