/** The rows' rates in the factor form. An inactive row's is Σ aⱼpⱼ, which its sums with the other columns give at once. */
import type { Border } from './border.ts';
import type { Capacitance } from './capacitance.ts';
import type { Rates } from './form.ts';

/** A row's rate is a sum that cancels if it depends on the active rows. Below this share of its terms it is 0. */
const DEPENDENT_RATE = 1e-13;
/** One above this, and above this share of the variables' largest, is no such rounding. Its terms need not be looked at. */
const CLEAR_RATE = 1e-2;

export class RowRates {
  private readonly capacitance: Capacitance;
  private readonly border: Border;
  private readonly rows: number;

  constructor(capacitance: Capacitance, border: Border, rows: number) {
    this.capacitance = capacitance;
    this.border = border;
    this.rows = rows;
  }

  /** Writes the ends of `out`, whose `step` is known. */
  write(u: Float64Array, borderRates: readonly number[], out: Rates): void {
    const { capacitance, border, rows } = this;
    const { factors } = capacitance;
    const first = out.value.length - rows;
    const dots = capacitance.gramDots(u);
    const clear = CLEAR_RATE * Math.max(1, out.step);
    for (let r = 0; r < rows; r++) {
      out.dual[first + r] = 0 - u[factors + r];
      out.value[first + r] = 0;
      let rate = -dots[r];
      for (let b = 0; b < borderRates.length; b++) rate += border.rows[b][factors + r] * borderRates[b];
      if (capacitance.active.includes(r)) continue;
      const isReal =
        Math.abs(rate) > clear || Math.abs(rate) > DEPENDENT_RATE * this.termsOf(factors + r, u, borderRates);
      if (isReal) out.value[first + r] = rate;
    }
  }

  private termsOf(column: number, u: Float64Array, borderRates: readonly number[]): number {
    const gram = this.capacitance.gramOf(column);
    let terms = 0;
    for (let c = 0; c < u.length; c++) terms += Math.abs(gram[c] * u[c]);
    for (let b = 0; b < borderRates.length; b++) terms += Math.abs(this.border.rows[b][column] * borderRates[b]);
    return terms;
  }
}
