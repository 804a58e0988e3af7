/** Problems on which an oracle with tolerances of its own is no judge. They are held to one that computes to 600 bits. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { varianceOf } from '../../lib/market/covariance.ts';
import { newTally } from '../support/against-highs.ts';
import { checkPrecisely } from '../support/against-precise.ts';
import { badlyScaled } from '../support/badly-scaled.ts';
import { cases } from '../support/cases.ts';
import { nearlyDegenerate } from '../support/nearly-degenerate.ts';
import { exactVariance } from '../support/precise.ts';

/** 194 has scores of 1 beside scores that are 0 but for rounding. The others defeat the default settings. */
const examples = [194, 4184, 4268, 6928].map((seed) =>
  fc.sample(nearlyDegenerate, { seed, numRuns: 1, unbiased: true }),
);

it.each([
  ['ties and duplicates are broken in any digit', nearlyDegenerate, examples],
  ['one variance or mean is up to 1e12 times the rest', badlyScaled, []],
])('every corner is as near the optimum as its gap says, when %s', (_, problems, examples) => {
  const tally = newTally();
  fc.assert(
    fc.property(problems, (problem) => checkPrecisely(problem, tally)),
    { seed: 3, numRuns: cases({ quick: 8, full: 60 }), unbiased: true, examples },
  );
  expect(tally.infeasible).toBeLessThan(tally.problems / 4);
});

const drawn = (problems, seed) => fc.sample(problems, { seed, numRuns: 1, unbiased: true })[0];

it.each([3441, 8384])('gives the variance that is left where assets of huge variance hedge each other (%i)', (seed) => {
  const problem = drawn(nearlyDegenerate, seed);
  const tally = newTally();
  checkPrecisely(problem, tally);
  expect(tally.points).toBe(10);
});

it("gives a hedged portfolio's variance to its own last digits", () => {
  const covariance = [
    [0.09, -0.21],
    [-0.21, 0.49 + 1e-12],
  ];
  const weights = Float64Array.of(0.7, 0.3);
  const variance = varianceOf({ form: 'dense', size: 2, matrix: Float64Array.from(covariance.flat()) }, weights);
  expect(variance / exactVariance(covariance, weights)).toBeCloseTo(1, 11);
});
