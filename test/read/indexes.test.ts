/** Columns that are no assets: row numbers, dates in digits, pandas' indexes and the fields of one stock. */
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, it } from 'vitest';
import { openSheet } from '../../lib/read/formats/sheet.ts';
import { readHistory } from '../../lib/read/history.ts';
import { readTable } from '../../lib/read/layouts/table.ts';
import { readMatrix } from '../../lib/read/matrix.ts';

const sourceOf = (options = {}) => ({ key: 'data.prices', options, notes: new Set(), warnings: new Set() });
const fileOf = (content) => ({ name: 'A.csv', bytes: Buffer.from(content) });
async function read(content, options = {}) {
  const source = sourceOf(options);
  const { assets, dates, values } = await readHistory('A.csv', [fileOf(content)], source, { kind: 'prices' });
  return { assets, dates, values: [...values], warnings: [...source.warnings].join('\n') };
}
const right = { assets: ['A'], dates: ['2021-03-01', '2021-03-02', '2021-03-03'], values: [1.5, 1.7, 1.6] };
/** Newest first. In `row`, N counts the rows, K is a shuffled index, D is the date and P the price. */
const table = (header, row) => {
  const line = (t, i) =>
    row.replace(/[NKDP]/g, (key) => ({ N: i + 1, K: [9, 4, 12][i], D: 20210301 + t, P: right.values[t] })[key]);
  return [header, ...[2, 1, 0].map(line)].join('\n');
};
const parquet = (columns, notes) =>
  parquetWriteBuffer({
    columnData: Object.entries(columns).map(([name, data]) => ({ name, data })),
    kvMetadata: [{ key: 'pandas', value: JSON.stringify(notes) }],
  });

it.each([
  [',date,A', 'N,D,P'],
  [',when,A', 'N,D,P'],
  ['day,date,A', 'N,D,P'],
  [',A,date', 'K,P,D'],
  ['A,when', 'P,D'],
  [',Unnamed: 0,date,A', 'N,K,D,P'],
  [',ts_code,trade_date,open,close,pre_close,vol', 'N,A,D,9.5,P,9.5,7'],
  ['日期,股票代码,开盘,收盘,成交量', 'D,A,9.5,P,7'],
  ['日期,开盘价(元),收盘价(元),收盘价(前复权)', 'D,9.5,9.5,P'],
  ['S_INFO_WINDCODE,TRADE_DT,S_DQ_CLOSE,S_DQ_ADJCLOSE', 'A,D,9.5,P'],
  ['Stkcd,Trddt,Opnprc,Clsprc', 'A,D,9.5,P'],
  ['1 某股 日线 前复权\n   日期\t  开盘\t  收盘\t  成交量', 'D\t9.5\tP\t7'],
  ['1 某股 日线 前复权\n   日期\t  开盘\t  收盘\t  成交量', 'D,9.5,P,7'],
  ['날짜,시가,종가', 'D,9.5,P'],
])('finds the dates and the one asset under %s', async (header, row) => {
  expect(await read(table(header, row))).toEqual({ ...right, warnings: '' });
});

it.each([
  ['year,date,A', '2021,D,P', 'year'],
  ['date,A,settled', 'D,P,D', 'settled'],
  ['index,date,A', 'K,D,P', 'index'],
])('leaves a column of %s out with a warning, whose advice brings it back', async (header, row, name) => {
  const text = table(header, row);
  expect(await read(text)).toEqual({ ...right, warnings: expect.stringMatching(`left out.*${name}.*layout: wide`) });
  expect((await read(text, { layout: 'wide' })).assets).toContain(name);
});

it('warns of a filtered index that has no dates beside it', async () => {
  const result = await read(',A\n3,1.5\n4,1.7\n7,1.6');
  expect(result).toEqual({ ...right, dates: undefined, warnings: expect.stringContaining('row numbers skip') });
});

