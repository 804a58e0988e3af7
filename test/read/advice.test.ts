/** Each message that names an option is provoked, and its advice is followed to a reading that is known. */
import { describe, expect, it } from 'vitest';
import { history, workbook } from '../support/formats.ts';
import { csv, prepare, weekdays } from '../support/prepare.ts';

const dates = ['2020-01-02', '2020-01-03'];
const prices = { A: [1.5, 1.6], B: [20.5, 20.6] };
const returns = { A: [0.005, -0.02] };
const lines = (...rows) => `${rows.join('\n')}\n`;
const wide = lines('date,A,B', '2020-01-02,1.5,20.5', '2020-01-03,1.6,20.6');
const column = (first, second) => lines('date,A', `2020-01-02,${first}`, `2020-01-03,${second}`);
const long = (header, row) =>
  lines(header, ...Object.keys(prices).flatMap((asset) => dates.map((date, t) => row(date, asset, prices[asset][t]))));
const perAsset = (header, row) =>
  Object.fromEntries(
    Object.entries(prices).map(([asset, values]) => [
      `${asset}.csv`,
      lines(header(asset), ...dates.map((date, t) => row(date, values[t]))),
    ]),
  );
const cells = wide.split('\n').map((line) => line.split(','));
const numbered = { 1: prices.A, 2: prices.B };
const numberOf = (asset) => ({ A: 1, B: 2 })[asset];

/** `given` are the options with which the message comes, and `advice` those that it tells the user to add. */
const CASES = [
  { says: 'several sheets', file: workbook({ Notes: [['x']], Close: cells }), advice: { sheet: 'Close' } },
  { says: 'no sheet "Open"', file: workbook({ Close: cells }), given: { sheet: 'Open' }, advice: { sheet: 'Close' } },
  {
    says: 'read as windows-1252',
    file: Buffer.from(wide.replace('A', '\xa3'), 'latin1'),
    advice: { encoding: 'windows-1250' },
    series: { Ł: prices.A, B: prices.B },
  },
  { says: 'not text in', file: Buffer.from(`价格\n${wide}`, 'utf16le'), advice: { encoding: 'utf-16le' } },
  { says: 'ambiguous', file: wide.replace(/2020-01-(..)/g, '$1/01/2020'), advice: { dateOrder: 'dmy' } },
  { says: 'ambiguous', file: wide.replace(/2020-01-(..)/g, '01/$1/2020'), advice: { dateOrder: 'mdy' } },
  { says: 'lastLine: 3', file: `${wide}date,C,D\n2020-01-06,3.5,4.5`, advice: { lastLine: 3 } },
  {
    says: 'firstLine: 3 and data.prices.lastLine: 5',
    file: `date,C,D\n2020-01-06,3.5,4.5\n${wide}`,
    advice: { firstLine: 3, lastLine: 5 },
  },
  { says: 'ends above', file: `${wide}Checksum,3.1,41.1`, advice: { lastLine: 3 } },
  {
    says: 'named like a total',
    file: lines('asset,2020-01-02,2020-01-03', 'A,1.5,1.6', 'B,20.5,20.6', 'Total,22,22.2'),
    advice: { lastLine: 3 },
  },
  {
    says: 'looks like dates or row numbers',
    file: lines('date,A,DOW', '2020-01-02,1.5,51', '2020-01-03,1.6,53'),
    advice: { layout: 'wide' },
    series: { A: prices.A, DOW: [51, 53] },
  },
  { says: 'of the same kind', file: `${wide}2020,3.5,4.5`, advice: { lastLine: 3 } },
  {
    says: 'thousands separator',
    file: column('"1,500"', '"1,600"'),
    advice: { decimal: ',' },
    series: { A: prices.A },
  },
  {
    says: 'thousands separator',
    file: column('"1,500"', '"1,600"'),
    advice: { decimal: '.' },
    series: { A: [1500, 1600] },
  },
  { says: 'The decimal mark here', file: wide, given: { decimal: ',' }, advice: { decimal: '.' } },
  {
    says: 'not a number',
    file: wide.replace('1.6', 'halted'),
    advice: { missingValues: ['halted'] },
    series: { ...prices, A: [1.5, NaN] },
  },
  {
    says: 'must be positive',
    file: wide.replace('1.6', '0'),
    advice: { nonPositive: 'missing' },
    series: { ...prices, A: [1.5, NaN] },
  },
  { says: 'below -1', kind: 'returns', file: column(0.5, -2), advice: { unit: 'percent' }, series: returns },
  {
    says: 'could be percentages',
    kind: 'returns',
    file: column(0.5, 2),
    advice: { unit: 'percent' },
    series: { A: [0.005, 0.02] },
  },
  {
    says: 'could be percentages',
    kind: 'returns',
    file: column(0.5, 2),
    advice: { unit: 'fraction' },
    series: { A: [0.5, 2] },
  },
  { says: 'percent sign', kind: 'returns', file: column('0.5%', -2), advice: { unit: 'percent' }, series: returns },
  { says: 'percent sign', kind: 'returns', file: column('0.5%', -0.02), advice: { unit: 'fraction' }, series: returns },
  {
    says: 'not clear which column',
    file: long('date,ticker,bid,ask', (date, asset, price) => [date, asset, price, 99.5]),
    advice: { column: 'bid' },
  },
  {
    says: 'no column "mid"',
    file: long('date,ticker,bid,ask', (date, asset, price) => [date, asset, price, 99.5]),
    given: { column: 'mid' },
    advice: { column: 'bid' },
  },
  {
    says: 'not clear which column',
    file: wide.replace('A,B', 'VOLUME,B'),
    advice: { layout: 'wide' },
    series: { VOLUME: prices.A, B: prices.B },
  },
  {
    says: 'If each file is one asset',
    file: perAsset(
      () => 'date,foo,bar',
      (date, price) => [date, price, 2 * price],
    ),
    advice: { column: 'foo' },
  },
  {
    says: 'several columns hold dates',
    file: long('traded,settled,ticker,close', (date, asset, price) => [date, '2020-02-03', asset, price]),
    advice: { dateColumn: 'traded' },
  },
  {
    says: 'If a column names the assets',
    file: long('date,fund,mid', (date, asset, price) => [date, numberOf(asset), price]),
    advice: { assetColumn: 'fund' },
    series: numbered,
  },
  {
    says: 'a long table needs',
    file: long('when,fund,mid', (date, asset, price) => [date, numberOf(asset), price]),
    given: { layout: 'long' },
    advice: { dateColumn: 'when', assetColumn: 'fund' },
    series: numbered,
  },
  {
    says: 'could hold dates',
    file: lines('FY,A,B', '2019,1.5,20.5', '2020,1.6,20.6'),
    advice: { dateColumn: 'FY' },
    dates: ['2019-12-31', '2020-12-31'],
  },
  {
    says: 'could hold dates',
    file: lines('C,A,B', '2019,1.5,20.5', '2020,1.6,20.6'),
    advice: { dateColumn: false },
    series: { C: [2019, 2020], ...prices },
    dates: undefined,
  },
];

