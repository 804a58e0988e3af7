/**
 * The KKT system of the k free variables and the m active rows, in null-space form (Gill, Murray and Wright):
 *
 *     A [Y Z] = [T 0],   Z'QZ = R'R
 *
 * A and Q are restricted to the free variables, [Y Z] is orthogonal, T is lower and R upper triangular. Q itself is
 * never factored, so it may be singular. Each change of the active set is a sequence of Givens rotations: O(k²), and
 * backward stable.
 *
 * A heavy variable's curvature would swamp that of every column of Z that it has a part in. So while one is free, each change is
 * followed by a fresh factorisation that confines it to the last columns. Z'QZ is then graded, which Cholesky's method is blind to.
 */

import { largestMagnitude } from '../../linalg/vectors.ts';
import type { Program } from '../program.ts';
import { HEAVY } from '../scales.ts';
import { ROUNDING } from '../tolerances.ts';
import type { KktForm, Rates } from './form.ts';
import type { Pricing } from './pricing.ts';
import { VectorPool } from './vector-pool.ts';

export class NullSpace implements KktForm {
  /** The free variables are free[0 .. size). Vectors here are indexed by position in this list. */
  readonly free: Int32Array;
  size = 0;
  readonly active: number[] = [];
  /** Whether a column of Z brought no curvature. Only `slide` and adding a constraint may follow. */
  flat = false;
  readonly stable = true;
  updates = 0;

  private readonly program: Program;
  private readonly pricing: Pricing;
  private readonly flatness: number;
  /** The column of Z that `flat` speaks of. */
  private flatColumn = 0;
  /** While all of Z is added at once, the first flat column stays the one. */
  private factoring = false;
  /** Whether a heavy variable was free at the last change. */
  private graded = false;
  /** The first column of Z in which each heavy variable has a real part, from the lightest variable up. */
  private confined: { position: number; column: number }[] = [];
  private readonly pool = new VectorPool();
  private readonly Y: Float64Array[] = [];
  private readonly Z: Float64Array[] = [];
  /** Stored by column. */
  private readonly T: Float64Array[] = [];
  /** Stored by row. */
  private readonly R: Float64Array[] = [];
  private readonly Q: Float64Array[] = [];
  private u = this.pool.take();
  private w = this.pool.take();
  private spill = this.pool.take();

  constructor(
    program: Program,
    pricing: Pricing,
    flatness: number,
    free: Int32Array = new Int32Array(),
    active: readonly number[] = [],
  ) {
    this.program = program;
    this.pricing = pricing;
    this.flatness = flatness;
    this.free = new Int32Array(program.lower.length);
    if (free.length === 0) return;
    for (const variable of free) this.list(variable);
    this.active.push(...active);
    this.factor();
  }

  freeVariable(variable: number): true {
    const last = this.list(variable);
    const { T, Y, Z, spill, active } = this;
    for (const y of Y) y[last] = 0;
    for (const z of Z) z[last] = 0;

    const v = this.pool.take();
    v[last] = 1;
    for (let r = 0; r < active.length; r++) spill[r] = this.program.rows[active[r]].coefficients[variable];
    for (let r = 0; r < active.length; r++) this.eliminate(Y[r], v, T[r], spill, T[r][r], spill[r]);
    this.extend(v);
    this.graded ||= this.program.quadratic.diagonal[variable] > HEAVY;
    if (this.graded) this.factor();
    return true;
  }

  releaseRow(row: number): void {
    const { T, Y, active } = this;
    const position = active.indexOf(row);
    active.splice(position, 1);
    for (const column of T) column.copyWithin(position, position + 1, active.length + 1);
    for (let r = position; r < active.length; r++) this.eliminate(Y[r], Y[r + 1], T[r], T[r + 1], T[r][r], T[r + 1][r]);
    this.pool.give(T.pop() as Float64Array);
    this.extend(Y.pop() as Float64Array);
    if (this.graded) this.factor();
  }

