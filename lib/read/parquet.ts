/** A Parquet file, with its columns' names as the first row. */
import { type FileMetaData, parquetMetadata, parquetRead, parquetSchema } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { withoutMidnight } from './intraday.ts';
import { checkLimit } from './limits.ts';
import type { Cell, InputFile, Row } from './source.ts';

export async function parquetRows({ name, bytes }: InputFile): Promise<() => Iterable<Row>> {
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  const names = parquetSchema(metadata).children.map(({ element }) => element.name);
  const count = Number(metadata.num_rows);
  checkLimit(count * names.length, 'cells', name);
  const chunks = metadata.row_groups.flatMap(({ columns }) => columns);
  const size = chunks.reduce((total, { meta_data }) => total + Number(meta_data?.total_uncompressed_size ?? 0), 0);
  checkLimit(size, 'unpacked bytes', name);

  const columns = new Map(names.map((own) => [own, new Array<unknown>(count)]));
  await parquetRead({
    file,
    metadata,
    compressors,
    onChunk({ columnName, columnData, rowStart }) {
      const column = columns.get(columnName) ?? [];
      for (let i = 0; i < columnData.length; i++) column[rowStart + i] = columnData[i];
    },
  });
  const zones = zonesOf(metadata);
  const cells = [...columns].map(([own, column]) => column.map(cellReader(zones.get(own) ?? 'UTC')));
  return function* () {
    yield { line: 1, cells: names.map((own) => own.replace(/^__index_level_\d+__$/, '')) };
    for (let i = 0; i < count; i++) yield { line: i + 2, cells: cells.map((column) => column[i]) };
  };
}

/** Parquet keeps instants in UTC. pandas notes the zone that they were written in. */
function zonesOf({ key_value_metadata }: FileMetaData): Map<string, string | undefined> {
  const { columns = [] } = JSON.parse(key_value_metadata?.find(({ key }) => key === 'pandas')?.value ?? '{}') as {
    columns?: { field_name: string; metadata?: { timezone?: string } }[];
  };
  return new Map(columns.map(({ field_name, metadata }) => [field_name, metadata?.timezone]));
}

function cellReader(timeZone: string): (value: unknown) => Cell {
  const stamps = new Map<number, string>();
  const [, sign, hours, minutes] = /^(?:UTC|([+-])(\d\d):(\d\d))$/.exec(timeZone) ?? [];
  const offset = sign ? Number(`${sign}1`) * (60 * Number(hours) + Number(minutes)) * 60_000 : 0;
  // Swedish dates are ISO 8601.
  const local =
    sign || timeZone === 'UTC'
      ? undefined
      : new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
  const stampOf = (time: number) =>
    local?.format(time) ?? new Date(time + offset).toISOString().slice(0, 19).replace('T', ' ');
  return (value) => {
    if (typeof value === 'number') return Number.isNaN(value) ? '' : value;
    if (!(value instanceof Date)) return `${value ?? ''}`;
    const time = value.getTime();
    if (!stamps.has(time)) stamps.set(time, withoutMidnight(stampOf(time)));
    return stamps.get(time) as string;
  };
}
