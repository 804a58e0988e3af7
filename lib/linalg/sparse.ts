import type { Kernels } from './kernels.ts';
import type { SparseVector } from './vectors.ts';
import type { Workspace } from './workspace.ts';

/** Finds the entries of a workspace's vector that are not 0. */
export class Compressor {
  private readonly kernels: Kernels;
  private readonly indices: Int32Array;
  private readonly values: Float64Array;

  constructor(workspace: Workspace, length: number) {
    this.kernels = workspace.kernels;
    this.indices = workspace.integers(length);
    this.values = workspace.zeros(length);
  }

  /** The next call overwrites the result. */
  of(vector: Float64Array): SparseVector {
    const { indices, values } = this;
    const count = this.kernels.compress(vector.byteOffset, vector.length, indices.byteOffset, values.byteOffset);
    return { indices: indices.subarray(0, count), values: values.subarray(0, count) };
  }
}
