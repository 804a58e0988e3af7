/**
 * Checks a path against the program's data, using nothing of the solver's state.
 *
 * At each node it recomputes the rows' values and the bounds' duals  r = Qx + c + t·d - A'y.  The objective f is convex, so
 * for every feasible z
 *
 *     f(x) - f(z)  <=  Σ r·(x - z) over the bounds  +  Σ y·(a'x - a'z) over the rows
 *
 * A term can be positive only where its dual has the wrong sign: above 0 away from the lower limit, or below 0 away from the upper.
 * The gap is the most that those terms can add up to, as a share of the size of f at this very x. A constraint counts as away from
 * a limit if it is at the node or at either neighbour. All is linear along a segment, so the bounds of its ends then cover it too.
 */

import { addAll, largestMagnitude, type SparseVector, sparseDot, sparseRow } from '../linalg/vectors.ts';
import type { Path } from './path.ts';
import { CheckedProduct } from './product.ts';
import type { Program } from './program.ts';
import { HEAVY } from './scales.ts';
import { CANCELLATION, FEASIBILITY, GAP, LARGEST_DUAL, LEAST_RISK, NEXT_TO_NO_RISK, ROUNDING } from './tolerances.ts';

export interface Certificate {
  readonly valid: boolean;
  /** The worst breach of a bound or a row. */
  readonly infeasibility: number;
  /** At each node, how far the objective can be from its least value, as a share of its size there. */
  readonly gaps: Float64Array;
  /** x'Qx at each node, and x'Qx⁺ with the next: the three coefficients of the quadratic along a segment. */
  readonly squares: Float64Array;
  readonly crosses: Float64Array;
}

/**
 * A heavy variable's dual cannot be computed more closely than this share of its terms. Its curvature is such that a dual of that
 * size is worth no more than this share of the objective.
 */
const HEAVY_ROUNDING = 1e-11;

const OFF_LOWER = 1;
const OFF_UPPER = 2;

/** Where a point lies among the constraints. */
class Location {
  /** For each constraint, which of its limits the point is away from. */
  readonly away: Uint8Array;
  /** The constraints that are within FEASIBILITY of a limit but not on it, with the distance: above 0 from the lower limit. */
  near: { constraint: number; distance: number }[] = [];
  breach = 0;
  /** Σ|xⱼ| */
  length = 0;

  constructor(constraints: number) {
    this.away = new Uint8Array(constraints);
  }

  clear(): void {
    this.away.fill(0);
    this.near = [];
  }
}

export function certify(program: Program, d: Float64Array, path: Path): Certificate {
  const nodes = path.t.length;
  const points = path.t.map((_, node) => sparseRow(path.x, node));
  const gaps = new Float64Array(nodes);
  const squares = new Float64Array(nodes);
  const crosses = new Float64Array(nodes);
  const product = new CheckedProduct(program.quadratic);
  const conditions = new Conditions(program);
  const linearSize = largestMagnitude(program.linear);
  const dSize = largestMagnitude(d);
  const atOrigin = program.origin ? Math.abs(sparseDot(program.origin, d)) : 0;
  const rewardSize = (x: SparseVector) => Math.max(1, atOrigin, Math.abs(sparseDot(x, d)));
  let infeasibility = 0;

  conditions.advance(points[0]);
  for (let node = 0; node < nodes; node++) {
    const x = points[node];
    const t = path.t[node];
    conditions.advance(points[node + 1]);
    infeasibility = Math.max(infeasibility, conditions.breach);
    const Qx = product.at(x);
    const inOrder = node === 0 ? t === 0 || !path.ray : t >= path.t[node - 1];
    if (!Qx || !inOrder) {
      gaps[node] = Infinity;
      continue;
    }
    squares[node] = sparseDot(x, Qx);
    crosses[node] = sparseDot(points[node + 1] ?? x, Qx);
    const risk = squares[node] / 2 + sparseDot(x, program.linear) + (program.constant ?? Number.NaN);
    const size = (Number.isNaN(risk) ? 1 + linearSize : riskSize(risk, product.gross)) + t * rewardSize(x);
    const gradient = { base: Qx, factors: [t], vectors: [d], largest: linearSize + t * dSize };
    if (linearSize > 0) {
      gradient.factors.push(1);
      gradient.vectors.push(program.linear);
    }
    const byDuals = conditions.bound(gradient, path.duals[node], size, product.gross);
    // A risk is never negative, which is the closer bound where next to none is left.
    const byRisk = Number.isNaN(risk) ? Infinity : Math.abs(risk) + 2 * conditions.reach * t * dSize;
    gaps[node] = Math.max(conditions.breach, Math.min(byRisk, byDuals) / size);
  }
  if (path.ray) {
    conditions.forgetPrevious();
    const size = rewardSize(points[nodes - 1]);
    const gap = conditions.bound({ base: d, factors: [], vectors: [], largest: dSize }, path.ray, size, 0) / size;
    gaps[nodes - 1] = Math.max(gaps[nodes - 1], gap);
  }
  // Written so that NaN fails.
  const valid = infeasibility <= FEASIBILITY && gaps.every((gap) => gap <= GAP);
  return { valid, infeasibility, gaps, squares, crosses };
}

