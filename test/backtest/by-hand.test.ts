import { expect, test } from 'vitest';
import { runStudy } from '../../lib/index.ts';
import { csv } from '../support/prepare.ts';
import { folderWith, sql, table } from '../support/results.ts';

// C lists on the 6th, and B's last price is that of the 11th.
const prices = [
  ['date', 'A', 'B', 'C'],
  ['2021-01-04', 100, 50, ''],
  ['2021-01-05', 102, 49, ''],
  ['2021-01-06', 101, 52, 20],
  ['2021-01-07', 105, 51, 21],
  ['2021-01-08', 103, 55, 19],
  ['2021-01-11', 108, 54, 22],
  ['2021-01-12', 107, '', 23],
  ['2021-01-13', 111, '', 21],
  ['2021-01-14', 110, '', 24],
];
const baseDir = folderWith({
  'prices.csv': csv(prices),
  'esg.csv': 'date,A,B,C\n2021-01-01,40,60,80\n2021-01-11,50,60,80\n',
});
const { out, summary, warnings } = await runStudy(
  {
    name: 'hand',
    data: { prices: 'prices.csv' },
    scores: { esg: { goal: 'max', history: 'esg.csv', lag: 1 } },
    estimate: { window: 2, covariance: 'sample' },
    gaps: { carry: 1 },
    costs: { rate: 0.01 },
    riskFreeRate: 0.02,
    rebalance: { dates: ['2021-01-06', '2021-01-10'], delistingReturn: -0.3 },
    output: { grid: false },
  },
  { baseDir, out: folderWith() },
);
const rowsOf = (name) => sql(`FROM ${table(out, 'performance')} WHERE portfolio = '${name}' ORDER BY date`);
const near = (value) => expect.closeTo(value, 12);

/** In shares and cash, where the product works in weights. */
function account(first, second) {
  const a1 = (0.99 * first[0]) / 101;
  const b1 = (0.99 * first[1]) / 52;
  const friday = a1 * 103 + b1 * 55;
  const traded = Math.abs(second[0] - (a1 * 103) / friday) + Math.abs(second[1] - (b1 * 55) / friday) + second[2];
  const [a, b, c] = [103, 55, 19].map((price, i) => (friday * (1 - 0.01 * traded) * second[i]) / price);
  const cash = 0.7 * b * 54;
  const values = [
    a1 * 105 + b1 * 51,
    friday,
    a * 108 + b * 54 + c * 22,
    a * 107 + b * 54 + c * 23,
    a * 111 + cash + c * 21,
    a * 110 + cash + c * 24,
  ];
  const returns = values.map((value, t) => value / (values[t - 1] ?? 1) - 1);
  return { values, returns, traded, shares: [a, b, c] };
}

const reference = account([1 / 2, 1 / 2], [1 / 3, 1 / 3, 1 / 3]);

test('the reference drifts, pays for what it trades, takes in a listing and loses a delisting', async () => {
  const {
    values,
    returns,
    traded,
    shares: [a, b, c],
  } = reference;
  const rows = await rowsOf('reference');
  expect(summary.sweeps.map(({ asOf, assets }) => [asOf, assets])).toEqual([
    ['2021-01-06', 2],
    ['2021-01-08', 3],
  ]);
  expect(rows).toMatchObject(
    values.map((value, t) => ({
      as_of: new Date(t < 2 ? '2021-01-06' : '2021-01-08'),
      date: new Date(prices[t + 4][0]),
      value: near(value),
      period_return: near(returns[t]),
      turnover: near([0.5, 0, traded / 2][t] ?? 0),
      cost: near([0.01, 0, 0.01 * traded][t] ?? 0),
    })),
  );
  // A's new score is known a day after its date.
  expect(rows[2].score).toEqual(near((40 * a * 108 + 60 * b * 54 + 80 * c * 22) / values[2]));
  expect(rows[4].score).toEqual(near((50 * a * 111 + 80 * c * 21) / (a * 111 + c * 21)));
  expect(warnings).toContainEqual(expect.stringMatching(/Delisted while held.*B \(2021-01-13\)/));
});

test("a solved portfolio's days and its whole record follow from its weights", async () => {
  const held = await sql(`FROM ${table(out, 'holdings')} WHERE portfolio = 'min-variance'`);
  const on = (date) =>
    ['A', 'B', 'C'].map(
      (asset) => held.find((row) => row.asset === asset && +row.as_of === Date.parse(date))?.weight ?? 0,
    );
  // Two returns of two assets that move against each other hedge exactly.
  const x = 102 / 100 - 101 / 102;
  const y = 49 / 50 - 52 / 49;
  expect(on('2021-01-06')).toEqual([near(y / (y - x)), near(x / (x - y)), 0]);

  const { values, returns, traded } = account(on('2021-01-06'), on('2021-01-08'));
  expect((await rowsOf('min-variance')).map(({ value }) => value)).toEqual(values.map(near));
  const mean = (list) => list.reduce((total, value) => total + value) / list.length;
  const deviation = (list) => Math.sqrt((252 * 6 * mean(list.map((value) => (value - mean(list)) ** 2))) / 5);
  const periods = (list, of) => [list.slice(0, 2), list.slice(2)].map(of);
  const growth = (list) => periods(list, (period) => period.reduce((total, r) => total * (1 + r), 1));
  const risk = (list) => periods(list, (period) => mean(period.map((r) => r * r)));
  const record = summary.performance.find(({ name }) => name === 'min-variance');
  expect(Math.log1p(record.annualReturn)).toEqual(near((365.25 / 8) * Math.log(values[5])));
  expect(record).toMatchObject({
    volatility: near(deviation(returns)),
    sharpeRatio: near((252 * mean(returns) - 0.02) / deviation(returns)),
    maxDrawdown: near(Math.max(...values.map((value, t) => 1 - value / Math.max(1, ...values.slice(0, t + 1))))),
    turnover: near((365.25 / 8) * (0.5 + traded / 2)),
    trackingError: near(deviation(returns.map((value, t) => value - reference.returns[t]))),
    beatReference: {
      return: mean(growth(returns).map((value, k) => Number(value > growth(reference.returns)[k]))),
      risk: mean(risk(returns).map((value, k) => Number(value < risk(reference.returns)[k]))),
    },
  });
  expect(await sql(`FROM ${table(out, 'track_records')} WHERE portfolio = 'min-variance'`)).toMatchObject([
    { volatility: record.volatility, beat_on_risk: record.beatReference.risk, beat_on_score: record.beatReference.esg },
  ]);
});
