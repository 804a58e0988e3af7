import { describe, expect, it } from 'vitest';
import { describeLimits } from '../../lib/cli/limits.ts';
import { warningsOf } from '../../lib/pipeline/outputs/summary.ts';
import { checkStudy } from '../../lib/runtime/local/check.ts';
import { validateStudy } from '../../lib/study/schema/parse.ts';
import { csv, prepareAll, weekdays } from '../support/prepare.ts';
import { hasReference, referencePath } from '../support/reference.ts';

const NAMES = ['A', 'B', 'C', 'D', 'E'];
const DATES = weekdays(80);

/** Calm prices, each multiplied by `factor(asset, row)`. */
const prices = (factor = () => 1) =>
  csv([
    ['date', ...NAMES],
    ...DATES.map((date, t) => [date, ...NAMES.map((name, i) => (100 + 2 * Math.sin(t / 2 + 2 * i)) * factor(name, t))]),
  ]);

const assets = csv([
  ['asset', 'sector', 'rating', 'index', 'esg', 'yield', 'beta', 'cap', 'percent', 'spread'],
  ...NAMES.map((name, i) => [name, `S${i % 2}`, 'AA', 0.2, 50 + i, 0.01 * i, 0.8 + 0.1 * i, 0.5, 50, 0.001]),
]);

async function warnings(study = {}, files = { prices: prices(), assets }) {
  const { prepared } = await prepareAll(files, study);
  return [...prepared.warnings, ...warningsOf(prepared.dates.map((date) => prepared.sweep(date)))];
}
const only = (text) => [expect.stringContaining(text)];

describe('a figure that looks like a percentage', () => {
  const band = (max) => ({ constraints: { groups: [{ column: 'sector', max, relativeTo: 'index' }] } });
  const values = (given) => ({
    scores: { esg: { goal: 'max' } },
    reference: { values: { variance: 0.02, return: 0.08, esg: 52, ...given } },
  });
  it.each([
    ['constraints.weight.max', 10, 0.3, (max) => ({ constraints: { weight: { max } } })],
    ['constraints.weight.min', -5, -0.05, (min) => ({ constraints: { weight: { min, max: 2 } } })],
    ['constraints.weight.max', 'percent', 'cap', (max) => ({ constraints: { weight: { max } } })],
    ['constraints.groups[0].max', 5, 0.05, band],
    ['constraints.groups[0].max', 1, 0.01, band],
    ['constraints.turnover.max', 20, 1, (max) => ({ holdings: 'index', constraints: { turnover: { max } } })],
    ['constraints.gross.max', 160, 1.6, (max) => ({ constraints: { gross: { max } } })],
    [
      'constraints.exposures[0].max',
      'yield',
      'beta',
      (column) => ({ constraints: { exposures: [{ column, max: 3 }] } }),
    ],
    ['constraints.screens[0].max', 'yield', 'beta', (column) => ({ constraints: { screens: [{ column, max: 3 }] } })],
    ['costs.rate', 0.05, 0.005, (rate) => ({ holdings: 'index', costs: { rate } })],
    ['costs.rate', 'cap', 'spread', (rate) => ({ holdings: 'index', costs: { rate } })],
    ['riskFreeRate', 4, 0.04, (riskFreeRate) => ({ riskFreeRate })],
    [
      'reference.trackingError',
      3,
      0.03,
      (trackingError) => ({ risk: { relativeTo: 'index' }, reference: { trackingError } }),
    ],
    ['reference.values.return', 8, 0.08, (value) => values({ return: value })],
    ['reference.values.variance', 15, 0.0225, (variance) => values({ variance })],
    ['reference.values.esg', 0.52, 60, (esg) => values({ esg })],
  ])('is named in %s: %s, and not %s', async (place, wrong, right, study) => {
    expect(await warnings(study(wrong))).toEqual(only(`${place}: `));
    expect(await warnings(study(right))).toEqual([]);
  });

  it('comes with the figure to write', async () =>
    expect(await warnings(band(5))).toEqual(only('500%. For 5%, write 0.05.')));
});

it('check repeats every limit with its units', () => {
  const study = validateStudy({
    name: 's',
    data: { prices: 'p.csv', assets: 'a.csv' },
    holdings: 'held',
    constraints: {
      weight: { max: 10 },
      groups: [
        { column: 'sector', min: -0.05, max: 0.05, relativeTo: 'index' },
        { column: 'country', value: 'US', max: 0.6 },
      ],
      exposures: [{ column: 'beta', min: 0.9 }],
      screens: [{ column: 'industry', exclude: ['Coal'] }],
      turnover: { max: 0.07 },
      gross: { max: 1.6 },
    },
    costs: { rate: 0.001 },
    risk: { relativeTo: 'index' },
    reference: { trackingError: 0.03 },
    riskFreeRate: 0.02,
  });
  const text = describeLimits(study).join('\n');
  for (const words of [
    '0% to 1000% in each asset',
    'each sector: -5 to +5 percentage points from its weight in index',
    'country US: at most 60%',
    'beta: at least 0.9',
    'industry is none of Coal',
    'at most 7% of the portfolio, one way',
    'at most 160%',
    '0.1% (10 basis points)',
    'a budget of 3% a year',
    '2% a year',
  ])
    expect(text).toContain(words);
});

