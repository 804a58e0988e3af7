/** The parts of a table: titles, a header, the rows of data, and notes among or below them. */

import { quote } from '../../words.ts';
import { isAssetHeader, isDateHeader } from '../cells/headers.ts';
import { isFraction, isNumber } from '../cells/number.ts';
import { type Cell, filled, isBlank, lineError, type Row, type Sheet, setting, textOf } from '../source.ts';
import { isTotalRow, TOTALS_NOTE } from './totals.ts';

/** The header of a table with no dates to go by: the first row that is about as full as any. */
export function headerIndex({ head }: Sheet): number {
  const fullest = Math.max(...head.map(filled));
  const isComment = ({ cells }: Row) => /^(#|\/\/) ?\S/.test(textOf(cells[0])) && !cells.some(isAssetHeader);
  const isNamed = ({ cells }: Row) => cells.some((cell) => isAssetHeader(cell) || isDateHeader(cell));
  const holdsFigures = (row?: Row) => row?.cells.some(isNumber);
  const candidates = head.filter(
    (row, i) =>
      !isComment(row) &&
      (filled(row) === fullest ||
        (filled(row) > Math.max(1, fullest / 2) && isNamed(row)) ||
        // The column of row names has a blank header or, from R, none.
        (filled(row) === fullest - 1 && (isBlank(row.cells[0]) || (filled(row) > 1 && holdsFigures(head[i + 1]))))),
  );
  // A title can be as full as the header below it.
  const next = candidates.slice(1, 4).find((row) => isNamed(row) || holdsFigures(row));
  const header =
    candidates.length > 0 && !isNamed(candidates[0]) && next && isNamed(next) && !next.cells.some(isFraction)
      ? next
      : candidates[0];
  return Math.max(0, head.indexOf(header));
}

export const sameCells = (a: Row, b: Row) =>
  (a.cells.length > b.cells.length ? a : b).cells.every((_, j) => textOf(a.cells[j]) === textOf(b.cells[j]));

export function checkWidth(sheet: Sheet, header: Row, width: number, row: Row): void {
  if (row.cells.length === width || (row.cells.length > width && row.cells.slice(width).every(isBlank))) return;
  throw lineError(
    sheet,
    row,
    row.cells.length === header.cells.length
      ? `column ${row.cells.findLastIndex((cell) => !isBlank(cell)) + 1} has no name on line ${header.line}. Name it, or remove it.`
      : `the row has ${row.cells.length} cells, but the header on line ${header.line} has ${width}. ` +
          'Give each row a cell for each column, and quote a cell that holds the separator.',
  );
}

/** Up to the last cell that is not blank. */
export const widthOf = ({ cells }: Row) => cells.findLastIndex((cell) => !isBlank(cell)) + 1;

export interface Body {
  /** The rows above the data. */
  readonly above: readonly Row[];
  /** Whether a row holds data. Any other must be a repeated header or a note, so that no figure is passed over. */
  readonly holdsData: (row: Row) => boolean;
  /** Why this row was not taken as data. */
  readonly fault: (row: Row) => string;
  /** Whether each row of data has a date, so that a row of totals cannot be one. */
  readonly dated?: boolean;
  /** Whether its values are labels, so that text where they stand cannot be taken for a note. */
  readonly labelled?: boolean;
  /** The cells that would be figures. */
  readonly figures?: (row: Row) => readonly Cell[];
}

export function* bodyRows(
  sheet: Sheet,
  { above, holdsData, fault, dated, labelled, figures = ({ cells }) => cells }: Body,
): Generator<Row> {
  const after = above.at(-1)?.line ?? 0;
  let stray: Row | undefined;
  let notes = 0;
  let lastData: number | undefined;
  // A cut above the first row of data would leave nothing.
  const cut = (where: string, line: number | undefined) =>
    line ? ` If the table ends ${where}, set ${setting(sheet, 'lastLine')}: ${line}.` : '';
  for (const row of sheet.rows()) {
    if (row.line <= after) continue;
    if (holdsData(row)) {
      // It may be the header of a second table, with other columns.
      if (stray) throw lineError(sheet, stray, fault(stray) + cut('here', lastData));
      lastData = row.line;
      yield row;
    } else if (dated && lastData && isTotalRow(row)) {
      sheet.notes.add(TOTALS_NOTE);
    } else if (!above.some((header) => sameCells(header, row))) {
      const given = figures(row).filter((cell) => !isBlank(cell));
      if (given.some(isFraction) || (given.length > 0 && (labelled || given.every(isNumber))))
        throw lineError(sheet, row, fault(row) + cut('above it', lastData));
      if (given.length > 0 && filled(row) > 1) stray ??= row;
      if (given.length > 0 || !isBlank(row.cells[0])) notes++;
    }
  }
  if (notes > 0) sheet.notes.add('notes among or below the data left out');
}

export const notADate = (cell: Cell | undefined) =>
  `${quote(textOf(cell))} is not a date that can be read. Write it as YYYY-MM-DD.`;
