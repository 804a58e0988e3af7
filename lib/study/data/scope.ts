/** Some assets on one date, and the columns that a study names, read over them. */

import { InputError } from '../../errors.ts';
import { dot } from '../../linalg/vectors.ts';
import type { Returns } from '../../market/estimate.ts';
import { listed } from '../../words.ts';
import { scoreIndex } from './scores.ts';
import type { Data, Universe } from './universe.ts';

export interface Scope {
  /** In a draw of `resample`: the rows that stand in for the window's. */
  readonly drawn?: { readonly returns: Returns; readonly periodsPerYear: number };
  readonly data: Data;
  readonly universe: Universe;
  readonly asOf: string;
  /** Usable assets, in the order of every vector that is read. */
  readonly assets: readonly string[];
  /** Each step adds to them. */
  readonly warnings: string[];
}

/** They add up to 1. `place` is the study's key that names the column, for messages. */
export function weightsIn({ data, assets, asOf, warnings }: Scope, column: string, place: string): Float64Array {
  return data.weights.portfolio(column, assets, asOf, place, warnings);
}

/** The weights that the key `relativeTo` under `place` names, if it is set. */
export function benchmarkIn(scope: Scope, relativeTo: string | undefined, place: string): Float64Array | undefined {
  return relativeTo === undefined ? undefined : weightsIn(scope, relativeTo, `${place}.relativeTo`);
}

/** A score, or a column of data.assets. NaN only for an asset that may not be held. */
export function numbersIn({ data, universe, assets }: Scope, column: string, place: string): Float64Array {
  const score = scoreIndex(data.study, column);
  if (score >= 0) return universe.scores(assets)[score].values;
  data.facts().required(column, universe.allowed, place);
  return data.facts().numbers(column, assets, place);
}

/** With no NaN. An asset of the benchmark that has no value counts as the weighted average of the others. */
export function withBlanksFilled(
  { assets, warnings }: Scope,
  values: Float64Array,
  benchmark: Float64Array | undefined,
  place: string,
): Float64Array {
  const lacking = assets.filter((_, i) => benchmark?.[i] && Number.isNaN(values[i]));
  // Where nothing holds the asset any value will do, and one of the others leaves their range as it is.
  let fill = values.find((value) => !Number.isNaN(value)) ?? 0;
  if (benchmark && lacking.length > 0) {
    fill = averageOfKnown(values, benchmark, place);
    warnings.push(`${place}: the benchmark's value is the average without ${listed(lacking)}, which have none.`);
  }
  return values.map((value) => (Number.isNaN(value) ? fill : value));
}

function averageOfKnown(values: Float64Array, weights: Float64Array, place: string): number {
  const isKnown = values.map((value) => Number(!Number.isNaN(value)));
  const covered = dot(weights, isKnown);
  if (!(covered > 0)) throw new InputError(`${place}: none of the benchmark's assets has a value. Give them one.`);
  const knownOrZero = values.map((value) => value || 0);
  return dot(weights, knownOrZero) / covered;
}