it('warns of an asset that runs like dates, and takes either advice', async () => {
  const text = ['A,when', ...Array.from({ length: 25 }, (_, t) => `${t % 3}.5,${44256 + t}`)].join('\n');
  expect((await read(text)).warnings).toMatch(/when.*dateColumn.*layout: wide/);
  expect((await read(text, { dateColumn: 'when' })).dates[0]).toBe('2021-03-01');
  expect(await read(text, { layout: 'wide' })).toMatchObject({ assets: ['A', 'when'], warnings: '' });
});

it('tells the fields of one stock by their figures, and takes either advice', async () => {
  const close = (t) => 50.5 + t + 2 * (t % 2);
  const rows = Array.from({ length: 12 }, (_, t) => [20210301 + t, 51.5 + t, 53.5 + t, 49.5 + t, close(t)]);
  const text = ['date,avaus,ylin,alin,loppu', ...rows].join('\n');
  expect((await read(text)).warnings).toMatch(/open, high, low and close.*column.*layout: wide/);
  expect(await read(text, { column: 'loppu' })).toMatchObject({ assets: ['A'], values: rows.map((row) => row[4]) });
  expect((await read(text, { layout: 'wide' })).warnings).toBe('');
});

it('reads GBK unasked', async () => {
  const header = Buffer.from('c8d5c6da2cbfaac5cc2ccad5c5cc', 'hex');
  expect(await read(Buffer.concat([header, Buffer.from(table('', 'D,9.5,P'))]))).toEqual({ ...right, warnings: '' });
});

it.each([
  ['M', 614, '2021-03-31'],
  ['Q-DEC', 204, '2021-03-31'],
  ['Q-MAR', 204, '2020-06-30'],
  ['Y-JUN', 51, '2021-06-30'],
  ['W-FRI', 2670, '2021-03-05'],
  ['B', 13347, '2021-03-01'],
  ['D', 18687, '2021-03-01'],
])("dates pandas' periods of %s by their last day", async (unit, ordinal, date) => {
  const notes = { index_columns: ['p'], columns: [{ field_name: 'p', numpy_type: `period[${unit}]` }] };
  const { assets, dates } = await read(parquet({ A: [1.5, 1.7], p: [BigInt(ordinal), BigInt(ordinal + 1)] }, notes));
  expect([assets, dates[0]]).toEqual([['A'], date]);
});

it("reads pandas' weeks, filtered indexes and named ranges", async () => {
  const weeks = await read(',A\n2021-03-01/2021-03-07,1.5\n2021-03-08/2021-03-14,1.7');
  expect(weeks.dates).toEqual(['2021-03-07', '2021-03-14']);
  const columns = { date: right.dates, A: right.values, __index_level_0__: [3n, 9n, 4n] };
  expect(await read(parquet(columns, { index_columns: ['__index_level_0__'] }))).toMatchObject(right);
  const years = await read(parquet({ A: [1.5, 1.7] }, { index_columns: [{ name: 'year', start: 2021, step: -1 }] }));
  expect(years).toMatchObject({ dates: ['2020-12-31', '2021-12-31'], values: [1.7, 1.5] });
});

it.each([',code name,A,B\n3,A,4,1\n7,B,1,9', 'Unnamed: 0,index,A,B\n0,A,4,1\n1,B,1,9'])(
  'reads a matrix after row numbers',
  async (text) => {
    const { assets, matrix } = readMatrix(readTable(await openSheet(fileOf(text), sourceOf())));
    expect([assets, [...matrix]]).toEqual([
      ['A', 'B'],
      [4, 1, 1, 9],
    ]);
  },
);

it('refuses dates that it cannot read or that are split, and takes the advice', async () => {
  const short = ',date,A\n0,240301,1.5\n1,240302,1.7\n2,240303,1.6';
  await expect(read(short)).rejects.toThrow(/"date" looks like dates.*YYYY-MM-DD.*dateColumn to false/);
  expect(await read(short, { dateColumn: false })).toMatchObject({ ...right, dates: undefined });
  await expect(read('year,month,A\n2021,1,1.5\n2021,2,1.7')).rejects.toThrow(/"month" holds a part.*YYYY-MM/);
  expect((await read('month,A\n2021-01,1.5\n2021-02,1.7')).dates).toEqual(['2021-01-31', '2021-02-28']);
});
