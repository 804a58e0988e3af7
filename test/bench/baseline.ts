/** HiGHS on the `lambda` grid, a point at a time: one model, scaled to order one, and changed in place between points. */
import { solveLevels } from '../../lib/frontier/surface/level.ts';
import { outlineSurface } from '../../lib/frontier/surface/outline.ts';
import { PointSampler } from '../../lib/frontier/surface/points.ts';
import { createModel, dot, runModel, times } from '../support/highs.ts';
import { moments } from '../support/markets.ts';
import { timed } from './measure.ts';

export const LAMBDA_GRID = { levels: 100, points: 1000, spacing: 'lambda' };

/** The outline and every level, with certificates. The copy makes it start with no column of the covariance. */
export function solveGrid(problem, grid = LAMBDA_GRID) {
  const fresh = { ...problem, covariance: { ...problem.covariance } };
  const outline = outlineSurface(fresh, grid);
  return { outline, levels: [...solveLevels(fresh, outline, 0, grid.levels)] };
}

/** Cells spread over the grid without a pattern: evenly by level, and by the golden ratio along it. */
export const cellsOf = (count, levels = 100) =>
  Array.from({ length: count }, (_, i) => ({
    level: Math.floor((levels * (i + 0.5)) / count),
    point: 1 + Math.floor(999 * (((i + 1) * 0.6180339887) % 1)),
  }));

/**
 * Seconds for the whole grid, scaled up from `count` cells, and the worst relative difference from our objective.
 * `widen` turns the plain program into one with a mandate's further variables and rows.
 */
export function baseline({ returns, esg }, { outline, levels }, count, widen = (program) => program) {
  const { mean, covariance } = moments(returns);
  const n = mean.length;
  const unit = covariance.reduce((total, row, i) => total + row[i], 0) / n;
  const program = widen({
    Q: covariance.map((row) => row.map((value) => value / unit)),
    c: Array(n).fill(0),
    lower: Array(n).fill(0),
    upper: Array(n).fill(1),
    rows: [{ coefficients: esg.map((value) => value / 100) }, { coefficients: Array(n).fill(1), min: 1, max: 1 }],
  });
  const model = createModel(program);
  const sampler = new PointSampler(outline);
  const points = levels.map((level) => sampler.sample(level));
  const solve = ({ level, point }) => {
    const t = (999 - point) / point;
    for (let i = 0; i < n; i++) model.changeColCost(i, (-t * mean[i]) / unit);
    model.changeRowBounds(0, levels[level].targetScore / 100, levels[level].targetScore / 100);
    const { seconds, result } = timed(() => runModel(model), 1);
    if (result.status !== 'optimal') return undefined;
    const x = result.x.slice(0, n);
    const variance = points[level].variance[point];
    const expectedReturn = points[level].expectedReturn[point];
    const theirs = dot(x, times(covariance, x)) / 2 - t * dot(mean, x);
    return {
      seconds,
      difference:
        Math.abs(theirs - (variance / 2 - t * expectedReturn)) / (variance / 2 + t * Math.abs(expectedReturn)),
    };
  };
  // The first solves compile the WebAssembly, and are not counted.
  for (const cell of cellsOf(Math.ceil(count / 4))) solve(cell);
  const solved = cellsOf(count).map(solve).filter(Boolean);
  model.dispose();
  return {
    seconds: (solved.reduce((total, { seconds }) => total + seconds, 0) / solved.length) * 100_000,
    difference: Math.max(...solved.map(({ difference }) => difference)),
    solved: solved.length,
  };
}
