/** The circular block bootstrap (Politis and Romano, 1992). Rows are drawn in blocks, so that calm and stormy spells stay whole. */
import type { Returns } from './estimate.ts';

export interface Split {
  /** As many as the history has, oldest first. A row is listed as often as it was drawn. */
  readonly drawn: readonly number[];
  /** Those that were never drawn: about 37% of them. */
  readonly heldOut: readonly number[];
}

/** A variance needs two rows. */
const FEWEST_HELD_OUT = 2;
/** With this many rows and blocks, nearly every draw leaves enough rows out. */
export const FEWEST_ROWS = 12;
export const FEWEST_BLOCKS = 4;

/** The order of the best length for a variance, by Hall, Horowitz and Jing (1995). */
export const usualBlock = (rows: number): number => Math.round(Math.cbrt(rows));

/** `anyRow` picks one of the rows at random. */
export function drawBlocks(rows: number, block: number, anyRow: () => number): Split {
  for (;;) {
    const drawn: number[] = [];
    while (drawn.length < rows) {
      const first = anyRow();
      for (let step = 0; step < block && drawn.length < rows; step++) drawn.push((first + step) % rows);
    }
    const used = new Set(drawn);
    const heldOut = [...drawn.keys()].filter((row) => !used.has(row));
    if (heldOut.length >= FEWEST_HELD_OUT) return { drawn: drawn.sort((a, b) => a - b), heldOut };
  }
}

export function returnsAt({ assets, periods, values }: Returns, rows: readonly number[]): Returns {
  const chosen = new Float64Array(assets * rows.length);
  for (let asset = 0; asset < assets; asset++) {
    for (let t = 0; t < rows.length; t++) chosen[asset * rows.length + t] = values[asset * periods + rows[t]];
  }
  return { assets, periods: rows.length, values: chosen };
}
