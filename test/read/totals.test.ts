import { expect, it } from 'vitest';
import { openSheet } from '../../lib/read/formats/sheet.ts';
import { readTable } from '../../lib/read/layouts/table.ts';
import { readMatrix } from '../../lib/read/matrix.ts';
import { history, sourceOf } from '../support/formats.ts';

const tableOf = async (text) => readTable(await openSheet({ name: 'c.csv', bytes: Buffer.from(text) }, sourceOf()));

it.each([
  'date,A\n2020-01-30,1.5\n2020-01-31,1.6\nTotal,3.1',
  'date,A\n2020-01-31,1.6\n2020-01-30,1.5\n\nAverage:,1.55',
  'ticker,date,close\nA,2020-01-30,1.5\nA,2020-01-31,1.6\nGrand Total,,3.1',
])('leaves the totals out of %j, and says so', async (text) => {
  const { series, notes } = await history(text);
  expect(series).toEqual({ A: [1.5, 1.6] });
  expect(notes).toContain('a row of totals left out');
});

it('leaves a row of totals out of a matrix, but not an asset called Total', async () => {
  expect([...readMatrix(await tableOf(',A,B\nA,1,2\nB,2,5\nTotal,3,7')).matrix]).toEqual([1, 2, 2, 5]);
  expect(readMatrix(await tableOf(',A,Total\nA,1,2\nTotal,2,5')).assets).toEqual(['A', 'Total']);
});

it('does not advise ending a table above its first row', async () => {
  await expect(tableOf('asset,esg,cap\n,1.5,2.5\nB,2.5,3.5')).rejects.toThrow(/Name it, or remove the row.$/);
});
