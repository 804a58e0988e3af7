/** A table as a Parquet file: four magic bytes, its row groups, and a footer that says where each lies. */
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { type RowGroup, schemaElement } from './column-chunk.ts';
import { type RowGroups, RowGroupWriter, type Write } from './row-groups.ts';
import type { Table } from './schema.ts';
import type { Batch } from './values.ts';

export type { Write };

/** A file starts and ends with these. */
export const MAGIC = new TextEncoder().encode('PAR1');

export class ParquetFooter {
  private readonly table: Table;
  private readonly groups: RowGroup[] = [];
  private offset = MAGIC.length;

  constructor(table: Table) {
    this.table = table;
  }

  /** Records the row groups that come next in the file. */
  add({ groups, bytes }: RowGroups): void {
    for (const group of groups) this.groups.push(moved(group, BigInt(this.offset)));
    this.offset += bytes;
  }

  toBytes(): Uint8Array {
    const columns = Object.entries(this.table.columns).map(([name, column]) => schemaElement(name, column));
    const footer = new ByteWriter();
    writeMetadata(footer, {
      version: 1,
      created_by: 'frontier-sweep',
      schema: [{ name: this.table.name, num_children: columns.length }, ...columns],
      num_rows: this.groups.reduce((total, group) => total + group.num_rows, 0n),
      row_groups: this.groups,
      metadata_length: 0,
    });
    footer.appendBytes(MAGIC);
    return footer.getBytes();
  }
}

function moved(group: RowGroup, by: bigint): RowGroup {
  const columns = group.columns.map(({ file_offset, meta_data }) => {
    const { data_page_offset, dictionary_page_offset } = meta_data;
    const offsets = {
      data_page_offset: data_page_offset + by,
      dictionary_page_offset: dictionary_page_offset === undefined ? undefined : dictionary_page_offset + by,
    };
    return { file_offset: file_offset + by, meta_data: { ...meta_data, ...offsets } };
  });
  return { ...group, columns };
}

/** A whole file, handed on a row group at a time. */
export class ParquetFile<T extends Table> {
  private readonly footer: ParquetFooter;
  private readonly groups: RowGroupWriter<T>;
  private readonly write: Write;
  private hasStarted = false;

  constructor(table: T, write: Write) {
    this.write = write;
    this.footer = new ParquetFooter(table);
    this.groups = new RowGroupWriter(table, (bytes) => this.writeAfterMagic(bytes));
  }

  append(batch: Batch<T>): Promise<void> {
    return this.groups.append(batch);
  }

  async finish(): Promise<void> {
    this.footer.add(await this.groups.finish());
    await this.writeAfterMagic(this.footer.toBytes());
  }

  private async writeAfterMagic(bytes: Uint8Array): Promise<void> {
    if (!this.hasStarted) await this.write(MAGIC);
    this.hasStarted = true;
    await this.write(bytes);
  }
}

export async function writeTable<T extends Table>(table: T, write: Write, batches: Iterable<Batch<T>>): Promise<void> {
  const file = new ParquetFile(table, write);
  for (const batch of batches) await file.append(batch);
  await file.finish();
}
