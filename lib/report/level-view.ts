/** The cells of a grid that the page shows: which they are, and one level's share of them. */

import type { Level } from '../frontier/surface/level.ts';
import { pointWeights } from '../frontier/surface/locations.ts';
import type { Outline } from '../frontier/surface/outline.ts';
import type { LevelPoints } from '../frontier/surface/points.ts';
import { sum } from '../linalg/vectors.ts';
import type { Study } from '../study/schema/study.ts';
import { budgetFor } from './fit.ts';
import { shownRisk } from './risk-words.ts';
import { KIND, type LevelView, packed, spread } from './view.ts';

const BYTES = { cell: 25, weight: 6 };
/** More would not be seen, and would slow the page. */
const MOST = { levels: 100, cells: 6000, cellsInBacktest: 1200, points: 500 };
/** Levels are given up before a level has fewer points than this. */
const SMOOTH_POINTS = 30;

export interface ViewSize {
  readonly cells: number;
  readonly bytes: number;
}

/** It does not depend on the number of dates, so that a longer backtest can share the view. */
export const viewSizeOf = ({ rebalance }: Study): ViewSize => ({
  cells: rebalance ? MOST.cellsInBacktest : MOST.cells,
  bytes: budgetFor(1),
});

interface ShownCells {
  readonly levels: readonly number[];
  /** The same on each of those levels, from least risk to highest return. */
  readonly points: readonly number[];
}

function shownCells(size: ViewSize, { grid, meanVariance }: Outline): ShownCells {
  const held = sum(meanVariance.segmentHoldings) / meanVariance.segmentHoldings.length;
  const thatFit = (0.8 * size.bytes) / (BYTES.cell + BYTES.weight * held);
  const cells = Math.min(size.cells, thatFit);
  const levels = spread(grid.levels, Math.max(3, Math.min(MOST.levels, Math.floor(cells / SMOOTH_POINTS))));
  const points = spread(grid.points, Math.max(3, Math.min(MOST.points, Math.floor(cells / levels.length))));
  return { levels, points: grid.spacing === 'lambda' ? points.reverse() : points };
}

/** Null if the level is not shown. */
export function levelView(study: Study, outline: Outline, level: Level, cells: LevelPoints): LevelView | null {
  const shown = shownCells(viewSizeOf(study), outline);
  if (!shown.levels.includes(level.level)) return null;
  const { points } = shown;
  const column = (value: (p: number) => number) => new Float32Array(points.map(value));
  const weights = points.map((p) => pointWeights(level, cells.corner[p], cells.blend[p]));
  return {
    level: level.level,
    targetScore: level.targetScore,
    point: new Int32Array(points),
    expectedReturn: column((p) => cells.expectedReturn[p]),
    risk: column((p) => shownRisk(study, cells.risk[p])),
    score: column((p) => cells.score?.[p] ?? 0),
    kind: new Uint8Array(points.map((p) => kindOf(cells, p))),
    weights: packed(weights.map((row) => ({ ...row, count: row.values.length }))),
  };
}

function kindOf(cells: LevelPoints, point: number): number {
  if (!cells.efficient[point]) return KIND.dominated;
  return cells.beatsReference[point] ? KIND.beating : KIND.efficient;
}
