import fc from 'fast-check';
import { expect, it } from 'vitest';
import { toProblem } from '../../lib/frontier/arrays/arrays.ts';
import { solveLevels } from '../../lib/frontier/surface/level.ts';
import { outlineSurface } from '../../lib/frontier/surface/outline.ts';
import { newTally } from '../support/against-highs.ts';
import { asDownside } from '../support/downside.ts';
import { checkDownside } from '../support/downside-grids.ts';
import { downsideMix } from '../support/downside-problems.ts';

it('both grids of downside risk agree with HiGHS, under random mandates and on hard scenarios', async () => {
  const tally = newTally();
  await fc.assert(
    fc.asyncProperty(downsideMix, (drawn) => checkDownside(drawn, tally)),
    { seed: 1, numRuns: 70, endOnFailure: true, unbiased: true },
  );
  expect(Math.min(tally.cvar, tally.mad, tally.semivariance, tally.dominated, tally.qps)).toBeGreaterThan(5);
});

it.each(['cvar', 'mad'])('takes the best score where many portfolios have the same return and %s', (measure) => {
  // Risk equals return in every portfolio. The second asset is half the first and half the third, with a better score.
  const mean = [0, 1, 2];
  const covariance = mean.map((a) => mean.map((b) => a * b));
  const { problem } = toProblem({ mean, covariance, scores: { esg: { goal: 'max', values: [0, 1, 0] } } });
  const formulated = { ...problem, risk: asDownside({ measure, scenarios: [mean, [0, -1, -2]], confidence: 0.5 }) };
  const [{ corners }] = solveLevels(
    formulated,
    outlineSurface(formulated, { levels: 2, points: 3, spacing: 'even' }),
    0,
    1,
  );
  expect([...corners.scores[0]]).toEqual([0, 1, 0].map((score) => expect.closeTo(score, 12)));
});

it.each([
  ['certifies the least semivariance', 396, 'semivariance'],
  ['starts from an efficient portfolio among those of no risk', 523, 'mad'],
  ['pays no needless cost at a least risk of millions', 9170, 'semivariance'],
])('%s beside one huge return', async (_, seed, measure) => {
  const [drawn] = fc.sample(downsideMix, { seed, numRuns: 1, unbiased: true });
  expect([drawn.measure, Math.max(...drawn.scenarios.flat())]).toEqual([measure, 10_000]);
  await checkDownside(drawn, newTally());
});
