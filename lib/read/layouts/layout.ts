/** Finds where a history's dates are, from the first rows of its file. */

import { quote } from '../../words.ts';
import { isMonotonic } from '../cells/dates.ts';
import { isDateHeader, isIndexHeader, statedColumn, wordOf } from '../cells/headers.ts';
import { isFraction, isMissing, isNumber, parseNumber } from '../cells/number.ts';
import { isClearDate, isDate, spellingOf } from '../cells/spelling.ts';
import { type Cell, filled, isBlank, lineError, type Row, type Sheet, setting, textOf } from '../source.ts';
import { headerIndex, notADate } from './body.ts';
import { digitDateColumn, isFilteredIndex, namedDateColumn } from './counters.ts';

export interface Layout {
  /** Whether the dates run across the last row of `above`, and not down columns. */
  readonly transposed: boolean;
  /** The titles and headers. */
  readonly above: readonly Row[];
  /** The first rows of data. */
  readonly sample: readonly Row[];
  /** The columns of dates. There are several where tables stand side by side. */
  readonly dates: readonly number[];
}

type IsValue = (cell: Cell | undefined) => boolean;

export function layoutOf(sheet: Sheet, isValue: IsValue): Layout {
  const { head, options } = sheet;
  const from = (start: number, dates: readonly number[], transposed = false): Layout => {
    const [above, sample] = [head.slice(0, start), head.slice(start)];
    if (sample.length === 0)
      throw lineError(sheet, head[start - 1], 'no data follows the header. Give a row for each date.');
    return { transposed, above, sample, dates };
  };
  const down = (dates: readonly number[], test: IsValue): Layout => {
    const [column] = dates;
    const start = head.findIndex(
      ({ cells }, i) =>
        test(cells[column]) &&
        (cells.some((cell, j) => j !== column && (isValue(cell) || (!isBlank(cell) && isMissing(cell)))) ||
          test(head[i + 1]?.cells[column])),
    );
    // A row of figures just above the data is a row whose date is broken, and no header.
    const broken = start < 0 ? (head[headerIndex(sheet) + 1] ?? head[0]) : head[start - 1];
    const figures = broken?.cells.filter((cell, j) => j !== column && !isBlank(cell)) ?? [];
    const belowHeader = head.slice(0, Math.max(0, start - 1)).some(({ cells }) => isDateHeader(cells[column]));
    if (start < 0 || figures.some(isFraction) || (belowHeader && figures.some(isNumber)))
      throw lineError(sheet, broken, notADate(broken.cells[column]));
    return from(start, dates);
  };

  // Most files start with their header, and counting the cells of a wide head takes time.
  const top = isDateHeader(head[0].cells[0]) && isClearDate(head[1].cells[0]) ? 0 : headerIndex(sheet);
  if (options.dateColumn === false) return from(top + 1, []);
  if (options.dateColumn) {
    const named = head.find(({ cells }) => cells.some((cell) => wordOf(cell) === wordOf(options.dateColumn || '')));
    return down([statedColumn(sheet, named ?? head[top], 'dateColumn') ?? 0], isDate);
  }
  const mayTranspose = (options.layout ?? 'transposed') === 'transposed';
  const across = (test: IsValue) =>
    mayTranspose ? head.findIndex((row, i) => runsAcross(row, head[i + 1], test)) : -1;
  const clear = clearDateColumns(head);
  const dated = across(isClearDate);
  if (dated >= 0 && (clear.length === 0 || dated === top)) return from(dated + 1, [], true);
  if (options.layout === 'transposed') return from((across(isDate) < 0 ? top : across(isDate)) + 1, [], true);
  if (clear.length > 0) return down(clear, isClearDate);

  const below = head.slice(top + 1);
  const header = head[top].cells;
  const inDigits = namedDateColumn(header, below[0]) ?? (across(isDate) === top ? undefined : digitDateColumn(below));
  if (inDigits !== undefined) return down([inDigits], isDate);
  if (isIndexHeader(header[0]) && countsRows(below, 0)) return from(top + 1, []);
  const named = header.findIndex(
    (cell, j) =>
      isDateHeader(cell) &&
      (j === 0 || isDate(below[0]?.cells[j])) &&
      (isDate(below[0]?.cells[j]) || !isFraction(below[0]?.cells[j])),
  );
  if (named >= 0) return down([named], isDate);
  if (across(isDate) === top) return from(top + 1, [], true);
  if (isFilteredIndex(header[0], below, 0)) return from(top + 1, []);
  if (isBlank(header[0]) && below.some(({ cells }) => !isBlank(cells[0]))) return down([0], isDate);

  const firsts = below.filter((row) => filled(row) > 1).map(({ cells }) => cells[0]);
  const rising =
    firsts.length > 1 && firsts[0] !== firsts.at(-1) && isMonotonic(firsts.map((cell) => parseNumber(cell)));
  if (!rising || firsts.some(isFraction) || !(firsts.every(isDate) || countsRows(below, 0))) return from(top + 1, []);
  if (['day', 'month'].includes(spellingOf(firsts[0])?.form ?? '')) return down([0], isDate);
  throw lineError(
    sheet,
    below[0],
    `the column ${quote(textOf(header[0]))} could hold dates, row numbers or an asset. ` +
      `Set ${setting(sheet, 'dateColumn')} to its name for dates or to false for an asset, or remove it.`,
  );
}

/** Whether a column only numbers the rows, upwards from 0 or 1. */
export function countsRows(rows: readonly Row[], column: number): boolean {
  const first = parseNumber(rows[0]?.cells[column] ?? '');
  const own = rows.filter((row) => filled(row) > 1);
  return (
    (first === 0 || first === 1) &&
    own.length > 0 &&
    own.every(({ cells }, i) => textOf(cells[column]) === `${first + i}`)
  );
}

/** Names, then dates to the end of the row, above a row that is not the same. */
function runsAcross({ cells }: Row, next: Row | undefined, test: IsValue): boolean {
  const end = cells.findLastIndex((cell) => !isBlank(cell));
  if (!next || end < 2 || !test(cells[end]) || !test(cells[end - 1]) || isDate(cells[0])) return false;
  return !isClearDate(next.cells[end]) && !isClearDate(next.cells[0]) && filled(next) > 0;
}

/** A wide file has thousands of columns, so a few rows nominate those that are then counted. */
function clearDateColumns(head: readonly Row[]): number[] {
  const probes = head.length < 8 ? head : [0.25, 0.5, 0.75, 0.99].map((share) => head[Math.floor(share * head.length)]);
  const nominated = new Set(probes.flatMap(({ cells }) => cells.flatMap((cell, j) => (isClearDate(cell) ? [j] : []))));
  // A column with a date in its title is still one of figures.
  return [...nominated]
    .filter((column) => {
      const cells = head.filter((row) => row.cells.length > 1).map((row) => row.cells[column]);
      return cells.filter(isClearDate).length > cells.filter(isNumber).length;
    })
    .sort((a, b) => a - b);
}