  fixVariable(variable: number): void {
    const { T, Y, Z, Q, spill, w } = this;
    const position = this.free.indexOf(variable);
    for (let i = 0; i < Z.length; i++) w[i] = Z[i][position];
    const v = this.shrink();
    spill.fill(0);
    for (let r = Y.length - 1; r >= 0; r--) this.eliminate(v, Y[r], spill, T[r], v[position], Y[r][position]);

    const last = --this.size;
    this.free[position] = this.free[last];
    this.pool.give(v, Q[position]);
    Q[position] = Q[last];
    Q.pop();
    for (const vectors of [Y, Z, Q]) for (const vector of vectors) vector[position] = vector[last];
    if (this.graded) this.rebuild();
  }

  activateRow(row: number): void {
    this.addRow(row);
    if (this.graded) this.rebuild();
  }

  private addRow(row: number): void {
    const { T, Y, Z, w } = this;
    const a = this.gather(this.program.rows[row].coefficients);
    for (let i = 0; i < Z.length; i++) w[i] = this.pool.dot(Z[i], a, this.size);
    Y.push(this.shrink());
    T.push(this.pool.take());
    const last = this.active.push(row) - 1;
    for (let r = 0; r <= last; r++) T[r][last] = this.pool.dot(Y[r], a, this.size);
  }

  /** Q has gained weight·aa', or lost it if the weight is below 0. */
  changeQuadratic(coefficients: Float64Array, weight: number): void {
    const { Q, Z, w, size } = this;
    const a = this.gather(coefficients);
    for (let i = 0; i < size; i++) this.pool.addScaled(Q[i], weight * a[i], a, size);
    if (this.graded) this.refactorFromQuadratic();
    else if (Z.length > 0) {
      // Once only one column of Z sees a, the others' curvature is as it was.
      for (let i = 0; i < Z.length; i++) w[i] = this.pool.dot(Z[i], a, size);
      this.extend(this.shrink());
    }
  }

