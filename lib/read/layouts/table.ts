/** A table with a header and a row an asset, held whole in memory. */

import { quote } from '../../words.ts';
import { ASSET, isAssetHeader, statedColumn, wordOf } from '../cells/headers.ts';
import { isFraction, isMissing, isNumber } from '../cells/number.ts';
import { checkLimit } from '../limits.ts';
import { filled, isBlank, lineError, type Row, type Sheet, textOf } from '../source.ts';
import { bodyRows, checkWidth, headerIndex, sameCells, widthOf } from './body.ts';
import { isFilteredIndex, isUnnamed } from './counters.ts';
import { furtherHeaders } from './header-rows.ts';
import { countsRows } from './layout.ts';
import { conflict } from './panel.ts';
import { isUnused, repeatName } from './repeats.ts';

export interface Table {
  readonly sheet: Sheet;
  readonly header: Row;
  /** The column that names the assets. */
  readonly key: number;
  readonly rows: ReadonlyMap<string, Row>;
}

/** Of several columns of names, the one that has most of the `wanted` ones. */
export function keyColumn(sheet: Sheet, header: Row, rows: readonly Row[], wanted?: ReadonlySet<string>): number {
  const words = header.cells.map(wordOf);
  const named = ASSET.map((word) => words.indexOf(word)).filter((j) => j >= 0);
  const columns = [...words.keys()].filter((j) => !(isUnnamed(header.cells[j]) && countsRows(rows, j)));
  const texts = columns.filter((j) => !isNumber(rows[0]?.cells[j]) && !isMissing(rows[0]?.cells[j]));
  const first = columns.find((j) => !isBlank(rows[0]?.cells[j]) && !isFraction(rows[0]?.cells[j])) ?? 0;
  // Rising numbers with no name may be codes, but are more likely row numbers if a column of text follows.
  const unnamed = isFilteredIndex(header.cells[first], rows, first) ? [...texts, first] : [first, ...texts];
  const candidates = [...new Set([...named, ...unnamed])];
  const matches = candidates.map((j) => rows.filter(({ cells }) => wanted?.has(textOf(cells[j]).toLowerCase())).length);
  return statedColumn(sheet, header, 'assetColumn') ?? candidates[matches.indexOf(Math.max(...matches))];
}

export function allRows(sheet: Sheet): Row[] {
  const rows: Row[] = [];
  for (const row of sheet.rows()) checkLimit(rows.push(row), 'rows in a table of assets', sheet.name);
  return rows;
}

/** `wanted` are the assets that it will be joined to. */
export function readTable(sheet: Sheet, wanted: readonly string[] = []): Table {
  const above = sheet.head.slice(0, headerIndex(sheet) + 1);
  const given = above[above.length - 1];
  const all = allRows(sheet).slice(above.length);
  if (all.length === 0) throw lineError(sheet, given, 'no data follows the header. Give a row for each asset.');
  // R leaves the column of row names out of the header.
  const short = !given.cells.some(isAssetHeader) && all.every((row) => widthOf(row) === given.cells.length + 1);
  const header = short ? { ...given, cells: ['', ...given.cells] } : given;
  const known = new Set(wanted.map((asset) => asset.toLowerCase()));
  const key = keyColumn(sheet, header, all, known);
  // The column of names may have no header.
  const width = Math.max(key + 1, widthOf(header));
  const isNote = (row: Row) => width > 1 && filled(row) === 1 && !known.has(textOf(row.cells[key]).toLowerCase());
  const isAsset = (row: Row) => known.size === 0 || known.has(textOf(row.cells[key]).toLowerCase());
  const belowHeaders = all.slice(furtherHeaders(all, isAsset));
  if (belowHeaders.length < all.length) sheet.notes.add('further header rows left out');
  const body = bodyRows(
    { ...sheet, rows: () => belowHeaders },
    {
      above,
      holdsData: (row) => !isBlank(row.cells[key]) && !isNote(row) && !sameCells(row, given),
      fault: () => "the asset's name is missing. Name it, or remove the row.",
    },
  );
  const rows = new Map<string, Row>();
  const isIndex = key > 0 && (isUnnamed(header.cells[0]) || countsRows(all, 0));
  const withoutIndex = (row: Row) => (isIndex ? { ...row, cells: row.cells.slice(1) } : row);
  for (const row of body) {
    checkWidth(sheet, header, width, row);
    const asset = textOf(row.cells[key]);
    const twin = rows.get(asset);
    if (!twin) checkLimit(rows.set(asset, row).size, 'assets', sheet.name);
    else if (sameCells(withoutIndex(twin), withoutIndex(row))) sheet.notes.add('repeated rows merged');
    else if (isUnused(sheet, asset))
      checkLimit(rows.set(repeatName(asset, `line ${row.line}`), row).size, 'assets', sheet.name);
    else throw conflict(sheet, { key: quote(asset), line: row.line }, twin.line);
  }
  return { sheet, header, key, rows };
}

/** Finds what goes by a name. Letter case matters only where it tells two names apart. */
export function byName<T>(
  entries: Iterable<readonly [string, T]>,
  others: readonly string[] = [],
): (name: string) => T | undefined {
  const exact = new Map(entries);
  const taken = new Set(others);
  const loose = new Map<string, T | undefined>();
  for (const [name, value] of exact) {
    if (!taken.has(name)) loose.set(name.toLowerCase(), loose.has(name.toLowerCase()) ? undefined : value);
  }
  return (name) => exact.get(name) ?? loose.get(name.toLowerCase());
}
