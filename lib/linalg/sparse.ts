/** The entries of a workspace's vector that are not 0. */
import { roundedUp } from './arena.ts';
import type { Kernels } from './kernels.ts';
import { placeAmong } from './order.ts';
import type { SparseVector } from './vectors.ts';
import type { Workspace } from './workspace.ts';

/** Finds them afresh in each vector. */
export class Compressor {
  protected readonly kernels: Kernels;
  protected readonly indices: Int32Array;
  protected readonly values: Float64Array;

  constructor(workspace: Workspace, length: number) {
    this.kernels = workspace.kernels;
    this.indices = workspace.integers(length);
    this.values = workspace.zeros(length);
  }

  /** The next call overwrites the result. */
  of(vector: Float64Array): SparseVector {
    return this.first(this.list(vector));
  }

  protected list(vector: Float64Array): number {
    return this.kernels.compress(vector.byteOffset, vector.length, this.indices.byteOffset, this.values.byteOffset);
  }

  protected first(count: number): SparseVector {
    return { indices: this.indices.subarray(0, count), values: this.values.subarray(0, count) };
  }
}

/** Follows them through vectors that each differ in a few from the one before, and must be told of those. */
export class Support extends Compressor {
  size = 0;

  reset(vector: Float64Array): void {
    this.size = this.list(vector);
  }

  /** Takes an index out if it is in, and else puts it in. */
  toggle(index: number): void {
    const { indices, size } = this;
    const place = placeAmong(indices, index, 0, size);
    if (place < size && indices[place] === index) {
      indices.copyWithin(place, place + 1, this.size--);
      return;
    }
    indices.copyWithin(place + 1, place, this.size++);
    indices[place] = index;
  }

  override of(vector: Float64Array): SparseVector {
    this.kernels.gather(
      vector.byteOffset,
      this.indices.byteOffset,
      8 * roundedUp(this.size, 4),
      this.values.byteOffset,
    );
    return this.first(this.size);
  }
}
