/**
 * The weights of a line's corners. Along a batch the same assets move from one corner to the next, and the others stay still.
 * A block names each of them once, which for an index takes two fifths of the bytes of a row a corner.
 */
import { SparseList, type SparseRows, type SparseVector, sparseRow } from '../../linalg/vectors.ts';

export interface WeightTable {
  /** The weights of the assets that do not move. */
  readonly still: SparseVector;
  /** The assets that move, in ascending order. */
  readonly moving: Int32Array;
  /** A row for each asset that moves, with a column for each breakpoint of the batch. A weight here may be 0. */
  readonly values: Float64Array;
}

export interface WeightBlock extends WeightTable {
  /** The number of the block's first corner. */
  readonly first: number;
  /** The column of that corner, and of each that follows it. */
  readonly columns: number[];
}

export interface CornerWeights {
  /** A row a corner, indexed by asset. That of a corner in a block is empty. */
  readonly rows: SparseRows;
  readonly blocks: readonly WeightBlock[];
}

const mostHeld = ({ still, moving }: WeightTable) => still.indices.length + moving.length;

/** Undefined if the corner has a row of its own. */
function placeInBlock({ blocks }: CornerWeights, corner: number) {
  const block = blocks.findLast(({ first }) => first <= corner);
  const column = block?.columns[corner - block.first];
  return block && column !== undefined ? { block, column } : undefined;
}

/** A corner's weights, without those that are 0. */
export function weightsAt(weights: CornerWeights, corner: number): SparseVector {
  const place = placeInBlock(weights, corner);
  if (!place) return sparseRow(weights.rows, corner);
  const { block, column } = place;
  const out = { indices: new Int32Array(mostHeld(block)), values: new Float64Array(mostHeld(block)) };
  const end = writeColumn(block, column, out, 0);
  return { indices: out.indices.subarray(0, end), values: out.values.subarray(0, end) };
}

/** The weights of the corners at these indices. */
export function selectWeights(weights: CornerWeights, corners: Int32Array): CornerWeights {
  const rows = new SparseList();
  for (const corner of corners) rows.push(weightsAt(weights, corner));
  return { rows: rows.copyOfFirst(corners.length), blocks: [] };
}

/** A full row for each corner from `from` up to, but not including, `to`. */
export function toRows(weights: CornerWeights, from = 0, to = weights.rows.starts.length - 1): SparseRows {
  const { rows } = weights;
  const places = Array.from({ length: to - from }, (_, c) => placeInBlock(weights, from + c));
  const inRows = rows.starts[to] - rows.starts[from];
  const room = places.reduce((total, place) => total + (place ? mostHeld(place.block) : 0), inRows);
  const out = { indices: new Int32Array(room), values: new Float64Array(room) };
  const starts = new Int32Array(places.length + 1);
  for (const [c, place] of places.entries()) {
    starts[c + 1] = place
      ? writeColumn(place.block, place.column, out, starts[c])
      : writeRow(sparseRow(rows, from + c), out, starts[c]);
  }
  const end = starts[places.length];
  return { starts, indices: out.indices.subarray(0, end), values: out.values.subarray(0, end) };
}

/** How many doubles the weights take. */
function valuesOf({ rows, blocks }: CornerWeights): Float64Array[] {
  return [rows.values, ...blocks.flatMap(({ still, values }) => [still.values, values])];
}

/** False only if no corner is short of any asset. */
export function mayBeShort(weights: CornerWeights): boolean {
  for (const values of valuesOf(weights)) for (let i = 0; i < values.length; i++) if (values[i] < 0) return true;
  return false;
}

/** Writes to `out` from `start` on, and returns where it ended. */
function writeRow({ indices, values }: SparseVector, out: SparseVector, start: number): number {
  out.indices.set(indices, start);
  out.values.set(values, start);
  return start + values.length;
}

/** Writes the weights at one breakpoint of a table to `out` from `start` on, and returns where they ended. */
function writeColumn({ still, moving, values }: WeightTable, column: number, out: SparseVector, start: number): number {
  const stride = values.length / moving.length;
  const { indices: stillAssets, values: stillWeights } = still;
  const { indices: assets, values: weights } = out;
  let end = start;
  let nextStill = 0;
  for (let row = 0, at = column; row < moving.length; row++, at += stride) {
    const asset = moving[row];
    for (; nextStill < stillAssets.length && stillAssets[nextStill] < asset; nextStill++) {
      assets[end] = stillAssets[nextStill];
      weights[end++] = stillWeights[nextStill];
    }
    const weight = values[at];
    if (weight === 0) continue;
    assets[end] = asset;
    weights[end++] = weight;
  }
  return writeRow({ indices: stillAssets.subarray(nextStill), values: stillWeights.subarray(nextStill) }, out, end);
}
