/** Studies that track an index: the reference data's, or generated ones of any size. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { seededRandom } from '../../lib/example/random.ts';
import { csv } from '../support/prepare.ts';
import { hasReference, referencePath } from '../support/reference.ts';
import { folderOf } from './measure.ts';

/** FRONTIER_BENCH_LEVELS and FRONTIER_BENCH_ASSETS shrink the index sections, to try them out. Targets are for the full size. */
export const LEVELS = Number(process.env.FRONTIER_BENCH_LEVELS ?? 100);
export const ASSETS = Number(process.env.FRONTIER_BENCH_ASSETS) || undefined;

export const TOLERANCE = 1e-4;
const SECTORS = 11;

const filesIn = (folder) => ({
  loadings: join(folder, 'loadings.csv'),
  factorCovariance: join(folder, 'factor-covariance.csv'),
  assets: join(folder, 'assets.csv'),
});

export const withGrid = (study, grid) => ({ ...study, grid: { ...study.grid, ...grid } });
export const thinned = (study) => ({ ...study, output: { tolerance: TOLERANCE } });

/** `tracking` has no limits. `desk` has sector bands, costs and a limit on turnover. */
export function indexStudies() {
  if (ASSETS || !hasReference) return generatedIndex(ASSETS ?? 1500, 20);
  const folder = referencePath('data', 'index1500');
  const read = (name) => {
    const study = parse(readFileSync(join(folder, `${name}.yaml`), 'utf8'));
    return withGrid({ ...study, data: filesIn(folder) }, { levels: LEVELS });
  };
  return { tracking: read('tracking'), desk: read('desk') };
}

export function generatedIndex(assets, factors) {
  const common = {
    data: filesIn(folderOf(modelFiles(assets, factors))),
    asOf: '2025-12-31',
    scores: { esg: { goal: 'max' } },
    risk: { relativeTo: 'benchmark' },
    reference: { column: 'benchmark', trackingError: 0.02 },
  };
  const mandate = {
    holdings: 'benchmark',
    costs: { rate: 0.001 },
    constraints: {
      groups: [{ column: 'sector', min: -0.02, max: 0.02, relativeTo: 'benchmark' }],
      turnover: { max: 0.3 },
    },
  };
  return {
    tracking: { name: 'tracking', ...common, grid: { levels: LEVELS, spacing: 'lambda' } },
    desk: { name: 'desk', ...common, ...mandate, grid: { levels: LEVELS } },
  };
}

/** A market factor of 16% volatility, styles of 5%, and a benchmark weighted by log-normal sizes. */
function modelFiles(assets, factors) {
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
    'loadings.csv': csv([
      ['asset', ...names, 'specific_variance'],
      ...stocks.map(({ name, loadings, specific }) => [name, ...loadings, specific]),
    ]),
    'factor-covariance.csv': csv([
      ['factor', ...names],
      ...names.map((name, row) => [name, ...variances.map((variance, column) => (row === column ? variance : 0))]),
    ]),
    'assets.csv': csv([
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
