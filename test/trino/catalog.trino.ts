/** The stack's catalog and files, read by Trino, from which Athena derives. DuckDB on the same files gives the right answers. */
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { TABLES } from '../../lib/tables/schema.ts';
import { sqlName, VIEWS } from '../../lib/tables/views.ts';
import { startCloud } from '../support/cloud/harness.ts';
import { documentedQueries } from '../support/documented.ts';
import { sql } from '../support/results.ts';
import { deployCatalog, startGlue } from './glue.ts';
import { findPython, findTrino } from './programs.ts';
import { RELEASES } from './releases.ts';
import { copyOfBucket, runStudies, storeEarlierReleases } from './runs.ts';
import { expectSameRows, queryDuckDb, ROUNDING } from './same-rows.ts';
import { startTrino } from './trino.ts';

const installed = { trino: findTrino(), python: findPython(['moto', 'flask', 'flask_cors']) };

let cloud = null;
let glue = null;
let trino = null;
/** The results folder that DuckDB reads. */
let out = '';
/** Each study's latest run. */
let latest = {};

beforeAll(async () => {
  cloud = await startCloud();
  glue = await startGlue(installed.python, cloud);
  // The functions and the commands then enter their partitions in moto, and not in the gateway's stand-in for Glue.
  cloud.env.AWS_ENDPOINT_URL_GLUE = glue.endpoint;
  Object.assign(process.env, cloud.env);
  await deployCatalog(glue, cloud.stack);
  await storeEarlierReleases(cloud, glue);
  // Trino starts while the studies run. Should they fail, it must still be there to be stopped.
  const starting = startTrino(installed.trino, cloud, glue).then((started) => {
    trino = started;
  });
  const running = runStudies(cloud);
  await Promise.allSettled([starting, running]);
  [, latest] = await Promise.all([starting, running]);
  await cloud.chill();
  out = await copyOfBucket(cloud);
  const lastRelease = await queryDuckDb("SELECT run FROM runs WHERE study = 'kept' ORDER BY finished_at DESC", out);
  latest.kept = lastRelease.rows[0][0];
});

afterAll(async () => {
  await trino?.stop();
  await glue?.stop();
  await cloud?.stop();
});

/** Also gives the runs whose files Trino fetched for the query, each as "study/run". */
async function expectSameAnswer(query, tolerance) {
  cloud.calls.length = 0;
  const answer = await trino.query(query);
  expectSameRows(answer, await queryDuckDb(query, out), tolerance);
  expect(cloud.denied.splice(0)).toEqual([]);
  const fetched = cloud.calls.filter(({ action }) => action === 's3:GetObject');
  const runs = fetched.map(({ resource }) => /study=([^/]+)\/run=([^/]+)/.exec(resource).slice(1).join('/'));
  return { ...answer, runsRead: [...new Set(runs)] };
}

const latestRuns = () => Object.entries(latest).map((name) => name.join('/'));
const isLatestView = (name) => name.startsWith('latest_');
const viewNames = VIEWS.map(({ name }) => name);

describe('Trino gives what DuckDB gives', () => {
  test.each(TABLES.map(sqlName))('for the table %s, to the last bit', async (name) => {
    await expectSameAnswer(`SELECT * FROM ${name}`);
  });

  test.each(viewNames.filter((name) => !isLatestView(name)))('for the view %s', async (name) => {
    await expectSameAnswer(`SELECT * FROM ${name}`, ROUNDING);
  });

  test.each(viewNames.filter(isLatestView))("for the view %s, from the latest runs' files alone", async (name) => {
    const { runsRead } = await expectSameAnswer(`SELECT * FROM ${name}`, ROUNDING);
    expect(runsRead).not.toEqual([]);
    expect(latestRuns()).toEqual(expect.arrayContaining(runsRead));
  });

  const asked = documentedQueries().filter(({ sql, readsFiles }) => !readsFiles && sql !== 'SHOW TABLES');
  test.each(asked.map(({ page, sql }) => [page, sql.trim().replace(/;$/, '')]))('in %s: %s', async (_, query) => {
    await expectSameAnswer(query, ROUNDING);
  });

  test.each([
    "corners WHERE study = 'wide' AND level = 1 AND corner BETWEEN 20 AND 30",
    "corners WHERE asset > 'M' AND weight > 0.05",
    "points WHERE as_of = DATE '2025-12-24' AND efficient",
    "runs WHERE finished_at > TIMESTAMP '2020-01-01 00:00:00'",
    'performance WHERE fees IS NULL',
  ])("where it may skip row groups by the footer's statistics: %s", async (rows) => {
    await expectSameAnswer(`SELECT * FROM ${rows}`);
  });
});

test('a BI tool finds every table and view, with its columns', async () => {
  const names = [...TABLES.map(sqlName), ...viewNames].map((name) => `'${name}'`);
  await expectSameAnswer(`SELECT table_name, column_name, ordinal_position FROM information_schema.columns
    WHERE table_schema <> 'information_schema' AND table_name IN (${names})`);
});

test('the runs of every release stand side by side, and the latest is the one that was submitted last', async () => {
  const versions = await trino.query('SELECT DISTINCT engine_version FROM runs');
  expect(versions.rows).toHaveLength(RELEASES.length + 1);
  const { rows } = await trino.query('SELECT study, run FROM latest_runs');
  expect(Object.fromEntries(rows)).toEqual(latest);
});

test("the wide run's corners have several row groups, Snappy pages, and indices of more than a byte", async () => {
  const file = `'${out}/tables/corners/study=wide/*/*.parquet'`;
  const [{ assets }] = await sql(`SELECT count(DISTINCT asset)::INT AS assets FROM ${file} WHERE level = 0`);
  expect(assets).toBeGreaterThan(256);
  const groups = await sql(`SELECT compression FROM parquet_metadata(${file}) WHERE path_in_schema = 'asset'`);
  expect(groups.length).toBeGreaterThanOrEqual(3);
  expect(groups).toContainEqual({ compression: 'SNAPPY' });
});

describe('by EXPLAIN ANALYZE', () => {
  /** The rows that the plan's scans of a table took in. */
  async function rowsScanned(query, table) {
    const [[plan]] = (await trino.query(`EXPLAIN ANALYZE ${query}`)).rows;
    const scans = plan.matchAll(new RegExp(`\\[table = \\w+:\\w+:${table}\\b[^]*?Input: (\\d+) rows?`, 'g'));
    return Array.from(scans, ([, rows]) => Number(rows));
  }
  const rowsIn = async (name) => (await queryDuckDb(`SELECT count(*) FROM ${name}`, out)).rows[0][0];

  test.each([
    ['SELECT avg(expected_return) FROM latest_points', 'points'],
    ['SELECT sum(weight) FROM latest_weights', 'corners'],
  ])("%s scans only the latest runs' %s", async (query, table) => {
    const [all, ofLatest] = [await rowsIn(table), await rowsIn(`latest_${table}`)];
    expect(ofLatest).toBeLessThan(all);
    expect(await rowsScanned(query, `(?:current_)?${table}`)).toEqual([ofLatest]);
  });

  test('the same query on the table itself scans every run', async () => {
    expect(await rowsScanned('SELECT avg(expected_return) FROM points', 'points')).toEqual([await rowsIn('points')]);
  });
});
