/** A portfolio from one rebalancing date to the next: bought at the close, and then left alone. Cash earns nothing. */
import { mergeSparse, type SparseVector, toSparse } from '../optimize/vectors.ts';

/** A return, or a difference of two, that is below this comes from the rounding of prices and of solved weights. */
export const ROUND_OFF = 1e-10;

/** The rows after one rebalancing date, up to and including the next. Every period of a run has the same assets. */
export interface Period {
  readonly assets: readonly string[];
  readonly dates: readonly string[];
  /** Each asset's for the first date, then for the second, and so on. */
  readonly returns: Float64Array;
  /** For each asset, the place in `dates` at whose close it is delisted and turns into cash, or -1. */
  readonly delisted: Int32Array;
  /** Each score as it was known on the day, laid out like `returns`. NaN where there is none. */
  readonly scores: readonly Float64Array[];
  /** The cost of trading one unit of each asset. */
  readonly rates: Float64Array;
  /** On the first rebalancing date, the weights that every portfolio has before it trades. */
  readonly opening: SparseVector | null;
}

export interface Held {
  /** False if it began the period wholly in cash. */
  readonly invested: boolean;
  /** The place in the period's dates at whose close it had lost everything, or -1. */
  readonly ruinedAt: number;
  readonly turnover: number;
  readonly cost: number;
  /** For each date. The first is after `cost`. */
  readonly returns: Float64Array;
  /** For each score and date, the average over the holdings that have one, or NaN. */
  readonly scores: readonly Float64Array[];
  /** At the last close. */
  readonly weights: SparseVector;
  readonly delisted: readonly number[];
}

/** Trades from `before` to `target`, unless there is none, and holds that through the period. */
export function hold(period: Period, before: SparseVector, target: SparseVector | null): Held {
  const [size, days] = [period.assets.length, period.dates.length];
  const { indices, values } = target ?? before;
  let [turnover, cost] = [0, 0];
  mergeSparse(before, { indices, values }, (asset, from, to) => {
    if (from === to) return;
    turnover += Math.abs(to - from) / 2;
    cost += Math.abs(to - from) * period.rates[asset];
  });

  const weights = values.slice();
  const returns = new Float64Array(days);
  const scores = period.scores.map(() => new Float64Array(days));
  let ruinedAt = -1;
  for (let t = 0; t < days; t++) {
    let gain = 0;
    for (let k = 0; k < indices.length; k++) gain += weights[k] * period.returns[t * size + indices[k]];
    // Short positions can lose more than there is. Nothing is left then.
    const ruined = gain <= ROUND_OFF - 1 || (t === 0 && cost >= 1);
    if (ruined) ruinedAt = t;
    returns[t] = ruined ? -1 : t === 0 ? gain - cost * (1 + gain) : gain;
    for (let k = 0; k < indices.length; k++) {
      const gone = ruined || period.delisted[indices[k]] === t;
      weights[k] = gone ? 0 : (weights[k] * (1 + period.returns[t * size + indices[k]])) / (1 + gain);
    }
    for (const [j, known] of period.scores.entries())
      scores[j][t] = average(known.subarray(t * size), indices, weights);
  }
  const left = toSparse(weights);
  return {
    invested: indices.length > 0,
    ruinedAt,
    turnover,
    cost,
    returns,
    scores,
    weights: { indices: left.indices.map((k) => indices[k]), values: left.values },
    delisted: [...indices.filter((asset) => period.delisted[asset] >= 0)],
  };
}

function average(values: Float64Array, indices: Int32Array, weights: Float64Array): number {
  let [total, covered] = [0, 0];
  for (let k = 0; k < indices.length; k++) {
    const value = values[indices[k]];
    if (Number.isNaN(value)) continue;
    total += weights[k] * value;
    covered += weights[k];
  }
  return covered > 0 ? total / covered : Number.NaN;
}

export const byAsset = (assets: readonly string[], { indices, values }: SparseVector): Map<string, number> =>
  new Map(Array.from(indices, (asset, k) => [assets[asset], values[k]]));

/** The reverse of `byAsset`. */
export function overAssets(assets: readonly string[], weights: ReadonlyMap<string, number>): SparseVector {
  return toSparse(new Float64Array(assets.length).map((_, i) => weights.get(assets[i]) ?? 0));
}