describe('a walk', () => {
  const walk = { rebalance: { every: 'month' }, estimate: { window: 15 } };
  it.each([
    [
      'constraints.exposures[0]: the column beta is undated',
      { constraints: { exposures: [{ column: 'beta', max: 1 }] } },
    ],
    ['constraints.weight.max: the column cap is undated', { constraints: { weight: { max: 'cap' } } }],
    ['costs.rate: the column spread is undated', { costs: { rate: 'spread' } }],
    [
      'constraints.groups[0]: the column rating is undated',
      { constraints: { groups: [{ column: 'rating', max: 1 }] } },
    ],
    [
      'constraints.screens[0]: the column rating is undated',
      { constraints: { screens: [{ column: 'rating', include: ['AA'] }] } },
    ],
    ['costs.rate: it looks like a percentage', { costs: { rate: 0.1 } }],
  ])('says once that %s', async (text, study) => {
    expect(await warnings({ ...walk, ...study })).toEqual(only(text));
  });

  const history = (...dates) => csv([['date', ...NAMES], ...dates.map((date) => [date, ...NAMES.map(() => 0.2)])]);
  const scored = (...dates) =>
    warnings(
      {
        ...walk,
        scores: { esg: { goal: 'max', history: 'esg.csv' } },
        constraints: { exposures: [{ column: 'esg', min: 0.1 }], groups: [{ column: 'sector', max: 0.7 }] },
      },
      { prices: prices(), assets, 'scores.esg.history': history(...dates) },
    );

  it('takes sectors, and yearly scores that are not overdue, without a word', async () =>
    expect(await scored('2018-12-31', '2019-12-31')).toEqual([]));

  it('says once that the scores ended long ago', async () =>
    expect(await scored('2016-12-31', '2017-12-31')).toEqual(only('is of 2017-12-31')));

  it('says once that the benchmark ended long ago', async () => {
    const against = (...dates) =>
      warnings({ ...walk, reference: { column: 'benchmark' } }, { prices: prices(), benchmark: history(...dates) });
    expect(await against('2020-05-31', '2020-06-30')).toEqual(only('benchmark.csv: its weights are old'));
    expect(await against('2020-09-30', '2020-12-31')).toEqual([]);
  });
});

describe('given means and a covariance', () => {
  const given = (mean, variance, periodsPerYear) =>
    warnings(
      { estimate: { periodsPerYear } },
      { covariance: `asset,A,B\nA,${variance},0\nB,0,${variance}`, assets: `asset,mean\nA,${mean}\nB,${1.2 * mean}` },
    );
  it.each([
    ['longer', 0.08, 0.04 / 252],
    ['longer', 0.08, 0.04 / 12],
    ['shorter', 0.08 / 252, 0.04],
  ])('are doubted where the means are of a %s period', async (word, mean, variance) =>
    expect(await given(mean, variance)).toEqual(only(`of a ${word} period`)),
  );
  it.each([
    ['yearly stocks', 0.08, 0.04],
    ['daily stocks', 0.08 / 252, 0.04 / 252, 252],
    ['yearly bonds', 0.04, 0.0025],
    ['percentages', 8, 400],
  ])('pass as %s', async (_, mean, variance, periods) => expect(await given(mean, variance, periods)).toEqual([]));
});

describe('a jump', () => {
  const jumping = (factor) => warnings({}, { prices: prices(factor) });
  const onA =
    (factor, from, to = Infinity) =>
    (name, t) =>
      name === 'A' && t >= from && t < to ? factor : 1;

  it.each([2 / 3, 1 / 2, 1 / 4, 10])('by %f that stays is a split', async (factor) =>
    expect(await jumping(onA(factor, 40))).toEqual([expect.stringMatching(`unadjusted split: A .* on ${DATES[40]}`)]),
  );

  it.each([1, 2])('that opens the window, and is back after %i rows, is a bad tick', async (rows) => {
    const found = await warnings({ estimate: { window: 39 } }, { prices: prices(onA(0.1, 40, 40 + rows)) });
    expect(found).toEqual([expect.stringMatching(`bad tick.*: A \\(-90% on ${DATES[40]}`)]);
  });

  it('that is no ratio of a split is not', async () => expect(await jumping(onA(0.58, 40))).toEqual([]));

  it('to half, on a day on which the market falls by a tenth, is a crash', async () =>
    expect(await jumping((name, t) => (t < 40 ? 1 : 0.9 * (name === 'A' ? 0.5 : 1)))).toEqual([]));

  it('to half, on a day on which the market rises by 15%, is a split', async () =>
    expect(await jumping((name, t) => (t < 40 ? 1 : 1.15 * (name === 'A' ? 0.5 : 1)))).toEqual(only('split: A')));

  it.each([
    [1e-6, 1],
    [1e-6, 2],
    [0.5, 1],
    [100, 2],
  ])('by %f that is back after %i rows is a bad tick, and no split', async (factor, rows) => {
    const found = await jumping(onA(factor, 40, 40 + rows));
    expect(found.filter((text) => /split|tick/.test(text))).toEqual([
      expect.stringMatching(`bad tick.*: A \\(\\S+ on ${DATES[40]}\\)\\.`),
    ]);
  });
});

it.each(['basic/study', 'basic/walk', 'paper/study'])('the example %s has no warning', async (name) =>
  expect((await checkStudy(`examples/${name}.yaml`)).warnings).toEqual([]),
);

it.skipIf(!hasReference)('the crashes of March 2020 are no splits', async () => {
  const study = { name: 's', data: { prices: referencePath('data', 'sp336', 'prices.csv') } };
  expect((await checkStudy(study)).warnings).toEqual([]);
});
