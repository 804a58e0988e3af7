/** The few dense and sparse vector kernels that the solver is built from. */

export interface SparseVector {
  /** The indices ascend. */
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

export function dot(a: Float64Array, b: Float64Array, length = a.length): number {
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 1 < length; i += 2) {
    even += a[i] * b[i];
    odd += a[i + 1] * b[i + 1];
  }
  return i < length ? even + odd + a[i] * b[i] : even + odd;
}

/** out += factor · v */
export function addScaled(out: Float64Array, factor: number, v: Float64Array, length = out.length): void {
  for (let i = 0; i < length; i++) out[i] += factor * v[i];
}

/** out = base + Σ factors[i] · vectors[i], over the length of `base`. Three a pass, since the stores are what costs. */
export function addAll(
  out: Float64Array,
  base: Float64Array,
  factors: readonly number[],
  vectors: readonly Float64Array[],
): void {
  const { length } = base;
  for (let i = 0; i === 0 || i < vectors.length; i += 3) {
    const from = i === 0 ? base : out;
    const a = vectors[i] ?? base;
    const b = vectors[i + 1] ?? base;
    const c = vectors[i + 2] ?? base;
    const p = factors[i] ?? 0;
    const q = factors[i + 1] ?? 0;
    const r = factors[i + 2] ?? 0;
    for (let j = 0; j < length; j++) out[j] = from[j] + p * a[j] + q * b[j] + r * c[j];
  }
}

/** (u, v) = (c·u + s·v, c·v - s·u) */
export function rotate(u: Float64Array, v: Float64Array, c: number, s: number, from: number, to: number): void {
  for (let i = from; i < to; i++) {
    const a = u[i];
    const b = v[i];
    u[i] = c * a + s * b;
    v[i] = c * b - s * a;
  }
}

/** Gram and Schmidt's method, twice over. Takes the basis out of v, and returns how much of each member it held. */
export function project(basis: readonly Float64Array[], v: Float64Array): Float64Array {
  const shares = new Float64Array(basis.length);
  for (let pass = 0; pass < 2; pass++) {
    for (let r = 0; r < basis.length; r++) {
      const share = dot(basis[r], v);
      addScaled(v, -share, basis[r]);
      shares[r] += share;
    }
  }
  return shares;
}

export function largestMagnitude(v: Float64Array, length = v.length): number {
  let largest = 0;
  for (let i = 0; i < length; i++) largest = Math.max(largest, Math.abs(v[i]));
  return largest;
}

export function sum(v: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < v.length; i++) total += v[i];
  return total;
}

export function extent(v: ArrayLike<number>): { min: number; max: number } {
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < v.length; i++) {
    min = Math.min(min, v[i]);
    max = Math.max(max, v[i]);
  }
  return { min, max };
}

export function sparseDot({ indices, values }: SparseVector, dense: Float64Array): number {
  let total = 0;
  for (let i = 0; i < indices.length; i++) total += values[i] * dense[indices[i]];
  return total;
}

/** out += factor · v */
export function addSparse(out: Float64Array, factor: number, { indices, values }: SparseVector): void {
  for (let i = 0; i < indices.length; i++) out[indices[i]] += factor * values[i];
}

/** Visits, in order, every index that either vector lists. */
export function mergeSparse(
  a: SparseVector,
  b: SparseVector,
  visit: (index: number, a: number, b: number) => void,
): void {
  for (let i = 0, j = 0; i < a.indices.length || j < b.indices.length; ) {
    const order = i === a.indices.length ? 1 : j === b.indices.length ? -1 : a.indices[i] - b.indices[j];
    visit(order <= 0 ? a.indices[i] : b.indices[j], order <= 0 ? a.values[i++] : 0, order >= 0 ? b.values[j++] : 0);
  }
}

export function toDense(v: SparseVector, length: number): Float64Array {
  const dense = new Float64Array(length);
  addSparse(dense, 1, v);
  return dense;
}

export function toSparse(dense: Float64Array): SparseVector {
  let count = 0;
  for (let i = 0; i < dense.length; i++) if (dense[i] !== 0) count++;
  const indices = new Int32Array(count);
  const values = new Float64Array(count);
  for (let i = 0, index = 0; index < count; i++) {
    if (dense[i] === 0) continue;
    indices[index] = i;
    values[index++] = dense[i];
  }
  return { indices, values };
}

/** Sparse vectors laid end to end. Vector i is entries starts[i] to starts[i + 1]. */
export interface SparseRows {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

export function sparseRow(rows: SparseRows, index: number): SparseVector {
  const from = rows.starts[index];
  const to = rows.starts[index + 1];
  return { indices: rows.indices.subarray(from, to), values: rows.values.subarray(from, to) };
}

/** `count` vectors of zeros, end to end in one block. */
export function vectorsOf(count: number, length: number): Float64Array[] {
  const block = new Float64Array(count * length);
  return Array.from({ length: count }, (_, index) => block.subarray(index * length, (index + 1) * length));
}

/** Builds `SparseRows` without an allocation for each vector. */
export class SparseList {
  private indices = new Int32Array(256);
  private values = new Float64Array(256);
  private length = 0;
  private readonly starts = [0];

  add(index: number, value: number): void {
    this.reserve(this.length + 1);
    this.indices[this.length] = index;
    this.values[this.length++] = value;
  }

  push({ indices, values }: SparseVector): void {
    this.reserve(this.length + indices.length);
    this.indices.set(indices, this.length);
    this.values.set(values, this.length);
    this.length += indices.length;
    this.close();
  }

  /** The number of vectors. */
  get count(): number {
    return this.starts.length - 1;
  }

  get entries(): number {
    return this.length;
  }

  /** Its first vectors, in memory of their own. */
  copyOfFirst(count: number): SparseRows {
    const starts = new Int32Array(this.starts.slice(0, count + 1));
    return { starts, indices: this.indices.slice(0, starts[count]), values: this.values.slice(0, starts[count]) };
  }

  /** Empties it, and keeps its memory. */
  clear(): void {
    this.length = 0;
    this.starts.length = 1;
  }

  private reserve(entries: number): void {
    if (entries <= this.indices.length) return;
    const { indices, values } = this;
    this.indices = new Int32Array(Math.max(entries, 2 * indices.length));
    this.values = new Float64Array(this.indices.length);
    this.indices.set(indices);
    this.values.set(values);
  }

  /** Ends the vector that `add` has been filling. */
  close(): void {
    this.starts.push(this.length);
  }

  finish(): SparseRows {
    return {
      starts: Int32Array.from(this.starts),
      indices: this.indices.subarray(0, this.length),
      values: this.values.subarray(0, this.length),
    };
  }
}
