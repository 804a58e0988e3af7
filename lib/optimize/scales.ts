/**
 * A program is scaled by its typical entries, so a few may be many orders larger, as one bad price makes them. Such a variable
 * matters at a far smaller value than the others, and its dual carries far more rounding. Its tolerances follow these scales.
 */

import { largestMagnitude } from '../linalg/vectors.ts';
import type { Program } from './program.ts';

/** An entry beyond this is not of order one. A variable with such an entry on Q's diagonal is called heavy. */
export const HEAVY = 1e3;

export interface Scales {
  /** The heavy variables. */
  readonly heavy: readonly number[];
  /** The rows that have a coefficient beyond HEAVY. */
  readonly steepRows: readonly number[];
  /** For each constraint: √Qⱼⱼ for a heavy variable, 1 over a steep row's largest coefficient on the free variables, and else 1. */
  readonly weight: Float64Array;
  /** For each constraint: the share of the usual distance at which it counts as on a limit of 0. */
  readonly fineness: Float64Array;
  /** The largest Qⱼⱼ of a variable that is not heavy. */
  readonly curvature: number;
}

/** `objectives` are the linear terms that the search will add to the program's. Only the `examined` rows can be steep. */
export function scalesOf(
  { quadratic, rows }: Program,
  objectives: readonly Float64Array[],
  examined = [...rows.keys()],
): Scales {
  const { diagonal } = quadratic;
  const heavy: number[] = [];
  const weight = new Float64Array(diagonal.length + rows.length).fill(1);
  const fineness = weight.slice();
  let curvature = 0;
  for (let j = 0; j < diagonal.length; j++) {
    if (diagonal[j] <= HEAVY) {
      curvature = Math.max(curvature, diagonal[j]);
      continue;
    }
    heavy.push(j);
    weight[j] = Math.sqrt(diagonal[j]);
    fineness[j] = 1 / weight[j];
  }
  for (const coefficients of [...objectives, ...examined.map((r) => rows[r].coefficients)]) {
    for (let j = 0; j < diagonal.length; j++) {
      const size = Math.abs(coefficients[j]);
      if (size > HEAVY) fineness[j] = Math.min(fineness[j], 1 / size);
    }
  }
  const steepRows = examined.filter((r) => largestMagnitude(rows[r].coefficients) > HEAVY);
  return { heavy, steepRows, weight, fineness, curvature };
}

/** What a tolerance on the distance to a limit is multiplied by. Only near 0 can a number resolve a finer one. */
export const finenessAt = (limit: number, fineness: number): number =>
  Number.isFinite(limit) ? Math.max(fineness, Math.abs(limit)) : 0;
