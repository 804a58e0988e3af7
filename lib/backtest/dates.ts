/** Rebalancing dates. All dates are YYYY-MM-DD, and lists of them are in order. */

export const INTERVALS = ['day', 'week', 'month', 'quarter', 'half-year', 'year'] as const;
export type Interval = (typeof INTERVALS)[number];
export type RowInterval = `${number} rows`;

export const countsRows = (every: Interval | RowInterval): every is RowInterval => every.endsWith(' rows');
export const rowsIn = (every: RowInterval): number => Number.parseInt(every, 10);

const DAY = 86_400_000;
const WEEK = 7 * DAY;
const MONTH = 30.4 * DAY;
/** The rows that show how a history's dates are spaced today. */
const RECENT_ROWS = 15;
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

/** When the next row is due, by the spacing of the last ones. It knows no holidays, and of rows that are months apart only the month. */
export function nextDateAfter(dates: readonly string[]): string {
  const times = dates.slice(-RECENT_ROWS).map((date) => Date.parse(date));
  const gaps = times.slice(1).map((time, t) => time - times[t]);
  const gap = gaps.sort((a, b) => a - b)[(gaps.length - 1) >> 1] ?? DAY;
  const last = times[times.length - 1];
  const next = new Date(last);
  if (gap >= 4 * WEEK) {
    next.setUTCMonth(next.getUTCMonth() + Math.round(gap / MONTH), 1);
  } else {
    const hasWeekends = times.some(isWeekend);
    next.setTime(last + gap);
    while (!hasWeekends && isWeekend(next.getTime())) next.setTime(next.getTime() + DAY);
  }
  return next.toISOString().slice(0, 10);
}

const isWeekend = (time: number) => new Date(time).getUTCDay() % 6 === 0;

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
