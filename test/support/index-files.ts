import { seededRandom } from '../../lib/example/random.ts';
import { csv } from './prepare.ts';

const SECTORS = 11;

/** A market factor of 16% volatility, styles of 5%, and a benchmark weighted by log-normal sizes. */
export function indexFiles(assets, factors) {
  const { bell, between } = seededRandom(1);
  const names = Array.from({ length: factors }, (_, factor) => `f${factor}`);
  const stocks = Array.from({ length: assets }, (_, asset) => ({
    name: `A${asset}`,
    loadings: names.map((_, factor) => (factor === 0 ? 1 + 0.25 * bell() : 0.5 * bell())),
    specific: between(0.15, 0.45) ** 2,
    mean: 0.07 + 0.03 * bell(),
    esg: between(20, 90),
    size: Math.exp(1.3 * bell()),
    sector: `S${asset % SECTORS}`,
  }));
  const carbon = stocks.map(() => 100 * Math.exp(bell()));
  const total = stocks.reduce((sum, { size }) => sum + size, 0);
  const variances = names.map((_, factor) => (factor === 0 ? 0.16 : 0.05) ** 2);
  return {
    loadings: csv([
      ['asset', ...names, 'specific_variance'],
      ...stocks.map(({ name, loadings, specific }) => [name, ...loadings, specific]),
    ]),
    factorCovariance: csv([
      ['factor', ...names],
      ...names.map((name, row) => [name, ...variances.map((variance, column) => (row === column ? variance : 0))]),
    ]),
    assets: csv([
      ['asset', 'mean', 'esg', 'benchmark', 'sector', 'carbon'],
      ...stocks.map(({ name, mean, esg, size, sector }, asset) => [
        name,
        mean,
        esg,
        size / total,
        sector,
        carbon[asset],
      ]),
    ]),
  };
}
