/** A table as a Parquet file, handed on a row group at a time. */
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { type RowGroup, schemaElement, writeColumnChunk } from './column-chunk.ts';
import type { Table } from './schema.ts';
import type { Batch } from './values.ts';

/** "PAR1" */
const MAGIC = 0x31524150;

/** The bytes are valid only until the promise settles. */
export type Write = (bytes: Uint8Array) => Promise<void>;

export class ParquetFile<T extends Table> {
  private readonly table: T;
  private readonly write: Write;
  private readonly bytes = new ByteWriter();
  private readonly groups: RowGroup[] = [];
  private pending: Batch<T>[] = [];
  private pendingRows = 0;

  constructor(table: T, write: Write) {
    this.table = table;
    this.write = write;
    this.bytes.appendUint32(MAGIC);
  }

  async append(batch: Batch<T>): Promise<void> {
    this.pending.push(batch);
    this.pendingRows += batch.rows;
    if (this.pendingRows < this.table.groupRows) return;
    this.closeGroup();
    await this.flush();
  }

  async finish(): Promise<void> {
    if (this.pendingRows > 0) this.closeGroup();
    const columns = Object.entries(this.table.columns).map(([name, column]) => schemaElement(name, column));
    writeMetadata(this.bytes, {
      version: 1,
      created_by: 'frontier-sweep',
      schema: [{ name: this.table.name, num_children: columns.length }, ...columns],
      num_rows: this.groups.reduce((total, group) => total + group.num_rows, 0n),
      row_groups: this.groups,
      metadata_length: 0,
    });
    this.bytes.appendUint32(MAGIC);
    await this.flush();
  }

  private closeGroup(): void {
    const columns = Object.entries(this.table.columns).map(([name, column]) => {
      const parts = this.pending.map(({ rows, columns }) => ({ rows, values: columns[name] }));
      return writeColumnChunk(this.bytes, name, column, parts);
    });
    this.groups.push({
      columns,
      num_rows: BigInt(this.pendingRows),
      total_byte_size: columns.reduce((total, { meta_data }) => total + (meta_data?.total_uncompressed_size ?? 0n), 0n),
    });
    this.pending = [];
    this.pendingRows = 0;
  }

  private async flush(): Promise<void> {
    await this.write(this.bytes.getBytes());
    // The buffer starts again, while `offset` goes on counting the file's bytes.
    this.bytes.index = 0;
  }
}

export async function writeTable<T extends Table>(table: T, write: Write, batches: Iterable<Batch<T>>): Promise<void> {
  const file = new ParquetFile(table, write);
  for (const batch of batches) await file.append(batch);
  await file.finish();
}
