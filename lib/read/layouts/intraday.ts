/** Tells rows within a day, which a history cannot have, from rows that are duplicates. */

import { quote } from '../../words.ts';
import { spellingOf } from '../cells/spelling.ts';
import { type Cell, lineError, type Sheet, textOf } from '../source.ts';
import type { Layout } from './layout.ts';

const CLOCK = /^\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([ap]\.?m\.?)?$/i;
/** A time after a date: 09:30, or the 0930 of 20250102T0930 and 20250102093000. */
const TIME_AFTER_DATE = /\d:\d\d|^\d{8}(t\d{4}|\d{6})/i;

/** The cell for a local time that a workbook or Parquet file holds, given as YYYY-MM-DD hh:mm:ss. */
export const withoutMidnight = (stamp: string): string => stamp.replace(' 00:00:00', '');

const isClock = (cell: Cell | undefined) => CLOCK.test(textOf(cell));

function isSameDay(a: Cell, b: Cell): boolean {
  const first = spellingOf(a);
  return first !== undefined && `${first.parts}` === `${spellingOf(b)?.parts}`;
}

/** What to tell the user, if the cells are two times of one day. `serials`: whether plain numbers may be the dates. */
export function intradayFault(a: Cell, b: Cell, serials = true): string | undefined {
  const texts = [textOf(a), textOf(b)];
  if (texts[0] === texts[1]) return undefined;
  const hasTime = texts.some((text) => TIME_AFTER_DATE.test(text)) || (serials && spellingOf(a)?.form === 'serial');
  if (!(hasTime && isSameDay(a, b)) && !texts.every(isClock)) return undefined;
  return (
    `${quote(texts[0])} and ${quote(texts[1])} are times of one day, but rows within a day are not supported. ` +
    "Keep each day's last price, or compound its returns. To keep every row, give a column an asset and no dates, " +
    'and set estimate.periodsPerYear.'
  );
}

/** The same, for any column of two lines. */
export function intradayFaultOfLines(sheet: Sheet, earlierLine: number, laterLine: number): string | undefined {
  let before: readonly Cell[] = [];
  for (const { line, cells } of sheet.rows()) {
    if (line === earlierLine) before = cells;
    if (line !== laterLine) continue;
    // Beside a date that is written out, a number such as 45000.5 is a price.
    const serials = !cells.some((cell) => spellingOf(cell)?.weak === false);
    return cells.map((cell, column) => intradayFault(before[column] ?? '', cell, serials)).find(Boolean);
  }
  return undefined;
}

/** A column of times beside the dates would otherwise be taken for the assets' names, or for an asset. */
export function checkColumnOfTimes(sheet: Sheet, { sample, dates }: Layout, assetColumn: number | undefined): void {
  if (dates.length === 0) return;
  for (const [i, row] of sample.slice(1).entries()) {
    const before = sample[i].cells;
    const column = assetColumn ?? row.cells.findIndex(isClock);
    if (!isClock(row.cells[column]) || row.cells[dates[0]] !== before[dates[0]]) continue;
    const fault = intradayFault(before[column] ?? '', row.cells[column]);
    if (fault) throw lineError(sheet, row, fault);
  }
}
