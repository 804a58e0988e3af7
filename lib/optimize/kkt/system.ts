/**
 * The KKT system of the free variables and the active rows, in whichever form costs least now.
 *
 *     null-space    any Q                                     8k² + nk a corner
 *     range-space   Q well-conditioned on the free variables   k² + nk
 *     factor        Q = D + GG', with f columns in G          3f² + nf, or 3f² + kf with partial pricing
 *
 * Either of the last two is left at the first sign of singularity.
 */

import type { Counts } from '../counts.ts';
import { type Program, quadraticOfAssets } from '../program.ts';
import type { Settings } from '../settings.ts';
import { FactorForm } from './factor.ts';
import type { KktForm, Rates } from './form.ts';
import { NullSpace } from './null-space.ts';
import type { Pricing } from './pricing.ts';
import { RangeSpace } from './range-space.ts';
import { factorsOf, NEAR_VERTEX } from './terms.ts';
import { cornerWork, scenarioCornerWork } from './work.ts';
import { isByFactors, WorkingRowsForm } from './working-rows.ts';

/** In free variables beyond one for each active row: from where the factor form pays, and below which it is left. */
interface FactorRange {
  readonly from: number;
  readonly leftBelow: number;
}

/** With partial pricing, a corner of the factor form passes over few of the variables, so with few factors it pays early. */
const WITH_PARTIAL_PRICING: FactorRange = { from: 12, leftBelow: NEAR_VERTEX };

/** With m active rows a corner of the range-space form costs 4km². From this many, it is left once that passes the null-space form's 8k². */
const MANY_ACTIVE_ROWS = 16;

export class Kkt {
  /** A change of the active set may replace it. */
  form: KktForm;

  private readonly program: Program;
  private readonly pricing: Pricing;
  private readonly flatness: number;
  private readonly settings: Settings;
  private readonly counts: Counts;
  private factorRange: FactorRange | undefined;
  /** Changes to wait before a faster form is tried again. It grows with each failure, so that few are paid for. */
  private wait = 0;
  private failures = 0;
  private factorFailures = 0;

  constructor(program: Program, pricing: Pricing, flatness: number, settings: Settings, counts: Counts) {
    this.program = program;
    this.pricing = pricing;
    this.flatness = flatness;
    this.settings = settings;
    this.counts = counts;
    this.form = new NullSpace(program, pricing, flatness);
  }

  /** Whether the assets are so many that the factor form passes its corners with partial pricing. */
  get usesPartialPricing(): boolean {
    return quadraticOfAssets(this.program.quadratic).diagonal.length >= this.settings.partialPricingFrom;
  }

  /** The rates as the linear term grows by d. See `KktForm`. */
  respond(d: Float64Array, noise: number, out: Rates): void {
    const { form, counts } = this;
    counts.directions++;
    if (this.pricing.compressed) counts.sparseDirections++;
    if (form instanceof WorkingRowsForm) counts.workingRowsDirections++;
    if (form instanceof RangeSpace) counts.rangeSpaceDirections++;
    if (isByFactors(form)) {
      counts.factorDirections++;
      if (form.bordered.length > 0) counts.borderDirections++;
    }
    form.respond(d, noise, out);
  }

  /** The rates along the direction with no curvature, when the form is `flat`. */
  slide(out: Rates): void {
    if (isByFactors(this.form)) this.counts.factorSlides++;
    this.form.slide(out);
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
    if (isByFactors(this.form) && size - active.length < this.rangeOfFactorForm().leftBelow) {
      this.form = this.rangeSpace() ?? this.nullSpace();
    }
  }

  activateRow(row: number): void {
    this.form.activateRow(row);
    this.mend();
    const { size, active } = this.form;
    const isTooWide = active.length >= MANY_ACTIVE_ROWS && active.length ** 2 > 2 * size;
    if (this.form instanceof RangeSpace && isTooWide) this.form = this.nullSpace();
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
    const { program, form } = this;
    return this.pricing.kinks ? scenarioCornerWork(program, form) : cornerWork(program, form, isByFactors(form));
  }

  /** Factors the same active set afresh, in the safest form. */
  rebuild(): void {
    this.counts.rebuilds++;
    if (this.form instanceof NullSpace) this.form.rebuild();
    else this.giveWay();
  }

  private rangeOfFactorForm(): FactorRange {
    if (this.factorRange) return this.factorRange;
    const { program, settings } = this;
    const factors = factorsOf(program);
    const from = factors === undefined ? Infinity : settings.factorFrom + 0.75 * factors;
    const hasFewFactors = factors !== undefined && factors ** 2 < 4 * program.lower.length;
    const paysEarly = this.usesPartialPricing && hasFewFactors && WITH_PARTIAL_PRICING.from < from;
    this.factorRange = paysEarly ? WITH_PARTIAL_PRICING : { from, leftBelow: from / 1.5 };
    return this.factorRange;
  }

  private speedUp(): void {
    const { form, settings } = this;
    if (isByFactors(form)) return;
    const spare = form.size - form.active.length;
    const mayPay = spare >= Math.min(settings.factorFrom, WITH_PARTIAL_PRICING.from) && settings.factorFrom < Infinity;
    const mayTry = this.wait < 0 || this.factorFailures === 0;
    if (mayPay && mayTry && spare >= this.rangeOfFactorForm().from) {
      const factorForm = this.factorForm();
      if (factorForm.broken || factorForm.flat) this.backOff(4 * 2 ** this.factorFailures++);
      else this.form = factorForm;
      return;
    }
    // The range-space form projects afresh at each corner, at a cost of k·m².
    if (this.wait < 0 && form instanceof NullSpace && form.size >= settings.rangeFrom + form.active.length ** 2) {
      this.form = this.rangeSpace() ?? form;
      if (this.form === form) this.backOff(form.size * 2 ** this.failures++);
    }
  }

  private mend(): void {
    if (isByFactors(this.form) && this.form.broken) this.giveWay();
  }

  private factorForm(): FactorForm | WorkingRowsForm {
    const { program, form, flatness, settings } = this;
    const { compressed } = this.pricing;
    return compressed && compressed.count >= settings.workingRowsFrom
      ? new WorkingRowsForm(program, compressed, form, flatness, settings.refines)
      : new FactorForm(program, form, flatness, settings.refines);
  }

  private rangeSpace(): RangeSpace | undefined {
    const { free, size, active } = this.form;
    if (size < this.settings.rangeFrom + active.length ** 2) return undefined;
    const form = new RangeSpace(this.program, this.pricing, active);
    return free.subarray(0, size).every((variable) => form.freeVariable(variable)) ? form : undefined;
  }

  private nullSpace(): NullSpace {
    const { free, size, active } = this.form;
    return new NullSpace(this.program, this.pricing, this.flatness, free.subarray(0, size), active);
  }

  private giveWay(): void {
    // A factor form is taken up again soon, since each corner without it costs so much.
    const wasFactor = isByFactors(this.form);
    if (wasFactor) this.counts.factorFailures++;
    else this.counts.rangeSpaceFailures++;
    this.form = this.nullSpace();
    this.backOff(wasFactor ? 4 * 2 ** this.factorFailures++ : this.form.size * 2 ** this.failures++);
  }

  private backOff(changes: number): void {
    this.wait = changes;
  }
}
