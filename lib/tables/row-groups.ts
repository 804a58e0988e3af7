/**
 * A table's rows as Parquet row groups. Their bytes do not depend on where in a file they lie, since only the footer
 * says that. So groups that were encoded apart can be joined into one file.
 */
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { type RowGroup, writeColumnChunk } from './column-chunk.ts';
import type { Table } from './schema.ts';
import type { Batch } from './values.ts';

/** The bytes are valid only until the promise settles. */
export type Write = (bytes: Uint8Array) => Promise<void>;

/** What a footer must know of row groups that follow one another. Their offsets count from the first one's start. */
export interface RowGroups {
  readonly groups: readonly RowGroup[];
  readonly bytes: number;
}

/** It holds one row group at a time. */
export class RowGroupWriter<T extends Table> {
  private readonly table: T;
  private readonly write: Write;
  private readonly buffer = new ByteWriter();
  private readonly groups: RowGroup[] = [];
  private pending: Batch<T>[] = [];
  private pendingRows = 0;

  constructor(table: T, write: Write) {
    this.table = table;
    this.write = write;
  }

  async append(batch: Batch<T>): Promise<void> {
    this.pending.push(batch);
    this.pendingRows += batch.rows;
    if (this.pendingRows >= this.table.groupRows) await this.writeGroup();
  }

  async finish(): Promise<RowGroups> {
    if (this.pendingRows > 0) await this.writeGroup();
    return { groups: this.groups, bytes: this.buffer.offset };
  }

  private async writeGroup(): Promise<void> {
    const columns = Object.entries(this.table.columns).map(([name, column]) => {
      const parts = this.pending.map(({ rows, columns }) => ({ rows, values: columns[name] }));
      return writeColumnChunk(this.buffer, name, column, parts);
    });
    this.groups.push({
      columns,
      num_rows: BigInt(this.pendingRows),
      total_byte_size: columns.reduce((total, { meta_data }) => total + meta_data.total_uncompressed_size, 0n),
    });
    this.pending = [];
    this.pendingRows = 0;
    await this.write(this.buffer.getBytes());
    // The buffer starts again, while `offset` goes on counting.
    this.buffer.index = 0;
  }
}

export async function writeRowGroups<T extends Table>(
  table: T,
  write: Write,
  batches: Iterable<Batch<T>>,
): Promise<RowGroups> {
  const writer = new RowGroupWriter(table, write);
  for (const batch of batches) await writer.append(batch);
  return writer.finish();
}
