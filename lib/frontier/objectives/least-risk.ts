/** The least risk above floors on the return and the scores: one quadratic program. */

import { dot } from '../../linalg/vectors.ts';
import type { Row } from '../../optimize/program.ts';
import type { Minimum } from '../../optimize/solve.ts';
import { FEASIBILITY, NEXT_TO_NO_RISK } from '../../optimize/tolerances.ts';
import { formulate, reward } from '../formulate/formulation.ts';
import type { Problem } from '../problem/problem.ts';
import { riskMeasureOf } from '../risk/chosen.ts';
import { measureOf } from '../risk/measures/measures.ts';
import { startOfFrontier } from './frontier-in.ts';
import { type Objective, optimalAnswer } from './objective.ts';
import type { Region } from './region.ts';
import { type Floors, floorsOutOfReach, rowsOf } from './target.ts';

/** `rows` are those of the floors, unless another objective's are given in their stead. */
export function leastRisk(problem: Problem, floors: Floors, rows: readonly Row[] = rowsOf(problem, floors)): Objective {
  const { risk } = formulate(problem);
  const lossAt = riskMeasureOf(problem).valueAt;
  return {
    name: measureOf(problem).figure,
    requirement: rows.length > 0 ? ' and reaches the target' : '',
    floors: rows,
    negligible: NEXT_TO_NO_RISK * risk.unit,
    effort: 1,
    lossAt,
    solve(region, start) {
      const safest = region.safest(rows, start);
      if (!safest) return floorsOutOfReach(region, floors);
      // Within a part of the region only the loss matters.
      const x = region.isWhole ? withTiesBroken(region, floors, rows, safest) : safest.x;
      const weights = region.weightsWithTiesBroken(x);
      return optimalAnswer(weights, lossAt(weights), safest.gap);
    },
  };
}

/** The standard portfolio of least risk. With no start it is the first corner of the frontier. */
export function leastRiskOfAll(problem: Problem): Objective {
  const objective = leastRisk(problem, {});
  return {
    ...objective,
    solve(region, start) {
      if (start || !region.isWhole) return objective.solve(region, start);
      const frontier = startOfFrontier(region);
      const weights = frontier.weightsAt(0, 0);
      return optimalAnswer(weights, objective.lossAt(weights), frontier.gap);
    },
  };
}

/**
 * Where several portfolios have the least risk, a frontier takes the one of most return, and then that of the best first
 * score. `safest` has the best sum of the return and the scores, which need not be the same.
 */
function withTiesBroken(region: Region, floors: Floors, rows: readonly Row[], safest: Minimum): Float64Array {
  const { expectedReturn, scores } = formulate(region.problem);
  // A floor on the return that has a price cannot be passed at the same risk. Its row is the first after the mandate's.
  const isReturnSettled = floors.return !== undefined && safest.duals[region.program.rows.length] > FEASIBILITY;
  if (scores.length === 0 || (scores.length === 1 && isReturnSettled)) return safest.x;
  const { x } = isReturnSettled ? safest : region.solve(rows, safest.x, { tieBreak: reward(expectedReturn) });
  const reached = dot(x, expectedReturn.coefficients);
  if (scores.length === 1 && reached <= dot(safest.x, expectedReturn.coefficients) + FEASIBILITY) return safest.x;
  const sameReturn = { coefficients: expectedReturn.coefficients, lower: reached, upper: Infinity };
  return region.solve([...rows, sameReturn], x, { tieBreak: reward(scores[0]) }).x;
}
