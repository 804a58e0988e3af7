/** The kernels, with a memory of their own. It grows and never shrinks, so each use keeps one for the life of the thread. */
import { FrontierError } from '../errors.ts';
import { KERNELS } from './kernels.built.js';
import type { Kernels } from './kernels.ts';

interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => Memory;
  Instance: new (module: object, imports: { env: { memory: Memory } }) => { exports: Kernels };
};

const PAGE_BYTES = 65_536;
const MOST_BYTES = 2 ** 32 - PAGE_BYTES;
/**
 * An arena starts with twice the room that is asked for, and within these limits to spare. Growing detaches a buffer, and once
 * any has been detached, V8 checks for that at every use of every typed array. That costs an index study a twentieth of its time.
 */
const SPARE_BYTES = { least: 2 ** 18, most: 2 ** 24 };

/** `step` is a power of 2. */
export const roundedUp = (count: number, step: number) => count + (-count & (step - 1));

let compiled: object | undefined;

function pagesFor(bytes: number): number {
  if (bytes <= MOST_BYTES) return Math.ceil(bytes / PAGE_BYTES);
  throw new FrontierError(
    'The solver would need over 4 GB for one matrix. Use fewer assets, or a shorter estimate.window.',
  );
}

export class Arena {
  readonly kernels: Kernels;
  /** The whole memory. `reserve` may replace both. */
  doubles: Float64Array;
  words: Uint32Array;

  private readonly memory: Memory;

  /** With room for this many doubles. The system gives a page only when it is first touched. */
  constructor(count: number) {
    const spare = Math.max(SPARE_BYTES.least, Math.min(8 * count, SPARE_BYTES.most));
    const pages = Math.min(pagesFor(8 * count) + pagesFor(spare), pagesFor(MOST_BYTES));
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNELS), (byte) => byte.charCodeAt(0)));
    this.memory = new WebAssembly.Memory({ initial: pages });
    this.kernels = new WebAssembly.Instance(compiled, { env: { memory: this.memory } }).exports;
    this.doubles = new Float64Array(this.memory.buffer);
    this.words = new Uint32Array(this.memory.buffer);
  }

  /** Makes room for this many doubles, and keeps those that it has. */
  reserve(count: number): void {
    if (count <= this.doubles.length) return;
    const { memory } = this;
    memory.grow(pagesFor(8 * count) - pagesFor(memory.buffer.byteLength));
    this.doubles = new Float64Array(memory.buffer);
    this.words = new Uint32Array(memory.buffer);
  }
}
