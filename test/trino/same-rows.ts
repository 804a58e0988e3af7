/** Holds Trino's answer to a query against that of `frontier query`, which is DuckDB's. */
import { expect } from 'vitest';
import { queryBatches } from '../../lib/runtime/local/query.ts';

/** For a sum, which two engines add up in different orders. It is relative, for numbers above 1. */
export const ROUNDING = 1e-12;

export async function queryDuckDb(sql, out) {
  const batches = await Array.fromAsync(queryBatches(sql, { out }));
  return { names: batches[0].columns, rows: batches.flatMap(({ rows }) => rows) };
}

/** DuckDB leaves off the zeros that end a time. */
const withoutZeros = (time) => time?.replace(/\.?0*$/, '') ?? null;

function compareCells(a, b) {
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? -1 : 1;
  return a < b ? -1 : 1;
}

/** Doubles are compared last, so that rounding does not decide the order. */
function sorted(rows, columns) {
  const isDouble = (j) => Number(columns[j].type === 'double');
  const order = [...columns.keys()].sort((j, k) => isDouble(j) - isDouble(k));
  return rows.toSorted((a, b) => {
    const j = order.find((j) => a[j] !== b[j]);
    return j === undefined ? 0 : compareCells(a[j], b[j]);
  });
}

/** The same columns and the same rows, in any order, and at least one row. */
export function expectSameRows({ columns, rows }, expected, tolerance = 0) {
  expect(columns.map(({ name }) => name)).toEqual(expected.names);
  expect(expected.rows.length).toBeGreaterThan(0);
  expect(rows.length).toBe(expected.rows.length);

  const isTime = columns.map(({ type }) => type.startsWith('timestamp'));
  const asDuckDb = rows.map((row) => row.map((cell, j) => (isTime[j] ? withoutZeros(cell) : cell)));
  const [found, wanted] = [asDuckDb, expected.rows].map((rows) => sorted(rows, columns));
  const isClose = (a, b) =>
    typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= tolerance * Math.max(1, Math.abs(b));
  const isSame = (a, b) => a === b || isClose(a, b);
  const first = found.findIndex((row, i) => !row.every((cell, j) => isSame(cell, wanted[i][j])));
  if (first >= 0) expect(found[first], `row ${first}`).toEqual(wanted[first]);
}