/** A sum that cancels to little counts as a small share of its terms, and one that is next to nothing as a typical variable's. */
function riskSize(risk: number, gross: number): number {
  return Math.max(risk < NEXT_TO_NO_RISK ? 1 : risk, LEAST_RISK * Math.max(1, gross ** 2));
}

/** base + Σ factors · vectors */
interface Gradient {
  readonly base: Float64Array;
  readonly factors: number[];
  readonly vectors: Float64Array[];
  /** The largest entry of its linear terms. */
  readonly largest: number;
}

/** The optimality conditions at one node, which knows its neighbours. */
class Conditions {
  private readonly program: Program;
  private readonly locator: Locator;
  private readonly heavy: number[] = [];
  /** The bounds' duals, then the rows'. */
  private readonly duals: Float64Array;
  private previous: Location;
  private here: Location;
  private next: Location;

  constructor(program: Program) {
    const constraints = program.lower.length + program.rows.length;
    this.program = program;
    this.locator = new Locator(program);
    this.duals = new Float64Array(constraints);
    this.previous = new Location(constraints);
    this.here = new Location(constraints);
    this.next = new Location(constraints);
    const { diagonal } = program.quadratic;
    for (let j = 0; j < diagonal.length; j++) if (diagonal[j] > HEAVY) this.heavy.push(j);
  }

  get breach(): number {
    return this.here.breach;
  }

  /** Moves on by one node. `next` is the point after the new one, if there is any. */
  advance(next: SparseVector | undefined): void {
    const spare = this.previous;
    this.previous = this.here;
    this.here = this.next;
    this.next = spare;
    if (next) this.locator.locate(next, spare);
    else spare.clear();
  }

  forgetPrevious(): void {
    this.previous.clear();
  }

  /** No move within the portfolio's own length adds, or takes away, more weight than this in all. */
  get reach(): number {
    return Math.max(1, this.here.length);
  }

  /** The bound at the top of this file. `size` is the objective's. */
  bound({ base, factors, vectors, largest }: Gradient, y: ArrayLike<number>, size: number, gross: number): number {
    const { duals } = this;
    const { rows, quadratic } = this.program;
    let rowTerms = 0;
    for (let row = 0; row < rows.length; row++) {
      // Any y gives a bound. A row's dual of the wrong sign is left out, and so shows in the bounds' duals at its true weight.
      const place = base.length + row;
      const away = this.previous.away[place] | this.here.away[place] | this.next.away[place];
      const wrong = (y[row] > 0 && away & OFF_LOWER) || (y[row] < 0 && away & OFF_UPPER);
      duals[place] = wrong ? 0 : y[row];
      if (duals[place] === 0) continue;
      factors.push(-y[row]);
      vectors.push(rows[row].coefficients);
      rowTerms += Math.abs(y[row]);
    }
    addAll(duals, base, factors, vectors);
    for (const j of this.heavy) {
      const rounding = HEAVY_ROUNDING * Math.sqrt(quadratic.diagonal[j]) * gross;
      if (Math.abs(duals[j]) <= rounding) duals[j] = 0;
    }

    // Nearly dependent rows have huge duals that cancel. Their rounding is forgiven up to a cap; far past it, it would hide the gradient.
    if (rowTerms > LARGEST_DUAL * Math.max(1, size, largest)) return Infinity;
    const forgiven = rowTerms > HEAVY * size ? Math.min(CANCELLATION * size, 10 * ROUNDING * rowTerms) : 0;
    return Math.max(0, this.reach * this.wrongSigned() + this.nearTerms() - forgiven);
  }

