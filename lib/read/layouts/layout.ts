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

type CellTest = (cell: Cell | undefined) => boolean;

export function layoutOf(sheet: Sheet, isValue: CellTest): Layout {
  const { head, options } = sheet;
  // Most files start with their header, and counting the cells of a wide head takes time.
  const top = isDateHeader(head[0].cells[0]) && isClearDate(head[1].cells[0]) ? 0 : headerIndex(sheet);
  const { dateColumn } = options;
  if (dateColumn === false) return layoutFrom(sheet, top + 1, []);
  if (dateColumn) {
    const named = head.find(({ cells }) => cells.some((cell) => wordOf(cell) === wordOf(dateColumn)));
    const column = statedColumn(sheet, named ?? head[top], 'dateColumn') ?? 0;
    return datedDown(sheet, [column], isDate, isValue);
  }
  const clearColumns = clearDateColumns(head);
  const clearRow = rowOfDates(sheet, isClearDate);
  if (clearRow >= 0 && (clearColumns.length === 0 || clearRow === top)) return transposedFrom(sheet, clearRow + 1);
  if (options.layout === 'transposed') {
    const row = rowOfDates(sheet, isDate);
    return transposedFrom(sheet, (row < 0 ? top : row) + 1);
  }
  if (clearColumns.length > 0) return datedDown(sheet, clearColumns, isClearDate, isValue);
  return layoutWithoutClearDates(sheet, top, isValue);
}

/** Dates in digits, or none. `top` is the header's place in the head. */
function layoutWithoutClearDates(sheet: Sheet, top: number, isValue: CellTest): Layout {
  const { head } = sheet;
  const below = head.slice(top + 1);
  const header = head[top].cells;
  const isDatedAcross = rowOfDates(sheet, isDate) === top;
  const inDigits = namedDateColumn(header, below[0]) ?? (isDatedAcross ? undefined : digitDateColumn(below));
  if (inDigits !== undefined) return datedDown(sheet, [inDigits], isDate, isValue);
  if (isIndexHeader(header[0]) && countsRows(below, 0)) return layoutFrom(sheet, top + 1, []);
  const named = header.findIndex(
    (cell, j) =>
      isDateHeader(cell) &&
      (j === 0 || isDate(below[0]?.cells[j])) &&
      (isDate(below[0]?.cells[j]) || !isFraction(below[0]?.cells[j])),
  );
  if (named >= 0) return datedDown(sheet, [named], isDate, isValue);
  if (isDatedAcross) return transposedFrom(sheet, top + 1);
  if (isFilteredIndex(header[0], below, 0)) return layoutFrom(sheet, top + 1, []);
  if (isBlank(header[0]) && below.some(({ cells }) => !isBlank(cells[0])))
    return datedDown(sheet, [0], isDate, isValue);

  return layoutByFirstColumn(sheet, top, isValue);
}

/** The last resort: a first column of whole numbers that run one way may be dates. */
function layoutByFirstColumn(sheet: Sheet, top: number, isValue: CellTest): Layout {
  const below = sheet.head.slice(top + 1);
  const header = sheet.head[top].cells;
  const firsts = below.filter((row) => filled(row) > 1).map(({ cells }) => cells[0]);
  const rising =
    firsts.length > 1 && firsts[0] !== firsts.at(-1) && isMonotonic(firsts.map((cell) => parseNumber(cell)));
  if (!rising || firsts.some(isFraction) || !(firsts.every(isDate) || countsRows(below, 0)))
    return layoutFrom(sheet, top + 1, []);
  if (['day', 'month'].includes(spellingOf(firsts[0])?.form ?? '')) return datedDown(sheet, [0], isDate, isValue);
  throw lineError(
    sheet,
    below[0],
    `the column ${quote(textOf(header[0]))} could hold dates, row numbers or an asset. ` +
      `Set ${setting(sheet, 'dateColumn')} to its name for dates or to false for an asset, or remove it.`,
  );
}

/** `start` is the place in the head of the first row of data. */
function layoutFrom(sheet: Sheet, start: number, dates: readonly number[], transposed = false): Layout {
  const { head } = sheet;
  const sample = head.slice(start);
  if (sample.length === 0)
    throw lineError(sheet, head[start - 1], 'no data follows the header. Give a row for each date.');
  return { transposed, above: head.slice(0, start), sample, dates };
}

const transposedFrom = (sheet: Sheet, start: number) => layoutFrom(sheet, start, [], true);

/** The data starts at the first date that has a figure beside it, or another date below it. */
function datedDown(sheet: Sheet, dates: readonly number[], holdsDate: CellTest, isValue: CellTest): Layout {
  const { head } = sheet;
  const [column] = dates;
  const isFigure = (cell: Cell, j: number) => j !== column && (isValue(cell) || (!isBlank(cell) && isMissing(cell)));
  const start = head.findIndex(
    ({ cells }, i) => holdsDate(cells[column]) && (cells.some(isFigure) || holdsDate(head[i + 1]?.cells[column])),
  );
  // A row of figures just above the data is a row whose date is broken, and no header.
  const broken = start < 0 ? (head[headerIndex(sheet) + 1] ?? head[0]) : head[start - 1];
  const figures = broken?.cells.filter((cell, j) => j !== column && !isBlank(cell)) ?? [];
  const belowHeader = head.slice(0, Math.max(0, start - 1)).some(({ cells }) => isDateHeader(cells[column]));
  if (start < 0 || figures.some(isFraction) || (belowHeader && figures.some(isNumber)))
    throw lineError(sheet, broken, notADate(broken.cells[column]));
  return layoutFrom(sheet, start, dates);
}

/** The place in the head of the row that dates run across, or -1. */
function rowOfDates({ head, options }: Sheet, holdsDate: CellTest): number {
  if ((options.layout ?? 'transposed') !== 'transposed') return -1;
  return head.findIndex((row, i) => runsAcross(row, head[i + 1], holdsDate));
}

/** Whether a column only numbers the rows, upwards from 0 or 1. */
export function countsRows(rows: readonly Row[], column: number): boolean {
  const first = parseNumber(rows[0]?.cells[column] ?? '');
  const dataRows = rows.filter((row) => filled(row) > 1);
  return (
    (first === 0 || first === 1) &&
    dataRows.length > 0 &&
    dataRows.every(({ cells }, i) => textOf(cells[column]) === `${first + i}`)
  );
}

/** Names, then dates to the end of the row, above a row that is not the same. */
function runsAcross({ cells }: Row, next: Row | undefined, test: CellTest): boolean {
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
