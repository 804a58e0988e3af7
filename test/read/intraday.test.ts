import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, it } from 'vitest';
import { history, workbook } from '../support/formats.ts';

const hours = [new Date('2022-03-14T00:00Z'), new Date('2022-03-14T01:00Z')];
const wide = (first, second) => `date,A,B\n${first},1.5,20\n${second},1.6,21`;
const parquet = (dates, timezone) =>
  new Uint8Array(
    parquetWriteBuffer({
      columnData: [
        { name: 'date', data: dates },
        { name: 'A', data: [1.5, 1.6] },
      ],
      kvMetadata: [
        { key: 'pandas', value: JSON.stringify({ columns: [{ field_name: 'date', metadata: { timezone } }] }) },
      ],
    }),
  );
const sheet = (dates) => workbook({ Prices: [['date', 'A'], ...dates.map((date, t) => [date, 1.5 + t])] });

it.each(
  Object.entries({
    wide: wide('2022-03-14 09:00:00', '2022-03-14 10:00:00'),
    'midnight left out': wide('2022-03-14', '2022-03-14T01:00Z'),
    American: wide('3/14/2022 9:30 AM', '3/14/2022 9:30 PM'),
    compact: wide('20220314090000', '20220314100000'),
    'Unix times': wide(1647248400, 1647252000),
    serials: wide(44634.25, 44634.5),
    long: 'date,ticker,close\n2022-03-14 09:00,A,1.5\n2022-03-14 09:00,B,20\n2022-03-14 10:00,A,1.6\n2022-03-14 10:00,B,21',
    transposed: 'asset,2022-03-14 09:00,2022-03-14 10:00\nA,1.5,1.6\nB,20,21',
    'a column of times': 'date,time,open,close\n2022-03-14,09:00,1,1.5\n2022-03-14,10:00,1,1.6',
    'a column of times, wide': 'date,time,A,B\n2022-03-14,09:00,1.5,20\n2022-03-14,10:00,1.6,21',
    'a column of times, long': 'date,time,ticker,close\n2022-03-14,09:00,A,1.5\n2022-03-14,10:00,A,1.6',
    xlsx: sheet(hours),
    Parquet: parquet(hours, 'UTC'),
    'Parquet in a zone': parquet(hours, 'Asia/Tokyo'),
  }),
)('rows within a day are named as such: %s', (_, file) =>
  expect(history(file)).rejects.toThrow('rows within a day are not supported'),
);

it.each([
  wide('2022-03-14 16:00', '2022-03-14 16:00'),
  wide('2022-03-14', '2022/03/14'),
  'date,A\n2022-03-14,44634.25\n2022-03-14,44634.5',
])('two rows of one moment are duplicates: %j', (file) => expect(history(file)).rejects.toThrow('duplicate'));

it('keeps the day of a closing time', async () => {
  const closes = [new Date('2022-03-14T23:30Z'), new Date('2022-03-15T23:30Z')];
  expect((await history(sheet(closes))).dates).toEqual(['2022-03-14', '2022-03-15']);
  expect((await history(parquet(closes, 'Asia/Tokyo'))).dates).toEqual(['2022-03-15', '2022-03-16']);
});
