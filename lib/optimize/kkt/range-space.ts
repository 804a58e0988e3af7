/**
 * The KKT system in range-space form, for when Q is well-conditioned on the k free variables:
 *
 *     Q = R'R,   p = -R⁻¹ (I - P) R'⁻¹d,   where P projects onto the columns of R'⁻¹A'
 *
 * R'⁻¹d and R'⁻¹A' are carried through each change of R, so a corner costs two passes over one triangle: about an eighth of
 * what the null-space form takes. Only one of these may be in use at a time, since R lies in the thread's arena.
 */

import { Arena } from '../../linalg/arena.ts';
import { dot, largestMagnitude, project } from '../../linalg/vectors.ts';
import type { Program } from '../program.ts';
import type { KktForm, Rates } from './form.ts';
import type { Pricing } from './pricing.ts';

/** A pivot must keep this share of its variance, or rounding would grow until it hid ties. */
const LEAST_PIVOT = 1e-3;
/** The mean variance is 1, and one far below it counts as this much. */
const LEAST_VARIANCE = 1e-3;
/** The objective and its tie-break, beside the rows. */
const OBJECTIVES = 2;

/** In doubles: enough for the R of a few hundred free variables. */
const FIRST_ROOM = 2 ** 17;

let shared: Arena | undefined;

/** In place. Vector r was lengths[r]·basis[r] + Σ shares[r][i]·basis[i] over i < r. */
function orthonormalise(basis: Float64Array[]) {
  const lengths: number[] = [];
  const shares = basis.map((v, r) => {
    const held = project(basis.slice(0, r), v);
    const length = Math.sqrt(dot(v, v));
    for (let i = 0; i < v.length; i++) v[i] /= length;
    lengths.push(length);
    return held;
  });
  return { basis, shares, lengths };
}

export class RangeSpace implements KktForm {
  /** The free variables are free[0 .. size), in the order of R. */
  readonly free: Int32Array;
  size = 0;
  readonly active: number[];
  readonly flat = false;
  readonly stable = false;
  updates = 0;

  private readonly program: Program;
  private readonly pricing: Pricing;
  private readonly arena: Arena;
  /** The arena holds w, then the rotations, then R. */
  private readonly turns: number;
  private readonly R: number;
  private stride = 0;
  /** R'⁻¹v, by the vector v over all variables, which must not change. */
  private readonly solved = new Map<Float64Array, Float64Array>();
  /** Room for a copy of each row, so that a corner allocates little. */
  private readonly spare: Float64Array[] = [];

  constructor(program: Program, pricing: Pricing, active: readonly number[]) {
    const n = program.lower.length;
    shared ??= new Arena(3 * n + FIRST_ROOM);
    this.program = program;
    this.pricing = pricing;
    this.arena = shared;
    this.active = [...active];
    this.free = new Int32Array(n);
    this.turns = n + (n & 1);
    this.R = 3 * this.turns;
  }

  /** False, with nothing changed, if the variable brings too little curvature of its own. */
  freeVariable(variable: number): boolean {
    const { size, free, R, arena } = this;
    const { quadratic } = this.program;
    if (size + 2 >= this.stride) this.grow();
    const { doubles: w, kernels } = arena;
    const { stride } = this;
    for (let i = 0; i < size; i++) w[i] = quadratic.entry(free[i], variable);
    kernels.solveTransposed(8 * R, 8 * stride, size, 0);
    const variance = quadratic.entry(variable, variable);
    const curvature = variance - dot(w, w, size);
    if (!(curvature > LEAST_PIVOT * Math.max(variance, LEAST_VARIANCE))) return false;
    w[size] = Math.sqrt(curvature);
    for (let i = 0; i <= size; i++) w[R + i * stride + size] = w[i];
    for (const [v, image] of this.solved) image[size] = (v[variable] - dot(w, image, size)) / w[size];
    free[this.size++] = variable;
    this.updates++;
    return true;
  }

