/** A history whose last values are carried far past their date. */
import type { Panel } from '../../read/history.ts';
import { daysBetween } from '../data/calendar.ts';
import { rowsUpTo } from '../data/gaps.ts';
import { median } from './median.ts';

/** The days for which a row is never called old: scores are revised every year, and indices every quarter. */
const FRESH_DAYS = { scores: 400, values: 400, weights: 100 };
/** Nor is it until this many rows are overdue. */
const OVERDUE_ROWS = 2;
/** Stands for the spacing of a history that has one row. */
const YEAR = 366;

export function outdated(history: Panel, date: string, what: keyof typeof FRESH_DAYS): string[] {
  const { name, dates = [] } = history;
  const rows = rowsUpTo(history, date);
  const last = dates[rows - 1];
  if (last === undefined) return [];
  const age = daysBetween(last, date);
  if (age <= FRESH_DAYS[what]) return [];
  const gaps = Float64Array.from(dates.slice(1), (next, row) => daysBetween(dates[row], next));
  if (age <= OVERDUE_ROWS * (gaps.length > 0 ? median(gaps) : YEAR)) return [];
  return [
    `${name}: its ${what} are old. The last row up to ${date} is of ${last}, ${age} days before, and is used as it stands. ` +
      'Add the later rows, or end the study earlier.',
  ];
}
