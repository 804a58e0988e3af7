/** The mean-variance frontier as far as a grid goes. The forecast and the outline both need it, and it is traced once for the two. */
import { recent } from '../../memo.ts';
import { upToRisk } from '../../optimize/path.ts';
import { hasImpact } from '../costs/costs.ts';
import { perProblem, riskCeiling } from '../formulate/formulation.ts';
import type { Grid, Problem } from '../problem/problem.ts';
import { type Extent, meanVarianceWithImpact } from './impact/impact-line.ts';
import { thinned } from './impact/thinned.ts';
import { type MeanVariance, traceMeanVariance } from './mean-variance.ts';
import { FEW_WEIGHTS } from './thinning.ts';

export interface GridFrontier extends MeanVariance {
  /** Under market impact, where the frontier goes. */
  readonly extent?: Extent | undefined;
}

const lastTraced = perProblem(() => recent<GridFrontier>(1));

/** With a tolerance, it keeps the weights that a level would. */
export function gridFrontierOf(problem: Problem, grid: Grid, tolerance = 0): GridFrontier {
  const key = JSON.stringify([grid.points, grid.spacing, grid.maxVolatility, tolerance]);
  return lastTraced(problem)(key, () => trace(problem, grid, tolerance));
}

function trace(problem: Problem, grid: Grid, tolerance: number): GridFrontier {
  if (hasImpact(problem)) {
    const line = meanVarianceWithImpact(problem, grid);
    return { ...line, ...thinned(line, problem.assets.length, { tolerance }) };
  }
  const ceiling = riskCeiling(problem, grid.maxVolatility);
  return traceMeanVariance(problem, tolerance ? { tolerance } : FEW_WEIGHTS, (recorder) => upToRisk(ceiling, recorder));
}
