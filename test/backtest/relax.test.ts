import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkStudy, pickPortfolio, runStudy } from '../../lib/index.ts';
import { folderWith, sql, table } from '../support/results.ts';
import { walkFiles, walkStudy } from '../support/walks.ts';

const near = (value) => expect.closeTo(value, 10);

test('a single sweep, its table, check and pick all say what gave way', async () => {
  const baseDir = folderWith({
    'c.csv': ',A,B,C\nA,0.01,0,0\nB,0,0.04,0\nC,0,0,0.04\n',
    'a.csv': 'asset,mean,held,price\nA,0.04,0.6,10\nB,0.1,0.2,10\nC,0.08,0.2,10\n',
    'held.csv': 'asset,shares\nA,700\nB,150\nC,150\n',
  });
  const study = {
    name: 'three',
    data: { covariance: 'c.csv', assets: 'a.csv' },
    holdings: 'held',
    constraints: { weight: { max: 0.4 }, turnover: { max: 0.05 } },
    relax: ['weight'],
    grid: { points: 3 },
  };
  const capAt = (to) => [{ constraint: 'constraints.weight (A)', side: 'max', by: near(to - 0.4), to: near(to) }];
  expect((await checkStudy(study, { baseDir })).sweeps[0].relaxed).toEqual(capAt(0.55));
  const { out } = await runStudy(study, { baseDir, out: join(baseDir, 'results') });
  const rows = await sql(
    `select constraint_name, max, relaxed_by, breached_by from ${table(out, 'limits')}
     where portfolio = 'min-variance' and relaxed_by + breached_by > 0`,
  );
  expect(rows).toEqual([
    { constraint_name: 'constraints.weight (A)', max: near(0.55), relaxed_by: near(0.15), breached_by: 0 },
  ]);
  const picked = await pickPortfolio({
    out,
    portfolio: 'min-variance',
    holdings: join(baseDir, 'held.csv'),
    fromHoldings: true,
  });
  expect(picked.relaxed).toEqual(capAt(0.65));
  expect(picked.weights.A).toEqual(near(0.65));
});

test('a backtest that needs more turnover than its limit keeps trading, each portfolio from its own holdings', async () => {
  const baseDir = folderWith(walkFiles());
  const study = walkStudy({ constraints: { weight: { max: 0.2 }, turnover: { max: 0.001 } }, relax: ['turnover'] });
  const { out, summary } = await runStudy(study, { baseDir, out: join(baseDir, 'results') });
  expect(summary.status).toBe('complete');
  const limits = `${table(out, 'limits')} where portfolio <> 'reference'`;
  expect(await sql(`select * from ${limits} and breached_by > 0`)).toEqual([]);
  const rows = await sql(`select * from ${limits} and relaxed_by > 0`);
  for (const row of rows) {
    expect(row).toMatchObject({ constraint_name: 'constraints.turnover', value: near(0.001 + row.relaxed_by) });
  }
  const amountsOf = (name) => rows.filter(({ portfolio }) => portfolio === name).map((row) => row.relaxed_by);
  expect(amountsOf('min-variance')).not.toEqual(amountsOf('max-sharpe'));
  const { compliance } = summary.performance.find(({ name }) => name === 'min-variance');
  expect(compliance.relaxations[0].dates).toHaveLength(amountsOf('min-variance').length);
  expect(compliance.relaxations[0].worst).toBe(Math.max(...amountsOf('min-variance')));
});
