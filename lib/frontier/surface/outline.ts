/**
 * What all the levels of a sweep share, found once: the range of scores, a start for each level, and the
 * mean-variance frontier. With it a level depends on nothing but its number, however the sweep is cut into chunks.
 */

import { addSparse, extent, SparseList, type SparseRows, sparseDot, sparseRow, toDense } from '../../linalg/vectors.ts';
import { type End, endOf } from '../../optimize/face.ts';
import { tracePath } from '../../optimize/solve.ts';
import type { Units } from '../model/axis.ts';
import { certified } from '../model/certified.ts';
import { referenceFigures } from '../model/figures.ts';
import { formulate, reward } from '../model/formulation.ts';
import type { Figures, Grid, Problem } from '../model/problem.ts';
import { type Corners, toCorners } from './corners.ts';
import { traceMeanVariance } from './mean-variance.ts';

export interface Outline {
  readonly grid: Grid;
  /** Each level's score, on its axis. */
  readonly targets: Float64Array;
  /** The rim of the surface: the least-variance portfolio for each score is a blend of two of these. */
  readonly rim: { readonly scores: Float64Array; readonly x: SparseRows };
  /** Where the rim ends, if a level lies there. */
  readonly worst: End | null;
  readonly best: End | null;
  /** The frontier with no limit on the score. */
  readonly meanVariance: Corners;
  readonly units: { readonly variance: number; readonly expectedReturn: Units; readonly scores: readonly Units[] };
  readonly reference: Figures;
}

export function outlineSurface(problem: Problem, asked: Grid): Outline {
  const { program, risk, expectedReturn, scores } = formulate(problem);
  const score = scores.at(0);
  const size = program.lower.length;
  const grid = { levels: score ? asked.levels : 1, points: asked.points, spacing: asked.spacing };

  const traced = traceMeanVariance(problem);
  const meanVariance = toCorners(problem, traced).corners;
  const leastRisk = sparseRow(traced.path.x, 0);

  const edge = (d: Float64Array) => {
    const { path } = certified(problem, tracePath(program, d, toDense(leastRisk, size)), 'the range of scores');
    return { nodes: path.t.map((_, node) => sparseRow(path.x, node)), end: endOf(path, size) };
  };
  const below = score && grid.spacing === 'lambda' ? edge(score.coefficients) : undefined;
  const above = score && edge(reward(score));
  const fromWorst = below?.nodes.toReversed() ?? [];
  const toBest = above?.nodes ?? [leastRisk];
  const rim = [...fromWorst, ...toBest];
  const rimScores = Float64Array.from(rim, (x) => (score ? sparseDot(x, score.coefficients) : 0));
  const rimRows = new SparseList();
  for (const x of rim) rimRows.push(x);

  const best = rimScores[rim.length - 1];
  const worst = score && grid.spacing === 'even' ? Math.min(best, extent(meanVariance.scaledScore).min) : rimScores[0];

  const { offset, unit } = expectedReturn;
  return {
    grid,
    targets: evenTargets(worst, best, grid.levels),
    rim: { scores: rimScores, x: rimRows.finish() },
    worst: below?.end ?? null,
    best: above?.end ?? null,
    meanVariance,
    units: {
      variance: risk.unit,
      expectedReturn: { offset, unit },
      scores: scores.map(({ offset, unit }) => ({ offset, unit })),
    },
    reference: referenceFigures(problem),
  };
}

function evenTargets(worst: number, best: number, levels: number): Float64Array {
  return Float64Array.from({ length: levels }, (_, level) => {
    const share = level / Math.max(1, levels - 1);
    return Math.min(best, (1 - share) * worst + share * best);
  });
}

/** The point of the rim with this score, or the nearest end of it. */
export function startOnRim({ rim }: Outline, target: number, size: number): Float64Array {
  const { scores } = rim;
  const above = scores.findIndex((score) => score >= target);
  if (above <= 0) return toDense(sparseRow(rim.x, above === 0 ? 0 : scores.length - 1), size);
  const blend = (target - scores[above - 1]) / (scores[above] - scores[above - 1]);
  const x = new Float64Array(size);
  addSparse(x, 1 - blend, sparseRow(rim.x, above - 1));
  addSparse(x, blend, sparseRow(rim.x, above));
  return x;
}
