/** The kernels, with a memory of their own. It grows and never shrinks, so each use keeps one for the life of the thread. */
import { FrontierError } from '../errors.ts';
import { KERNELS } from './kernels.built.js';
import type { Kernels } from './kernels.ts';

type Exports = Kernels & { readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number } };

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Exports };
};

const PAGE_BYTES = 65_536;
const MOST_BYTES = 2 ** 32 - PAGE_BYTES;

export const roundedUp = (count: number, step: number) => Math.ceil(count / step) * step;

let compiled: object | undefined;

export class Arena {
  readonly kernels: Exports;
  /** The whole memory. `reserve` may replace both. */
  doubles = new Float64Array();
  words = new Uint32Array();

  constructor() {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNELS), (byte) => byte.charCodeAt(0)));
    this.kernels = new WebAssembly.Instance(compiled).exports;
  }

  /** Makes room for this many doubles. The system gives a page only when it is first touched. */
  reserve(count: number): void {
    if (count <= this.doubles.length) return;
    if (8 * count > MOST_BYTES)
      throw new FrontierError(
        'The solver would need over 4 GB for one matrix. Use fewer assets, or a shorter estimate.window.',
      );
    const { memory } = this.kernels;
    memory.grow(Math.ceil((8 * count - memory.buffer.byteLength) / PAGE_BYTES));
    this.doubles = new Float64Array(memory.buffer);
    this.words = new Uint32Array(memory.buffer);
  }
}