  fixVariable(variable: number): void {
    const { free, turns, arena } = this;
    const position = free.indexOf(variable);
    arena.kernels.dropColumn(8 * this.R, 8 * this.stride, this.size, position, 8 * turns);
    free.copyWithin(position, position + 1, this.size--);
    const { doubles } = arena;
    for (const image of this.solved.values()) {
      for (let i = position; i < this.size; i++) {
        const c = doubles[turns + 2 * i];
        const s = doubles[turns + 2 * i + 1];
        const a = image[i];
        image[i] = c * a + s * image[i + 1];
        image[i + 1] = c * image[i + 1] - s * a;
      }
    }
    this.updates++;
  }

  activateRow(row: number): void {
    this.active.push(row);
  }

  releaseRow(row: number): void {
    this.active.splice(this.active.indexOf(row), 1);
  }

  /** How far the row is from depending on the active ones. */
  independence(row: number): number {
    const { basis } = this.rowBasis();
    const a = this.gathered(this.program.rows[row].coefficients, basis.length);
    project(basis, a);
    return largestMagnitude(a);
  }

  respond(d: Float64Array, noise: number, out: Rates): void {
    this.direction(d, noise, this.pricing.step);
    this.pricing.price(this, d, out);
  }

  slide(): never {
    throw new Error('The range-space form takes no variable that would make it flat.');
  }

  /** The minimiser of ½p'Qp + d'p over Ap = 0. It is exactly 0 if d is only `noise` away from the rows' span. */
  private direction(d: Float64Array, noise: number, p: Float64Array): void {
    const { size, arena, active } = this;
    const { rows } = this.program;
    if (this.solved.size > active.length + OBJECTIVES + 4) this.solved.clear();
    const copy = (v: Float64Array, slot: number) => {
      const target = this.vector(slot);
      target.set(this.solvedFor(v).subarray(0, size));
      return target;
    };
    const { basis } = orthonormalise(active.map((row, r) => copy(rows[row].coefficients, r)));
    const w = copy(d, active.length);
    project(basis, w);
    if (largestMagnitude(w) <= noise) return void p.fill(0, 0, size);
    arena.doubles.set(w);
    arena.kernels.solve(8 * this.R, 8 * this.stride, size, 0);
    for (let i = 0; i < size; i++) p[i] = -arena.doubles[i];
  }

  /** The y, by position among the active rows, with A'y = g on the free variables. */
  multipliers(g: Float64Array, y: Float64Array): void {
    const { basis, shares, lengths } = this.rowBasis();
    const held = project(basis, this.gathered(g, basis.length));
    for (let r = basis.length - 1; r >= 0; r--) {
      for (let i = r + 1; i < basis.length; i++) held[r] -= shares[i][r] * y[i];
      y[r] = held[r] / lengths[r];
    }
  }

  private rowBasis() {
    return orthonormalise(this.active.map((row, r) => this.gathered(this.program.rows[row].coefficients, r)));
  }

  private vector(slot: number): Float64Array {
    this.spare[slot] ??= new Float64Array(this.free.length);
    return this.spare[slot].subarray(0, this.size);
  }

  private gathered(full: Float64Array, slot: number): Float64Array {
    const onFree = this.vector(slot);
    for (let i = 0; i < onFree.length; i++) onFree[i] = full[this.free[i]];
    return onFree;
  }

  private solvedFor(v: Float64Array): Float64Array {
    let image = this.solved.get(v);
    if (image) return image;
    const { doubles: w, kernels } = this.arena;
    for (let i = 0; i < this.size; i++) w[i] = v[this.free[i]];
    kernels.solveTransposed(8 * this.R, 8 * this.stride, this.size, 0);
    image = w.slice(0, this.free.length);
    this.solved.set(v, image);
    return image;
  }

  private grow(): void {
    const { R, arena, size, stride: before } = this;
    // Never a multiple of 16, at which a column's entries would compete for a few lines of the cache.
    this.stride = 16 * Math.ceil((1.5 * size + 64) / 16) + 8;
    arena.reserve(R + this.stride ** 2);
    for (let i = size - 1; i > 0; i--)
      arena.doubles.copyWithin(R + i * this.stride + i, R + i * before + i, R + i * before + size);
  }
}
