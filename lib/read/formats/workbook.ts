/** A sheet of an xlsx workbook. */
import { unzipSync, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { InputError } from '../../errors.ts';
import { listed, quote } from '../../words.ts';
import { withoutMidnight } from '../layouts/intraday.ts';
import { checkLimit } from '../limits.ts';
import { type Cell, type InputFile, type Row, type Source, setting } from '../source.ts';

export async function workbookRows({ name, bytes }: InputFile, source: Source): Promise<Row[]> {
  const parts = unpacked(bytes, name);
  // Packed again without compression, so that the library inflates nothing that was not checked.
  const sheets = await readWorkbook(zipSync(parts, { level: 0 }).buffer as ArrayBuffer);
  const wanted = source.options.sheet;
  const used = sheets.filter(({ data }) => data.length > 0);
  const chosen =
    wanted === undefined
      ? used.length === 1 && used[0]
      : (sheets.find(({ sheet }) => sheet.toLowerCase() === `${wanted}`.toLowerCase()) ??
        (typeof wanted === 'number' && sheets[wanted - 1]));
  if (!chosen) {
    if (used.length === 0) return [];
    const cause = wanted === undefined ? 'it has several sheets' : `it has no sheet ${quote(`${wanted}`)}`;
    throw new InputError(
      `${name}: ${cause}. Set ${setting(source, 'sheet')} to one of ${listed(used.map(({ sheet }) => quote(sheet)))}.`,
    );
  }
  source.notes.add(`sheet ${quote(chosen.sheet)}`);
  return chosen.data.map((cells, i) => ({ line: i + 1, cells: cells.map(toCell) }));
}

/** A time with no date is a serial below 1, which lies in 1899. */
function stampOf(date: Date): string {
  const [day, time] = date.toISOString().slice(0, 19).split('T');
  return day.startsWith('1899-12-3') ? time : withoutMidnight(`${day} ${time}`);
}

function toCell(value: unknown): Cell {
  // A serial has no zone, and the library reads it as UTC. Its fraction can fall a millisecond short of midnight.
  if (value instanceof Date) return stampOf(new Date(value.getTime() + 1));
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  return typeof value === 'number' ? value : `${value ?? ''}`;
}

function unpacked(bytes: Uint8Array, name: string): Record<string, Uint8Array> {
  let total = 0;
  const parts = unzipSync(bytes, {
    filter(part) {
      total += part.originalSize;
      checkLimit(total, 'unpacked bytes', name);
      return /\.(xml|rels)$/.test(part.name);
    },
  });
  if (!Object.keys(parts).some((part) => part.endsWith('workbook.xml')))
    throw new InputError(`${name}: this is a zip archive, but no xlsx workbook. Unpack it, or save it as xlsx or CSV.`);
  // The library pads every sheet to a rectangle, so one far cell could fill the memory.
  for (const part of Object.values(parts)) {
    let [rows, columns] = [0, 0];
    for (const [, letters, row] of Buffer.from(part)
      .toString('latin1')
      .matchAll(/\sr=["']([A-Z]*)(\d+)/g)) {
      rows = Math.max(rows, Number(row));
      columns = Math.max(
        columns,
        [...letters].reduce((count, letter) => 26 * count + letter.charCodeAt(0) - 64, 0),
      );
    }
    checkLimit(rows * Math.max(1, columns), 'cells', name);
  }
  return parts;
}
