/** Temporary folders, the built command, and results as DuckDB and the disk see them. */
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DuckDBInstance } from '@duckdb/node-api';
import { inject } from 'vitest';
import { generateMarket, marketFiles } from '../../lib/example/market.ts';

export const cli = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

export function folderWith(files = {}) {
  const folder = mkdtempSync(join(inject('temporaryRoot'), 'case-'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export const smallStudy = (more = {}) => ({
  name: 'small',
  data: { prices: 'prices.csv', assets: 'assets.csv' },
  scores: { esg: { goal: 'max' } },
  grid: { levels: 12, points: 25, chunkLevels: 3 },
  output: { weights: true },
  ...more,
});

/** A generated market and study.json. */
export const studyFolder = (study = smallStudy()) =>
  folderWith({
    ...marketFiles(generateMarket({ assets: 15, days: 120, seed: 3 })),
    'study.json': JSON.stringify(study),
  });

export const frontier = (cwd, args, { flags = [], env = {} } = {}) =>
  new Promise((resolve) => {
    execFile(
      process.execPath,
      [...flags, cli, ...args],
      { cwd, env: { ...process.env, ...env } },
      (error, stdout, stderr) => resolve({ code: error?.signal ?? error?.code ?? 0, stdout, stderr }),
    );
  });

export const filesIn = (folder) =>
  (existsSync(folder) ? readdirSync(folder, { recursive: true }) : [])
    .filter((name) => statSync(join(folder, name)).isFile())
    .sort();

export const hashOf = (bytes) => createHash('sha256').update(bytes).digest('hex');

export const hashesIn = (folder, keep = (_name) => true) =>
  Object.fromEntries(
    filesIn(folder)
      .filter(keep)
      .map((name) => [name, hashOf(readFileSync(join(folder, name)))]),
  );

/** Every sweep's results. The run's own files hold times. */
export const timeless = (name) => !/^scratch|\/inputs\/|summary\.json$|report\.html$|run\.parquet$/.test(name);

const database = DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false', threads: '1' });

export async function sql(query) {
  const connection = await (await database).connect();
  try {
    return (await connection.runAndReadAll(query)).getRowObjectsJS();
  } finally {
    connection.closeSync();
  }
}

export const table = (out, name) => `read_parquet('${out}/tables/${name}/*/*/*.parquet', hive_partitioning = true)`;

/** The files of one sweep of `smallStudy`. */
export const SWEEP_FILES = 15;
