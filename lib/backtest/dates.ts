/** Rebalancing dates. All dates are YYYY-MM-DD, and lists of them are in order. */

export const INTERVALS = ['day', 'week', 'month', 'quarter', 'half-year', 'year'] as const;
export type Interval = (typeof INTERVALS)[number];

const WEEK = 7 * 86_400_000;
const A_MONDAY = Date.parse('1970-01-05');

const PERIOD_OF: Record<Interval, (date: string) => string | number> = {
  day: (date) => date,
  week: (date) => Math.floor((Date.parse(date) - A_MONDAY) / WEEK),
  month: (date) => date.slice(0, 7),
  quarter: (date) => `${date.slice(0, 4)} ${Math.ceil(Number(date.slice(5, 7)) / 3)}`,
  'half-year': (date) => `${date.slice(0, 4)} ${Math.ceil(Number(date.slice(5, 7)) / 6)}`,
  year: (date) => date.slice(0, 4),
};

/** The last of these dates in each period, so the very last is always one. */
export function periodEnds(dates: readonly string[], every: Interval): string[] {
  const periods = dates.map(PERIOD_OF[every]);
  return dates.filter((_, t) => periods[t] !== periods[t + 1]);
}

/** The first of these dates, every so many after it, and the very last. Dates that are added move none but the last. */
export function everyRows(dates: readonly string[], rows: number): string[] {
  return dates.filter((_, t) => t % rows === 0 || t === dates.length - 1);
}

/** Whether a date is of a later period than the one before it. */
export const beginsPeriod = (date: string, before: string, every: Interval): boolean =>
  PERIOD_OF[every](date) !== PERIOD_OF[every](before);

/** How many of the dates are no later than `last`. */
export function countUpTo(dates: readonly string[], last: string): number {
  let low = 0;
  let high = dates.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (dates[middle] <= last) low = middle + 1;
    else high = middle;
  }
  return low;
}
