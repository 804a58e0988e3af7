import { expect, test } from 'vitest';
import { runStudy } from '../../lib/index.ts';
import { csv } from '../support/prepare.ts';
import { folderWith, sql, table } from '../support/results.ts';

const DAY = 86_400_000;
const WEEKDAYS = Array.from({ length: 500 }, (_, day) => new Date(Date.UTC(2022, 0, 3) + day * DAY))
  .filter((date) => date.getUTCDay() % 6 !== 0)
  .map((date) => date.toISOString().slice(0, 10));
const near = (value) => expect.closeTo(value, 9);
const wobble = (t, size, pace = 1) => 1 + size * Math.sin(pace * t);

/** `prices` has a function of the row for each asset. It rebalances on the rows 5, 10 and 15. */
async function backtest(prices, { assets = undefined, rows = 21, ...study } = {}) {
  const lines = WEEKDAYS.slice(0, rows).map((date, t) => [date, ...Object.values(prices).map((price) => price(t))]);
  const files = { 'prices.csv': csv([['date', ...Object.keys(prices)], ...lines]), 'assets.csv': assets ?? '' };
  const result = await runStudy(
    {
      name: 'records',
      data: { prices: 'prices.csv', ...(assets && { assets: 'assets.csv' }) },
      estimate: { covariance: 'sample' },
      rebalance: { dates: [5, 10, 15].map((row) => WEEKDAYS[row]) },
      portfolios: {},
      output: { grid: false, report: false },
      ...study,
    },
    { baseDir: folderWith(files), out: folderWith() },
  );
  return {
    ...result,
    record: (portfolio) => result.summary.performance.find(({ name }) => name === portfolio),
    rows: (name, portfolio) => sql(`FROM ${table(result.out, name)} WHERE portfolio = '${portfolio}' ORDER BY 2`),
  };
}

const SQUEEZED = { X: (t) => (t < 7 ? 10 : 60) * wobble(t, 0.01), Y: (t) => 20 * wobble(t, 0.02, 2) };

test('a ruined portfolio trades no more, wins nothing, and its record ends on that day', async () => {
  const { record, rows, warnings } = await backtest(SQUEEZED, {
    assets: 'asset,least,most\nX,-0.25,-0.25\nY,0,2\n',
    constraints: { weight: { min: 'least', max: 'most' } },
    costs: { rate: 0.004 },
  });
  expect(await rows('performance', 'min-variance')).toMatchObject([
    { turnover: near(0.75), cost: near(0.006) },
    { date: new Date(WEEKDAYS[7]), value: 0, turnover: 0, cost: 0 },
  ]);
  expect(record('min-variance')).toMatchObject({ annualReturn: -1, beatReference: { risk: 0, return: 0 } });
  expect(await rows('track_records', 'min-variance')).toMatchObject([{ ruined_on: new Date(WEEKDAYS[7]) }]);
  expect(warnings).toContainEqual(expect.stringContaining(`min-variance (${WEEKDAYS[7]})`));
});

test('nothing is compared with a reference after its ruin', async () => {
  const { record, rows } = await backtest(SQUEEZED, {
    assets: 'asset,short\nX,-0.25\nY,1.25\n',
    reference: { column: 'short' },
  });
  const reference = await rows('performance', 'reference');
  const survivor = await rows('performance', 'min-variance');
  expect(reference).toHaveLength(2);
  expect(survivor).toHaveLength(15);
  const [first, second] = reference.map((row, t) => survivor[t].period_return - row.period_return);
  expect(record('min-variance')).toMatchObject({
    trackingError: near(Math.abs(first - second) * Math.sqrt(252 / 2)),
    beatReference: { return: 1 },
  });
});

const falling = (until, pace) => (t) =>
  50 * 0.98 ** Math.min(t, until) * 1.1 ** Math.max(0, t - until) * wobble(t, 0.003, pace);

test('a portfolio that never invests has no record, and a warning says why', async () => {
  const { record, rows, warnings } = await backtest({ X: falling(99, 1), Y: falling(99, 2) });
  expect(record('max-sharpe')).toBeUndefined();
  expect(await rows('performance', 'max-sharpe')).toEqual([]);
  expect(await rows('track_records', 'max-sharpe')).toEqual([]);
  expect(warnings).toContainEqual(expect.stringMatching(/No record for max-sharpe.*expected to return more than 0/));
});

