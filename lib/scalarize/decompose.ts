/**
 * Maximises any utility, barrier or not, by simplicial decomposition.
 *
 * Every maximiser also maximises some weighted sum of the gains. So: take the best blend of the points found so far,
 * read off the prices w that it puts on the gains, ask for the point that maximises w'y, and add it. That point's
 * S = w'y also bounds the optimum:  log u* <= log u(y) + S - ∇log u(y)'y,  or for Leontief  u* <= S / Σ(wⱼ/αⱼ).
 */
import { sum } from '../linalg/vectors.ts';
import { type Blend, bestBlend } from './blend.ts';
import { logOf, type SmoothUtility, type Utility } from './utility.ts';

/** Gains are of order one. */
export interface Candidate {
  readonly gains: readonly number[];
}

export interface WeightedSums<T extends Candidate> {
  /** The point that maximises prices'gains, and a bound on how far short of that it may fall. */
  best(prices: readonly number[]): { point: T; shortfall: number };
  /** If the first gain is a constant and linear part less ½x'Qx: a'Qb. Blends are then exact, and the search fast. */
  gram?(a: T, b: T): number;
}

export interface Decomposition<T> {
  /** The answer is this blend, whose gains are at least `gains`. */
  readonly parts: readonly { point: T; share: number }[];
  readonly gains: number[];
  /** On `logOf` the utility, over the whole set. */
  readonly bound: number;
  /** Those that gave the bound. */
  readonly prices: number[];
  readonly gap: number;
  readonly iterations: number;
}

/** Objectives settle as the square root of the gap, so it is driven well below what is promised. */
const CLOSED = 2e-12;
const FINEST_BARRIER = 1e-14;
const MAX_ITERATIONS = 400;
/** Rounds without progress after which rounding is taken to have the last word. */
const PATIENCE = 12;
/** A share below this is the interior-point method's way of saying none. */
const UNUSED = 1e-9;

/** `start` has every gain positive. `enough` may end the search early, given the gap. */
export function decompose<T extends Candidate>(
  sums: WeightedSums<T>,
  utility: Utility,
  start: T,
  enough = CLOSED,
): Decomposition<T> {
  let pool = [{ point: start, idle: 0 }];
  let best = { parts: [{ point: start, share: 1 }], gains: [...start.gains], log: logOf(utility, start.gains) };
  let ceiling = { bound: Infinity, prices: start.gains.map(() => 0) };
  let gap = Infinity;
  let waited = 0;
  let iterations = 0;
  while (gap > enough && waited < PATIENCE && iterations < MAX_ITERATIONS) {
    iterations++;
    const points = pool.map(({ point }) => point);
    const { gram } = sums;
    const hull = {
      gains: start.gains.map((_, j) => Float64Array.from(points, ({ gains }) => gains[j])),
      gram: gram && points.map((a) => Float64Array.from(points, (b) => gram(a, b))),
    };
    const blend = bestBlend(hull, utility, Math.max(FINEST_BARRIER, Math.min(1e-3, 1e-4 * gap * Math.min(1, gap))));
    const log = logOf(utility, blend.gains);
    if (log > best.log)
      best = { parts: points.map((point, i) => ({ point, share: blend.theta[i] })), gains: blend.gains, log };

    const { point, shortfall } = sums.best(blend.prices);
    const bound = boundFrom(utility, blend, shortfall + weighted(blend.prices, point.gains));
    if (bound < ceiling.bound) ceiling = { bound, prices: blend.prices };
    waited = ceiling.bound - best.log < 0.99 * gap ? 0 : waited + 1;
    gap = ceiling.bound - best.log;

    pool = pool.map(({ point, idle }, i) => ({ point, idle: i === 0 || blend.theta[i] > UNUSED ? 0 : idle + 1 }));
    pool = [...pool.filter(({ idle }) => idle <= start.gains.length), { point, idle: 0 }];
  }
  return { parts: best.parts, gains: best.gains, ...ceiling, gap: Math.max(0, gap), iterations };
}

const weighted = (prices: readonly number[], gains: readonly number[]) =>
  sum(prices.map((price, j) => price * gains[j]));

/** A bound on how far log u is from its maximum at these gains. Unlike a gradient's, it shrinks as fast as that does. */
export function gapAt(sums: WeightedSums<Candidate>, utility: SmoothUtility, gains: readonly number[]): number {
  const prices = utility.logGradient(gains);
  const { point, shortfall } = sums.best(prices);
  return Math.max(0, shortfall + weighted(prices, point.gains) - weighted(prices, gains));
}

function boundFrom(utility: Utility, { gains, prices }: Blend, most: number): number {
  if (utility.smooth) return utility.log(gains) + most - weighted(utility.logGradient(gains), gains);
  return Math.log(most / sum(utility.weights.map((weight, j) => (weight > 0 ? prices[j] / weight : 0))));
}
