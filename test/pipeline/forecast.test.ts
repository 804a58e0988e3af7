import { constants } from 'node:buffer';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeForecast, describeLongJson } from '../../lib/cli/forecast.ts';
import { toProblem } from '../../lib/frontier/arrays/arrays.ts';
import { levelWorkFor } from '../../lib/frontier/portfolios/work.ts';
import { gridFrontierOf } from '../../lib/frontier/surface/grid-frontier.ts';
import { outlineSurface } from '../../lib/frontier/surface/outline.ts';
import { checkStudy } from '../../lib/runtime/local/check.ts';
import { runStudy } from '../../lib/runtime/local/run.ts';
import { filesIn, folderWith, smallStudy, studyFolder } from '../support/results.ts';
import { CHAINED, walkFiles, walkStudy } from '../support/walks.ts';

const grid = { levels: 12, points: 100 };
const sweep = (output) => studyFolder(smallStudy({ grid, output: { report: false, ...output } }));
const backtest = (more) =>
  folderWith({ ...walkFiles(), 'study.json': JSON.stringify(walkStudy({ output: { report: false }, ...more })) });

test.each([
  ['a sweep', () => sweep({})],
  ['a sweep with every weight and the report', () => sweep({ weights: true, report: true })],
  ['a thinned sweep without JSON', () => sweep({ tolerance: 0.01, json: 'none' })],
  ['named portfolios alone', () => sweep({ grid: false })],
  ['a backtest', () => backtest({})],
  ['a chained backtest', () => backtest({ ...CHAINED, grid })],
])('check and run forecast the bytes of %s within a factor of three', async (_, newFolder) => {
  const study = join(newFolder(), 'study.json');
  const { forecast } = await checkStudy(study);
  const out = folderWith();
  const told = [];
  await runStudy(study, { out, workers: 1, onForecast: (given) => told.push([given, filesIn(out)]) });
  expect(told).toEqual([[forecast, []]]);
  const bytes = filesIn(out).reduce((total, name) => total + statSync(join(out, name)).size, 0);
  expect(forecast.bytes / bytes).toBeGreaterThan(1 / 3);
  expect(forecast.bytes / bytes).toBeLessThan(3);
  const ofFrontiers = filesIn(out).filter((name) => /frontier-[^/]*json$/.test(name));
  const largest = Math.max(0, ...ofFrontiers.map((name) => statSync(join(out, name)).size));
  expect(forecast.largestJsonBytes).toBeGreaterThanOrEqual(largest / 3);
  expect(forecast.largestJsonBytes).toBeLessThanOrEqual(largest * 3);
});

test('a large forecast names the keys that the study does not use', () => {
  const study = { output: { grid: true }, grid: {}, risk: {} };
  const large = { bytes: 1.7e9, jsonBytes: 1.1e9, largestJsonBytes: 0, seconds: 180 };
  const keysIn = (...args) => describeForecast(...args).flatMap((line) => /^ +(\S+):/.exec(line)?.[1] ?? []);
  expect(describeForecast(large, study)[0]).toContain('about 1.7 GB, and take about 3 minutes');
  expect(keysIn(large, study)).toEqual(['output.tolerance', 'grid.maxVolatility', 'output.json']);
  const thinned = { ...study, output: { grid: true, tolerance: 0.001, json: 'none' } };
  expect(keysIn({ ...large, jsonBytes: 0 }, thinned)).toEqual(['grid.maxVolatility']);
  expect(keysIn({ bytes: 1e7, jsonBytes: 5e6, largestJsonBytes: 0, seconds: 2 }, study)).toEqual([]);
});

test('the forecast says when one JSON file is longer than a string can be, and names the cure', () => {
  const said = (largestJsonBytes, output = {}) =>
    describeLongJson({ bytes: 9e9, jsonBytes: 8e9, largestJsonBytes, seconds: 1 }, { output }).join(' ');
  expect(said(1.1e9)).toMatch(
    /about 1.1 GB, which is too large to load whole.*Set output.tolerance.*output.json: none/,
  );
  expect(said(constants.MAX_STRING_LENGTH + 1, { tolerance: 1e-6 })).toMatch(/is too large.*Raise output.tolerance/);
  expect(said(constants.MAX_STRING_LENGTH)).toContain('may be too large');
  expect(said(1e8)).toBe('');
});

/** A factor model of this many assets, and a count of the solver's attempts on it. */
function countedProblem(size: number) {
  const each = (value: (asset: number) => number) => Array.from({ length: size }, (_, asset) => value(asset));
  const covariance = {
    loadings: each((asset) => 1 + Math.cos(asset)).map((loading) => [loading]),
    factorCovariance: [[0.02]],
    specificVariance: each((asset) => 0.05 + 0.02 * Math.sin(3 * asset)),
  };
  const { problem } = toProblem({ mean: each((asset) => 0.06 + 0.03 * Math.sin(asset)), covariance });
  const count = { attempts: 0 };
  return { problem: { ...problem, solver: { onAttempt: () => count.attempts++ } }, count };
}

test.each([
  [undefined, undefined],
  [0.001, undefined],
  [undefined, 0.2],
])(
  'with tolerance %s and maxVolatility %s, the outline reuses the frontier of the forecast',
  (tolerance, maxVolatility) => {
    const { problem, count } = countedProblem(10);
    const asked = { levels: 1, points: 5, spacing: 'even', maxVolatility };
    gridFrontierOf(problem, asked, tolerance);
    expect(count.attempts).toBeGreaterThan(0);
    count.attempts = 0;
    outlineSurface(problem, { ...asked }, tolerance);
    expect(count.attempts).toBe(0);
  },
);

test('with no grid, nothing is traced for portfolios that need no critical line', () => {
  const { problem, count } = countedProblem(200);
  levelWorkFor(problem, [
    { name: 'reference' },
    { name: 'min-variance' },
    { name: 'own', target: { volatility: 0.1 } },
  ]);
  expect(count.attempts).toBe(0);
  levelWorkFor(problem, [{ name: 'max-sharpe' }]);
  expect(count.attempts).toBeGreaterThan(0);
});
