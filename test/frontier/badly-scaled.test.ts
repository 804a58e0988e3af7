/** One bad price, through the named portfolios and the grid. */
import { describe, expect, it } from 'vitest';
import { generateMarket } from '../../lib/example/market.ts';
import { InputError, solveFrontier, solvePortfolios } from '../../lib/index.ts';
import { dot, times } from '../support/highs.ts';
import { moments, returnsOf } from '../support/markets.ts';
import { excess } from '../support/precise.ts';

const ASSETS = 10;

/** One price of asset 3 is `factor` times too low, and the next is right again. */
function withBadPrice(factor) {
  const returns = returnsOf(generateMarket({ assets: ASSETS, days: 300, seed: 2 })).map((row) => [...row]);
  returns[3][100] = 1 / factor - 1;
  returns[3][101] = factor - 1;
  const { mean, covariance } = moments(returns);
  const B = returns.map((series, i) => series.map((value) => (value - mean[i]) / Math.sqrt(series.length - 1)));
  const scores = { esg: { goal: 'max', values: mean.map((_, i) => 40 + ((i * 37) % 50)) } };
  return { B, input: { mean, covariance, scores, weight: { max: 0.4 } } };
}

describe.each([1e2, 1e4, 1e6])('a price that is %d times too low', (factor) => {
  const { B, input } = withBadPrice(factor);
  const set = { lower: Array(ASSETS).fill(0), upper: Array(ASSETS).fill(0.4) };
  const budget = { coefficients: Array(ASSETS).fill(1), min: 1, max: 1 };
  const named = solvePortfolios(input);

  it('leaves every named portfolio the least risky for its return and score', () => {
    for (const { name, status, weights, variance, expectedReturn, score } of named.slice(1)) {
      const floors = [
        { coefficients: input.mean, min: expectedReturn },
        { coefficients: input.scores.esg.values, min: score },
      ];
      const rows = name === 'min-variance' ? [budget] : [budget, ...floors];
      expect([name, status]).toEqual([name, 'optimal']);
      expect(excess({ B, c: set.lower, ...set, rows }, weights) / variance, name).toBeLessThan(1e-8);
    }
  });

  it('leaves the figures of the grid those of its weights', () => {
    const frontier = solveFrontier({ ...input, grid: { levels: 3, points: 4 } });
    expect(frontier.points[0].variance / named[1].variance).toBeCloseTo(1, 9);
    for (const point of frontier.points) {
      const weights = frontier.weights(point);
      expect(point.variance / dot(weights, times(input.covariance, weights))).toBeCloseTo(1, 9);
    }
  });
});

it.each([1e8, 1e11, 1e15, 1e30])('a price %d times too low gives the right answer or names the asset', (factor) => {
  const { B, input } = withBadPrice(factor);
  const assets = input.mean.map((_, i) => `STOCK${i}`);
  let frontier = null;
  try {
    frontier = solveFrontier({ ...input, assets, grid: { levels: 2, points: 2 } });
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/^STOCK3: its variance is about/);
    return;
  }
  const zeros = Array(ASSETS).fill(0);
  const rows = [{ coefficients: zeros.map(() => 1), min: 1, max: 1 }];
  const [safest] = frontier.points;
  const program = { B, c: zeros, lower: zeros, upper: zeros.map(() => 0.4), rows };
  expect(excess(program, frontier.weights(safest)) / safest.variance).toBeLessThan(1e-8);
});
