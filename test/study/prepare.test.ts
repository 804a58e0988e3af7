import { describe, expect, it } from 'vitest';
import { InputError } from '../../lib/errors.ts';
import { CovarianceOperator } from '../../lib/market/operator.ts';
import { checkStudy } from '../../lib/runtime/local/check.ts';
import { inferPeriodsPerYear } from '../../lib/study/data/calendar.ts';
import { prepareStudy } from '../../lib/study/prepare.ts';
import { validateStudy } from '../../lib/study/schema/parse.ts';
import { prepare, TODAY } from '../support/prepare.ts';
import { hasReference, referencePath } from '../support/reference.ts';

// A returns 10%, -10% and 30%; B returns 0, 20% and 10%.
const prices = 'date,A,B\n2020-01-31,100,50\n2020-02-28,110,50\n2020-03-31,99,60\n2020-04-30,128.7,66\n';
const assets = 'esg,asset,mean\n7,B,0.2\nn/a,C,\n3,A,0.1\n';
const scores = { esg: { goal: 'max' } };

function expectMoments({ mean, covariance }, expected) {
  const matrix = new CovarianceOperator(covariance, 1);
  expect([...mean, matrix.entry(0, 0), matrix.entry(0, 1), matrix.entry(1, 1)]).toEqual(
    expected.map((value) => expect.closeTo(value, 12)),
  );
}

describe('a prepared study', () => {
  it('has yearly sample moments, and scores joined by name', async () => {
    const { problem, estimate, dropped, grid, asOf } = await prepare({ prices, assets }, { scores });
    expectMoments(problem, [1.2, 1.2, 12 * 0.04, 12 * -0.01, 12 * 0.01]);
    expect([...problem.scores[0].values]).toEqual([3, 7]);
    expect(estimate).toMatchObject({ periodsPerYear: 12, returns: 3, from: '2020-01-31', to: '2020-04-30' });
    expect(dropped).toEqual([{ asset: 'C', reason: 'not in prices.csv' }]);
    expect([asOf, grid.levels]).toEqual(['2020-04-30', 100]);
  });

  it('uses the latest returns of its window, and none after asOf', async () => {
    expectMoments(
      (await prepare({ prices }, { estimate: { window: 2, periodsPerYear: 1, covariance: 'sample' } })).problem,
      [0.1, 0.15, 0.08, -0.02, 0.005],
    );
    const early = await prepare(
      { prices },
      { asOf: '2020-04-29', estimate: { periodsPerYear: 1, covariance: 'sample' } },
    );
    expectMoments(early.problem, [0, 0.1, 0.02, -0.02, 0.02]);
    expect(early.warnings).toEqual([expect.stringContaining('singular')]);
  });

  it('takes undated returns per period, as of today, on one level', async () => {
    const { problem, asOf, grid } = await prepare({ returns: 'A,B\n0.1,0\n-0.1,0.2\n0.3,0.1' });
    expectMoments(problem, [0.1, 0.1, 0.04, -0.01, 0.01]);
    expect([asOf, grid.levels]).toEqual([TODAY, 1]);
  });

  it('scales given moments by periodsPerYear', async () => {
    const { problem } = await prepare(
      { covariance: ',A,B\nB,1,9\nA,4,1', assets },
      { estimate: { periodsPerYear: 2 } },
    );
    expectMoments(problem, [0.2, 0.4, 8, 2, 18]);
  });

  it.each([{ prices }, { returns: 'A\n0.1\n0.2' }, { covariance: ',A\nA,4', assets }])(
    'is settled for any later day',
    async (files) => {
      const { prepared, inputs, problem, asOf } = await prepare(files);
      const again = await prepareStudy(validateStudy(prepared.study), inputs, '2030-01-01');
      expect(JSON.stringify(again.study)).toBe(
        JSON.stringify((await prepareStudy(validateStudy(again.study), inputs, TODAY)).study),
      );
      expect(again.study).toEqual(prepared.study);
      expect(again.sweep(asOf).problem).toEqual(problem);
    },
  );

  it.each([
    ['there is no row for B', { prices, assets: 'asset,esg\nA,1\nC,2' }, { scores }],
    [
      'line 3, column esg: the value of B for scores.esg is missing',
      { prices, assets: 'asset,esg\nA,1\nB,' },
      { scores },
    ],
    ['Did you mean "esg_score"?', { prices, assets: 'asset,esg_score\nA,1\nB,2' }, { scores }],
    ['"esg" appears twice', { prices, assets: 'asset,esg,esg\nA,1,1\nB,2,2' }, { scores }],
    ['"A" is also on line 2', { prices, assets: 'asset,esg\nA,1\nA,2' }, {}],
    ['It gives 3 up to 2020-04-30, but estimate.window is 4', { prices }, { estimate: { window: 4 } }],
    ['It gives 0 up to 2019-01-01', { prices }, { asOf: '2019-01-01' }],
    ['Set estimate.periodsPerYear', { returns: 'date,A\n2020-01-01,0\n2020-02-20,0' }, {}],
    ['not symmetric', { covariance: ',A,B\nA,4,1\nB,2,9', assets }, {}],
    ['too large', { returns: 'A\n1e200\n0.1' }, {}],
  ])('is refused with: %s', async (message, files, rest) => {
    await expect(prepare(files, rest)).rejects.toThrow(InputError);
    await expect(prepare(files, rest)).rejects.toThrow(message);
  });

  it('warns of missing rows, stale data and prices given as returns', async () => {
    expect((await prepare({ prices: `${prices}2020-08-31,130,50` })).warnings).toEqual([
      expect.stringContaining('2020-04-30 to 2020-08-31'),
    ]);
    expect((await prepare({ prices }, { asOf: '2021-01-01' })).warnings).toEqual([
      expect.stringContaining('the last row'),
    ]);
    await expect(prepare({ returns: prices })).rejects.toThrow('data.prices');
  });
});

it.each([
  [[1, 1, 1, 1, 3], 252],
  [[1], 365],
  [[7], 52],
  [[31, 28, 31, 30], 12],
  [[91], 4],
  [[365], 1],
  [[3], undefined],
  [[1, 1, 20], undefined],
])('dates %j days apart have %s periods a year', (gaps, expected) => {
  let day = 0;
  const dates = Array.from({ length: 20 }, (_, t) => {
    day += gaps[t % gaps.length];
    return new Date(Date.UTC(2020, 0, day)).toISOString().slice(0, 10);
  });
  expect(inferPeriodsPerYear(dates)).toBe(expected);
});

it.skipIf(!hasReference).each([
  ['sp336', 'prices', 336, 252],
  ['russell1319', 'prices', 1319, 52],
  ['orlib-port1', 'covariance', 31, 1],
])('reads the real market %s', async (name, kind, count, periodsPerYear) => {
  const study = { name, data: { [kind]: `${kind}.csv`, assets: 'assets.csv' } };
  const { sweeps } = await checkStudy(study, { baseDir: referencePath('data', name) });
  expect(sweeps).toMatchObject([{ assets: count, dropped: [], estimate: { periodsPerYear } }]);
});

it('takes a few weekdays around a holiday as daily', () => {
  expect(inferPeriodsPerYear(['2020-04-08', '2020-04-09', '2020-04-14'])).toBe(252);
});
