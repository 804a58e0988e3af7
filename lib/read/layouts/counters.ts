/** Columns of whole numbers that are no assets: row numbers, dates in digits, and parts of dates. */

import { quote } from '../../words.ts';
import { isDateHeader, isIndexHeader, wordOf } from '../cells/headers.ts';
import { type Spelling, spellingOf } from '../cells/spelling.ts';
import type { Meaning } from '../cells/values.ts';
import { type Cell, isBlank, lineError, type Row, type Sheet, setting, textOf } from '../source.ts';

/** The first rows of a table's data, and which of its columns hold dates. */
interface DatedSample {
  readonly sample: readonly Row[];
  readonly dates: readonly number[];
}

/** No market moves one way, in whole numbers, for so many rows by chance. */
const LONG_RUN = 20;
/** From the most exact. */
const FORMS: Spelling['form'][] = ['day', 'serial', 'month', 'year'];
const CALENDAR =
  /^(yr|quarter|qtr|week|weekday|dayofweek|dayofyear|dow|hour|minute|yyyy(mm)?(dd)?|年|月|日|季度|星期)$/;

/** What pandas, R and spreadsheets call a column that had no name. */
export const isUnnamed = (cell: Cell | undefined) =>
  /^(|Unnamed: \d+(\.\d+)?|level_\d|__index_level_\d+__|__null_dask_index__|\.\.\.1|#|序号)$/.test(textOf(cell));

const isWhole = (cell: Cell | undefined) =>
  typeof cell === 'number' ? Number.isInteger(cell) : /^\s*\d+(\.0)?\s*$/.test(cell ?? '');

/** Without the notes below a table. */
const dataRows = (rows: readonly Row[]) => rows.filter(({ cells }) => cells.some((cell, j) => j > 0 && !isBlank(cell)));

/** Undefined unless the column has only whole numbers. */
function wholeNumbers(rows: readonly Row[], column: number): number[] | undefined {
  if (rows.length === 0 || !rows.every(({ cells }) => isWhole(cells[column]))) return undefined;
  return rows.map(({ cells }) => Number(cells[column]));
}

const stepsOf = (numbers: readonly number[]) => numbers.slice(1).map((number, i) => number - numbers[i]);
const rises = (numbers: readonly number[]) => stepsOf(numbers).every((step) => step > 0);
const runsOneWay = (numbers: readonly number[]) => rises(numbers) || rises(numbers.toReversed());
const countsUp = (numbers: readonly number[]) => numbers[0] <= 1 && stepsOf(numbers).every((step) => step === 1);

/** YYYYMMDD or YYYYMM, and not the same throughout. A price of six digits can look like a month, but not for long. */
function spellsDates(numbers: readonly number[]): boolean {
  const isDay = (number: number) => spellingOf(number)?.form === 'day';
  const isMonth = (number: number) => spellingOf(number)?.form === 'month' && number % 100 > 0;
  const distinct = new Set(numbers).size;
  return (distinct > 1 && numbers.every(isDay)) || (distinct > 2 && numbers.every(isMonth));
}

/** The column with a date's name that holds the most exact dates, wherever it stands. */
export function namedDateColumn(header: readonly Cell[], first: Row | undefined): number | undefined {
  const named = [...header.keys()].filter((j) => isDateHeader(header[j]));
  const formOf = (j: number) => spellingOf(first?.cells[j])?.form;
  // DAY is a ticker too, and its price may have five digits before the point.
  const able = named.filter((j) => isWhole(first?.cells[j]));
  return FORMS.flatMap((form) => able.filter((j) => formOf(j) === form))[0];
}

/** The first column whose digits spell dates, whatever it is called. */
export function digitDateColumn(below: readonly Row[]): number | undefined {
  const rows = dataRows(below);
  return [...(rows[0]?.cells.keys() ?? [])].find((j) => spellsDates(wholeNumbers(rows, j) ?? []));
}

/** Whether an unnamed column is what is left of row numbers after some rows were taken out. */
export function isFilteredIndex(name: Cell | undefined, below: readonly Row[], column: number): boolean {
  const numbers = wholeNumbers(dataRows(below), column);
  return isUnnamed(name) && numbers !== undefined && rises(numbers) && !spellingOf(numbers[0]);
}

/** The columns of a wide table to leave out. Any doubt about a column, left out or not, is a warning. */
export function counterColumns(
  sheet: Sheet,
  meaning: Meaning,
  layout: DatedSample,
  header: Row | undefined,
): Set<number> {
  const rows = dataRows(layout.sample);
  const firstDate = layout.dates[0] ?? 1;
  const areAssets = sheet.options.layout === 'wide';
  const isMarket = meaning.kind === 'prices' || meaning.kind === 'returns';
  const stated = `${setting(sheet, 'layout')}: wide`;
  const counters = new Set<number>();
  for (const column of rows[0]?.cells.keys() ?? []) {
    const numbers = wholeNumbers(rows, column);
    if (!numbers || layout.dates.includes(column)) continue;
    const name = header?.cells[column];
    const label = quote(textOf(name) || `column ${column + 1}`);
    const leads = column < firstDate;
    if (isRowNumbers(name, numbers, leads, header !== undefined)) {
      counters.add(column);
      sheet.notes.add('row numbers left out');
      if (layout.dates.length === 0 && stepsOf(numbers).some((step) => step !== 1))
        sheet.warnings.add(
          `${sheet.name}: there are no dates, and the row numbers skip or go back. The rows were read as consecutive periods, oldest first. If they are not, add dates.`,
        );
    } else if (areAssets || (column === 0 && sheet.options.dateColumn === false)) {
      // The study says that it is an asset.
    } else if (isCalendarOrCount(name, numbers, leads && layout.dates.length > 0)) {
      checkIsSpare(sheet, layout, label, numbers);
      counters.add(column);
      sheet.warnings.add(
        `${sheet.name}: left out the column ${label}, which looks like dates or row numbers. If it is an asset, set ${stated}.`,
      );
    } else if (isMarket && numbers.length >= LONG_RUN && runsOneWay(numbers)) {
      sheet.warnings.add(
        `${sheet.name}: the column ${label} was read as an asset, but it runs one way in whole numbers, like dates or row numbers. ` +
          `If it holds the dates, set ${setting(sheet, 'dateColumn')} to its name. If it is an asset, set ${stated}. Otherwise remove it.`,
      );
    }
  }
  return counters;
}

/** A column that looks like dates may be left out only if the order of the rows is known without it. */
function checkIsSpare(sheet: Sheet, { sample, dates }: DatedSample, label: string, numbers: readonly number[]): void {
  if (dates.length === 0) {
    if (sheet.options.dateColumn === false || countsUp(numbers)) return;
    throw lineError(
      sheet,
      sample[0],
      `the column ${label} looks like dates, but was not read as such. Write them as YYYY-MM-DD or, ` +
        `if the rows are in order with the oldest first, set ${setting(sheet, 'dateColumn')} to false.`,
    );
  }
  const years = wholeNumbers(dataRows(sample), dates[0]) ?? [];
  const splitsAYear = years.some((year, i) => year === years[i - 1] && numbers[i] !== numbers[i - 1]);
  if (splitsAYear && spellingOf(years[0])?.form === 'year')
    throw lineError(
      sheet,
      sample[0],
      `the column ${label} holds a part of each date. Join the parts in one column, as YYYY-MM-DD or YYYY-MM.`,
    );
}

function isRowNumbers(name: Cell | undefined, numbers: readonly number[], leads: boolean, hasHeader: boolean): boolean {
  if (!hasHeader) return leads && numbers.length > 2 && countsUp(numbers);
  // A blank further right may be the second cell of a merged header.
  if (isBlank(name)) return leads;
  return isUnnamed(name) || (leads && isIndexHeader(name) && countsUp(numbers));
}

function isCalendarOrCount(name: Cell | undefined, numbers: readonly number[], beforeDates: boolean): boolean {
  if (isDateHeader(name) || CALENDAR.test(wordOf(name)) || spellsDates(numbers)) return true;
  if (isBlank(name) || numbers.length < 3) return false;
  if (isIndexHeader(name)) return beforeDates || countsUp(numbers);
  if (beforeDates && stepsOf(numbers).every((step) => Math.abs(step) === 1)) return true;
  return numbers.length >= LONG_RUN && countsUp(numbers);
}
