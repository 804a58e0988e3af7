import fc from 'fast-check';
import { expect, it } from 'vitest';
import { checkPositions } from '../support/against-subsets.ts';
import { KINDS, positionProblem } from '../support/position-problems.ts';

it('gives the best of all subsets, for each kind of named portfolio', () => {
  const problems = fc.sample(positionProblem, { seed: 1, numRuns: 100, unbiased: true });
  const tally = { problems: 0 };
  for (const kind of KINDS) {
    const ofKind = problems.filter((problem) => problem.kind === kind);
    for (const problem of ofKind.slice(0, 3)) checkPositions(problem, tally);
  }
  for (const outcome of [...KINDS, 'bounded', 'positions-infeasible']) expect(tally).toHaveProperty([outcome]);
});
