/**
 * Maximises the dual function of lagrangian.ts for one t, by a semismooth Newton method.
 *
 * A row's multiplier is above 0 at its upper limit and below 0 at its lower. A step moves only the working rows, which have
 * a multiplier or are breached, and takes no multiplier past 0. Rows may be dependent or have no free variable, so their
 * curvature is damped, by less as the residual falls.
 */
import { Cholesky } from '../../linalg/cholesky.ts';
import { addScaled, dot } from '../../linalg/vectors.ts';
import { ATTAINABLE, ROUNDING } from '../tolerances.ts';
import type { Lagrangian } from './lagrangian.ts';
import type { SeparableProgram } from './program.ts';

/** The dual function of an infeasible program has no maximum, and this ends the search for one. */
const MOST_STEPS = 60;
const MOST_TRIALS = 40;

/** A step takes in only this many of the breached rows, the worst first. Of many rows, few bind in the end. */
const MOST_NEW_ROWS = 48;

/**
 * Damping is a share of a row's full curvature: the residual times a factor, which starts at `first`, falls after a whole step
 * and rises after a short one. It is at least `least` of the row's present curvature.
 */
const DAMPING = { first: 1e-2, least: 1e-13, fall: 10, rise: 4 };

/** A line search ends where the slope is within this share of the first. */
const FLAT_ENOUGH = 0.3;

/** The residual that counts as none. */
const EXACT = 2 * ROUNDING;

interface WorkingRow {
  readonly row: number;
  readonly limit: number;
  /** The sign that its multiplier keeps, or 0 for an equality. */
  readonly sign: number;
}

/** How the optimum moves with t while the same limits bind. */
export interface Tangent {
  /** The rate at which its cost falls. */
  readonly fall: number;
  /** The rate at which each row's multiplier moves away from 0. */
  readonly rowRates: Float64Array;
  /** Sets t, and takes the other multipliers along the tangent. */
  moveTo(t: number): void;
}

export class DualNewton {
  /** z, y, then t. The Lagrangian is always minimised for these. */
  readonly multipliers: Float64Array;
  steps = 0;

  private readonly program: SeparableProgram;
  private readonly lagrangian: Lagrangian;
  private readonly factors: number;

  constructor(program: SeparableProgram, lagrangian: Lagrangian, start: Float64Array) {
    this.program = program;
    this.lagrangian = lagrangian;
    this.factors = program.risk.factors;
    this.multipliers = start.slice();
    for (const [j, { lower, upper }] of program.rows.entries()) {
      const limit = start[this.factors + j] > 0 ? upper : lower;
      if (!Number.isFinite(limit)) this.multipliers[this.factors + j] = 0;
    }
    lagrangian.minimise(this.multipliers);
  }

  get t(): number {
    return this.multipliers[this.multipliers.length - 1];
  }

  /** Whether the residual came to none, or as near as rounding allows. */
  converge(): boolean {
    let factor = DAMPING.first;
    let before = Infinity;
    for (let step = 0; step < MOST_STEPS; step++) {
      const working = this.workingRows();
      const gradient = this.gradient(working);
      const residual = this.residualOf(working, gradient);
      if (residual <= EXACT || (residual <= ATTAINABLE && residual > before / 2)) return true;
      if (!Number.isFinite(residual)) return false;
      before = residual;
      const direction = this.direction(working, gradient, factor * Math.min(1, residual));
      const length = this.searchAlong(working, direction, dot(direction, gradient));
      factor = length === 1 ? factor / DAMPING.fall : factor * DAMPING.rise;
      this.steps++;
    }
    return false;
  }

  tangent(): Tangent {
    const working = this.workingRows();
    const matrix = this.lagrangian.curvature([...working.map(({ row }) => row), this.program.rows.length]);
    const border = matrix.pop() as Float64Array;
    const cross = border.subarray(0, matrix.length);
    const added = this.damp(working, matrix, 0);
    const cholesky = new Cholesky(matrix);
    const rates = cholesky.solve(cross);
    // One step of refinement takes the damping's effect out again.
    addScaled(rates, 1, cholesky.solve(rates.map((rate, k) => added[k] * rate)));
    const moveTo = (t: number) => {
      const change = rates.map((rate) => (this.t - t) * rate);
      this.multipliers[this.multipliers.length - 1] = t;
      this.move(working, this.multipliers, change, 1);
    };
    const rowRates = new Float64Array(this.program.rows.length);
    for (const [k, { row, sign }] of working.entries()) {
      const rate = -rates[this.factors + k];
      rowRates[row] = sign * rate < 0 ? 0 : rate;
    }
    return { fall: Math.max(0, border[matrix.length] - dot(cross, rates)), rowRates, moveTo };
  }

  private workingRows(): WorkingRow[] {
    const working: WorkingRow[] = [];
    const breached: (WorkingRow & { readonly by: number })[] = [];
    const { rows } = this.program;
    for (let row = 0; row < rows.length; row++) {
      const { lower, upper, unit } = rows[row];
      const value = this.lagrangian.values[this.factors + row];
      const sign = Math.sign(this.multipliers[this.factors + row]);
      if (lower === upper) working.push({ row, limit: upper, sign: 0 });
      else if (sign !== 0) working.push({ row, limit: sign > 0 ? upper : lower, sign });
      else if (value > upper) breached.push({ row, limit: upper, sign: 1, by: (value - upper) / unit });
      else if (value < lower) breached.push({ row, limit: lower, sign: -1, by: (lower - value) / unit });
    }
    const worst = breached.sort((a, b) => b.by - a.by).slice(0, MOST_NEW_ROWS);
    return [...working, ...worst.map(({ row, limit, sign }) => ({ row, limit, sign }))].sort((a, b) => a.row - b.row);
  }

