import { expect, test } from 'vitest';
import { seededRandom } from '../../lib/example/random.ts';
import { pickPortfolio, runStudy } from '../../lib/index.ts';
import { csv, weekdays } from '../support/prepare.ts';
import { folderWith, sql, table } from '../support/results.ts';
import { CHAINED, walkFiles, walkStudy } from '../support/walks.ts';

test('a backtest with cash, costs and a halt follows a reference by method', async () => {
  const constraints = { ...CHAINED.constraints, cash: { max: 0.1 } };
  const study = walkStudy({ ...CHAINED, constraints, reference: { method: 'hrp' } });
  const baseDir = folderWith(walkFiles({ halts: [[3, 62, 4]] }));
  const { out, summary } = await runStudy(study, { baseDir, out: folderWith(), workers: 1 });
  const references = await sql(`from ${table(out, 'portfolios')} where portfolio = 'reference'`);
  expect(new Set(references.map(({ variance }) => variance)).size).toBe(summary.sweeps.length);
  const { weights } = await pickPortfolio({ out, portfolio: 'reference' });
  expect(Object.values(weights).reduce((total, weight) => total + weight)).toBeCloseTo(1, 12);
  expect(weights.cash ?? 0).toBe(0);
});

test('a draw that has no risk parity is left out, with a warning', async () => {
  const random = seededRandom(1);
  const assets = Array.from({ length: 56 }, (_, i) => `A${i}`);
  const rows = weekdays(44).map((date) => [date, ...assets.map(() => 0.01 * random.bell())]);
  const study = {
    name: 'few-rows',
    data: { returns: 'returns.csv' },
    estimate: { covariance: 'sample' },
    reference: { method: 'risk-parity' },
    portfolios: { nash: { utility: 'cobb-douglas' } },
    resample: { draws: 6 },
    grid: { points: 3 },
  };
  const baseDir = folderWith({ 'returns.csv': csv([['date', ...assets], ...rows]) });
  const { summary } = await runStudy(study, { baseDir, out: folderWith(), workers: 1 });
  expect(summary.warnings.join()).toMatch(/[1-5] of 6 draws have no nash.*risk-parity cannot share/);
});
