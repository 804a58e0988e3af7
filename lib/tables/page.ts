/**
 * A Parquet page's bytes, and their compression. Snappy is read by every engine and, unlike Node's zlib, gives the same bytes
 * on every machine, as twin aggregators must. It pays where weights rest at a bound or a holding from one corner to the next.
 */
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';

/** Smaller row groups come from small sweeps, whose time matters more than their bytes. */
export const COMPRESSED_FROM_ROWS = 30_000;
/** A page that keeps more than this share of its bytes is not worth its readers' time. */
const MOST_KEPT = 0.8;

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

export function compressedIfItPays(page: Page): Page | undefined {
  const smaller = compressed(page);
  return lengthOf(smaller.pieces) < MOST_KEPT * page.plainBytes ? smaller : undefined;
}