  /** The largest dual that rewards a fall, plus the largest that rewards a rise, among the constraints with room for it. */
  private wrongSigned(): number {
    const { duals } = this;
    const before = this.previous.away;
    const here = this.here.away;
    const after = this.next.away;
    let fall = 0;
    let rise = 0;
    for (let i = 0; i < duals.length; i++) {
      const away = before[i] | here[i] | after[i];
      const dual = duals[i];
      if (away === OFF_UPPER && dual >= 0) continue;
      if (Number.isNaN(dual)) return Infinity;
      if (away & OFF_LOWER && dual > fall) fall = dual;
      if (away & OFF_UPPER && -dual > rise) rise = -dual;
    }
    return fall + rise;
  }

  /** What is to be had by closing the last distance to a limit. */
  private nearTerms(): number {
    let total = 0;
    for (const { near } of [this.previous, this.here, this.next])
      for (const { constraint, distance } of near) total += Math.max(0, this.duals[constraint] * distance);
    return total;
  }
}

/** Says which limits a sparse point is away from, and by how much it breaches any. */
class Locator {
  private readonly program: Program;
  private readonly atZero: Location;
  /** The variables whose bounds exclude zero, which a point therefore must list. */
  private readonly required: number[] = [];

  constructor(program: Program) {
    const { lower, upper } = program;
    this.program = program;
    this.atZero = new Location(lower.length);
    for (let j = 0; j < lower.length; j++) {
      this.atZero.away[j] = (lower[j] < 0 ? OFF_LOWER : 0) | (upper[j] > 0 ? OFF_UPPER : 0);
      if (lower[j] > 0 || upper[j] < 0) this.required.push(j);
    }
  }

  locate(x: SparseVector, location: Location): void {
    const { lower, upper, rows } = this.program;
    location.breach = 0;
    location.near = [];
    location.away.set(this.atZero.away);
    let listed = 0;
    for (const j of this.required) {
      while (x.indices[listed] < j) listed++;
      if (x.indices[listed] !== j) place(location, j, -lower[j], upper[j], 1, 0);
    }
    let length = 0;
    for (let i = 0; i < x.indices.length; i++) {
      const j = x.indices[i];
      const value = x.values[i];
      length += Math.abs(value);
      place(location, j, value - lower[j], upper[j] - value, 1, 0);
    }
    location.length = length;
    for (let r = 0; r < rows.length; r++) {
      const value = sparseDot(x, rows[r].coefficients);
      const scale = Math.max(1, Math.abs(value));
      place(location, lower.length + r, value - rows[r].lower, rows[r].upper - value, scale, ROUNDING * scale);
    }
  }
}

/** Notes a constraint's distances `above` its lower limit and `below` its upper one. Those up to `rounding` are none. */
function place(
  location: Location,
  constraint: number,
  above: number,
  below: number,
  scale: number,
  rounding: number,
): void {
  const tolerance = FEASIBILITY * scale;
  location.away[constraint] = (above > tolerance ? OFF_LOWER : 0) | (below > tolerance ? OFF_UPPER : 0);
  if (above > tolerance && below > tolerance) return;
  location.breach = Math.max(location.breach, -above / scale, -below / scale);
  if (above > rounding && above <= tolerance) location.near.push({ constraint, distance: above });
  if (below > rounding && below <= tolerance) location.near.push({ constraint, distance: -below });
}
