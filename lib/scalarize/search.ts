/** Simplicial decomposition for objectives that are known only by value and gradient. */
import { addScaled, dot } from '../linalg/vectors.ts';
import { decompose } from './decompose.ts';
import {
  dualityGap,
  gainGradient,
  gainsAt,
  longestStep,
  type MultiObjective,
  minus,
  norm,
  projectStep,
} from './problem.ts';
import type { Utility } from './utility.ts';

/** As a share of the weighted sum's scale. */
const SOLVED = 1e-14;
const MAX_STEPS = 20_000;

/**
 * Maximises Σ weightⱼ · gainⱼ by Malitsky and Mishchenko's adaptive projected gradient. It compares no values, so it
 * goes on where a line search would see only rounding.
 */
function bestSum(problem: MultiObjective, weights: readonly number[], start: Float64Array, scale: number) {
  const { set } = problem;
  let x = start;
  let g = gainGradient(problem, x, weights);
  let tau = 1e-6 * longestStep(x, g);
  let growth = 1 / 3;
  for (let step = 1; step <= MAX_STEPS; step++) {
    const next = projectStep(set, x, tau, g);
    const moved = norm(minus(next, x));
    const nextG = gainGradient(problem, next, weights);
    const excess = 2 * ((tau * norm(minus(nextG, g))) / moved) ** 2 - 1;
    const rise = dot(g, minus(next, x));
    x = next;
    g = nextG;
    if (moved <= Number.EPSILON * norm(x)) break;
    if (step % 8 === 0 && rise <= SOLVED * scale && dualityGap(set, x, g) <= SOLVED * scale) break;
    const nextTau = Math.min(
      longestStep(x, g) / 100,
      tau * Math.min(Math.sqrt(2 / 3 + growth), excess > 0 ? 1 / Math.sqrt(excess) : Infinity),
    );
    growth = nextTau / tau;
    tau = nextTau;
  }
  return { x, shortfall: dualityGap(set, x, g) };
}

export class Search {
  readonly problem: MultiObjective;
  /** A point of the set. */
  readonly origin: Float64Array;
  /** The size of each gain: its largest magnitude at the origin and at the objectives' own minimisers. */
  readonly scales: number[];

  constructor(problem: MultiObjective) {
    const { set, objectives, reference } = problem;
    const zero = new Float64Array(set.size);
    this.problem = problem;
    this.origin = projectStep(set, zero, 0, zero);
    const atOrigin = gainsAt(problem, this.origin);
    const alone = objectives.map((_, j) => {
      const weights = objectives.map((_, k) => Number(j === k));
      return bestSum(problem, weights, this.origin, Math.abs(atOrigin[j])).x;
    });
    const table = [atOrigin, ...alone.map((x) => gainsAt(problem, x))];
    // A gain far smaller than its objective is mostly rounding, and must not be magnified to order one.
    this.scales = reference.map(
      (value, j) => Math.max(1e-2 * Math.abs(value), ...table.map((gains) => Math.abs(gains[j]))) || 1,
    );
  }

  scaledGains(x: Float64Array): number[] {
    return gainsAt(this.problem, x).map((gain, j) => gain / this.scales[j]);
  }

  /** Maximises utility(scaled gains + shifts) from a start where all of those are positive. */
  maximise(utility: Utility, shifts: readonly number[], start: Float64Array, enough?: number) {
    const candidate = (x: Float64Array) => ({ x, gains: this.scaledGains(x).map((gain, j) => gain + shifts[j]) });
    let last = start;
    const best = (prices: readonly number[]) => {
      const { x, shortfall } = bestSum(
        this.problem,
        prices.map((price, j) => price / this.scales[j]),
        last,
        Math.max(...prices),
      );
      last = x;
      return { point: candidate(x), shortfall };
    };
    const { parts, ...result } = decompose({ best }, utility, candidate(start), enough);
    const x = new Float64Array(start.length);
    for (const { point, share } of parts) addScaled(x, share, point.x);
    return { ...result, x };
  }
}
