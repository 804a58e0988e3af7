/**
 * The KKT system of the free variables and the active rows, in whichever form suits it now. The null-space form takes any Q.
 * The range-space form is much faster with many free variables, and is left again at the first sign of singularity.
 */

import type { Program } from '../program.ts';
import type { KktForm } from './form.ts';
import { NullSpace } from './null-space.ts';
import type { Pricing } from './pricing.ts';
import { RangeSpace } from './range-space.ts';

export class Kkt {
  /** A change of the active set may replace it. */
  form: KktForm;

  private readonly program: Program;
  private readonly pricing: Pricing;
  private readonly flatness: number;
  private readonly largeFrom: number;
  /** Changes to wait before the range-space form is tried again. It grows with each failure, so that few are paid for. */
  private wait = 0;
  private failures = 0;

  constructor(program: Program, pricing: Pricing, flatness: number, largeFrom: number) {
    this.program = program;
    this.pricing = pricing;
    this.flatness = flatness;
    this.largeFrom = largeFrom;
    this.form = new NullSpace(program, pricing, flatness);
  }

  freeVariable(variable: number): void {
    const { size, active } = this.form;
    // The range-space form projects afresh at each corner, at a cost of k·m².
    if (this.form instanceof NullSpace && --this.wait < 0 && size >= this.largeFrom + active.length ** 2)
      this.toRangeSpace();
    if (this.form.freeVariable(variable)) return;
    this.toNullSpace();
    this.form.freeVariable(variable);
  }

  /** Factors the same active set afresh, in the safer form. */
  rebuild(): void {
    if (this.form instanceof NullSpace) this.form.rebuild();
    else this.toNullSpace();
  }

  private toRangeSpace(): void {
    const { free, size, active, flat } = this.form;
    const form = new RangeSpace(this.program, this.pricing, active);
    if (!flat && free.subarray(0, size).every((variable) => form.freeVariable(variable))) this.form = form;
    else this.backOff();
  }

  private toNullSpace(): void {
    const { free, size, active } = this.form;
    this.form = new NullSpace(this.program, this.pricing, this.flatness, free.subarray(0, size), active);
    this.backOff();
  }

  private backOff(): void {
    this.wait = this.form.size * 2 ** this.failures++;
  }
}
