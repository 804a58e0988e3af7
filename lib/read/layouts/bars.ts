/** Tells the open, high, low and close of one stock by their figures, where their names are in no known language. */

import { listed, quote } from '../../words.ts';
import { type Sheet, setting } from '../source.ts';
import type { Block } from './panel.ts';

/** No vendor gives one stock more fields. */
const MOST_FIELDS = 16;
const FEWEST_ROWS = 10;
/** Enough to rule out chance. */
const MOST_ROWS = 250;

type Series = readonly number[];

const neverAbove = (lower: Series, upper: Series) => lower.every((value, t) => !(value > upper[t]));
const crosses = (a: Series, b: Series) => !neverAbove(a, b) && !neverAbove(b, a);

/** A high and a low that move by more than the room between them, around two series that keep crossing. */
function barIn(series: readonly Series[]): Series[] | undefined {
  for (const high of series) {
    for (const low of series) {
      if (low === high || !neverAbove(low, high)) continue;
      const inside = series.filter(
        (one) => one !== low && one !== high && neverAbove(low, one) && neverAbove(one, high),
      );
      if (!inside.some((one) => crosses(one, inside[0]))) continue;
      if (Math.max(...low.filter(Number.isFinite)) > Math.min(...high.filter(Number.isFinite)))
        return [high, low, ...inside];
    }
  }
  return undefined;
}

export function warnOfBars(sheet: Sheet, { assets, rows, values }: Block): void {
  if (sheet.options.layout === 'wide' || assets.length > MOST_FIELDS) return;
  const length = Math.min(rows, MOST_ROWS);
  const series = assets.map((_, i) => Array.from(values.subarray(i * rows, i * rows + length)));
  const bar = barIn(series.filter((one) => one.filter(Number.isFinite).length >= Math.max(FEWEST_ROWS, length / 2)));
  if (!bar) return;
  const names = assets.filter((_, i) => bar.includes(series[i])).map(quote);
  sheet.warnings.add(
    `${sheet.name}: ${listed(names)} were read as assets, but they move like the open, high, low and close of one. ` +
      `Set ${setting(sheet, 'column')} to the column of its prices or, if each is an asset, ${setting(sheet, 'layout')}: wide.`,
  );
}
