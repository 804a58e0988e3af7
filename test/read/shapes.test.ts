/** Small files in the shapes that vendors write. All hold the same prices. */
import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../lib/errors.ts';
import { openSheet } from '../../lib/read/formats/sheet.ts';
import { readTable } from '../../lib/read/layouts/table.ts';
import { readMatrix } from '../../lib/read/matrix.ts';
import { history, sourceOf, workbook } from '../support/formats.ts';

const dates = ['2020-01-30', '2020-01-31'];
const series = { A: [1.5, 1.6], B: [20.5, 20.6] };
const wide = 'date,A,B\n2020-01-30,1.5,20.5\n2020-01-31,1.6,20.6\n';
const each = (text, name = (asset) => `${asset}.csv`) =>
  Object.fromEntries(Object.entries(series).map(([asset, [a, b]]) => [name(asset), text(a, b)]));
const cells = [['date', 'A', 'B'], ...dates.map((date, t) => [new Date(date), series.A[t], series.B[t]])];

it.each(
  Object.entries({
    'three header rows':
      'Price,Adj Close,Adj Close,Close,Close\nTicker,A,B,A,B\nDate,,,,\n2020-01-30,1.5,20.5,9,9\n2020-01-31,1.6,20.6,9,9',
    'merged header cells': ',A,,B,\nDate,Open,Close,Open,Close\n2020-01-30,9,1.5,9,20.5\n2020-01-31,9,1.6,9,20.6',
    'flattened headers':
      'Index,A.Close,A.Adjusted,B.Close,B.Adjusted\n2020-01-30,9,1.5,9,20.5\n2020-01-31,9,1.6,9,20.6',
    'a ticker block':
      'Start Date,1/30/2020,\nticker,A,B\nfield,PX_LAST,PX_LAST\ndate,,\n2020-01-30,1.5,20.5\n2020-01-31,1.6,20.6',
    'tables side by side':
      'A,,,B,\nDate,PX_LAST,,Date,PX_LAST\n2020-01-30,1.5,,2020-01-31,20.6\n2020-01-31,1.6,,2020-01-30,20.5',
    'a row of units': 'date,A,B\n,USD,EUR\n2020-01-30,1.5,20.5\n2020-01-31,1.6,20.6',
    'titles and notes': `Prices\nExported,2020-02-01\n\n${wide}\n,,\nSource: a vendor,,\n`,
    'two exports, one after the other': wide + wide,
    "pandas' index": ',date,A,B\n0,2020-01-30,1.5,20.5\n1,2020-01-31,1.6,20.6',
    "R's row names": '"A","B"\n"2020-01-30",1.5,20.5\n"2020-01-31",1.6,20.6',
    'a holiday': `${wide}2020-02-03,#N/A N/A,.`,
    'a declared separator': 'sep=;\ndate;A;B;\n30.01.2020;1,5 €;20,5 €;\n31.01.2020;1,6 €;20,6 €;',
    long: 'Date,Close,Volume,ticker\n2020-01-30 05:00+00:00,1.5,9,A\n2020-01-31,1.6,9,A\n2020-01-30,20.5,9,B\n2020-01-31,20.6,9,B',
    'long, with unknown headers': 'wann,was,wert\n20200130,A,1.5\n20200130,B,20.5\n20200131,A,1.6\n20200131,B,20.6',
    transposed: 'ISIN,NAME,2020-01-31,2020-01-30\nA,Aa,1.6,1.5\nB,Bb,20.6,20.5\nA,Aa,1.6,1.5',
    'a file an asset': each(
      (a, b) => `Date, Close/Last, Volume\n01/31/2020, $${b}, 9\n01/30/2020, $${a}, 9`,
      (asset) => `${asset} Historical Data.csv`,
    ),
    'Polish headers': each(
      (a, b) => `Data,Otwarcie,Zamkniecie\n2020-01-30,9,${a}\n2020-01-31,9,${b}`,
      (asset) => `${asset.toLowerCase()}_us_d.csv`,
    ),
    'one unknown column in each file': each((a, b) => `Datum,Slot\n2020-01-30,${a}\n2020-01-31,${b}`),
    'a file a day': { '1.csv': 'date,A,B\n2020-01-30,1.5,20.5', '2.csv': 'date,B,A\n2020-01-31,20.6,1.6' },
    gzip: gzipSync(wide),
    xlsx: workbook({ Empty: [], Prices: [['A title'], [], ...cells] }),
    'Parquet, stamped in Tokyo': new Uint8Array(
      parquetWriteBuffer({
        columnData: [
          { name: 'A', data: series.A },
          { name: 'B', data: series.B },
          { name: '__index_level_0__', data: dates.map((date) => new Date(`${date}T00:00+09:00`)) },
        ],
        kvMetadata: [
          {
            key: 'pandas',
            value: '{"columns":[{"field_name":"__index_level_0__","metadata":{"timezone":"Asia/Tokyo"}}]}',
          },
        ],
      }),
    ),
  }),
)('reads %s', async (_, content) => {
  const panel = await history(content);
  expect([panel.dates, panel.series]).toEqual([dates, series]);
});

