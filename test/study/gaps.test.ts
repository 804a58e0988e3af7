import { describe, expect, it } from 'vitest';
import { parseStudy } from '../../lib/study/schema/parse.ts';
import { csv, prepare, TODAY, weekdays } from '../support/prepare.ts';

const _ = '';
const table = (series) =>
  csv([
    ['date', ...Object.keys(series)],
    ...weekdays(Object.values(series)[0].length).map((date, t) => [
      date,
      ...Object.values(series).map((values) => values[t]),
    ]),
  ]);
const estimate = { periodsPerYear: 1 };
const means = ({ problem }) =>
  Object.fromEntries(problem.assets.map((asset, i) => [asset, expect.closeTo(problem.mean[i], 12)]));

describe('missing prices', () => {
  const prices = table({
    whole: [100, 110, 121, 121, 121, 121],
    holiday: [100, _, 120, 120, 120, 120],
    late: [_, _, _, 100, 110, 110],
    gone: [100, 100, 100, 100, _, _],
    halted: [100, _, _, 100, 100, 100],
  });
  const run = (gaps, more) => prepare({ prices }, { gaps: { carry: 1, ...gaps }, estimate: { ...estimate, ...more } });

  it('are carried over a holiday, and otherwise drop the asset with a reason', async () => {
    const sweep = await run();
    expect({ whole: 0.04, holiday: 0.04 }).toEqual(means(sweep));
    expect(sweep.dropped.map(({ asset, reason }) => `${asset}: ${reason}`)).toEqual([
      'late: listed late: its first price is of 2021-01-07, and the window starts on 2021-01-04',
      'gone: delisted: its last price is of 2021-01-07',
      'halted: no price from 2021-01-05 to 2021-01-06, a gap longer than gaps.carry',
    ]);
    expect(sweep.warnings).toContainEqual(expect.stringContaining('missing for holiday'));
  });

  it('matter only inside the window', async () => {
    expect({ whole: 0, holiday: 0, late: 0.05, halted: 0 }).toEqual(means(await run({}, { window: 2 })));
  });

  it('can shorten the window, or skip a date', async () => {
    expect({ whole: 0, holiday: 0, late: 0.05 }).toEqual(means(await run({ lateListing: 'shorten' })));
    expect({ whole: 0.21 / 4, holiday: 0.05 }).toEqual(means(await run({ holidays: 'skip' })));
  });

  it.each(['longGap', 'lateListing', 'delisting'])('can be an error: %s', (key) =>
    expect(run({ [key]: 'error' })).rejects.toThrow(`gaps.${key}: drop`),
  );

  it('are never invented for returns, unless asked', async () => {
    const returns = table({ A: [0.1, 0.1, 0.1], B: [0.1, _, 0.2] });
    expect({ A: 0.1 }).toEqual(means(await prepare({ returns }, { estimate })));
    expect({ A: 0.155, B: 0.15 }).toEqual(
      means(await prepare({ returns }, { estimate, gaps: { carry: 1, holidays: 'skip' } })),
    );
  });
});

describe('a score', () => {
  const prices = table(Object.fromEntries([...'ABCDE'].map((asset, i) => [asset, [10, 11 + i, 12]])));
  const assets =
    'Name;Ticker;Sector;ESG Score;msci;lseg;either\nAa;a;x;10,5;AA;A-;A\nBb;b;x;20,5;ccc;D+;B\nCc;c;y;70;B;C;A\nDd;d;x;n/a;BB;B;B\n';
  const run = (esg, files) =>
    prepare({ prices, assets, ...files }, { scores: { esg: { goal: 'max', column: 'esg_score', ...esg } } });
  const values = async (...given) => [...(await run(...given)).problem.scores[0].values];

  it('that is missing is never zero', async () => {
    await expect(run({})).rejects.toThrow(/line 5.*value of D.*scores.esg.missing/);
    expect((await run({ missing: 'drop' })).dropped).toEqual(
      [...'DE'].map((asset) => ({ asset, reason: 'no value for scores.esg' })),
    );
    expect(await values({ missing: 'worst' })).toEqual([10.5, 20.5, 70, 10.5, 10.5]);
    expect(await values({ missing: 'worst', goal: 'min' })).toEqual([10.5, 20.5, 70, 70, 70]);
    expect(await values({ missing: { median: 'sector' } }, { assets: `${assets}Ee;e;y;;;;` })).toEqual([
      10.5, 20.5, 70, 15.5, 70,
    ]);
    await expect(run({ missing: { median: 'sector' } })).rejects.toThrow('E has no score');
  });

  it('can be a letter rating', async () => {
    const missing = 'drop';
    expect(await values({ missing, column: 'msci' })).toEqual([6, 1, 2, 3]);
    expect(await values({ missing, column: 'lseg' })).toEqual([10, 3, 5, 8]);
    await expect(run({ missing, column: 'either' })).rejects.toThrow('scores.esg.scale');
    expect(await values({ missing, column: 'either', scale: 'D-A+' })).toEqual([11, 8, 11, 8]);
    expect(await values({ missing, column: 'either', scale: { A: 90, B: 40 } })).toEqual([90, 40, 90, 40]);
    await expect(run({ missing, column: 'msci', scale: ['B', 'AA'] })).rejects.toThrow('"ccc" is not on the scale');
  });

  it('can come from a history, as it was known', async () => {
    const files = {
      'scores.esg.history': 'date,ticker,rating\n2020-06-30,A,BB\n2020-06-30,B,AAA\n2021-01-05,A,AA\n2021-01-07,B,CCC',
    };
    const esg = { history: 'esg.csv', missing: 'drop' };
    expect([await values(esg, files), await values({ ...esg, lag: 2 }, files)]).toEqual([
      [6, 7],
      [3, 7],
    ]);
  });
});

describe('a warning', () => {
  const path = (step) => Array.from({ length: 40 }, (_, t) => step(t));
  const calm = (t) => 100 + Math.sin(t / 3);
  const warnings = async (series) => (await prepare({ prices: table(series) })).warnings;

  it('is not given for sound data', async () => expect(await warnings({ A: path(calm) })).toEqual([]));

  it.each([
    ['unadjusted split: A (-50% on 2021-02-01)', (t) => calm(t) / (t < 20 ? 1 : 2)],
    ['never moves', () => 5],
    ['has stopped moving', (t) => calm(Math.min(t, 10))],
    ['data.returns', (t) => 1 + 0.01 * Math.sin(t * t)],
  ])('names %s', async (text, step) =>
    expect(await warnings({ A: path(step) })).toEqual([expect.stringContaining(text)]),
  );

  it('of stale data is for a nightly run, or a study that asks', async () => {
    const files = { prices: table({ A: path(calm) }) };
    const { prepared } = await prepare(files);
    expect([prepared.stale(TODAY, false), prepared.stale('2021-03-01', true)]).toEqual([[], []]);
    expect(prepared.stale('2021-03-08', true)).toEqual([expect.stringContaining('2021-02-26, 10 days ago')]);
    expect((await prepare(files, { gaps: { staleDays: 2 } })).prepared.stale('2021-03-01', false)).toHaveLength(1);
  });
});

it('refuses YAML that is nested or aliased past its limits', () => {
  expect(() => parseStudy(`name: ${'['.repeat(50_000)}`, 's.yaml')).toThrow('limit of 32 levels');
  const laughs = Array.from({ length: 9 }, (_, i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`)}]`);
  expect(() => parseStudy(['a0: &a0 [1]', ...laughs].join('\n'), 's.yaml')).toThrow('limit of 100');
});
