/** A tracker of a generated index. With some hundreds of assets, each level's share of a file is too large for its chunk. */
import { indexFiles } from './index-files.ts';

export function trackerFiles(assets) {
  const files = indexFiles(assets, 3);
  return { 'loadings.csv': files.loadings, 'factors.csv': files.factorCovariance, 'assets.csv': files.assets };
}

export const trackerStudy = (name, more = {}) => ({
  name,
  asOf: '2025-12-31',
  data: { loadings: 'loadings.csv', factorCovariance: 'factors.csv', assets: 'assets.csv' },
  scores: { esg: { goal: 'max' } },
  risk: { relativeTo: 'benchmark' },
  reference: { column: 'benchmark', trackingError: 0.02 },
  standardPortfolios: [],
  grid: { levels: 3, points: 5, chunkLevels: 2 },
  ...more,
});
