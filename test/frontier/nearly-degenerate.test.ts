/** Problems on which an oracle with tolerances of its own is no judge. They are held to one that computes to 600 bits. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { solveFrontier } from '../../lib/index.ts';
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

it.each([
  ['scores agree to nine digits', nearlyDegenerate, 9876],
  ['a limit is all but the score itself', nearlyDegenerate, 9259],
  ['two deposits all but tie beside assets of large variance', nearlyDegenerate, 8136],
  ['two rows together bar an asset of huge loss', badlyScaled, 6728],
  ['the start keeps a trace of an asset of huge loss', badlyScaled, 8264],
])('certifies every level, and rightly, where %s', (_, problems, seed) => {
  const tally = newTally();
  checkPrecisely(drawn(problems, seed), tally);
  expect(tally.points).toBe(10);
});

it.each([1e-3, 1e-5, 1e-6, 1e-8])(
  'trades tied assets at the best score, under a limit within %f of the budget',
  (excess) => {
    // The limit allows half the fund in the first two assets, which share the best score. The second returns more.
    const frontier = solveFrontier({
      mean: [0.05, 0.1, 0.07, 0.06],
      covariance: [0, 1, 2, 3].map((i) => [0, 0, 0, 0].with(i, 1)),
      scores: { esg: { goal: 'max', values: [70, 70, 31.3, 50] } },
      weight: { min: [0, 0, 0, 0.1], max: [1, 1, 1, 0.1] },
      limits: [{ coefficients: [1 + excess, 1 + excess, 1, 0], max: 0.9 + excess / 2 }],
      grid: { levels: 3, points: 2 },
    });
    const highestReturn = [...frontier.weights(frontier.points.at(-1))];
    expect(highestReturn).toEqual([0, 0.5, 0.4, 0.1].map((weight) => expect.closeTo(weight, 6)));
  },
);
