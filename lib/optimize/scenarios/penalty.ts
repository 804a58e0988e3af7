/**
 * A penalty on T scenarios, which a program may add to its objective. With w the variables summed by asset, scenario t has the value
 *
 *     vₜ = Σ returns[a, t]·wₐ + offsetₜ + ν
 *
 * and costs  slope·max(-vₜ, 0)  or, if squared,  ½·slope·min(vₜ, 0)².  The threshold ν is 0, unless it is free: then it is one more
 * variable, with a cost of 1, and the least of the whole over ν is Rockafellar and Uryasev's CVaR.
 */
import { dot, largestMagnitude } from '../../linalg/vectors.ts';

export interface ScenarioReturns {
  readonly assets: number;
  readonly periods: number;
  /** An asset after an asset, of order one. */
  readonly values: Float64Array;
}

export interface Penalty {
  readonly returns: ScenarioReturns;
  readonly offsets: Float64Array;
  readonly slope: number;
  readonly squared: boolean;
  readonly freeThreshold: boolean;
}

/** Computes once for each set of returns, which many solves share. */
function perReturns<T>(compute: (returns: ScenarioReturns) => T): (returns: ScenarioReturns) => T {
  const known = new WeakMap<ScenarioReturns, T>();
  return (returns) => {
    if (!known.has(returns)) known.set(returns, compute(returns));
    return known.get(returns) as T;
  };
}

/** The rounding of the scenarios' values and duals grows with it. */
export const largestReturn = perReturns(({ values }) => largestMagnitude(values));

const sumsOfSquares = perReturns(({ assets, periods, values }) =>
  new Float64Array(assets).map((_, asset) => {
    const series = values.subarray(asset * periods, (asset + 1) * periods);
    return dot(series, series);
  }),
);

/** For each variable, given its asset: Q's diagonal if half the scenarios were below their kinks. */
export function typicalDiagonal({ returns, slope, squared }: Penalty, owners: Int32Array | undefined): Float64Array {
  const ofAssets = sumsOfSquares(returns).map((total) => (squared ? (slope * total) / 2 : 0));
  return owners ? new Float64Array(owners.length).map((_, j) => ofAssets[owners[j]]) : ofAssets;
}
