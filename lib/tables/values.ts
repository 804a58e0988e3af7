/** The forms in which a column's values are handed over. None needs an object or a string for each row. */
import type { Table } from './schema.ts';

/** Dates and timestamps are ISO 8601 strings. */
export type Cell = string | number | boolean | null;

/** Row i holds cells[codes[i]]. */
export interface Coded {
  readonly cells: readonly Cell[];
  readonly codes: Int32Array | Uint8Array;
}

/** The rows from starts[k] up to starts[k + 1] all hold cells[k]. */
export interface Runs {
  readonly cells: readonly Exclude<Cell, null>[];
  readonly starts: Int32Array;
}

/** A lone cell stands for every row of its batch. */
export type Values = Cell | Coded | Runs | Float64Array | Int32Array;

export interface Batch<T extends Table> {
  readonly rows: number;
  readonly columns: { readonly [name in keyof T['columns']]: Values };
}

/** One batch's share of one column. */
export interface Part {
  readonly rows: number;
  readonly values: Values;
}

export const flags = (codes: Uint8Array): Coded => ({ cells: [false, true], codes });

/** Any cells, one for each row. */
export const eachRow = (cells: readonly Cell[]): Coded => ({ cells, codes: Int32Array.from(cells.keys()) });

/** NaN stands for null. */
export const withNulls = (values: Float64Array): Values =>
  values.some(Number.isNaN) ? eachRow(Array.from(values, (value) => (Number.isNaN(value) ? null : value))) : values;

export interface Dictionary {
  /** The distinct cells that occur, without null. */
  readonly cells: Exclude<Cell, null>[];
  /** An index in `cells` for each row that is not null. */
  readonly indices: Int32Array;
  /** 0 for a null row, else 1. Undefined if no row is null. */
  readonly present?: Uint8Array;
}

const NULL = -1;
const UNSEEN = -2;

export function toDictionary(parts: readonly Part[], rows: number): Dictionary {
  const known = new Map<Exclude<Cell, null>, number>();
  let hasNull = false;
  const indexOf = (cell: Cell): number => {
    hasNull ||= cell === null;
    if (cell === null) return NULL;
    if (!known.has(cell)) known.set(cell, known.size);
    return known.get(cell) as number;
  };
  const indices = new Int32Array(rows);
  let row = 0;
  for (const { rows: count, values } of parts) {
    const partIndices = indices.subarray(row, row + count);
    row += count;
    if (count === 0) continue;
    if (values === null || typeof values !== 'object') partIndices.fill(indexOf(values));
    else if ('codes' in values) recode(values, indexOf, partIndices);
    else if ('starts' in values) expand(values, indexOf, partIndices);
    else for (let i = 0; i < count; i++) partIndices[i] = indexOf(values[i]);
  }
  const cells = [...known.keys()];
  if (!hasNull) return { cells, indices };
  const present = new Uint8Array(rows);
  if (cells.length === 0) return { cells, indices: indices.subarray(0, 0), present };
  for (let i = 0; i < rows; i++) present[i] = indices[i] === NULL ? 0 : 1;
  return { cells, indices: indices.filter((index) => index !== NULL), present };
}

function expand({ cells, starts }: Runs, indexOf: (cell: Cell) => number, out: Int32Array): void {
  for (const [k, cell] of cells.entries())
    if (starts[k + 1] > starts[k]) out.fill(indexOf(cell), starts[k], starts[k + 1]);
}

/** How many rows the values are for. */
export function rowsIn({ rows, values }: Part): number {
  if (values === null || typeof values !== 'object') return rows;
  if ('starts' in values) return values.starts[values.cells.length];
  return ('codes' in values ? values.codes : values).length;
}

function recode({ cells, codes }: Coded, indexOf: (cell: Cell) => number, out: Int32Array): void {
  const indices = new Int32Array(cells.length).fill(UNSEEN);
  for (let i = 0; i < out.length; i++) {
    const code = codes[i];
    if (indices[code] === UNSEEN) indices[code] = indexOf(cells[code]);
    out[i] = indices[code];
  }
}
