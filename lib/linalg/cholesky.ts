/** R'R of a positive definite matrix, from which variables can be removed. */
import type { Kernels } from './kernels.ts';
import { padded, Workspace } from './workspace.ts';

/** A pivot counts as at least this share of its entry on the diagonal. Anything less is rounding. */
const LEAST_PIVOT = 1e-15;

const workspace = new Workspace();

/** Only one may be in use at a time. */
export class Cholesky {
  private readonly kernels: Kernels;
  private readonly size: number;
  private readonly stride: number;
  private readonly R: Float64Array;
  private readonly w: Float64Array;

  /** It reads the lower triangle in `rows`. */
  constructor(rows: readonly Float64Array[]) {
    const size = rows.length;
    const stride = padded(size) + 2;
    const { kernels } = workspace.open(padded(size * stride) + padded(size));
    const R = workspace.zeros(size * stride);
    const w = workspace.zeros(size);
    for (const [i, row] of rows.entries()) {
      for (let j = 0; j < i; j++) w[j] = row[j];
      kernels.solveTransposed(R.byteOffset, 8 * stride, i, w.byteOffset);
      const left = row[i] - kernels.dot(w.byteOffset, w.byteOffset, 8 * i);
      w[i] = Math.sqrt(Math.max(left, LEAST_PIVOT * row[i]));
      for (let j = 0; j <= i; j++) R[j * stride + i] = w[j];
    }
    this.kernels = kernels;
    this.size = size;
    this.stride = stride;
    this.R = R;
    this.w = w;
  }

  /** (R'R)⁻¹b */
  solve(b: Float64Array): Float64Array {
    const { kernels, R, w, stride, size } = this;
    w.set(b);
    kernels.solveTransposed(R.byteOffset, 8 * stride, size, w.byteOffset);
    kernels.solve(R.byteOffset, 8 * stride, size, w.byteOffset);
    return w.slice();
  }

  /** Makes a row and its column those of the identity. Givens rotations fold that row of R into the later ones. */
  remove(index: number): void {
    const { kernels, R, w, stride, size } = this;
    const row = R.subarray(index * stride, index * stride + size);
    const next = index + 1;
    w.fill(0).set(row.subarray(next));
    row.fill(0);
    for (let i = 0; i < index; i++) R[i * stride + index] = 0;
    row[index] = 1;
    kernels.update(R.byteOffset + 8 * next * (stride + 1), 8 * stride, size - next, w.byteOffset);
  }
}
