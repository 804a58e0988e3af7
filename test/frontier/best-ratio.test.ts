import { expect, test } from 'vitest';
import { solvePortfolios } from '../../lib/core.ts';
import { seededRandom } from '../../lib/example/random.ts';

test('of the portfolios that share the best information ratio, max-sharpe is that of most return', () => {
  for (let seed = 1; seed <= 50; seed++) {
    const random = seededRandom(seed);
    const mean = Array.from({ length: 5 }, () => random.between(0, 0.1));
    const covariance = mean.map((_, i) => mean.map((_, j) => (i === j ? 0.04 : 0.01)));
    const relativeTo = mean.map(() => 0.2);
    // With equal risks the best active weights are in proportion to the means less their average, until a weight reaches 0.
    const average = mean.reduce((a, b) => a + b) / 5;
    const step = 0.2 / (average - Math.min(...mean));
    const solved = solvePortfolios({ mean, covariance, relativeTo, portfolios: {} });
    const { weights } = solved.find(({ name }) => name === 'max-sharpe');
    expect([...weights]).toEqual(mean.map((value) => expect.closeTo(0.2 + step * (value - average), 7)));
  }
});

test('max-sharpe meets the conditions for the best ratio of all, though its line ends soon after the peak', () => {
  for (let seed = 1; seed <= 20; seed++) {
    const random = seededRandom(seed);
    const mean = Array.from({ length: 25 }, () => random.between(-0.05, 0.15));
    const betas = mean.map(() => random.between(0.5, 1.5));
    const covariance = betas.map((a, i) => betas.map((b, j) => 0.02 * a * b + (i === j ? 0.03 * b : 0)));
    const riskFreeRate = random.between(0, 0.08);
    const market = { mean, covariance, riskFreeRate, weight: { max: 0.3 }, portfolios: {} };
    const { weights } = solvePortfolios(market).find(({ name }) => name === 'max-sharpe');
    // The ratio is pseudo-concave, so it is greatest where no shift of weight from one asset to another raises it.
    const times = (values) => values.reduce((total, value, i) => total + value * weights[i], 0);
    const covariances = covariance.map(times);
    const slopes = mean.map((value, i) => value - ((times(mean) - riskFreeRate) * covariances[i]) / times(covariances));
    const bestToBuy = Math.max(...slopes.filter((_, i) => weights[i] < 0.3 - 1e-9));
    const bestToSell = Math.min(...slopes.filter((_, i) => weights[i] > 1e-9));
    expect(bestToBuy - bestToSell).toBeLessThan(1e-9);
  }
});