it('leaves out a column of remarks, with a warning', async () => {
  const { assets, warnings } = await history('date,A,B,note\n2020-01-01,1,2,ok\n2020-01-02,1,2,ok\n2020-01-03,1,2,ok');
  expect([assets, warnings]).toEqual([['A', 'B'], [expect.stringContaining('"note"')]]);
});

it('says which column it used', async () => {
  const { series: adjusted, notes } = await history({ 'X.csv': 'Date,Close,Adj Close\n2020-01-30,9,1.5' });
  expect([adjusted, notes]).toEqual([{ X: [1.5] }, ['the column "Adj Close"']]);
});

it('keeps tickers that look like something else', async () => {
  const assets = ['NA', 'TRUE', '0700', 'LOW', 'OPEN', 'NAV', 'ID', '2020', '__proto__'];
  expect((await history(`date,${assets}\n2020-01-30,${assets.map(() => 1.5)}`)).assets).toEqual(assets);
  const long = `date,ticker,close\n${assets.map((asset) => `2020-01-30,${asset},1.5`).join('\n')}`;
  expect((await history(long)).assets).toEqual(assets.toSorted());
});

it('keeps the order of rows with no dates, and names assets with no header', async () => {
  expect(await history('week,A,B\n1,100,4\n2,101,3\n')).toMatchObject({
    dates: undefined,
    series: { A: [100, 101], B: [4, 3] },
  });
  const bare = await history('2020-01-30,1.5,2\n2020-01-31,1.6,3');
  expect([bare.series, bare.warnings]).toEqual([
    { 'column 2': [1.5, 1.6], 'column 3': [2, 3] },
    [expect.stringContaining('no header')],
  ]);
});

it('reads a quoted cell that is longer than a piece, and counts its lines', async () => {
  const text = `date,ticker,close,note\n2020-01-30,A,1.5,"${'x\n'.repeat(100_000)}"\n2020-01-31,A,-1,`;
  await expect(history(text)).rejects.toThrow('line 100003, column close');
});

it.each([
  ['sheet', workbook({ One: [['x']], Two: cells }), 'Two', series],
  ['decimal', 'date;A\n2020-01-30;1.234\n2020-01-31;987', ',', { A: [1234, 987] }],
  ['decimal', 'date,A\n2020-01-30,"1,234"', '.', { A: [1234] }],
  ['column', 'date,Price,Close\n2020-01-30,1.5,1.6', 'close', { p: [1.6] }],
  ['column', 'date,ticker,bid,ask\n2020-01-30,A,1.5,1.6', 'bid', { A: [1.5] }],
  ['assetColumn', 'date,nr,kurz\n2020-01-30,7203,1.5\n2020-01-30,6758,2.5', 'nr', { 6758: [2.5], 7203: [1.5] }],
  ['dateColumn', 'X,A\n43831,1.5\n43832,1.6', 'X', { A: [1.5, 1.6] }],
  ['dateColumn', 'start,ticker,end,close\n2020-01-30,A,2020-02-20,1.5', 'end', { A: [1.5] }],
  ['missingValues', 'date,A,B\n2020-01-30,halted,1.5', ['halted'], { A: [Number.NaN], B: [1.5] }],
  ['nonPositive', 'date,A,B\n2020-01-30,0,1.5', 'missing', { A: [Number.NaN], B: [1.5] }],
  ['lastLine', `${wide}Checksum,1.55,20.55`, 3, series],
  ['lastLine', `${wide}date,B,A\n2020-02-03,20.7,1.7`, 3, series],
  [
    'unit',
    'Title\n,A,B\n202001,1.5,-99.99\n202002,-2.5,50',
    'percent',
    { A: [0.015, -0.025], B: [Number.NaN, 0.5] },
    'returns',
  ],
  ['unit', 'A\n0.5\n0.75', 'fraction', { A: [0.5, 0.75] }, 'returns'],
  ['unit', 'A\n1%\n0.02', 'fraction', { A: [0.01, 0.02] }, 'returns'],
])('asks for %s, which then settles it', async (option, content, value, expected, kind = 'prices') => {
  await expect(history(content, {}, kind)).rejects.toThrow(`data.${kind}.${option}`);
  expect((await history(content, { [option]: value }, kind)).series).toEqual(expected);
});

