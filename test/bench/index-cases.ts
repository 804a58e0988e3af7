/** Studies that track an index: the reference data's, or generated ones of any size. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { indexFiles } from '../support/index-files.ts';
import { hasReference, referencePath } from '../support/reference.ts';
import { folderOf } from './measure.ts';

/** FRONTIER_BENCH_LEVELS and FRONTIER_BENCH_ASSETS shrink the index sections, to try them out. Targets are for the full size. */
export const LEVELS = Number(process.env.FRONTIER_BENCH_LEVELS ?? 100);
export const ASSETS = Number(process.env.FRONTIER_BENCH_ASSETS) || undefined;

export const TOLERANCE = 1e-4;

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
  const model = indexFiles(assets, factors);
  const files = {
    'loadings.csv': model.loadings,
    'factor-covariance.csv': model.factorCovariance,
    'assets.csv': model.assets,
  };
  const common = {
    data: filesIn(folderOf(files)),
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
