/** What changes from one sparse vector to the next. */
import type { SparseVector } from './vectors.ts';

/** The entries of `after` that differ from `before`, with a 0 for each that has gone. */
export function changesBetween(before: SparseVector, after: SparseVector): SparseVector {
  const indices: number[] = [];
  const values: number[] = [];
  let i = 0;
  let j = 0;
  while (i < before.indices.length || j < after.indices.length) {
    const index = Math.min(before.indices[i] ?? Infinity, after.indices[j] ?? Infinity);
    const old = before.indices[i] === index ? before.values[i++] : 0;
    const value = after.indices[j] === index ? after.values[j++] : 0;
    if (value === old) continue;
    indices.push(index);
    values.push(value);
  }
  return { indices: new Int32Array(indices), values: new Float64Array(values) };
}
