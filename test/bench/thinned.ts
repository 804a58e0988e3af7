/** What `output.tolerance` keeps, held by plain arithmetic against every corner of the same levels. */

import { weightsAt } from '../../lib/frontier/surface/corner-weights.ts';
import { outlineSurface } from '../../lib/frontier/surface/outline.ts';
import { toDense } from '../../lib/linalg/vectors.ts';
import { ofKind } from '../support/constrained.ts';
import { TOLERANCE } from './index-cases.ts';
import { heading, report } from './results.ts';
import { sampledLevels, solveLevel, sweepOf } from './sweeps.ts';

const SAMPLES = 10;

/** The most by which these weights break the budget, a bound, a limit or the turnover. */
function breach(problem, weights) {
  const { holdings } = problem;
  const [{ lower, upper }] = ofKind(problem, 'bounds');
  const turnover = ofKind(problem, 'turnover')[0]?.max ?? Infinity;
  let worst = 0;
  let total = 0;
  let traded = holdings?.sold ?? 0;
  for (let asset = 0; asset < weights.length; asset++) {
    worst = Math.max(worst, lower[asset] - weights[asset], weights[asset] - upper[asset]);
    total += weights[asset];
    traded += Math.abs(weights[asset] - (holdings?.weights[asset] ?? 0));
  }
  for (const { coefficients, base = 0, min = -Infinity, max = Infinity } of ofKind(problem, 'linear')) {
    let value = -base;
    for (let asset = 0; asset < weights.length; asset++) value += coefficients[asset] * weights[asset];
    worst = Math.max(worst, min - value, value - max);
  }
  return Math.max(worst, Math.abs(total - 1), traded / 2 - turnover);
}

/** Each exact corner beside the blend, at the same return, of the two kept corners around it. */
function checkLevel(problem, exact, thin) {
  const denseAt = (level, corner) => toDense(weightsAt(level.weights, corner), problem.assets.length);
  const returns = thin.corners.expectedReturn;
  const worst = { error: 0, breach: 0 };
  let segment = 0;
  for (const [corner, expectedReturn] of exact.corners.expectedReturn.entries()) {
    while (segment < returns.length - 2 && returns[segment + 1] < expectedReturn) segment++;
    const share = (expectedReturn - returns[segment]) / (returns[segment + 1] - returns[segment]) || 0;
    const blend = denseAt(thin, segment);
    const next = denseAt(thin, segment + 1);
    const wanted = denseAt(exact, corner);
    for (let asset = 0; asset < blend.length; asset++) {
      blend[asset] += share * (next[asset] - blend[asset]);
      worst.error = Math.max(worst.error, Math.abs(blend[asset] - wanted[asset]));
    }
    worst.breach = Math.max(worst.breach, breach(problem, blend));
  }
  return worst;
}

export async function checkThinning(study) {
  heading(`${study.name} with a tolerance of ${TOLERANCE}`);
  const { problem, grid } = await sweepOf(study);
  const outline = outlineSurface(problem, grid, TOLERANCE);
  const checks = sampledLevels(grid.levels, SAMPLES).map((level) => {
    const exact = solveLevel(problem, { ...outline, tolerance: 0 }, level);
    return checkLevel(problem, exact, solveLevel(problem, outline, level));
  });
  const worst = (key) => Math.max(...checks.map((check) => check[key]));
  report(`worst weight at any corner of ${checks.length} levels, in tolerances`, worst('error') / TOLERANCE, '', {
    atMost: 1,
  });
  report('worst breach of the mandate by a blend there', worst('breach'), '', { atMost: 1e-9 });
}
