/** The recipes of docs/bi.md, taken from the page, on a folder in which the runs of every release meet. */
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { exampleFiles } from '../../lib/example/study.ts';
import { queryResults, runStudy } from '../../lib/index.ts';
import { documentedQueries } from '../support/documented.ts';
import { filesIn, folderWith, sql } from '../support/results.ts';
import { findPython } from './programs.ts';
import { RELEASES } from './releases.ts';

const python = findPython(['pandas', 'pyarrow', 'polars']);

const files = exampleFiles();
const baseDir = folderWith(files);
const out = join(baseDir, 'results');
/** The oldest release's files come first, under a name that is no number, though it looks like one. */
for (const [study, releases] of [
  ['007', [RELEASES[0]]],
  ['example', RELEASES],
]) {
  for (const release of releases)
    for (const key of filesIn(release)) cpSync(join(release, key), join(out, key.replace('kept', study)));
}
const example = { ...parse(files['study.yaml']), grid: { levels: 51, points: 3 }, output: { report: false } };
const { summary: latest } = await runStudy(example, { baseDir, out });
const walk = { ...parse(files['walk.yaml']), rebalance: { every: 'month', from: '2025-11-01' } };
await runStudy({ ...walk, grid: { levels: 2, points: 3 }, output: { report: false } }, { baseDir, out });

const tables = readdirSync(join(out, 'tables'));

/** The columns that any release wrote to a table's files, as `frontier query` reads them. */
async function expectedRows(table, where = 'true') {
  const schemas = `parquet_schema('${out}/tables/${table}/*/*/*.parquet')`;
  const written = await sql(`SELECT DISTINCT name FROM ${schemas} WHERE type IS NOT NULL`);
  const columns = [...written.map(({ name }) => name), 'study', 'run'];
  return rowsOf(`(FROM ${table === 'weights' ? 'stored_weights' : table} WHERE ${where})`, columns);
}

/** In one order of rows and of columns. */
function rowsOf(source, columns) {
  const listed = columns.toSorted().map((name) => `"${name}"`);
  return Array.fromAsync(queryResults(`SELECT ${listed} FROM ${source} ORDER BY ALL`, { out }));
}

/** pandas marks its times as UTC, and `frontier query` gives the same times with no zone. */
async function foundRows(source) {
  const described = await sql(`DESCRIBE FROM ${source}`);
  const names = described.map(({ column_name }) => column_name);
  const selected = described.map(({ column_name: name, column_type: type }) =>
    type.endsWith('TIME ZONE') ? `make_timestamp(epoch_us("${name}")) AS "${name}"` : `"${name}"`,
  );
  return rowsOf(`(SELECT ${selected} FROM ${source})`, names);
}

const runPython = (code) => execFileSync(python, ['-c', code], { cwd: baseDir, encoding: 'utf8' });

test('read without a recipe, pandas drops the newer columns', async () => {
  const found = runPython('import pandas; print(*pandas.read_parquet("results/tables/portfolios").columns)').trim();
  const [expected] = await expectedRows('portfolios');
  expect(found.split(' ').length).toBeLessThan(Object.keys(expected).length);
});

describe.each([
  { library: 'pandas', read: 'read_table(name)', write: 'to_parquet' },
  { library: 'polars', read: 'scan_table(name).collect()', write: 'write_parquet' },
])('the recipe for $library', ({ library, read, write }) => {
  const blocks = readFileSync('docs/bi.md', 'utf8').matchAll(/```python\n([^`]+)```/g);
  const [, recipe] = [...blocks].find(([, code]) => code.includes(`import ${library}`));
  const saved = folderWith();
  runPython(`${recipe}
points.${write}(${JSON.stringify(saved)} + "/chosen.parquet")
for name in ${JSON.stringify(tables)}:
    ${read}.${write}(${JSON.stringify(saved)} + f"/{name}.parquet")`);

  test.each(tables)('keeps every row and column of %s', async (table) => {
    expect(await foundRows(`'${saved}/${table}.parquet'`)).toEqual(await expectedRows(table));
  });

  test('gives one level of the latest run', async () => {
    const expected = await expectedRows('points', `run = '${latest.run}' AND level = 50`);
    expect(expected).not.toEqual([]);
    expect(await foundRows(`'${saved}/chosen.parquet'`)).toEqual(expected);
  });
});

describe('the recipe for DuckDB', () => {
  const recipe = documentedQueries().find(({ page, readsFiles }) => page === 'docs/bi.md' && readsFiles).sql;
  const recipeFor = (table) =>
    `(${recipe.replace('/points/', `/${table}/`).replaceAll("'results/", `'${out}/`).replace(';', '')})`;

  test.each(tables)('keeps every row and column of %s', async (table) => {
    expect(await foundRows(recipeFor(table))).toEqual(await expectedRows(table));
  });

  test('leaves out a run that is under way', async () => {
    rmSync(join(out, `tables/runs/study=example/run=${latest.run}`), { recursive: true });
    const runs = (await foundRows(recipeFor('points'))).map(({ run }) => run);
    expect(runs).not.toEqual([]);
    expect(runs).not.toContain(latest.run);
  });
});
