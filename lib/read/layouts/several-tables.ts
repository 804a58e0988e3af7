/** Finds where a file that failed to read as one table holds several, as Ken French's do. */
import { InputError } from '../../errors.ts';
import { isMissing, isNumber } from '../cells/number.ts';
import { isDate } from '../cells/spelling.ts';
import { lineError, type Row, type Sheet, setting } from '../source.ts';
import type { Layout } from './layout.ts';

interface Lines {
  /** Of the table's titles or header. */
  readonly first: number;
  /** Of its last dated row. */
  last: number;
}

/**
 * The error to give in place of `error`. Tables that continue each other, as appended exports do, are one history.
 * So the cut is above the first table that cannot be read with those before it.
 */
export function errorOfSeveralTables(
  sheet: Sheet,
  { dates, sample }: Layout,
  error: InputError,
  read: (part: Sheet) => unknown,
): InputError {
  if (dates.length === 0) return error;
  const tables = tablesIn(sheet, dates[0]).filter(({ last }) => last >= sample[0].line);
  if (tables.length < 2) return error;
  const faultIn = (first: number, last: number) => faultOf(() => read(partOf(sheet, first, last)));
  let sound = 0;
  let faulty = tables.length + 1;
  let fault = error;
  while (faulty - sound > 1) {
    const count = Math.floor((sound + faulty) / 2);
    const found = faultIn(1, tables[count - 1].last);
    if (found) faulty = count;
    else sound = count;
    fault = found ?? fault;
  }
  if (sound === 0 || sound === tables.length) return fault;
  const next = tables[sound];
  // A fault within one table, such as a bad cell, is not cured by leaving that table out.
  if (faultIn(next.first, next.last)?.message === fault.message) return fault;
  const lastLine = setting(sheet, 'lastLine');
  return lineError(
    sheet,
    { line: next.first },
    `another table starts here, which does not continue the one above. To read the one above, set ${lastLine}: ${tables[sound - 1].last}. ` +
      `To read this one, set ${setting(sheet, 'firstLine')}: ${next.first} and ${lastLine}: ${next.last}.\n` +
      'If they are parts of one history, give them the same columns and kind of date, and the same figures where they overlap.',
  );
}

function tablesIn(sheet: Sheet, dateColumn: number): Lines[] {
  const tables: Lines[] = [];
  const isHeader = ({ cells }: Row) =>
    cells.some((cell, j) => j !== dateColumn && !isMissing(cell)) && !cells.some(isNumber);
  let firstUndated: number | undefined;
  let belowHeader = false;
  for (const row of sheet.rows()) {
    if (!isDate(row.cells[dateColumn])) {
      firstUndated ??= row.line;
      belowHeader ||= isHeader(row);
      continue;
    }
    if (belowHeader || tables.length === 0) tables.push({ first: firstUndated ?? row.line, last: row.line });
    tables[tables.length - 1].last = row.line;
    firstUndated = undefined;
    belowHeader = false;
  }
  return tables;
}

function partOf(sheet: Sheet, first: number, last: number): Sheet {
  function* rows(): Generator<Row> {
    for (const row of sheet.rows()) {
      if (row.line > last) return;
      if (row.line >= first) yield row;
    }
  }
  const head: Row[] = [];
  for (const row of rows()) if (head.push(row) === sheet.head.length) break;
  return { ...sheet, head, rows, notes: new Set(), warnings: new Set() };
}

function faultOf(read: () => unknown): InputError | undefined {
  try {
    read();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