test('periods spent in cash before a first purchase are no wins', async () => {
  const { record } = await backtest({ X: falling(10, 1), Y: falling(10, 2) });
  expect(record('max-sharpe').heldThrough).toBe(2);
  expect(record('max-sharpe').beatReference.risk).toBeLessThanOrEqual(1 / 3);
  expect(record('max-sharpe').beatReference.return).toBeLessThanOrEqual(1 / 3);
});

test('a riskless portfolio has no volatility and no Sharpe ratio', async () => {
  const { record } = await backtest({ X: (t) => 30 * wobble(t, 0.02), BILL: (t) => 1.0002 ** t });
  expect(record('min-variance')).toMatchObject({ volatility: 0, sharpeRatio: null });
});

test('among assets that differ only by round-off, nothing beats the reference', async () => {
  const bill = (start) => (t) => start * 1.0002 ** t;
  const stock = (start) => (t) => start * 1.01 ** t * wobble(t, 0.02);
  for (const price of [bill, stock]) {
    const { summary } = await backtest(
      { X: price(3), Y: price(7), Z: price(11) },
      { output: { report: false }, grid: { points: 5 } },
    );
    for (const { beatReference } of summary.performance.slice(1)) expect(beatReference).toEqual({ risk: 0, return: 0 });
    expect(summary.sweeps.map(({ beatingPoints }) => beatingPoints)).toEqual([0, 0, 0]);
  }
});

test('years are those of the calendar, unless the study gives the periods in one', async () => {
  const prices = { X: (t) => 1.001 ** t * wobble(t, 0.01), Y: (t) => 1.001 ** t * wobble(t, 0.01) };
  const study = { rows: 267, rebalance: { dates: [WEEKDAYS[5]] } };
  const growth = prices.X(266) / prices.X(5);
  const inferred = await backtest(prices, study);
  const given = await backtest(prices, { ...study, estimate: { covariance: 'sample', periodsPerYear: 252 } });
  // From 10 January 2022 to 10 January 2023.
  expect(inferred.record('reference')).toMatchObject({
    annualReturn: near(growth ** (365.25 / 365) - 1),
    turnover: near((0.5 * 365.25) / 365),
  });
  expect(given.record('reference').annualReturn).toEqual(near(growth ** (252 / 261) - 1));
  expect(given.summary.run).not.toBe(inferred.summary.run);
});

const AGAINST_WILD = {
  prices: { WILD: (t) => 40 * wobble(t, 0.05), CALM: (t) => 25 * wobble(t, 0.001, 2) },
  study: {
    assets: 'asset,index\nWILD,1\nCALM,0\n',
    risk: { relativeTo: 'index' },
    constraints: { weight: { max: 0.9 } },
  },
};

test('against a benchmark, realised risk is tracking error, whatever the reference is', async () => {
  const { prices, study } = AGAINST_WILD;
  const { record, rows } = await backtest(prices, study);
  const active = (await rows('performance', 'min-variance')).map(
    (row, t) => row.period_return - (prices.WILD(t + 6) / prices.WILD(t + 5) - 1),
  );
  const mean = active.reduce((total, value) => total + value) / 15;
  const squares = active.reduce((total, value) => total + (value - mean) ** 2, 0);
  expect(record('min-variance').volatility).toBeGreaterThan(record('reference').volatility);
  expect(record('min-variance')).toMatchObject({
    trackingError: near(Math.sqrt((252 * squares) / 14)),
    beatReference: { risk: 1 },
  });
});

test.each([
  [0.2, 1],
  [0.01, 0],
])('a tracking error near 0.05 against a budget of %d wins %d of the periods', async (trackingError, share) => {
  const { prices, study } = AGAINST_WILD;
  const { record } = await backtest(prices, { ...study, reference: { column: 'index', trackingError } });
  expect(record('min-variance').beatReference.risk).toBe(share);
  expect(record('reference').trackingError).toBe(0);
});
