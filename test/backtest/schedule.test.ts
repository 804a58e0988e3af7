import { join } from 'node:path';
import { expect, test } from 'vitest';
import { nextDateAfter, periodEnds } from '../../lib/backtest/dates.ts';
import { pickPortfolio, runStudy } from '../../lib/index.ts';
import { folderWith } from '../support/results.ts';
import { walkFiles, walkStudy } from '../support/walks.ts';

const output = { grid: false, report: false };
const rowDates = walkFiles()
  ['prices.csv'].trim()
  .split('\n')
  .slice(1)
  .map((line) => line.slice(0, 10));
const run = (more, days, out = folderWith()) =>
  runStudy(walkStudy({ output, ...more }), { baseDir: folderWith(walkFiles({ days })), out });
const offSchedule = async (options) =>
  (await pickPortfolio(options)).warnings.filter((text) => text.includes('schedule'));

test('years and half-years end on their last date in the data', () => {
  const dates = ['2020-06-29', '2020-07-01', '2020-12-30', '2021-01-04', '2021-06-30', '2021-07-01'];
  expect(periodEnds(dates, 'half-year')).toEqual(['2020-06-29', '2020-12-30', '2021-06-30', '2021-07-01']);
  expect(periodEnds(dates, 'year')).toEqual(['2020-12-30', '2021-07-01']);
});

test.each([
  [['2021-01-27', '2021-01-28', '2021-01-29'], '2021-02-01'],
  [['2021-01-24', '2021-01-25', '2021-01-26', '2021-01-27', '2021-01-28', '2021-01-29'], '2021-01-30'],
  [['2021-01-08', '2021-01-15', '2021-01-22'], '2021-01-29'],
  [['2021-03-31', '2021-04-30', '2021-05-31'], '2021-06-01'],
])('the row after %j is due on %s', (dates, next) => {
  expect(nextDateAfter(dates)).toBe(next);
});

test('dates that are counted in rows stay put as the data grows, and pick knows the last from them', async () => {
  const rebalance = { every: 20, delay: 1 };
  const { out } = await run({ rebalance }, 71);
  expect(await offSchedule({ out })).toEqual([]);
  const { summary } = await run({ rebalance }, 74, out);
  expect(summary.sweeps.map(({ asOf }) => asOf)).toEqual([30, 50, 70, 73].map((row) => rowDates[row]));
  expect(summary.sweeps.map(({ reusedFrom }) => reusedFrom !== null)).toEqual([true, true, true, false]);
  expect(await offSchedule({ out })).toEqual([expect.stringContaining(`the count since ${rowDates[70]} is 3`)]);
  expect(await offSchedule({ out, asOf: rowDates[50] })).toEqual([]);
});

test('rows are counted from rebalance.from', async () => {
  const { summary } = await run({ rebalance: { every: 20, from: rowDates[35] } }, 60);
  expect(summary.sweeps.map(({ asOf }) => asOf)).toEqual([35, 55, 59].map((row) => rowDates[row]));
});

test('within a month, pick says what following it every night does to the turnover limit', async () => {
  const constraints = { turnover: { max: 0.05 } };
  const monthEnd = rowDates.findIndex((date, row) => row > 35 && date.slice(0, 7) !== rowDates[row + 1].slice(0, 7));
  expect(await offSchedule({ out: (await run({ constraints }, monthEnd + 1)).out })).toEqual([]);
  expect(await offSchedule({ out: (await run({ constraints }, monthEnd + 4)).out })).toEqual([
    expect.stringMatching(/end of each month.*turnover \(0.05\) applies afresh/),
  ]);
});

test.each([200_000, -200_000])('a flow of %i is no turnover, and the limit holds for the rest', async (cash) => {
  const baseDir = folderWith({
    'prices.csv': 'date,A,B\n2021-01-04,10,10\n2021-01-05,10.1,12\n2021-01-06,10.2,9\n2021-01-07,10,10\n',
    'assets.csv': 'asset,held\nA,0.5\nB,0.5\n',
    'positions.csv': 'asset,shares\nA,50000\nB,50000\n',
  });
  const data = { prices: 'prices.csv', assets: 'assets.csv' };
  const study = {
    name: 'flow',
    data,
    holdings: 'held',
    estimate: { covariance: 'sample' },
    constraints: { turnover: { max: 0.02 } },
    output,
  };
  const { out } = await runStudy(study, { baseDir, out: folderWith() });
  const holdings = join(baseDir, 'positions.csv');
  const { weights, tradeList } = await pickPortfolio({
    out,
    portfolio: 'min-variance',
    holdings,
    cash,
    fromHoldings: true,
  });
  // A is far the calmer: it gets all that is paid in, B gives all that is taken out, and 2% more goes from B to A.
  expect(weights.A).toBeCloseTo((500_000 + Math.max(cash, 0)) / (1_000_000 + cash) + 0.02, 10);
  expect(tradeList).toMatchObject({ turnover: expect.closeTo(0.02, 10), flow: expect.closeTo(cash, 6), breaches: [] });
});
