/** Headers of several rows, such as CSMAR's: a row of codes, one of descriptions and one of units. */

import { isAssetHeader, isDateHeader, isField, wordOf } from '../cells/headers.ts';
import { isMissing, isNumber } from '../cells/number.ts';
import { type Cell, filled, type Row, type Sheet } from '../source.ts';
import { widthOf } from './body.ts';
import type { Layout } from './layout.ts';

const MOST_ROWS = 4;

const isKnownHeader = (cell: Cell | undefined) => isAssetHeader(cell) || isDateHeader(cell) || isField(cell);

/** The one header of a long table: its row with most known names, and any name from another row that an option gives. */
export function longHeader({ options }: Sheet, { above }: Layout): Row | undefined {
  const last = above.at(-1);
  if (!last || above.length === 1) return last;
  const rows = above
    .slice(-MOST_ROWS)
    .filter((row) => row === last || (widthOf(row) >= widthOf(last) && filled(row) > 2));
  const stated = [options.assetColumn, options.column, options.dateColumn].flatMap((name) =>
    name ? [wordOf(name)] : [],
  );
  const isStated = (cell: Cell | undefined) => stated.includes(wordOf(cell));
  const merit = rows.map(({ cells }) => new Set(cells.filter((cell) => isStated(cell) || isKnownHeader(cell))).size);
  const main = rows[merit.indexOf(Math.max(...merit))];
  const cells = main.cells.map((cell, column) => {
    const names = [cell, ...rows.map((row) => row.cells[column])];
    return names.find(isStated) ?? cell;
  });
  return { line: main.line, cells };
}

/** How many of the first rows below a table's header are more of it: words alone, above a column of figures. */
export function furtherHeaders(rows: readonly Row[], isAsset: (row: Row) => boolean): number {
  const count = rows.slice(0, MOST_ROWS).findIndex((row) => isAsset(row) || row.cells.some(isNumber));
  if (count < 1) return 0;
  const isLabel = (cell: Cell | undefined) => !isMissing(cell);
  const labelsFigures = ({ cells }: Row) => rows[count].cells.some((cell, j) => isNumber(cell) && isLabel(cells[j]));
  return rows.slice(0, count).every(labelsFigures) ? count : 0;
}
