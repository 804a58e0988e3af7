import { expect, test } from 'vitest';
import { solveFrontier, solvePortfolios } from '../../lib/core.ts';

/** With a share w of the second asset, the returns are 0.01 + 0.04w, -0.02 + 0.03w, 0.02 - 0.08w and 0.006 + 0.034w. */
const scenarios = [
  [0.01, 0.05],
  [-0.02, 0.01],
  [0.02, -0.06],
  [0.006, 0.04],
];
const worstCase = { mean: [0.004, 0.01], scenarios, risk: { measure: 'cvar', confidence: 0.75 }, grid: { points: 2 } };

test('points and corners give the measure, beside the sample variance of the scenarios', () => {
  const frontier = solveFrontier({ ...worstCase, periodsPerYear: 12 });
  const [safest, boldest] = frontier.points;
  // The second and the third scenario meet at w = 4/11.
  expect(frontier.weights(safest)[1]).toBeCloseTo(4 / 11, 12);
  expect(safest.risk).toBeCloseTo(0.1 / 11, 12);
  expect(boldest.risk).toBeCloseTo(0.06, 12);
  expect(boldest.variance).toBeCloseTo((12 * (0.04 ** 2 + 0.07 ** 2 + 0.03 ** 2)) / 3, 12);
  expect(frontier.corners(0)[0].risk).toBeCloseTo(0.1 / 11, 12);
  expect(frontier.warnings).toEqual([expect.stringContaining('only 1 of the 4 returns')]);
});

test('with variance, risk is the variance', () => {
  const { points } = solveFrontier({ ...worstCase, risk: {} });
  expect(points[1].risk).toBeCloseTo(0.0074 / 3, 12);
});

test("cash earns a period's share of the risk-free rate in every scenario", () => {
  const frontier = solveFrontier({ ...worstCase, mean: [0.2, 0.3], cash: {}, riskFreeRate: 0.12, periodsPerYear: 12 });
  expect(frontier.weights(frontier.points[0])[2]).toBeCloseTo(1, 12);
  expect(frontier.points[0].risk).toBeCloseTo(-0.01, 12);
});

test('a reference by its values has a risk and no variance', () => {
  const reference = { values: { risk: 0.03, return: 0.005 } };
  const portfolios = solvePortfolios({ ...worstCase, reference });
  expect(portfolios[0]).toMatchObject({ risk: 0.03, variance: null, volatility: null });
  expect(portfolios.find(({ name }) => name === 'min-risk').gains.risk).toBeCloseTo(0.03 - 0.1 / 11, 12);
});

test('against a benchmark, a budget of risk is spent', () => {
  const relativeTo = [1, 0];
  const portfolios = { spender: { target: { risk: 0, relative: true } } };
  const reference = { weights: relativeTo, risk: 0.02 };
  const spender = solvePortfolios({ ...worstCase, relativeTo, reference, portfolios }).at(-1);
  // It trails by 0.08w at worst.
  expect(spender.weights[1]).toBeCloseTo(0.25, 9);
});

const covariance = [
  [1, 0],
  [0, 1],
];

test.each([
  [{ scenarios: undefined, covariance }, 'Give scenarios'],
  [{ scenarios: [[0.1, 0.2]] }, 'fewer than 2 rows'],
  [{ scenarios: [...scenarios, [0.1]] }, 'scenarios[4] has 1 entries'],
  [{ scenarios: [...scenarios, [0.1, Number.NaN]] }, 'scenarios[4][1] is NaN'],
  [{ risk: { measure: 'var' } }, 'risk.measure is var'],
  [{ risk: { measure: 'cvar', confidence: 95 } }, 'such as 0.95'],
  [{ risk: { measure: 'mad', confidence: 0.9 } }, 'cvar alone'],
  [{ periodsPerYear: 0 }, 'periodsPerYear is 0'],
  [{ grid: { maxVolatility: 0.1 } }, 'grid.maxVolatility'],
  [{ relativeTo: [1, 0], reference: { weights: [1, 0], trackingError: 0.1 } }, 'Give reference.risk'],
  [{ reference: { values: { variance: 0.1, return: 0 } } }, 'reference.values.risk'],
])('%j is refused', (change, words) => {
  expect(() => solveFrontier({ ...worstCase, ...change })).toThrow(words);
});
