/**
 * One column of one row group, as Parquet pages. hyparquet-writer supplies the encodings and headers, but its own
 * column writer inspects every value several times, which costs more than solving. Here typed arrays are copied whole.
 * Data pages are version 1, which every engine reads.
 */
import type { ParquetWriter, SchemaElement } from 'hyparquet-writer';
import type { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { writePlain } from 'hyparquet-writer/src/plain.js';
import { definitionLevels, encoded, written } from './encodings.ts';
import { COMPRESSED_FROM_ROWS, compressed, compressedIfItPays, lengthOf, type Page, pageOf } from './page.ts';
import type { Column, ColumnType } from './schema.ts';
import { type Part, rowsIn } from './values.ts';

const PHYSICAL = {
  boolean: { type: 'BOOLEAN' },
  int: { type: 'INT32' },
  long: { type: 'INT64' },
  double: { type: 'DOUBLE' },
  string: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
  date: { type: 'INT32', converted_type: 'DATE' },
  timestamp: { type: 'INT64', converted_type: 'TIMESTAMP_MILLIS' },
} as const satisfies Record<ColumnType, Partial<SchemaElement>>;

type AnyRowGroup = ParquetWriter['row_groups'][number];
type ColumnChunk = Required<Pick<AnyRowGroup['columns'][number], 'file_offset' | 'meta_data'>>;
export type RowGroup = Omit<AnyRowGroup, 'columns'> & { columns: ColumnChunk[] };
type PageKind = Omit<Parameters<typeof writePageHeader>[1], 'uncompressed_page_size' | 'compressed_page_size'>;

export function schemaElement(name: string, { type, nullable }: Column): SchemaElement {
  return { name, ...PHYSICAL[type], repetition_type: nullable ? 'OPTIONAL' : 'REQUIRED' };
}

export function writeColumnChunk(out: ByteWriter, name: string, column: Column, parts: readonly Part[]): ColumnChunk {
  const rows = parts.reduce((total, part) => total + part.rows, 0);
  for (const part of parts)
    if (rowsIn(part) !== part.rows) throw new Error(`Column ${name} has ${rowsIn(part)} values for ${part.rows} rows.`);
  const { type } = PHYSICAL[column.type];
  const values = encoded(column.type, parts, rows);
  const { dictionary, data, nulls, min, max } = values;
  if (nulls > 0 && !column.nullable) throw new Error(`Column ${name} cannot hold null.`);
  if (Number.isNaN(min) || Number.isNaN(max)) throw new Error(`Column ${name} cannot hold NaN.`);

  const dataPage = pageOf(column.nullable ? [definitionLevels(values, rows), ...data] : data);
  const smaller = rows >= COMPRESSED_FROM_ROWS ? compressedIfItPays(dataPage) : undefined;
  const start = out.offset;
  let saved = 0;
  const writePage = (header: PageKind, { pieces, plainBytes }: Page) => {
    const bytes = lengthOf(pieces);
    writePageHeader(out, { ...header, uncompressed_page_size: plainBytes, compressed_page_size: bytes });
    for (const piece of pieces) out.appendBytes(piece);
    saved += plainBytes - bytes;
  };
  if (dictionary) {
    const page = pageOf([written((bytes) => writePlain(bytes, dictionary, type, undefined))]);
    const dictionary_page_header = { num_values: dictionary.length, encoding: 'PLAIN' } as const;
    // A column chunk has one codec for all its pages.
    writePage({ type: 'DICTIONARY_PAGE', dictionary_page_header }, smaller ? compressed(page) : page);
  }
  const dataStart = out.offset;
  const encoding = dictionary ? 'PLAIN_DICTIONARY' : 'PLAIN';
  const data_page_header = {
    num_values: rows,
    encoding,
    definition_level_encoding: 'RLE',
    repetition_level_encoding: 'RLE',
  } as const;
  writePage({ type: 'DATA_PAGE', data_page_header }, smaller ?? dataPage);

  const size = BigInt(out.offset - start);
  return {
    file_offset: BigInt(start),
    meta_data: {
      type,
      encodings: [encoding, 'RLE'],
      path_in_schema: [name],
      codec: smaller ? 'SNAPPY' : 'UNCOMPRESSED',
      num_values: BigInt(rows),
      total_compressed_size: size,
      total_uncompressed_size: size + BigInt(saved),
      data_page_offset: BigInt(dataStart),
      dictionary_page_offset: dictionary && BigInt(start),
      // The format asks for -0 as a least zero and +0 as a greatest.
      statistics: { min_value: min === 0 ? -0 : min, max_value: max === 0 ? 0 : max, null_count: BigInt(nulls) },
    },
  };
}
