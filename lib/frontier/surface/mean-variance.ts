/** The mean-variance frontier, from which every level and named portfolio starts, and what it says of their cost. */

import { sparseRow } from '../../linalg/vectors.ts';
import { type Certified, tracePath } from '../../optimize/solve.ts';
import { feasibleStart } from '../mandate/feasibility.ts';
import { certified } from '../model/certified.ts';
import { formulate, perProblem, reward } from '../model/formulation.ts';
import type { Problem } from '../model/problem.ts';

/** The mean-variance frontier, with no limit on the score. Its ties go to the best first score. */
export const traceMeanVariance = perProblem((problem): Certified => {
  const { program, expectedReturn, scores } = formulate(problem);
  const tieBreak = scores.length > 0 ? reward(scores[0]) : undefined;
  return certified(
    problem,
    tracePath(program, reward(expectedReturn), feasibleStart(problem), tieBreak),
    'the mean-variance frontier',
  );
});

/** Nanoseconds a corner, fitted to the benchmark's markets: for a variable, its entry in a row, a held weight, a term of a product and an entry of R. */
const WORK = { variable: 12, row: 1, held: 150, product: 0.4, factor: 0.6 };

/** A level's cost in nanoseconds, estimated from the mean-variance frontier. */
export function levelWork(problem: Problem): number {
  const { lower, upper, rows } = formulate(problem).program;
  const { t, x } = traceMeanVariance(problem).path;
  const { covariance } = problem;
  let total = 0;
  for (let node = 0; node < t.length; node++) {
    const { indices, values } = sparseRow(x, node);
    const free = values.reduce(
      (count, value, i) => count + Number(value > lower[indices[i]] && value < upper[indices[i]]),
      0,
    );
    const terms = Math.min(free, covariance.form === 'factor' ? 2 * covariance.factors : free);
    total +=
      lower.length * (WORK.variable + WORK.row * rows.length + WORK.product * terms) +
      WORK.held * values.length +
      WORK.factor * free ** 2;
  }
  return total;
}
