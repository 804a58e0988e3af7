/** Takes a table out of gzip and zip, without ever unpacking more than an input may hold. */
import { gunzipSync } from 'node:zlib';
import type { FileMetaData } from 'hyparquet';
import { InputError } from '../../errors.ts';
import { listed, quote } from '../../words.ts';
import { checkLimit, LIMITS, pastLimit } from '../limits.ts';
import type { InputFile } from '../source.ts';

const MAGIC = {
  gzip: '\x1f\x8b',
  zip: 'PK\x03\x04',
  emptyZip: 'PK\x05\x06',
  parquet: 'PAR1\x15',
  xls: '\xd0\xcf\x11\xe0',
} as const;

const TABLE = /\.(csv|tsv|txt|dat|gz|xlsx?|xlsm|parquet|pq)$/i;
/** What an archiver, a spreadsheet or a vendor puts beside the data. */
const CLUTTER = /(^|[\\/])(__MACOSX[\\/]|\.[^./\\]|~\$|(read_?me|licen[cs]e)\.\w+$)/i;

interface Entry {
  readonly name: string;
  readonly originalSize: number;
}

export const hasFormat = (bytes: Uint8Array, format: keyof typeof MAGIC) =>
  [...MAGIC[format]].every((character, i) => bytes[i] === character.charCodeAt(0));

/** Text, Parquet or a workbook, which is a zip archive itself. */
export async function unpack({ name, bytes }: InputFile): Promise<Uint8Array> {
  const outer = await withoutGzip(bytes, name);
  if (!hasFormat(outer, 'zip') && !hasFormat(outer, 'emptyZip')) return outer;
  const inner = await unlessBroken(name, 'zip or xlsx', () => withoutZip(outer, name));
  return withoutGzip(inner, name);
}

/** Before any of an input's files is parsed, which takes far longer. A single file is checked as it is opened. */
export async function checkUnpackedSize(name: string, files: readonly InputFile[]): Promise<void> {
  if (files.length < 2) return;
  let total = 0;
  for (const file of files) {
    total += await sizeOfContent(await unpack(file), file.name);
    checkLimit(total, 'unpacked bytes', name);
  }
}

export async function unlessBroken<T>(name: string, format: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${name}: this ${format} file is damaged or cut short (${(error as Error).message}). Export it again.`,
    );
  }
}

async function sizeOfContent(bytes: Uint8Array, name: string): Promise<number> {
  if (hasFormat(bytes, 'zip')) {
    const entries = await unlessBroken(name, 'xlsx', () => entriesOf(bytes));
    return entries.reduce((total, { originalSize }) => total + originalSize, 0);
  }
  if (!hasFormat(bytes, 'parquet')) return bytes.length;
  const { parquetMetadata } = await import('hyparquet');
  const metadata = await unlessBroken(name, 'Parquet', () => parquetMetadata(new Uint8Array(bytes).buffer));
  return unpackedSizeOf(metadata);
}

export function unpackedSizeOf(metadata: FileMetaData): number {
  const chunks = metadata.row_groups.flatMap(({ columns }) => columns);
  return chunks.reduce((total, { meta_data }) => total + Number(meta_data?.total_uncompressed_size ?? 0), 0);
}

async function withoutGzip(bytes: Uint8Array, name: string): Promise<Uint8Array> {
  if (!hasFormat(bytes, 'gzip')) return bytes;
  return unlessBroken(name, 'gzip', () => {
    try {
      return gunzipSync(bytes, { maxOutputLength: LIMITS['unpacked bytes'], chunkSize: 1 << 20 });
    } catch (error) {
      throw error instanceof RangeError ? pastLimit('unpacked bytes', name) : error;
    }
  });
}

async function withoutZip(bytes: Uint8Array, name: string): Promise<Uint8Array> {
  const entries = await entriesOf(bytes);
  if (entries.some((entry) => entry.name.endsWith('workbook.xml'))) return bytes;
  const table = soleTable(entries, name);
  checkLimit(table.originalSize, 'unpacked bytes', name);
  const { unzipSync } = await import('fflate');
  return unzipSync(bytes, { filter: (entry) => entry.name === table.name })[table.name];
}

function soleTable(entries: readonly Entry[], name: string): Entry {
  const tables = entries.filter((entry) => TABLE.test(entry.name) && !CLUTTER.test(entry.name));
  if (tables.length === 1) return tables[0];
  if (tables.length === 0) {
    throw new InputError(
      `${name}: this is a zip archive, but no xlsx workbook, and it holds no table. Save the table as xlsx or CSV.`,
    );
  }
  throw new InputError(
    `${name}: this zip archive holds ${tables.length} tables: ${listed(tables.map((table) => quote(table.name)))}. ` +
      'Unpack it, and give the path of one or, if they make one history, of their folder.',
  );
}

/** From the archive's directory, with nothing unpacked. */
async function entriesOf(bytes: Uint8Array): Promise<Entry[]> {
  const { unzipSync } = await import('fflate');
  const entries: Entry[] = [];
  unzipSync(bytes, {
    filter(entry) {
      entries.push(entry);
      return false;
    },
  });
  return entries;
}
