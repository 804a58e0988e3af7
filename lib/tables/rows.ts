/** A level as rows of the tables. */
import { toRows } from '../frontier/surface/corner-weights.ts';
import type { Level } from '../frontier/surface/level.ts';
import { pointWeights } from '../frontier/surface/locations.ts';
import type { LevelPoints, Points } from '../frontier/surface/points.ts';
import { type CORNER_SCORES, CORNERS, type POINTS, type WEIGHTS } from './schema.ts';
import { type Batch, flags } from './values.ts';

export interface SweepLabels {
  readonly asOf: string;
  readonly assets: readonly string[];
  /** The index of the cash buffer among them. */
  readonly cash?: number | undefined;
  /** `risk`, `return`, then each score. */
  readonly objectives: readonly string[];
}

export function pointRows(
  { asOf }: SweepLabels,
  level: Pick<Level, 'level' | 'targetScore'>,
  points: Points,
): Batch<typeof POINTS> {
  const rows = points.lambda.length;
  const point = new Int32Array(rows);
  const volatility = new Float64Array(rows);
  for (let p = 0; p < rows; p++) {
    point[p] = p;
    volatility[p] = Math.sqrt(points.variance[p]);
  }
  return {
    rows,
    columns: {
      as_of: asOf,
      level: level.level,
      point,
      target_score: level.targetScore,
      lambda: points.lambda,
      expected_return: points.expectedReturn,
      return_before_costs: points.returnBeforeCosts,
      variance: points.variance,
      volatility,
      score: points.score,
      holdings: points.holdings,
      efficient: flags(points.efficient),
      repeated: flags(points.repeated),
      beats_reference: flags(points.beatsReference),
      gap: points.gap,
      corner: points.corner,
      blend: points.blend,
      risk: points.risk,
    },
  };
}

/** A batch for each row group, since a level of an index has millions of weights. */
export function* cornerRows(
  { asOf, assets }: SweepLabels,
  { level, corners: { holdings }, weights }: Level,
): Generator<Batch<typeof CORNERS>> {
  let from = 0;
  let held = 0;
  for (let to = 1; to <= holdings.length; to++) {
    held += holdings[to - 1];
    if (held < CORNERS.groupRows && to < holdings.length) continue;
    const { starts, indices, values } = toRows(weights, from, to);
    const corner = { cells: Array.from({ length: to - from }, (_, c) => from + c), starts };
    yield {
      rows: values.length,
      columns: { as_of: asOf, level, corner, asset: { cells: assets, codes: indices }, weight: values },
    };
    from = to;
    held = 0;
  }
}

/** `scores` has each score at each corner. */
export function cornerScoreRows(
  { asOf, objectives }: SweepLabels,
  level: number,
  scores: readonly Float64Array[],
): Batch<typeof CORNER_SCORES>[] {
  return scores.map((value, j) => ({
    rows: value.length,
    columns: { as_of: asOf, level, corner: Int32Array.from(value.keys()), objective: objectives[j + 2], value },
  }));
}

/** A batch a point, since a whole level's weights can be too many to hold. */
export function* weightRows(
  { asOf, assets }: SweepLabels,
  level: Level,
  points: LevelPoints,
): Generator<Batch<typeof WEIGHTS>> {
  for (let point = 0; point < points.corner.length; point++) {
    const { indices, values } = pointWeights(level, points.corner[point], points.blend[point]);
    yield {
      rows: values.length,
      columns: { as_of: asOf, level: level.level, point, asset: { cells: assets, codes: indices }, weight: values },
    };
  }
}
