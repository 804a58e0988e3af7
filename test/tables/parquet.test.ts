import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { expect, test } from 'vitest';
import { ParquetFile } from '../../lib/tables/parquet.ts';
import { TABLES } from '../../lib/tables/schema.ts';
import { folderWith, sql } from '../support/results.ts';

async function written(column, batches, groupRows = 40) {
  const pieces = [];
  const file = new ParquetFile({ name: 't', groupRows, columns: { x: column } }, async (bytes) => {
    pieces.push(Buffer.from(bytes));
  });
  for (const { rows, values } of batches) await file.append({ rows, columns: { x: values } });
  await file.finish();
  return new Uint8Array(Buffer.concat(pieces));
}

const moment = fc.date({ min: new Date('1900-01-01'), max: new Date('2200-01-01'), noInvalidDate: true });
const CELLS = {
  boolean: fc.boolean(),
  int: fc.integer(),
  long: fc.maxSafeInteger(),
  double: fc.double({ noNaN: true }).map((value) => value + 0),
  string: fc.oneof(fc.string({ unit: 'grapheme', maxLength: 24 }), fc.constantFrom('__proto__', 'NULL', "'", '')),
  date: moment.map((date) => date.toISOString().slice(0, 10)),
  timestamp: moment.map((date) => date.toISOString()),
};
const asRead = (type, cell) =>
  cell === null
    ? null
    : type === 'long'
      ? BigInt(cell)
      : type === 'date' || type === 'timestamp'
        ? new Date(cell)
        : cell;

/** Each form of values, with the plain list that it stands for. */
function batch(type, nullable) {
  const cell = nullable ? fc.option(CELLS[type], { freq: 3 }) : CELLS[type];
  const lone = fc.tuple(cell, fc.nat(50)).map(([values, rows]) => ({ values, list: Array(rows).fill(values) }));
  const coded = fc
    .tuple(fc.array(cell, { minLength: 1, maxLength: 20 }), fc.array(fc.nat(), { maxLength: 70, size: 'max' }))
    .map(([cells, picks]) => {
      const codes = Int32Array.from(picks, (pick) => pick % cells.length);
      return { values: { cells, codes }, list: Array.from(codes, (code) => cells[code]) };
    });
  const runs = fc.array(fc.tuple(CELLS[type], fc.nat(20)), { maxLength: 8 }).map((pairs) => {
    const starts = new Int32Array(pairs.length + 1);
    for (const [k, [, rows]] of pairs.entries()) starts[k + 1] = starts[k] + rows;
    const list = pairs.flatMap(([value, rows]) => Array(rows).fill(value));
    return { values: { cells: pairs.map(([value]) => value), starts }, list };
  });
  const Typed = { int: Int32Array, double: Float64Array }[type];
  const typed = fc
    .array(CELLS[type], { maxLength: 90, size: 'max' })
    .map((list) => ({ values: Typed?.from([0, ...list]).subarray(1), list }));
  return fc
    .oneof(lone, runs, coded, ...(Typed ? [typed, typed] : []))
    .map((made) => ({ ...made, rows: made.list.length }));
}

test.each(Object.keys(CELLS))('two other readers get back any %s column, with true statistics', async (type) => {
  const folder = folderWith();
  let files = 0;
  const cases = fc.boolean().chain((nullable) => fc.tuple(fc.constant(nullable), fc.array(batch(type, nullable))));
  const property = fc.asyncProperty(cases, async ([nullable, batches]) => {
    const bytes = await written({ type, nullable }, batches);
    const expected = batches.flatMap(({ list }) => list.map((cell) => ({ x: asRead(type, cell) })));
    // DuckDB keeps what it has read from a path.
    const path = join(folder, `${files++}.parquet`);
    writeFileSync(path, bytes);
    expect(await sql(`FROM '${path}'`)).toEqual(expected);
    expect(await parquetReadObjects({ file: bytes.buffer })).toEqual(expected);

    const rest = expected.map(({ x }) => x);
    for (const group of parquetMetadata(bytes.buffer).row_groups) {
      const cells = rest.splice(0, Number(group.num_rows));
      const { min_value, max_value, null_count } = group.columns[0].meta_data.statistics;
      const present = cells.filter((cell) => cell !== null);
      expect(Number(null_count)).toBe(cells.length - present.length);
      const ordered = (a, b) => (type === 'string' ? Buffer.compare(Buffer.from(a), Buffer.from(b)) <= 0 : a <= b);
      expect(present.filter((cell) => !ordered(min_value, cell) || !ordered(cell, max_value))).toEqual([]);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test.each([129, 256, 257, 1003, 4099, 70_000])('a dictionary of %i names is read back', async (length) => {
  const cells = Array.from({ length }, (_, i) => `A${i}`);
  const values = { cells, codes: Int32Array.from(cells.keys()) };
  const folder = folderWith({ 't.parquet': await written({ type: 'string' }, [{ rows: cells.length, values }]) });
  expect((await sql(`FROM '${folder}/t.parquet'`)).map(({ x }) => x).join()).toBe(cells.join());
});

test.each([
  [null, /null/],
  [Number.NaN, /NaN/],
  [Float64Array.of(1, Number.NaN), /NaN/],
  [Float64Array.of(1), /1 values for 2 rows/],
])('a column refuses %s', async (values, message) => {
  await expect(written({ type: 'double' }, [{ rows: 2, values }])).rejects.toThrow(message);
});

test('docs/tables.md describes every column as the schema does', () => {
  const page = readFileSync('docs/tables.md', 'utf8');
  for (const { name, columns } of TABLES) {
    const section = page.split(`## ${name}\n`)[1].split('\n#')[0];
    expect(section.split('\n').filter((line) => line.startsWith('| `'))).toEqual(
      Object.entries(columns).map(
        ([key, { type, nullable, unit = '', description }]) =>
          `| \`${key}\` | ${type}${nullable ? ' or null' : ''} | ${unit} | ${description} |`,
      ),
    );
  }
});
