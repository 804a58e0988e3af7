/**
 * The null-space form's vectors, and the arithmetic on them. On a small problem an allocation costs as much as a corner, so they are
 * used again and again. Those of a middling length lie where the kernels can reach them.
 */
import { Arena, roundedUp } from '../../linalg/arena.ts';
import type { Kernels } from '../../linalg/kernels.ts';
import { addScaled, dot, rotate, vectorsOf } from '../../linalg/vectors.ts';

const FIRST_CAPACITY = 32;
/** Vectors are allocated this many at a time. */
const BLOCK = 24;
/** Shorter vectors gain nothing from a call to a kernel. Longer ones would fill too much of an arena, which never shrinks. */
const KERNEL_CAPACITIES = [64, 128, 256, 512];

/** Y with Z, R with T, and Q each have a vector for each free variable at most. A few more are for work. */
const mostVectors = (capacity: number) => 3 * capacity + 8;
/** Not a power of 2, at which the vectors' like entries would compete for a few lines of the cache. */
const strideOf = (capacity: number) => capacity + 8;
const roomBelow = (capacity: number) =>
  KERNEL_CAPACITIES.reduce((room, other) => (other < capacity ? room + mostVectors(other) * strideOf(other) : room), 0);

/** Every vector of the first capacity that there is. Each new pool takes them all back. */
const shortVectors: Float64Array[] = [];
let arena: Arena | undefined;

/** Only one may be in use at a time. Its arithmetic takes only its own vectors. */
export class VectorPool {
  capacity = FIRST_CAPACITY;

  private spare = shortVectors.slice();
  /** Set while the vectors lie in the arena. */
  private kernels: Kernels | undefined;
  private takenFromArena = 0;

  /** A vector of zeros. */
  take(): Float64Array {
    if (this.spare.length === 0) this.spare = this.kernels ? [this.nextInArena()] : this.newBlock();
    return (this.spare.pop() as Float64Array).fill(0);
  }

  give(...vectors: Float64Array[]): void {
    this.spare.push(...vectors);
  }

  /** Doubles the capacity, and replaces each vector in these lists by a longer copy. */
  grow(lists: readonly Float64Array[][]): void {
    this.capacity *= 2;
    this.spare = [];
    this.takenFromArena = 0;
    arena ??= new Arena(roomBelow(Infinity));
    this.kernels = KERNEL_CAPACITIES.includes(this.capacity) ? arena.kernels : undefined;
    for (const vectors of lists) {
      for (const [index, old] of vectors.entries()) {
        vectors[index] = this.take();
        vectors[index].set(old);
      }
    }
  }

  dot(a: Float64Array, b: Float64Array, length: number): number {
    return this.kernels ? this.kernels.longDot(a.byteOffset, b.byteOffset, 8 * length) : dot(a, b, length);
  }

  /** out += factor · v. It may change `out` past the length too. */
  addScaled(out: Float64Array, factor: number, v: Float64Array, length: number): void {
    if (this.kernels)
      this.kernels.addScaled(out.byteOffset, factor, v.byteOffset, 8 * roundedUp(length, 4), out.byteOffset);
    else addScaled(out, factor, v, length);
  }

  /** (u, v) = (c·u + s·v, c·v - s·u) */
  rotate(u: Float64Array, v: Float64Array, c: number, s: number, from: number, to: number): void {
    if (this.kernels) this.kernels.givens(u.byteOffset + 8 * from, v.byteOffset + 8 * from, c, s, 8 * (to - from));
    else rotate(u, v, c, s, from, to);
  }

  private newBlock(): Float64Array[] {
    const block = vectorsOf(BLOCK, this.capacity);
    if (this.capacity === FIRST_CAPACITY) shortVectors.push(...block);
    return block;
  }

  private nextInArena(): Float64Array {
    const { capacity } = this;
    if (this.takenFromArena === mostVectors(capacity))
      throw new Error('The null-space form has kept too many vectors.');
    const from = roomBelow(capacity) + strideOf(capacity) * this.takenFromArena++;
    return (arena as Arena).doubles.subarray(from, from + capacity);
  }
}
