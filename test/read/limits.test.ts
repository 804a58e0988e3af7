/** Archives, and input at and past the limits. */
import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { csvRows } from '../../lib/read/formats/csv.ts';
import { isDataFile } from '../../lib/study/schema/inputs.ts';
import { parseStudy } from '../../lib/study/schema/parse.ts';
import { history, workbook } from '../support/formats.ts';
import { prepare } from '../support/prepare.ts';

const text = 'date,A,B\n2020-01-30,1.5,20.5\n2020-01-31,1.6,20.6\n';
const table = strToU8(text);
const series = { A: [1.5, 1.6], B: [20.5, 20.6] };
const rowsOf = (content) => [...csvRows(content, ',', 'p.csv')];

describe('a zip archive', () => {
  const clutter = { '__MACOSX/d/._p.csv': table, 'd/.DS_Store': table, 'README.txt': table, 'terms.pdf': table };
  const cells = text.split('\n').map((line) => line.split(','));

  it.each(
    Object.entries({
      'one table': { 'p.CSV': table },
      'a table among clutter': { ...clutter, 'd/p.csv': table },
      'a table in gzip': { 'p.csv.gz': gzipSync(table) },
      'a workbook': { 'p.xlsx': workbook({ Prices: cells }) },
    }),
  )('is read if it holds %s', async (_, entries) => {
    expect((await history(zipSync(entries))).series).toEqual(series);
  });

  it('is taken from a folder only where the path asks for it', () => {
    expect([isDataFile('A.zip', 'prices/*.zip'), isDataFile('all.zip', 'prices')]).toEqual([true, false]);
  });

  it('names the asset of a file of fields', async () => {
    const fields = zipSync({ 'A.csv': strToU8('date,open,close\n2020-01-30,9,1.5\n2020-01-31,9,1.6') });
    expect((await history({ 'A.csv.zip': fields })).series).toEqual({ A: series.A });
  });

  it.each([
    [/2 tables: "a.csv".*"b.csv". Unpack it/, zipSync({ 'a.csv': table, 'b.csv': table })],
    [/holds no table/, zipSync(clutter)],
    [/holds no table/, zipSync({})],
    [/damaged or cut short/, zipSync({ 'a.csv': table }).slice(0, 50)],
  ])('is refused with %s', (message, bytes) => expect(history(bytes)).rejects.toThrow(message));
});

describe('the limits', () => {
  it('allow exactly 200,000 columns', () => {
    expect(rowsOf(`a\n${','.repeat(199_999)}\nb`).map(({ cells }) => cells.length)).toEqual([1, 200_000, 1]);
    expect(() => rowsOf(`a\n${','.repeat(200_000)}\nb`)).toThrow('limit of 200000 columns');
  });

  it('count a row that quoted cells spread over lines', () => {
    expect(() => rowsOf('"\n",'.repeat(200_001))).toThrow('limit of 200000 columns');
  });

  it('do not count separators inside quotes', () => {
    const rows = rowsOf(`a,"""${',\n,'.repeat(150_000)}" ,5" b\nc,d\n`);
    expect(rows[0].cells).toEqual(['a', `"${',\n,'.repeat(150_000)}`, '5" b']);
    expect(rows[1]).toEqual({ line: 150_002, cells: ['c', 'd'] });
  });

  it('count cells before any row is read', async () => {
    await expect(history(`${','.repeat(99_999)}\n`.repeat(1001))).rejects.toThrow('limit of 100000000 cells');
  });

  it('bound the rows of a table that is held whole', async () => {
    const files = { prices: text, assets: `asset,esg\n${'A,1\n'.repeat(1_000_000)}` };
    await expect(prepare(files)).rejects.toThrow('limit of 1000000 rows in a table of assets');
  });

  it('add up the unpacked bytes of all files', async () => {
    const packed = gzipSync(Buffer.alloc(1e7));
    const files = Object.fromEntries(Array.from({ length: 51 }, (_, i) => [`${i}.csv.gz`, packed]));
    await expect(history(files)).rejects.toThrow('p.csv: it has more than the limit of 500000000 unpacked bytes');
  });

  it('allow exactly 100 aliases', () => {
    const study = (uses) =>
      `name: s\ndata: { prices: { path: p.csv, missingValues: [&x gone${', *x'.repeat(uses)}] } }`;
    expect(parseStudy(study(100), 's.yaml').data.prices.missingValues).toHaveLength(101);
    expect(() => parseStudy(study(101), 's.yaml')).toThrow('limit of 100');
  });
});
