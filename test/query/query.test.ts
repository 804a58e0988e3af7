import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { accountsFiles } from '../../lib/example/accounts.ts';
import { indexFundFiles } from '../../lib/example/index-fund.ts';
import { exampleFiles } from '../../lib/example/study.ts';
import { pickPortfolio, queryResults, runStudy, runVariants } from '../../lib/index.ts';
import { TABLES } from '../../lib/tables/schema.ts';
import { sqlName, VIEWS } from '../../lib/tables/views.ts';
import { shareRead } from '../support/bytes-read.ts';
import { documentedQueries } from '../support/documented.ts';
import { folderWith, frontier } from '../support/results.ts';
import { HOSTILE, hostileFiles, walkStudy } from '../support/walks.ts';

const all = (sql, out) => Array.fromAsync(queryResults(sql, { out }));

describe('on the example', async () => {
  const files = exampleFiles();
  const baseDir = folderWith(files);
  const out = folderWith();
  await runStudy('study.yaml', { baseDir, out });
  for (const asOf of ['2025-12-30', '2025-12-31']) {
    const walk = {
      ...parse(files['walk.yaml']),
      asOf,
      rebalance: { every: 'month', from: '2025-09-01' },
      output: { grid: false },
    };
    await runStudy(walk, { baseDir, out });
  }
  const fund = indexFundFiles();
  const fundOut = folderWith();
  await runStudy(
    { ...parse(fund['study.yaml']), output: { grid: false } },
    { baseDir: folderWith(fund), out: fundOut },
  );
  const variedOut = folderWith();
  const choices = parse(/```yaml\n([^`]+)```/.exec(readFileSync('docs/variants.md', 'utf8'))[1]);
  const shortened = { rebalance: { every: 'month', from: '2025-11-01' }, vary: { 'estimate.window': [126] } };
  await runVariants({ ...choices, ...shortened }, { baseDir, out: variedOut });
  const factorOut = folderWith();
  const example = parse(files['study.yaml']);
  const estimate = { ...example.estimate, covariance: 'factor' };
  await runStudy({ ...example, estimate, output: { grid: false } }, { baseDir, out: factorOut });
  const desk = accountsFiles();
  const deskOut = folderWith();
  await runStudy(
    { ...parse(desk['study.yaml']), output: { grid: false } },
    { baseDir: folderWith(desk), out: deskOut },
  );
  const folderFor = (sql) => {
    if (/(block_orders|latest_(orders|accounts|account_limits))\b/.test(sql)) return deskOut;
    if (sql.includes('factor_exposures')) return factorOut;
    if (sql.includes("'choices'")) return variedOut;
    return sql.includes("'tracker'") ? fundOut : out;
  };
  const queries = documentedQueries();
  const asked = (part) => all(queries.find(({ sql }) => sql.includes(part)).sql, out);

  test('every query in the docs gives rows, with no nulls in the columns that it names', async () => {
    expect(queries.length).toBeGreaterThanOrEqual(10);
    for (const { sql, readsFiles } of queries) {
      const folder = folderFor(sql);
      // A recipe reads a whole table.
      const rows = await all(
        readsFiles ? sql.replaceAll("'results/", `'${folder}/`).replace(';', ' LIMIT 1') : sql,
        folder,
      );
      expect(rows.length, sql).toBeGreaterThan(0);
      if (!readsFiles) expect(rows.flatMap(Object.values), sql).not.toContain(null);
    }
  });

  test('their answers agree with exact solves and with the budget', async () => {
    const exact = async (score) =>
      (await pickPortfolio({ out, study: 'example', volatility: 0.15, score })).expectedReturn;
    expect((await asked('at_65'))[0].cost).toBeCloseTo((await exact(65)) - (await exact(70)), 2);
    const total = (rows, key) => rows.reduce((sum, row) => sum + row[key], 0);
    expect(total(await asked('AS sector'), 'weight')).toBeCloseTo(4, 9);
    expect(total(await asked('w.asset, w.weight'), 'weight')).toBeCloseTo(1, 9);
    const nights = await asked('last_night');
    expect(['last_night', 'tonight', 'moved'].map((key) => total(nights, key))).toEqual(
      [1, 1, 0].map((value) => expect.closeTo(value, 9)),
    );
  });

  test.each(['points', 'corners'])('one level of %s is a small share of its bytes', async (name) => {
    expect(await shareRead(out, name, 'level = 57')).toBeLessThan(0.2);
  });
});

