/** The same problem with variance as its risk, whatever measure it has. */
import { perProblem } from './formulation.ts';
import type { Problem } from './problem.ts';

export const varianceProblemOf = perProblem(
  (problem): Problem => (problem.downside ? { ...problem, downside: undefined } : problem),
);
