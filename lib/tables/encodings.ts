/** A column's values in one of Parquet's encodings, with their least and greatest. Each form of `Values` takes the shortest way. */
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writeRleBitPackedHybrid } from 'hyparquet-writer/src/encoding.js';
import type { ColumnType } from './schema.ts';
import { type Cell, type Part, type Runs, toDictionary } from './values.ts';

const DAY_MILLISECONDS = 86_400_000;

/** A column of so many distinct cells, as of an index's assets, seldom has runs, and looking for them would be most of its time. */
const PACKED_FROM_BITS = 8;

type Stored = number | bigint | boolean | Uint8Array;

export interface Encoded {
  readonly dictionary?: Stored[];
  readonly data: Uint8Array[];
  /** 0 for a null row, else 1. Undefined if no row is null. */
  readonly present?: Uint8Array | undefined;
  readonly nulls: number;
  readonly min: Stored | undefined;
  readonly max: Stored | undefined;
}

export function encoded(type: ColumnType, parts: readonly Part[], rows: number): Encoded {
  return copied(type, parts) ?? inRuns(type, parts) ?? coded(type, parts, rows);
}

/** A typed array's memory is already Parquet's PLAIN encoding, on the little-endian machines that this runs on. */
function copied(type: ColumnType, parts: readonly Part[]): Encoded | undefined {
  const kind = type === 'double' ? Float64Array : type === 'int' ? Int32Array : undefined;
  const data: Uint8Array[] = [];
  let min = Infinity;
  let max = -Infinity;
  for (const { values } of parts) {
    if (!kind || !(values instanceof kind)) return undefined;
    const [least, most] = range(values);
    min = Math.min(min, least);
    max = Math.max(max, most);
    data.push(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
  }
  return { data, nulls: 0, min, max };
}

/** NaN if any value is. */
function range(values: Float64Array | Int32Array): [number, number] {
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value >= min && value <= max) continue;
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  return [min, max];
}

/** Lone cells and runs become Parquet's own runs, with no work for each row. */
function inRuns(type: ColumnType, parts: readonly Part[]): Encoded | undefined {
  if (type === 'boolean') return undefined;
  const known = new Map<Exclude<Cell, null>, number>();
  const runs: { index: number; rows: number }[] = [];
  for (const part of parts) {
    const given = runsOf(part);
    if (!given) return undefined;
    for (const [k, cell] of given.cells.entries()) {
      const rows = given.starts[k + 1] - given.starts[k];
      if (rows === 0) continue;
      const index = known.get(cell) ?? known.size;
      known.set(cell, index);
      const last = runs.at(-1);
      if (last?.index === index) last.rows += rows;
      else runs.push({ index, rows });
    }
  }
  const width = bitsFor(known.size);
  const data = written((bytes) => {
    bytes.appendUint8(width);
    for (const { index, rows } of runs) appendRun(bytes, index, rows, width);
  });
  return { ...dictionaryOf([...known.keys()], type), data: [data], nulls: 0 };
}

function runsOf({ rows, values }: Part): Runs | undefined {
  if (values === null) return undefined;
  if (typeof values !== 'object') return { cells: [values], starts: Int32Array.of(0, rows) };
  return 'starts' in values ? values : undefined;
}

/** Twice its length, and then its value in whole bytes. */
function appendRun(bytes: ByteWriter, value: number, rows: number, width: number): void {
  bytes.appendVarInt(2 * rows);
  for (let bit = 0; bit < width; bit += 8) bytes.appendUint8((value >> bit) & 0xff);
}

function coded(type: ColumnType, parts: readonly Part[], rows: number): Encoded {
  const { cells, indices, present } = toDictionary(parts, rows);
  const { dictionary, min, max } = dictionaryOf(cells, type);
  const facts = { present, nulls: rows - indices.length, min, max };
  if (cells.length === 0) return { ...facts, data: [] };
  if (type === 'boolean') return { ...facts, data: [bits(indices, cells.indexOf(true))] };
  const width = bitsFor(cells.length);
  const data =
    width >= PACKED_FROM_BITS
      ? bitPacked(indices, width)
      : [written((bytes) => writeRleBitPackedHybrid(bytes, indices, width))];
  return { ...facts, dictionary, data: [Uint8Array.of(width), ...data] };
}

/** One bit-packed run: its number of groups of eight, and then each index's bits, from the lowest. */
function bitPacked(indices: Int32Array, width: number): Uint8Array[] {
  const groups = Math.ceil(indices.length / 8);
  const words = new Int32Array(Math.ceil((groups * width) / 4));
  let word = 0;
  let used = 0;
  let next = 0;
  for (let i = 0; i < indices.length; i++) {
    word |= indices[i] << used;
    used += width;
    if (used < 32) continue;
    words[next++] = word;
    used -= 32;
    word = indices[i] >>> (width - used);
  }
  if (used > 0) words[next] = word;
  return [written((bytes) => bytes.appendVarInt(2 * groups + 1)), new Uint8Array(words.buffer, 0, groups * width)];
}

const bitsFor = (count: number) => Math.max(1, Math.ceil(Math.log2(count)));

function dictionaryOf(cells: readonly Exclude<Cell, null>[], type: ColumnType) {
  const dictionary = cells.map((cell) => stored(cell, type));
  if (cells.some(Number.isNaN)) return { dictionary, min: Number.NaN, max: Number.NaN };
  let min = dictionary.at(0);
  let max = min;
  for (const value of dictionary) {
    if (compare(value, min as Stored) < 0) min = value;
    if (compare(value, max as Stored) > 0) max = value;
  }
  return { dictionary, min, max };
}

function stored(cell: Exclude<Cell, null>, type: ColumnType): Stored {
  if (type === 'long') return BigInt(cell);
  if (typeof cell !== 'string') return cell;
  if (type === 'date') return Date.parse(cell) / DAY_MILLISECONDS;
  return type === 'timestamp' ? BigInt(Date.parse(cell)) : Buffer.from(cell);
}

function compare(a: Stored, b: Stored): number {
  if (a instanceof Uint8Array && b instanceof Uint8Array) return Buffer.compare(a, b);
  return Number(a) - Number(b);
}

/** Booleans have no dictionary encoding. */
function bits(indices: Int32Array, trueIndex: number): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(indices.length / 8));
  for (let i = 0; i < indices.length; i++) if (indices[i] === trueIndex) bytes[i >> 3] |= 1 << (i & 7);
  return bytes;
}

/** Which rows of a column that may hold null have a value. */
export function definitionLevels({ present }: Encoded, rows: number): Uint8Array {
  const runs = written((bytes) =>
    present ? writeRleBitPackedHybrid(bytes, present, 1) : appendRun(bytes, 1, rows, 1),
  );
  return written((bytes) => {
    bytes.appendUint32(runs.length);
    bytes.appendBytes(runs);
  });
}

export function written(write: (bytes: ByteWriter) => void): Uint8Array {
  const bytes = new ByteWriter();
  write(bytes);
  return bytes.getBytes();
}