describe('under names that SQL or a spreadsheet would act on', async () => {
  const baseDir = folderWith(hostileFiles());
  const out = join(folderWith(), "it's [a] re*sult");
  const study = walkStudy({
    name: '007',
    portfolios: { [HOSTILE.portfolio]: { utility: 'ces' } },
    output: { weights: true },
  });
  const run = (more) => runStudy({ ...study, ...more }, { baseDir, out });
  const latest = await run({ asOf: '2025-11-28' });
  const older = await run({ asOf: '2025-10-31' });
  const unfinished = await run({});
  rmSync(join(unfinished.folder, 'summary.json'));
  const query = (...args) => frontier(baseDir, ['query', '--out', out, ...args]);

  test('unfinished runs stay out, and the latest is that of the latest date', async () => {
    const runsOf = async (name) =>
      (await all(`SELECT DISTINCT study, run FROM ${name} ORDER BY run`, out)).map(Object.values);
    expect(await runsOf('points')).toEqual([older, latest].map(({ summary }) => ['007', summary.run]));
    expect(await runsOf('latest_performance')).toEqual([['007', latest.summary.run]]);
  });

  test('every table and view has the columns and types of the schema', async () => {
    const types = { int: 'INTEGER', long: 'BIGINT', string: 'VARCHAR' };
    const described = await all('SELECT table_name, column_name, data_type FROM information_schema.columns', out);
    for (const relation of [...TABLES.map((table) => ({ ...table, name: sqlName(table) })), ...VIEWS]) {
      const columns = { ...relation.columns, study: { type: 'string' }, run: { type: 'string' } };
      expect(
        described
          .filter(({ table_name }) => table_name === relation.name)
          .map((row) => [row.column_name, row.data_type]),
      ).toEqual(Object.entries(columns).map(([name, { type }]) => [name, types[type] ?? type.toUpperCase()]));
    }
  });

  test('the weights view equals the weights that were written out', async () => {
    const stored = await all('FROM stored_weights ORDER BY ALL', out);
    expect(stored.length).toBeGreaterThan(100);
    expect(await all('FROM weights ORDER BY ALL', out)).toEqual(stored);
  });

  test('names come back as they went in, and as text in CSV', async () => {
    const sql = `SELECT DISTINCT asset, label, -1.5 AS below, as_of FROM latest_attributes WHERE attribute = 'sector' AND label = '${HOSTILE.group.replace("'", "''")}' AND as_of = '2025-11-28'`;
    expect(JSON.parse((await query(sql, '--json')).stdout)).toEqual([
      { asset: HOSTILE.formula, label: HOSTILE.group, below: -1.5, as_of: '2025-11-28' },
    ]);
    expect(Papa.parse((await query(sql, '--csv')).stdout).data[1]).toEqual([
      `'${HOSTILE.formula}`,
      HOSTILE.group,
      '-1.5',
      '2025-11-28',
    ]);
    expect((await query('SELECT DISTINCT portfolio FROM portfolios')).stdout).toContain(HOSTILE.portfolio);
    expect((await query('FROM runs WHERE false', '--json')).stdout).toBe('[]\n');
  });

  test('rows stream, and a query that fails midway does not pass for whole', async () => {
    const rows = queryResults('FROM range(1_000_000_000_000)', { out });
    expect((await rows.next()).value).toEqual({ range: 0 });
    await rows.return();
    await expect(all("SELECT if(range = 900_000, error('midway'), range) FROM range(1_000_000)", out)).rejects.toThrow(
      'midway',
    );
  });

  test.each([
    ['FROM pionts', /pionts[\s\S]*views are points/],
    ['SELEC 1', /syntax error/],
    [' ', /is empty/],
  ])('%j exits 2', async (sql, message) =>
    expect(await query(sql)).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) }),
  );
});

test('the data dictionary gives every number a unit, and fits the comments of Glue', () => {
  for (const { type, unit, description } of TABLES.flatMap(({ columns }) => Object.values(columns))) {
    expect(unit !== undefined, description).toBe(['int', 'long', 'double'].includes(type));
    expect(description.length).toBeLessThan(230);
  }
});
