import { expect, it } from 'vitest';
import { describeViews } from '../../lib/cli/views.ts';
import { csv, prepare, prepareAll, weekdays } from '../support/prepare.ts';

const closeTo = (values) => values.map((value) => expect.closeTo(value, 12));
const estimateOf = (views, rest = {}) => ({ mean: 'black-litterman', benchmark: 'index', views, ...rest });

/** With a risk-free rate of 1%, the implied returns are 6%, 4%, 3% and 1%. */
const files = {
  covariance: 'asset,A,B,C,D\nA,0.04,0,0,0\nB,0,0.04,0,0\nC,0,0,0.04,0\nD,0,0,0,0.04\n',
  assets: 'asset,sector,index\nA,x,0.5\nB,x,0.3\nC,y,0.2\nD,z,0\n',
};
const sweepWith = (views, rest = {}) => prepare(files, { riskFreeRate: 0.01, estimate: estimateOf(views), ...rest });

it('moves a lone view by its confidence, leaves cash alone, and says what moved', async () => {
  const views = [
    { assets: { a: 1, B: -1 }, return: 0.06 },
    { assets: { D: 1 }, return: 0.05, confidence: 0.25 },
    { column: 'sector', value: 'z', return: 0.1 },
  ];
  const { problem, prepared, estimate, warnings } = await sweepWith(views, { constraints: { cash: { max: 0.1 } } });
  expect([...problem.mean]).toEqual(closeTo([0.07, 0.03, 0.03, 0.02, 0.01]));
  expect(warnings).toContain('estimate.views[2] is left out: the benchmark holds nothing of sector = z.');
  expect(describeViews(prepared.study, estimate).map((line) => line.slice(14))).toEqual([
    'a over B at 6%, confidence 0.5: moved from 2% to 4%',
    'D at 5%, confidence 0.25: moved from 1% to 2%',
    'sector z at 10%, confidence 0.5: left out',
  ]);
});

it("holds groups at the benchmark's weights", async () => {
  const { problem, estimate } = await sweepWith([
    { column: 'sector', value: 'X', versus: 'y', return: 0, confidence: 1 },
  ]);
  const portfolio = [0.625, 0.375, -1, 0];
  const step = -0.0225 / (0.625 ** 2 + 0.375 ** 2 + 1);
  expect([...problem.mean]).toEqual(closeTo([0.06, 0.04, 0.03, 0.01].map((mean, i) => mean + step * portfolio[i])));
  expect(estimate.views).toEqual([{ implied: expect.closeTo(0.0225, 12), blended: expect.closeTo(0, 12) }]);
});

const onA = { assets: { A: 1 }, return: 0.05, confidence: 1 };

it.each([
  [[{ ...onA, assets: { E: 1 } }], 'estimate.views[0]: covariance.csv has no asset "E"'],
  [[{ column: 'sector', value: 'x', versus: 'w', return: 0 }], 'no asset has "w"'],
  [[{ column: 'sector', value: 'x', versus: 'X', return: 0 }], 'the same group'],
  [[{ ...onA, column: 'sector' }], 'has both assets and a group'],
  [[{ return: 0.1 }], 'does not say what it is about'],
  [[{ ...onA, assets: {} }], 'holds no asset'],
  [[{ ...onA, confidence: 50 }], 'confidence'],
  [[{ ...onA, from: '2024-02-01', to: '2024-01-01' }], 'Swap from and to'],
  [[], 'has no views'],
  [[onA, { ...onA, return: 0.07 }], 'views[1] is certain of 7%, but the other certain views make that return 5%'],
])('refuses %j', async (views, message) => {
  await expect(sweepWith(views)).rejects.toThrow(message);
});

it('refuses views that another estimator would ignore', async () => {
  const estimate = estimateOf([onA], { mean: 'implied' });
  await expect(prepare(files, { estimate })).rejects.toThrow('is for mean: black-litterman alone');
});

it.each([
  [[onA], /^$/],
  [[{ ...onA, return: 5 }], /is 500% and looks like a percentage/],
  [[{ ...onA, return: 0.8 }], /looks like a percentage/],
  [[onA, { ...onA, assets: { A: 1, B: 0.001 }, return: 0.06 }], /B by over 100 points/],
  [[{ ...onA, to: '2020-01-01' }], /outside its from and to/],
])('warns of %j as it deserves', async (views, pattern) => {
  const { warnings } = await sweepWith(views);
  expect(warnings.filter((warning) => warning.includes('views')).join()).toMatch(pattern);
});

const days = weekdays(60);
const priceOf = (day, asset) => (asset === 3 && day < 25 ? '' : 100 + Math.sin((day + 1) * (asset + 1)));
const prices = csv([['date', ...'ABCD'], ...days.map((date, t) => [date, ...[0, 1, 2, 3].map((i) => priceOf(t, i))])]);
const rebalance = { dates: [days[30], days[55]] };

it.each(['sample', 'ledoit-wolf', 'constant-correlation', 'ewma', 'factor'])(
  'in a backtest with the %s covariance, a view waits for its assets and its date',
  async (covariance) => {
    const views = [
      { assets: { D: 1, A: -1 }, return: 0.02, confidence: 1 },
      { ...onA, from: days[40] },
    ];
    const estimate = estimateOf(views, { window: 20, covariance, ...(covariance === 'factor' && { factors: 1 }) });
    const { prepared } = await prepareAll({ prices, assets: files.assets }, { estimate, rebalance });
    const early = prepared.sweep(days[30]);
    expect(early.estimate.views).toEqual([null, null]);
    expect(early.warnings).toContain('estimate.views[0] is left out: it names D, which the sweep has dropped.');
    const { mean } = prepared.sweep(days[55]).problem;
    expect([mean[0], mean[3]]).toEqual(closeTo([0.05, 0.07]));
    const ofViews = prepared.warnings.filter((warning) => warning.includes('views'));
    expect(ofViews).toEqual([expect.stringMatching(/^estimate.views\[0\] is undated.*look-ahead/)]);
  },
);

it("finds a group's members in a dated column", async () => {
  const sectors = csv([
    ['date', ...'ABCD'],
    [days[0], 1, 2, 2, 2],
    [days[40], 2, 1, 2, 2],
  ]);
  const estimate = estimateOf([{ column: 'style', value: 1, return: 0.05, confidence: 1 }], { window: 20 });
  const { prepared } = await prepareAll(
    { prices, assets: files.assets, 'data.histories.style': sectors },
    { estimate, rebalance, data: { histories: { style: 'style.csv' } } },
  );
  expect(prepared.sweep(days[30]).problem.mean[0]).toBeCloseTo(0.05, 12);
  expect(prepared.sweep(days[55]).problem.mean[1]).toBeCloseTo(0.05, 12);
});