const messageOf = (reading) =>
  reading.then(
    ({ warnings }) => warnings.join('\n'),
    ({ message }) => message,
  );

it.each(CASES)('"$says" is settled by $advice', async (example) => {
  const { says, file, kind = 'prices', given = {}, advice, series = prices } = example;
  const message = await messageOf(history(file, given, kind));
  expect(message).toContain(says);
  for (const option of Object.keys(advice)) expect(message).toContain(`data.${kind}.${option}`);
  const read = await history(file, { ...given, ...advice }, kind);
  expect(read.series).toEqual(series);
  expect(read.dates).toEqual('dates' in example ? example.dates : dates);
  expect(read.warnings).toEqual([]);
});

it('a column that is not there is to be removed before the layout can help', async () => {
  await expect(history(wide, { column: 'mid' })).rejects.toThrow('remove it and set data.prices.layout: wide');
  expect((await history(wide, { layout: 'wide' })).series).toEqual(prices);
});

describe('in a study', () => {
  const days = weekdays(30);
  const market = csv([
    ['date', 'A', 'B', 'C'],
    ...days.map((day, t) => [day, 10.5 + Math.sin(t) / 9, 20.5 + Math.cos(t) / 9, 30.5 + Math.sin(2 * t) / 9]),
  ]);
  const edited = (t, price) => market.replace(new RegExp(`(?<=${days[t]},)[^,]*`), price);

  const dayByDay = (header, row) => lines(header, ...days.map(row));
  const close = (t) => 50.5 + t + Math.sin(t);

  it("the column of a price settles one stock's fields in an unknown language", async () => {
    const file = dayByDay('date,ava,kor,mat,sul', (day, t) => [day, 50.5 + t, 52.5 + t, 48.5 + t, close(t)]);
    expect(await messageOf(history(file))).toMatch(/data.prices.column .* data.prices.layout: wide/);
    expect((await history(file, { column: 'sul' })).series).toEqual({ p: days.map((_, t) => close(t)) });
    expect(await history(file, { layout: 'wide' })).toMatchObject({
      assets: ['ava', 'kor', 'mat', 'sul'],
      warnings: [],
    });
  });

  it('dateColumn settles serials that were read as an asset', async () => {
    const file = dayByDay('A,stamp', (day, t) => [close(t), Date.parse(day) / 86_400_000 + 25_569]);
    expect(await messageOf(history(file))).toContain('data.prices.dateColumn');
    expect(await history(file, { dateColumn: 'stamp' })).toMatchObject({ assets: ['A'], dates: days, warnings: [] });
  });

  it("the benchmark's file has its warnings shown", async () => {
    const files = { prices: market, benchmark: `date,A,B,C\n${days[0]},0.5,0.25,0.25` };
    const { prepared } = await prepare(files, { data: { benchmark: { path: 'benchmark.csv', unit: 'percent' } } });
    expect(prepared.warnings.join()).toContain('data.benchmark.unit has no effect');
  });

  it('nonPositive: drop leaves the asset out', async () => {
    const files = { prices: edited(9, '0') };
    await expect(prepare(files)).rejects.toThrow('data.prices.nonPositive to drop');
    const sweep = await prepare(files, { data: { prices: { path: 'prices.csv', nonPositive: 'drop' } } });
    expect(sweep.problem.assets).toEqual(['B', 'C']);
  });

  it('a scale settles ratings that fit two', async () => {
    const files = { prices: market, assets: 'asset,esg\nA,A\nB,B\nC,A' };
    await expect(prepare(files, { scores: { esg: { goal: 'max' } } })).rejects.toThrow('scores.esg.scale');
    const sweep = await prepare(files, { scores: { esg: { goal: 'max', scale: 'CCC-AAA' } } });
    expect([...sweep.problem.scores[0].values]).toEqual([5, 2, 5]);
  });

  it('the keys of gaps cure what they caused', async () => {
    const blanked = (isKept) => ({
      prices: market.replace(/^([\d-]+),[^,]*/gm, (row, day) => (isKept(days.indexOf(day)) ? row : `${day},`)),
    });
    const late = blanked((t) => t >= 28);
    await expect(prepare(late, { gaps: { lateListing: 'error' } })).rejects.toThrow('set gaps.lateListing: drop');
    expect((await prepare(late, { gaps: { lateListing: 'drop' } })).problem.assets).toEqual(['B', 'C']);
    const sparse = blanked((t) => t === 0 || t === 29);
    await expect(prepare(sparse, { gaps: { carry: 30, holidays: 'skip' } })).rejects.toThrow('gaps.holidays: carry');
    expect((await prepare(sparse, { gaps: { carry: 30, holidays: 'carry' } })).problem.assets).toEqual(['A', 'B', 'C']);
  });

  it('a missing score is settled in each way that is offered', async () => {
    const files = { prices: market, assets: 'asset,sector,esg\nA,x,\nB,x,7\nC,y,3' };
    const scoresWith = async (missing) => {
      const { problem } = await prepare(files, { scores: { esg: { goal: 'max', missing } } });
      return [...problem.scores[0].values];
    };
    await expect(scoresWith('error')).rejects.toThrow('scores.esg.missing to drop, worst or { median: COLUMN }');
    expect(await scoresWith('drop')).toEqual([7, 3]);
    expect(await scoresWith('worst')).toEqual([3, 7, 3]);
    expect(await scoresWith({ median: 'sector' })).toEqual([7, 7, 3]);
  });

  it('estimate.periodsPerYear settles irregular dates', async () => {
    const rows = ['2020-01-02,1', '2020-01-19,2', '2020-02-06,1', '2020-02-24,2', '2020-03-13,1'];
    const files = { returns: lines('date,A', ...rows.map((row) => `${row}%`)) };
    await expect(prepare(files)).rejects.toThrow('Set estimate.periodsPerYear');
    const { problem } = await prepare(files, { estimate: { periodsPerYear: 10 } });
    expect(problem.mean[0]).toBeCloseTo(0.14, 12);
  });

  it.each([
    ['prices', { sheet: 2 }],
    ['prices', { unit: 'percent' }],
    ['assets', { unit: 'percent' }],
    ['assets', { column: 'esg' }],
    ['assets', { layout: 'transposed' }],
    ['assets', { nonPositive: 'drop' }],
  ])('data.%s warns that %o has no effect', async (key, options) => {
    const files = { prices: market, assets: 'asset,esg\nA,1\nB,2\nC,3' };
    const data = { [key]: { path: `${key}.csv`, ...options } };
    const { prepared } = await prepare(files, { data, scores: { esg: { goal: 'max' } } });
    expect(prepared.warnings.join()).toContain(`data.${key}.${Object.keys(options)[0]} has no effect`);
  });
});
