import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeForecast } from '../../lib/cli/forecast.ts';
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
});

test('a large forecast names the keys that the study does not use', () => {
  const study = { output: { grid: true }, grid: {}, risk: {} };
  const large = { bytes: 1.7e9, jsonBytes: 1.1e9, seconds: 180 };
  const keysIn = (...args) => describeForecast(...args).flatMap((line) => /^ +(\S+):/.exec(line)?.[1] ?? []);
  expect(describeForecast(large, study)[0]).toContain('about 1.7 GB, and take about 3 minutes');
  expect(keysIn(large, study)).toEqual(['output.tolerance', 'grid.maxVolatility', 'output.json']);
  const thinned = { ...study, output: { grid: true, tolerance: 0.001, json: 'none' } };
  expect(keysIn({ ...large, jsonBytes: 0 }, thinned)).toEqual(['grid.maxVolatility']);
  expect(keysIn({ bytes: 1e7, jsonBytes: 5e6, seconds: 2 }, study)).toEqual([]);
});
