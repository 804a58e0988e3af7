/**
 * Where assets of far more than the typical variance hedge each other, a portfolio's variance is what is left of huge terms that
 * cancel. The solver's figure then carries their rounding, so it is computed again from the covariance as it was given.
 */
import { dot } from '../../linalg/vectors.ts';
import { CANCELLED, multiplyPrecisely, variances } from '../../market/covariance.ts';
import type { Recorder } from '../../optimize/path.ts';
import { LEAST_RISK } from '../../optimize/tolerances.ts';
import { formulate } from '../formulate/formulation.ts';
import type { Problem } from '../problem/problem.ts';
import { measureOf } from '../risk/measures/measures.ts';
import { activeWeights, varianceOutliers } from '../risk/variance.ts';

/** Hands each breakpoint on to `recorder`, with its risk corrected if it holds such a hedge. */
export function withHedgedRisk<Result>(problem: Problem, recorder: Recorder<Result>): Recorder<Result> {
  const { covariance } = problem;
  const outliers = measureOf(problem).usesScenarios ? [] : [...varianceOutliers(covariance)];
  if (outliers.length < 2) return recorder;
  const { pieces, risk } = formulate(problem);
  const toRisk = 1 / (2 * risk.unit);
  const volatilities = variances(covariance).map(Math.sqrt);
  const unhedgedRisk = (active: Float64Array) =>
    toRisk * outliers.reduce((total, asset) => total + Math.abs(active[asset]) * volatilities[asset], 0) ** 2;
  let before: Float64Array | undefined;
  let wasHedged = false;
  return {
    add(breakpoint) {
      const active = activeWeights(problem, pieces.weights(breakpoint.x));
      const isHedged = Math.max(breakpoint.risk, LEAST_RISK) < CANCELLED * unhedgedRisk(active);
      const product = isHedged || wasHedged ? multiplyPrecisely(covariance, active) : undefined;
      const figures = product && {
        risk: toRisk * dot(active, product),
        cross: toRisk * dot(before ?? active, product),
      };
      before = active.slice();
      wasHedged = isHedged;
      return recorder.add(figures ? { ...breakpoint, ...figures } : breakpoint);
    },
    finish: (ray) => recorder.finish(ray),
  };
}
