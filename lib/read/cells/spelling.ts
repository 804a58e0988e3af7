/** The ways in which a date is written. A time or a zone after it never changes its day. */
import { type Cell, textOf } from '../source.ts';

/** A day of 0 is the month's last. A year below 100 still needs its century. */
export type Triple = readonly [year: number, month: number, day: number];

export interface Spelling {
  /** `open`: three numbers whose order the cell does not show. */
  readonly form: 'day' | 'open' | 'month' | 'year' | 'serial';
  readonly parts: Triple;
  /** It is only digits, so it could as well be a figure or a name. */
  readonly weak: boolean;
}

const MONTHS = [
  /^(jan|jän|ene|gen)/,
  /^f[eé][bv]/,
  /^(m[aä]r|mrz|maa|mrt)/,
  /^a[pvb]r/,
  /^(ma[yig]|mei)/,
  /^(jui?n|giu)/,
  /^(jui?l|lug)/,
  /^(aug|ao[uû]|ago)/,
  /^se[pt]/,
  /^o[cktu]t/,
  /^nov/,
  /^d[eéi][cz]/,
];
const TIME =
  /(?<=\d)(t|:|,? +(at )?)\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([ap]\.?m\.?)? ?[a-z]{0,5} ?([+-]\d{1,2}(:?\d\d)?)?( ?[a-z]{1,5}| ?[([].*)?$/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/;
/** pandas writes a week as its first day and its last. */
const WEEK_START = /^\d{4}-\d\d-\d\d\/(?=\d{4}-\d\d-\d\d$)/;
const DAY = 86_400_000;
/** Spreadsheets count days from here. */
const SERIAL_ZERO = Date.UTC(1899, 11, 30);
const LONGEST = 80;

const isYear = (year: number) => year >= 1800 && year <= 2199;

function fromTime(time: number): Triple {
  const date = new Date(time);
  return [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
}

function ofDigits(text: string, weak: boolean): Spelling | undefined {
  const digits = text.split('.')[0];
  const year = Number(digits.slice(0, 4));
  const month = Number(digits.slice(4, 6));
  const day = Number(digits.slice(6, 8));
  const as = (form: Spelling['form'], parts: Triple) => ({ form, parts, weak });
  if (digits.length === 5) return as('serial', fromTime(SERIAL_ZERO + Number(digits) * DAY));
  if (Number(text) !== Number(digits)) return undefined;
  if ([9, 10, 13].includes(digits.length))
    return as('serial', fromTime(Number(digits) * (digits.length < 13 ? 1000 : 1)));
  if (!isYear(year) || month > 12 || day > 31) return undefined;
  if (digits.length === 4) return as('year', [year, 12, 0]);
  if (digits.length === 6) return as('month', [year, month, 0]);
  return [8, 14].includes(digits.length) && day > 0 ? as('day', [year, month, day]) : undefined;
}

/** Undefined for what has no shape of a date. Whether the day exists is left to the caller. */
export function spellingOf(cell: Cell | undefined): Spelling | undefined {
  const given = textOf(cell).toLowerCase();
  if (/^\d+(\.\d+)?$/.test(given)) return ofDigits(given, true);
  if (given.length > LONGEST || !/\d/.test(given)) return undefined;
  const text = given
    .replace(/\s+/g, ' ')
    .replace(/^(?:'|x|[fc]?y ?)(?=\d)|(?<=^\d{8})t\d{4,6}z?$/g, '')
    .replace(WEEK_START, '')
    .replace(TIME, '')
    .replace(WEEKDAY, '')
    .replace(/(?<=\d)(st|nd|rd|th|er)\b| (of|de)(?= )|[日일]|\.$/g, '');
  if (/^\d+$/.test(text)) return ofDigits(text, false);
  const quarter = /^(?<year>\d{4})[- ]?q(?<n>[1-4])$/.exec(text) ?? /^q(?<n>[1-4])[- /]?(?<year>\d{4})$/.exec(text);
  if (quarter) return clear('month', Number(quarter.groups?.year), 3 * Number(quarter.groups?.n), 0);

  const words = text.replace(/^(\d{4})m(?=\d)/, '$1-').replace(/[年月년월]/g, '-');
  if (!/^[\p{L}\d][-\p{L}\d/., ']*$/u.test(words)) return undefined;
  const tokens = words.match(/\d+|\p{L}+/gu) ?? [];
  const numbers = tokens.filter((token) => /^\d/.test(token));
  if (tokens.length === numbers.length) return ofNumbers(words, numbers);
  if (tokens.length !== numbers.length + 1 || numbers.length === 0) return undefined;
  const name = tokens.find((token) => !numbers.includes(token)) ?? '';
  return ofNamedMonth(words, name, numbers);
}

const clear = (form: Spelling['form'], ...parts: Triple): Spelling => ({ form, parts, weak: false });

/** A letter a number: Y for four digits, and s for one or two. */
function patternOf(numbers: readonly string[]): string {
  const letters = numbers.map(({ length }) => {
    if (length <= 2) return 's';
    return length === 4 ? 'Y' : '?';
  });
  return letters.join('');
}

/** Such as 2020-01-31, 31/01/20 or 01/2020. */
function ofNumbers(words: string, numbers: readonly string[]): Spelling | undefined {
  const [first, second, third] = numbers.map(Number);
  const pattern = patternOf(numbers);
  if (pattern === 'Yss') return third > 0 ? clear('day', first, second, third) : undefined;
  if (pattern === 'ssY' || pattern === 'sss') return clear('open', first, second, third);
  if (!/^\d+[-/]\d+-?$/.test(words)) return undefined;
  if (pattern === 'Ys') return clear('month', first, second, 0);
  return pattern === 'sY' ? clear('month', second, first, 0) : undefined;
}

/** Such as 31 Jan 2020 or Jan-20. */
function ofNamedMonth(words: string, name: string, numbers: readonly string[]): Spelling | undefined {
  const [first, second] = numbers.map(Number);
  const pattern = patternOf(numbers);
  const month = MONTHS.findIndex((spelling) => spelling.test(name)) + 1;
  if (month === 0 || (first === 0 && second >= 0)) return undefined;
  if (pattern === 'Y' || (pattern === 's' && /^\p{L}+[- ']+\d\d$/u.test(words))) return clear('month', first, month, 0);
  if (pattern === 'Ys') return clear('day', first, month, second);
  return pattern === 'sY' || pattern === 'ss' ? clear('day', second, month, first) : undefined;
}

export const isDate = (cell: Cell | undefined) => spellingOf(cell) !== undefined;

export const isClearDate = (cell: Cell | undefined) =>
  typeof cell === 'string' && !/^-?\d*\.?\d*$/.test(cell) && spellingOf(cell)?.weak === false;
