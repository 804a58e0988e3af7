/** The tables as the Glue catalog, and so Athena, describes them. */
import type { ColumnType, Table } from './schema.ts';
import type { View } from './views.ts';

const TYPES: Record<ColumnType, string> = {
  boolean: 'boolean',
  int: 'int',
  long: 'bigint',
  double: 'double',
  string: 'string',
  date: 'date',
  timestamp: 'timestamp',
};

export const PARTITION_KEYS = [
  { name: 'study', type: 'string' },
  { name: 'run', type: 'string' },
];

/** Glue allows a comment 255 characters, on one line. */
const glueColumns = (columns: Table['columns']) =>
  Object.entries(columns).map(([name, { type, unit, description }]) => ({
    name,
    type: TYPES[type],
    comment: `${description}${unit ? ` [${unit}]` : ''}`,
  }));

const ENGINE_TYPES: Readonly<Record<string, string>> = { int: 'integer', string: 'varchar' };

/**
 * A view as Trino, from which Athena derives, stores one. Trino knows it by the comment "Presto View", and would take a
 * description in Glue for that comment, so the view's own goes in its definition.
 */
export function glueView({ name, description, columns, sql }: View, database: string) {
  const all = [...glueColumns(columns), ...PARTITION_KEYS];
  const definition = {
    originalSql: sql,
    catalog: 'awsdatacatalog',
    schema: database,
    columns: all.map((column) => ({ name: column.name, type: ENGINE_TYPES[column.type] ?? column.type })),
    comment: description,
    // Without this a view needs an owner, whose rights it would have in place of those of whoever asks.
    runAsInvoker: true,
  };
  return {
    name,
    tableType: 'VIRTUAL_VIEW',
    parameters: { presto_view: 'true', comment: 'Presto View' },
    viewOriginalText: `/* Presto View: ${Buffer.from(JSON.stringify(definition)).toString('base64')} */`,
    viewExpandedText: '/* Presto View */',
    partitionKeys: [],
    storageDescriptor: { columns: all, location: '', serdeInfo: {} },
  };
}

export const glueStorage = ({ columns }: Table, location: string) => ({
  columns: glueColumns(columns),
  location,
  inputFormat: 'org.apache.hadoop.hive.ql.io.parquet.MapredParquetInputFormat',
  outputFormat: 'org.apache.hadoop.hive.ql.io.parquet.MapredParquetOutputFormat',
  serdeInfo: { serializationLibrary: 'org.apache.hadoop.hive.ql.io.parquet.serde.ParquetHiveSerDe' },
});