  /** In z and the working rows' multipliers, as every direction is. */
  private gradient(working: readonly WorkingRow[]): Float64Array {
    const { factors, multipliers } = this;
    const { values } = this.lagrangian;
    const gradient = new Float64Array(factors + working.length);
    for (let f = 0; f < factors; f++) gradient[f] = values[f] - multipliers[f];
    for (const [k, { row, limit }] of working.entries()) gradient[factors + k] = values[factors + row] - limit;
    return gradient;
  }

  private residualOf(working: readonly WorkingRow[], gradient: Float64Array): number {
    const { risk, rows } = this.program;
    let residual = 0;
    for (let k = 0; k < gradient.length; k++) {
      const unit = k < this.factors ? Math.sqrt(risk.unit) : rows[working[k - this.factors].row].unit;
      residual = Math.max(residual, Math.abs(gradient[k]) / unit);
    }
    return residual;
  }

  /** Adds to the rows' entries on the diagonal, and returns what it added. Multipliers grow with t, so their steps must too. */
  private damp(working: readonly WorkingRow[], matrix: readonly Float64Array[], damping: number): Float64Array {
    const { risk, cost } = this.program;
    const growth = 1 + (this.t * cost.unit) / risk.unit;
    const added = new Float64Array(matrix.length);
    for (const [k, { row }] of working.entries()) {
      const place = this.factors + k;
      const full = this.lagrangian.fullCurvature[row] / growth;
      added[place] = Math.max(damping * full, DAMPING.least * (matrix[place][place] || full));
      matrix[place][place] += added[place];
    }
    return added;
  }

  /** Heads for the maximum of the quadratic model. A multiplier that reaches 0 on the way stays there, and the rest go on. */
  private direction(working: readonly WorkingRow[], gradient: Float64Array, damping: number): Float64Array {
    const { factors, multipliers } = this;
    const matrix = this.lagrangian.curvature(working.map(({ row }) => row));
    this.damp(working, matrix, damping);
    const cholesky = new Cholesky(matrix);
    const direction = new Float64Array(gradient.length);
    const remaining = gradient.slice();
    for (;;) {
      const ahead = cholesky.solve(remaining);
      let share = 1;
      let blocking = -1;
      for (let k = 0; k < working.length; k++) {
        const { row, sign } = working[k];
        if (sign * ahead[factors + k] >= 0) continue;
        const reach = Math.max(0, -(multipliers[factors + row] + direction[factors + k]) / ahead[factors + k]);
        if (reach < share) [share, blocking] = [reach, k];
      }
      addScaled(direction, share, ahead);
      if (blocking < 0) return direction;
      direction[factors + blocking] = -multipliers[factors + working[blocking].row];
      cholesky.remove(factors + blocking);
      for (let k = 0; k < remaining.length; k++) remaining[k] *= 1 - share;
      remaining[factors + blocking] = 0;
    }
  }

  /** Takes the whole step unless it overshoots, and else seeks where the slope is 0. Returns the share that it took. */
  private searchAlong(working: readonly WorkingRow[], direction: Float64Array, firstSlope: number): number {
    const start = this.multipliers.slice();
    const { value, noise } = this.dualValue(working);
    let short = { length: 0, slope: firstSlope };
    let long = short;
    let length = 1;
    for (let trial = 1; ; trial++) {
      this.move(working, start, direction, length);
      const slope = dot(direction, this.gradient(working));
      const isFlat = Math.abs(slope) <= FLAT_ENOUGH * firstSlope && this.dualValue(working).value >= value - noise;
      if (isFlat || (length === 1 && slope >= 0) || trial === MOST_TRIALS || !(firstSlope > 0)) return length;
      if (slope > 0) short = { length, slope };
      else long = { length, slope };
      // A slope that turns at a kink and then levels off defeats the secant, so the first trials also shrink ever faster.
      const secant = short.slope / (short.slope - long.slope);
      if (short.length === 0) length *= Math.min(secant, 2 ** (1 - trial));
      else if (long.length > 4 * short.length) length = Math.sqrt(short.length * long.length);
      else length = short.length + Math.min(0.8, Math.max(0.2, secant)) * (long.length - short.length);
    }
  }

  private move(working: readonly WorkingRow[], start: Float64Array, direction: Float64Array, length: number): void {
    const { factors, multipliers } = this;
    for (let f = 0; f < factors; f++) multipliers[f] = start[f] + length * direction[f];
    for (const [k, { row, sign }] of working.entries()) {
      const moved = start[factors + row] + length * direction[factors + k];
      multipliers[factors + row] = sign * moved < 0 ? 0 : moved;
    }
    this.lagrangian.minimise(multipliers);
  }

  /** The dual function, and the rounding in it. */
  private dualValue(working: readonly WorkingRow[]): { value: number; noise: number } {
    const { factors, multipliers, t } = this;
    const { values, specificRisk, cost } = this.lagrangian;
    let value = specificRisk + t * cost;
    let size = specificRisk + t * Math.abs(cost);
    for (let f = 0; f < factors; f++) {
      value += multipliers[f] * (values[f] - multipliers[f] / 2);
      size += multipliers[f] ** 2;
    }
    for (const { row, limit } of working) {
      value += multipliers[factors + row] * (values[factors + row] - limit);
      size += Math.abs(multipliers[factors + row]) * (Math.abs(limit) + this.program.rows[row].unit);
    }
    return { value, noise: ROUNDING * size };
  }
}
