/** SQL over a results folder, by DuckDB, which is loaded only here. */
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { DuckDBConnection, DuckDBValueConverter, Json } from '@duckdb/node-api';
import { FrontierError, InputError } from '../../errors.ts';
import { keys } from '../../pipeline/storage/keys.ts';
import type { RunName } from '../../pipeline/storage/queue.ts';
import { type ColumnType, TABLES, type Table } from '../../tables/schema.ts';
import { sqlName, VIEWS } from '../../tables/views.ts';
import { FolderStore } from './folder.ts';
import { finishedRuns } from './runs.ts';

export interface QueryOptions {
  /** The results folder. Default: "results". */
  readonly out?: string | undefined;
}

/** Dates and times are text, as is a whole number too large to be exact. */
export interface QueryBatch {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly unknown[])[];
}

const TYPES: Record<ColumnType, string> = {
  boolean: 'BOOLEAN',
  int: 'INTEGER',
  long: 'BIGINT',
  double: 'DOUBLE',
  string: 'VARCHAR',
  date: 'DATE',
  timestamp: 'TIMESTAMP',
};
const NAMES = [...TABLES.map(sqlName), ...VIEWS.map(({ name }) => name)];
const LISTS_TABLES =
  /\bshow\b|information_schema|duckdb_(views|columns)|sqlite_master|pg_catalog|\bpragma|query(_table)?\s*\(/i;

/** The result in batches, as they come. There is always a first, even with no rows. */
export async function* queryBatches(sql: string, { out = 'results' }: QueryOptions = {}): AsyncGenerator<QueryBatch> {
  if (!sql.trim()) throw new InputError('The query is empty. "SHOW TABLES" lists what there is to read.');
  const definitions = await definitionsFor(sql, out);
  const duckdb = await import('@duckdb/node-api');
  const spill = await mkdtemp(join(tmpdir(), 'frontier-query-'));
  const database = await duckdb.DuckDBInstance.create(':memory:', {
    autoinstall_known_extensions: 'false',
    temp_directory: spill,
  });
  const connection = await database.connect();
  const toJson: DuckDBValueConverter<Json> = (value, type, convert) => {
    if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) return Number(value);
    return value instanceof duckdb.DuckDBDecimalValue
      ? value.toDouble()
      : duckdb.JsonDuckDBValueConverter(value, type, convert);
  };
  try {
    for (const definition of definitions) await connection.run(definition);
    await connection.run('BEGIN');
    const result = await connection.stream(sql);
    const columns = result.deduplicatedColumnNames();
    let chunk = await result.fetchChunk();
    yield { columns, rows: chunk?.convertRows(toJson) ?? [] };
    while (chunk?.rowCount) {
      chunk = await result.fetchChunk();
      if (chunk?.rowCount) yield { columns, rows: chunk.convertRows(toJson) };
    }
    await checkEnded(connection, sql);
  } catch (error) {
    throw explained(error as Error);
  } finally {
    connection.closeSync();
    database.closeSync();
    await rm(spill, { recursive: true, force: true });
  }
}

export const objectsOf = ({ columns, rows }: QueryBatch): Record<string, unknown>[] =>
  rows.map((row) => Object.fromEntries(columns.map((name, j) => [name, row[j]])));

/** Each row as an object, as it comes. */
export async function* queryResults(sql: string, options: QueryOptions = {}): AsyncGenerator<Record<string, unknown>> {
  for await (const batch of queryBatches(sql, options)) yield* objectsOf(batch);
}

/** A stream that fails midway just stops, as if it were whole. Only its aborted transaction tells, and only a second run says why. */
async function checkEnded(connection: DuckDBConnection, sql: string): Promise<void> {
  if (await connection.run('SELECT 1').catch(() => undefined)) return;
  await connection.run('ROLLBACK');
  await connection.run(sql);
  throw new FrontierError('The query failed midway, so its result is cut short. Run it again.');
}

function explained(error: Error): Error {
  if (error instanceof FrontierError) return error;
  const message = error.message.replace(/^Failed to extract statements: /, '');
  if (/^(IO|Out of Memory|INTERNAL) Error/.test(message)) return new FrontierError(message, { cause: error });
  const missing = /^Catalog Error: Table.*/.exec(message)?.[0];
  return new InputError(missing ? `${missing}\nThe tables and views are ${NAMES.join(', ')}.` : message);
}

/** Only for what the query names, since each view lists its files. */
async function definitionsFor(sql: string, out: string): Promise<string[]> {
  const root = resolve(out);
  const store = new FolderStore(root, 'scratch');
  const runs = await finishedRuns(store, out);
  const needed = namesNeededBy(sql);
  const definitions: string[] = [];
  for (const table of TABLES) {
    if (!needed.has(sqlName(table))) continue;
    const files = await parquetFilesOf(store, table, runs);
    const paths = files.map((key) => join(root, key));
    definitions.push(`CREATE VIEW ${sqlName(table)} AS ${selectFrom(table, paths)}`);
  }
  for (const view of VIEWS) if (needed.has(view.name)) definitions.push(`CREATE VIEW ${view.name} AS ${view.sql}`);
  return definitions;
}

/** The words of the query, and what the views among them read. A view reads only those that come before it. */
function namesNeededBy(sql: string): Set<string> {
  const needed = new Set(LISTS_TABLES.test(sql) ? NAMES : sql.toLowerCase().match(/\w+/g));
  for (const view of VIEWS.toReversed()) {
    if (needed.has(view.name)) for (const source of view.reads) needed.add(source);
  }
  return needed;
}

async function parquetFilesOf(store: FolderStore, table: Table, runs: readonly RunName[]): Promise<string[]> {
  const files: string[] = [];
  for (const run of runs) {
    const prefix = keys.partition(table, run);
    const names = await store.list(prefix);
    for (const name of names.sort()) if (/^\w[\w-]*\.parquet$/.test(name)) files.push(prefix + name);
  }
  return files;
}

/** A column that a run's release did not write is null in its rows. */
function selectFrom({ columns }: Table, files: readonly string[]): string {
  const names = [...Object.keys(columns), 'study', 'run'];
  const noRows = `SELECT ${names.map((name) => `NULL::${TYPES[columns[name]?.type ?? 'string']} AS "${name}"`)} WHERE false`;
  if (files.length === 0) return noRows;
  // A path is text to SQL, and no pattern to the reader.
  const paths = files.map((file) => `'${file.replace(/[*?[]/g, '[$&]').replaceAll("'", "''")}'`);
  const stored = `read_parquet([${paths}], union_by_name = true, hive_partitioning = true, hive_types = {study: VARCHAR, run: VARCHAR})`;
  return `SELECT ${names.map((name) => `"${name}"`)} FROM (${noRows} UNION ALL BY NAME FROM ${stored})`;
}