it('reads a legacy code page, and says so', async () => {
  const bytes = Buffer.from('date,\x8a\xe9\n2020-01-30,1.5 \x80', 'latin1');
  expect(await history(bytes)).toMatchObject({
    series: { Šé: [1.5] },
    warnings: [expect.stringContaining('encoding')],
  });
  expect(
    (await history(Buffer.from('date,\xb3\n2020-01-30,1', 'latin1'), { encoding: 'windows-1250' })).assets,
  ).toEqual(['ł']);
});

it.each([
  ['p.csv, line 4, column B: the price is -3.2, but prices must be positive', 'date,"A\nA",B\n\n2020-01-01,1,-3.2'],
  ['line 2: the row has 2 cells', 'date,A,B\n2020-01-01,1\n2020-01-02,1,2'],
  ['line 2: the row has 3 cells', 'date,A\n2020-01-01,1,200'],
  ['line 3: a quoted cell is not closed', 'date,A\n2020-01-01,1\n2020-01-02,"1\n2020-01-03,1'],
  ['2020-01-01 is also on line 2', 'date,A\n2020-01-01,1\n2020-01-01,2'],
  ['A on 2020-01-01 is also on line 2', 'date,ticker,close\n2020-01-01,A,1\n2020-01-01,A,2'],
  ['A is 2 on 2020-01-01, but 1 in 1.csv', { '1.csv': 'date,A,B\n2020-01-01,1,1', '2.csv': 'date,A\n2020-01-01,2' }],
  ['"A" appears twice', 'date,A, A\n2020-01-01,1,2'],
  ['column 3 has no name', 'date,A,\n2020-01-01,1,2'],
  ['"2021-02-29" is not a date', 'date,A\n2021-02-29,1'],
  ['line 2: "oops" is not a date', 'date,A\noops,1.5\n2020-01-02,1.5'],
  ['line 2: "oops" is not a date', 'date,A,B\noops,15,16\n2020-01-02,15,17'],
  ['The decimal mark here is "."', 'date;A\n2020-01-01;1.5\n2020-01-02;1,5'],
  ['the header holds figures', '1.5,2\n1.6,2'],
  ['line 3: the row is empty', 'A\n1.5\n\n1.6'],
  ['it is empty', ''],
  ['it holds no prices', 'date,A\n2020-01-01,NA'],
  ['HTML', '<!DOCTYPE html>\n<p>Too many requests'],
  ['gzip file is damaged', gzipSync(wide).subarray(0, 30)],
  ['xlsx file is damaged', workbook({ A: cells }).subarray(0, 300)],
  ['Parquet file is damaged', 'PAR1\x15 and no more'],
  ['limit of 100000000 cells', workbook({ A: '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>' })],
  ['limit of 500000000 unpacked bytes', Buffer.concat(Array(51).fill(gzipSync(Buffer.alloc(1e7))))],
  ['limit of 50000 assets', `date${',A'.repeat(50_001)}\n2020-01-01${',1'.repeat(50_001)}`],
])('refuses with: %s', async (message, content) => {
  const error = await history(content).catch((thrown) => thrown);
  expect([error instanceof InputError, error.message]).toEqual([true, expect.stringContaining(message)]);
});

describe('a matrix', () => {
  const matrix = async (text) =>
    readMatrix(readTable(await openSheet({ name: 'c.csv', bytes: Buffer.from(text) }, sourceOf())));

  it.each([',A,B\nB,2,4.5\nA,1,2', 'Covariance\n\nticker;a;b\nA;1;\nB;2;4,5\nSource: us', 'A,B\nA,1,2\nB,2,4.5'])(
    'has its rows joined to its columns by name: %j',
    async (text) => expect(await matrix(text)).toEqual({ assets: ['A', 'B'], matrix: Float64Array.of(1, 2, 2, 4.5) }),
  );

  it('needs the same names on both sides', async () => {
    await expect(matrix(',A,B\nA,1,2\nC,3,4')).rejects.toThrow('"C" has a row but no column');
    await expect(matrix(',A,B\nA,1,2')).rejects.toThrow('"B" has a column but no row');
  });
});
