/** From a step p of the free variables to the rates of every constraint, by one product with Q. */
import { addAll, largestMagnitude } from '../../linalg/vectors.ts';
import { padded, Workspace } from '../../linalg/workspace.ts';
import type { CompressedRows } from '../compressed-rows.ts';
import { Owners } from '../owners.ts';
import type { Program } from '../program.ts';
import type { Kinks } from '../scenarios/kinks.ts';
import { Stack } from '../stack.ts';
import type { KktForm, Rates } from './form.ts';

export interface Priceable extends Pick<KktForm, 'free' | 'size' | 'active'> {
  /** The y, by position among the active rows, with A'y = g on the free variables. */
  multipliers(g: Float64Array, y: Float64Array): void;
}

/** From this many entries in the active rows, their part of the duals' rates is worth a copy that the kernels can reach. */
const MANY_ENTRIES = 8000;

const workspace = new Workspace();

/** Only one may be in use at a time. */
export class Pricing {
  /** p, by position among the free variables. A form writes it, and then calls `price`. */
  readonly step: Float64Array;
  readonly kinks: Kinks | undefined;
  /** The rows before the scenarios', where they are many and sparse. */
  readonly compressed: CompressedRows | undefined;

  private readonly program: Program;
  private readonly weight: Float64Array;
  private readonly distances: () => Float64Array;
  private readonly gradient: Float64Array;
  private readonly multipliers: Float64Array;
  private rows: { readonly stack: Stack; readonly ofAssets: Float64Array } | undefined;

  /** `weight` divides each variable's residual. `duals` are the current ones, which hint at the columns needed next. */
  constructor(program: Program, weight: Float64Array, duals: Float64Array, kinks?: Kinks, compressed?: CompressedRows) {
    this.compressed = compressed;
    this.kinks = kinks;
    this.program = program;
    this.weight = weight;
    this.distances = () => duals;
    this.step = new Float64Array(program.lower.length);
    this.gradient = new Float64Array(program.lower.length);
    this.multipliers = new Float64Array(program.rows.length);
  }

  price(form: Priceable, d: Float64Array | undefined, out: Rates): void {
    out.step = largestMagnitude(this.step, form.size);
    out.value.fill(0);
    if (out.step > 0) this.move(form, out);
    else this.gradient.fill(0);
    this.dualRates(form, d, out);
  }

  /** The rates of the values, and Qp. */
  private move({ free, size, active }: Priceable, out: Rates): void {
    const { step, gradient } = this;
    const { quadratic, rows } = this.program;
    quadratic.multiply(free, step, size, gradient, this.distances);
    for (let i = 0; i < size; i++) out.value[free[i]] = step[i];
    const { kinks, compressed } = this;
    if (kinks) out.value.set(kinks.rowValues(out.value), step.length + kinks.firstRow);
    compressed?.dots(out.value, out.value, step.length);
    for (const r of active) out.value[step.length + r] = 0;
    if (compressed) return;
    for (let r = 0; r < (kinks?.firstRow ?? rows.length); r++) {
      if (active.includes(r)) continue;
      const { coefficients } = rows[r];
      let rate = 0;
      for (let i = 0; i < size; i++) rate += coefficients[free[i]] * step[i];
      out.value[step.length + r] = rate;
    }
  }

  /** Qp + d - A'y, which is 0 on the free variables but for the residual. */
  private dualRates(form: Priceable, d: Float64Array | undefined, out: Rates): void {
    const { gradient, multipliers, weight, compressed } = this;
    const { free, size, active } = form;
    const n = gradient.length;
    for (let i = 0; i < size; i++) out.dual[free[i]] = gradient[free[i]] + (d ? d[free[i]] : 0);
    form.multipliers(out.dual, multipliers);
    out.dual.fill(0, n);
    const factors = d ? [1] : [];
    const vectors = d ? [d] : [];
    const byKernels = !this.kinks && !compressed && active.length * n >= MANY_ENTRIES;
    for (let i = 0; i < active.length; i++) {
      if (multipliers[i] === 0) continue;
      out.dual[n + active[i]] = multipliers[i];
      if (byKernels) continue;
      if (compressed && active[i] < compressed.count) {
        compressed.addTo(gradient, -multipliers[i], active[i]);
        continue;
      }
      factors.push(-multipliers[i]);
      vectors.push(this.program.rows[active[i]].coefficients);
    }
    if (byKernels) {
      factors.push(-1);
      vectors.push(this.combineRows(out.dual.subarray(n)));
    }
    addAll(out.dual, gradient, factors, vectors);
    let residual = 0;
    for (let i = 0; i < size; i++) {
      residual = Math.max(residual, Math.abs(out.dual[free[i]]) / weight[free[i]]);
      out.dual[free[i]] = 0;
    }
    out.residual = residual;
  }

  /** A'y. The next call overwrites it. */
  private combineRows(y: Float64Array): Float64Array {
    if (!this.rows) {
      const n = this.gradient.length;
      const vectors = this.program.rows.map((row) => row.coefficients);
      workspace.open(padded(n) + Owners.room(n) + Stack.room(n, vectors.length));
      const owners = Owners.ofProgram(workspace, this.program);
      this.rows = { stack: Stack.of(workspace, owners, { vectors }), ofAssets: workspace.zeros(owners.assets) };
    }
    return this.rows.stack.combine(this.rows.ofAssets.fill(0), y);
  }
}