  /** A heavy term that is taken out leaves its rounding behind, so Q is read again too. */
  private refactorFromQuadratic(): void {
    const { Q, free, size } = this;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        Q[i][j] = this.program.quadratic.entry(free[i], free[j]);
        Q[j][i] = Q[i][j];
      }
    }
    this.factor();
  }

  /** How far the row is from depending on the active ones: ‖Z'a‖∞. */
  independence(row: number): number {
    const a = this.gather(this.program.rows[row].coefficients);
    return this.Z.reduce((largest, z) => Math.max(largest, Math.abs(this.pool.dot(z, a, this.size))), 0);
  }

  respond(d: Float64Array, noise: number, out: Rates): void {
    this.direction(d, noise, this.pricing.step);
    this.pricing.price(this, d, out);
  }

  slide(out: Rates): void {
    if (this.graded) this.gradedFlatDirection(this.pricing.step);
    else this.flatDirection(this.pricing.step);
    this.pricing.price(this, undefined, out);
  }

  /** p = -Z (R'R)⁻¹ Z'd, the minimiser of ½p'Qp + d'p over Ap = 0. It is exactly 0 if Z'd is only `noise`. */
  private direction(d: Float64Array, noise: number, p: Float64Array): void {
    const { Z, w } = this;
    const gathered = this.gather(d);
    for (let i = 0; i < Z.length; i++) w[i] = -this.pool.dot(Z[i], gathered, this.size);
    if (largestMagnitude(w, Z.length) <= noise) {
      p.fill(0, 0, this.size);
      return;
    }
    this.solveTransposed(w, Z.length);
    this.solve(w, Z.length);
    this.expand(w, p);
  }

  /** A unit p with Ap = 0 and Qp ≈ 0, when `flat`. */
  private flatDirection(p: Float64Array): void {
    const length = Math.sqrt(this.leastCurved(this.flatColumn));
    this.w.fill(0, this.flatColumn + 1);
    for (let i = 0; i < this.Z.length; i++) this.w[i] /= length;
    this.expand(this.w, p);
  }

  /** The heavy variables' columns come after the flat one, yet must move a little with it, or their duals drift. So here it comes last. */
  private gradedFlatDirection(p: Float64Array): void {
    const columns = this.Z.splice(0);
    columns.push(...columns.splice(this.flatColumn, 1));
    this.pool.give(...this.R.splice(0));
    for (const z of columns) this.extend(z);
    this.flatDirection(p);
    this.factor();
  }

  /** The y, by position among the active rows, with A'y = g on the free variables: T'y = Y'g. */
  multipliers(g: Float64Array, y: Float64Array): void {
    const { T, Y } = this;
    const gathered = this.gather(g);
    // A heavy variable's entry carries too much rounding. Z'g = 0 says what it should be.
    for (const { position, column } of this.graded ? this.confined : [])
      gathered[position] -= this.pool.dot(this.Z[column], gathered, this.size) / this.Z[column][position];
    const known = this.spill.fill(0);
    for (let r = Y.length - 1; r >= 0; r--) {
      known[r] = (this.pool.dot(Y[r], gathered, this.size) - this.pool.dot(T[r], known, Y.length)) / T[r][r];
      y[r] = known[r];
    }
  }

  /** Factors the same active set afresh, in O(k³). */
  rebuild(): void {
    this.factor();
    this.flat = false;
  }

  private factor(): void {
    const rows = this.active.splice(0);
    this.pool.give(...this.Y.splice(0), ...this.Z.splice(0), ...this.R.splice(0), ...this.T.splice(0));
    for (let i = 0; i < this.size; i++) {
      this.Z.push(this.pool.take());
      this.Z[i][i] = 1;
    }
    for (const row of rows) this.addRow(row);
    this.confineHeavy();
    this.flat = false;
    this.factoring = true;
    for (const z of this.Z.splice(0)) this.extend(z);
    this.factoring = false;
    this.updates = 0;
  }

  /** Rotates Z until the heaviest variable has a part only in its last column, the next in the last two, and so on. */
  private confineHeavy(): void {
    const { Z, Q, size } = this;
    const heavy = [...Q.keys()].filter((position) => Q[position][position] > HEAVY);
    heavy.sort((a, b) => Q[b][b] - Q[a][a]);
    this.graded = heavy.length > 0;
    this.confined = [];
    let last = Z.length - 1;
    for (const position of heavy) {
      // Where the rows leave it no room to move, its entries are only rounding.
      const pinned = Z.every((z, column) => column > last || Math.abs(z[position]) <= ROUNDING);
      for (let column = 0; column < last && !pinned; column++) {
        const a = Z[column + 1][position];
        const b = Z[column][position];
        const norm = Math.hypot(a, b);
        if (b !== 0) this.pool.rotate(Z[column + 1], Z[column], a / norm, b / norm, 0, size);
      }
      if (!pinned && Z[last][position] ** 2 * Q[position][position] > 1)
        this.confined.unshift({ position, column: last });
      if (!pinned) last--;
      for (let column = 0; column <= last; column++) Z[column][position] = 0;
    }
  }

  /** Adds a variable to `free` and to Q, and returns its position. */
  private list(variable: number): number {
    if (this.size === this.pool.capacity) this.grow();
    const last = this.size++;
    this.free[last] = variable;
    const column = this.pool.take();
    this.Q.push(column);
    for (let i = 0; i <= last; i++) {
      column[i] = this.program.quadratic.entry(this.free[i], variable);
      this.Q[i][last] = column[i];
    }
    return last;
  }

  private grow(): void {
    const work = [this.u, this.w, this.spill];
    this.pool.grow([work, this.Y, this.Z, this.R, this.T, this.Q]);
    [this.u, this.w, this.spill] = work;
  }

  /** Rotates two basis vectors, and their images under A, so that (a, b) becomes (‖(a, b)‖, 0). */
  private eliminate(u: Float64Array, v: Float64Array, Au: Float64Array, Av: Float64Array, a: number, b: number): void {
    if (b === 0) return;
    const norm = Math.sqrt(a * a + b * b);
    this.pool.rotate(u, v, a / norm, b / norm, 0, this.size);
    this.pool.rotate(Au, Av, a / norm, b / norm, 0, this.active.length);
  }

  /** Appends v to Z, and one step of Cholesky's method to R. */
  private extend(v: Float64Array): void {
    const { Z, R, Q, u, w, size } = this;
    const last = Z.length;
    for (let i = 0; i < size; i++) u[i] = this.pool.dot(Q[i], v, size);
    for (let i = 0; i < last; i++) w[i] = this.pool.dot(Z[i], u, size);
    this.solveTransposed(w, last);
    const curvature = this.pool.dot(v, u, size) - this.pool.dot(w, w, last);
    for (let i = 0; i < last; i++) R[i][last] = w[i];
    Z.push(v);
    R.push(this.pool.take());
    let heavyTerms = 0;
    for (let i = 0; this.graded && i < size; i++) if (Q[i][i] > HEAVY) heavyTerms += Q[i][i] * v[i] * v[i];
    // Never zero, so that R can always be solved with; far too small to matter otherwise.
    R[last][last] = Math.sqrt(Math.max(curvature, 1e-4 * this.flatness * (1 + heavyTerms)));
    if (!(this.factoring && this.flat)) {
      this.flat = curvature <= this.flatness * (this.leastCurved(last) + heavyTerms);
      this.flatColumn = last;
    }
    this.updates++;
  }

  /** Given w = Z'a, rotates Z until only its last column sees a, and takes that column out. */
  private shrink(): Float64Array {
    const { Z, R, w } = this;
    const last = Z.length - 1;
    for (let i = 0; i < last; i++) {
      const norm = Math.sqrt(w[i] * w[i] + w[i + 1] * w[i + 1]);
      if (norm === 0 || w[i] === 0) continue;
      const c = w[i + 1] / norm;
      const s = -w[i] / norm;
      w[i + 1] = norm;
      this.pool.rotate(Z[i], Z[i + 1], c, s, 0, this.size);
      if (R.length === 0) continue;
      R[i + 1][i] = 0;
      for (let r = 0; r <= i + 1; r++) {
        const row = R[r];
        const a = row[i];
        row[i] = c * a + s * row[i + 1];
        row[i + 1] = c * row[i + 1] - s * a;
      }
      const pivot = Math.sqrt(R[i][i] * R[i][i] + R[i + 1][i] * R[i + 1][i]);
      this.pool.rotate(R[i], R[i + 1], R[i][i] / pivot, R[i + 1][i] / pivot, i, last + 1);
    }
    if (R.length > 0) this.pool.give(R.pop() as Float64Array);
    this.flat = false;
    this.updates++;
    return Z.pop() as Float64Array;
  }

  /** Leaves in w the combination of Z up to the column `last`, with 1 of that, whose curvature is its pivot in R. Returns ‖w‖². */
  private leastCurved(last: number): number {
    const { R, w } = this;
    for (let i = 0; i < last; i++) w[i] = -R[i][last];
    this.solve(w, last);
    w[last] = 1;
    return this.pool.dot(w, w, last + 1);
  }

  /** w = R⁻¹w */
  private solve(w: Float64Array, length: number): void {
    for (let i = length - 1; i >= 0; i--) {
      const row = this.R[i];
      let value = w[i];
      for (let j = i + 1; j < length; j++) value -= row[j] * w[j];
      w[i] = value / row[i];
    }
  }

  /** w = R'⁻¹w */
  private solveTransposed(w: Float64Array, length: number): void {
    for (let i = 0; i < length; i++) {
      const row = this.R[i];
      const value = w[i] / row[i];
      w[i] = value;
      for (let j = i + 1; j < length; j++) w[j] -= value * row[j];
    }
  }

  /** p = Zw */
  private expand(w: Float64Array, p: Float64Array): void {
    const total = this.u.fill(0);
    for (let i = 0; i < this.Z.length; i++) this.pool.addScaled(total, w[i], this.Z[i], this.size);
    for (let i = 0; i < this.size; i++) p[i] = total[i];
  }

  private gather(full: Float64Array): Float64Array {
    for (let i = 0; i < this.size; i++) this.u[i] = full[this.free[i]];
    return this.u;
  }
}
