/**
 * A Parquet page's bytes, and their compression. Snappy is read by every engine and, unlike Node's zlib, gives the same bytes
 * on every machine, as twin aggregators must. It pays where weights rest at a bound or a holding from one corner to the next.
 */
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';

/** Smaller row groups come from small sweeps, whose time matters more than their bytes. */
export const COMPRESSED_FROM_ROWS = 30_000;
/** A page that keeps more than this share of its bytes is not worth its readers' time. */
const MOST_KEPT = 0.8;
/** A large page is tried on this much first. It is four times as far as Snappy looks back. */
const SAMPLE_BYTES = 2 ** 18;

export interface Page {
  readonly pieces: readonly Uint8Array[];
  /** Its length before any compression. */
  readonly plainBytes: number;
}

export const lengthOf = (pieces: readonly Uint8Array[]) => pieces.reduce((total, piece) => total + piece.length, 0);

export const pageOf = (pieces: readonly Uint8Array[]): Page => ({ pieces, plainBytes: lengthOf(pieces) });

export function compressed({ pieces, plainBytes }: Page): Page {
  const whole = pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
  return { pieces: [snappyCompress(whole)], plainBytes };
}

const pays = ({ pieces, plainBytes }: Page) => lengthOf(pieces) < MOST_KEPT * plainBytes;

export function compressedIfItPays(page: Page): Page | undefined {
  const large = page.pieces.find((piece) => piece.length > 4 * SAMPLE_BYTES);
  const sample = large?.subarray(large.length >> 1).subarray(0, SAMPLE_BYTES);
  if (sample && !pays(compressed(pageOf([sample])))) return undefined;
  const smaller = compressed(page);
  return pays(smaller) ? smaller : undefined;
}
