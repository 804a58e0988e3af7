/** What pandas notes in a Parquet file: which columns are its index, and which hold periods or local times. */
import type { FileMetaData } from 'hyparquet';
import { withoutMidnight } from '../layouts/intraday.ts';
import type { Cell } from '../source.ts';

/** An index of evenly spaced whole numbers, which has no column in the file. */
interface RangeIndex {
  readonly name: string | null;
  readonly start: number;
  readonly step: number;
}

interface ColumnNote {
  readonly field_name: string;
  readonly numpy_type?: string;
  readonly metadata?: { readonly timezone?: string } | null;
}

export interface PandasNotes {
  readonly indexColumns: readonly string[];
  /** Only those with a name, such as "year". The others number the rows. */
  readonly ranges: readonly RangeIndex[];
  readonly columns: ReadonlyMap<string, ColumnNote>;
}

export function pandasNotesOf({ key_value_metadata }: FileMetaData): PandasNotes {
  const json = key_value_metadata?.find(({ key }) => key === 'pandas')?.value ?? '{}';
  const notes = JSON.parse(json) as { index_columns?: (string | RangeIndex)[]; columns?: ColumnNote[] };
  const levels = notes.index_columns ?? [];
  return {
    indexColumns: levels.filter((level) => typeof level === 'string'),
    ranges: levels.filter((level) => typeof level !== 'string').filter(({ name }) => name),
    columns: new Map(notes.columns?.map((column) => [column.field_name, column])),
  };
}

const DAY = 86_400_000;
const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');
const WEEKDAYS = 'SUN MON TUE WED THU FRI SAT'.split(' ');
const MILLISECONDS: Record<string, number> = { D: DAY, H: 3_600_000, MIN: 60_000, T: 60_000, S: 1000 };

/** The last day of a period, which pandas counts from 1970. `anchor` is the month or weekday that ends it. */
function periodEnd(unit: string, anchor: string | undefined, ordinal: number): number {
  const endOfMonth = (month: number) => Date.UTC(1970, month + 1, 0);
  const lastMonth = MONTHS.indexOf(anchor ?? 'DEC');
  if (unit === 'Y' || unit === 'A') return endOfMonth(12 * ordinal + lastMonth);
  if (unit === 'Q') return endOfMonth(3 * ordinal + lastMonth - 9);
  if (unit === 'M') return endOfMonth(ordinal);
  if (unit === 'W') return (7 * ordinal + WEEKDAYS.indexOf(anchor ?? 'SUN') - 4) * DAY;
  // 1970 began on a Thursday, three business days into its week.
  if (unit === 'B') return (ordinal + 2 * Math.floor((ordinal + 3) / 5)) * DAY;
  return ordinal * MILLISECONDS[unit];
}

/** Turns the values of a column of a type such as "period[Q-DEC]" into dates. Undefined for any other type. */
export function periodReader(type = ''): ((value: unknown) => Cell) | undefined {
  const match = /^PERIOD\[(\d*)([YAQMWBDHTS]|MIN)E?(?:-([A-Z]{3}))?\]$/.exec(type.toUpperCase());
  if (!match) return undefined;
  const [, multiple, unit, anchor] = match;
  return (value) => {
    const end = new Date(periodEnd(unit, anchor, Number(value ?? Number.NaN) + Number(multiple || 1) - 1));
    return Number.isNaN(end.getTime()) ? '' : withoutMidnight(end.toISOString().slice(0, 19).replace('T', ' '));
  };
}
