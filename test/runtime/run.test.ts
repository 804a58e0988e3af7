import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FrontierError, runStudy, solveFrontier } from '../../lib/index.ts';
import { ThreadLane } from '../../lib/runtime/local/thread.ts';
import { moments } from '../support/markets.ts';
import {
  filesIn,
  folderWith,
  hashesIn,
  hashOf,
  smallStudy,
  sql,
  studyFolder,
  table,
  timeless,
} from '../support/results.ts';

const baseDir = studyFolder();
const run = (study = smallStudy(), options = {}) => runStudy(study, { baseDir, out: folderWith(), ...options });
const progress = [];
const { out, folder, summary, threads } = await run(smallStudy(), { onProgress: (now) => progress.push(now) });
const points = await sql(`FROM ${table(out, 'points')}`);

test('a small study starts no threads, reports its progress, and leaves only results', () => {
  const partition = `study=small/run=${summary.run}`;
  const { asOf } = summary.study;
  expect(threads).toBe(0);
  expect(progress.at(-1)).toEqual({ sweeps: 1, sweepsDone: 1, levels: 12, levelsDone: 12 });
  expect(filesIn(out)).toEqual([
    `runs/small/${summary.run}/frontier-${asOf}.json`,
    ...summary.inputs.map(({ sha256 }) => `runs/small/${summary.run}/inputs/${sha256}`).sort(),
    `runs/small/${summary.run}/portfolios-${asOf}.json`,
    `runs/small/${summary.run}/report.html`,
    `runs/small/${summary.run}/summary.json`,
    `runs/small/${summary.run}/views/${asOf}`,
    ...[
      'assets',
      'attributes',
      'binding',
      'contributions',
      'corner_scores',
      'corners',
      'holdings',
      'limits',
      'objectives',
      'points',
      'portfolios',
    ].map((name) => `tables/${name}/${partition}/${asOf}.parquet`),
    `tables/runs/${partition}/run.parquet`,
    `tables/sweeps/${partition}/run.parquet`,
    `tables/weights/${partition}/${asOf}.parquet`,
  ]);
});

test("each point's figures follow from its weights and the input files, by the textbook formulas", async () => {
  const csv = (name) =>
    readFileSync(join(baseDir, name), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(','));
  const [[, ...assets], ...prices] = csv('prices.csv');
  const [header, ...facts] = csv('assets.csv');
  const esg = new Map(facts.map((row) => [row[0], Number(row[header.indexOf('esg')])]));
  const { mean, covariance } = moments(
    assets.map((_, i) => prices.slice(1).map((row, t) => row[i + 1] / prices[t][i + 1] - 1)),
  );
  const weights = Map.groupBy(await sql(`FROM ${table(out, 'weights')}`), ({ level, point }) => 25 * level + point);
  expect(points.map(({ level, point }) => 25 * level + point)).toEqual([...Array(300).keys()]);
  for (const [cell, point] of points.entries()) {
    const held = weights.get(cell).map(({ asset, weight }) => ({ asset, weight, i: assets.indexOf(asset) }));
    const total = (of) => held.reduce((sum, holding) => sum + holding.weight * of(holding), 0);
    expect(total(() => 1)).toBeCloseTo(1, 10);
    expect(point.expected_return).toBeCloseTo(252 * total(({ i }) => mean[i]), 10);
    expect(point.variance).toBeCloseTo(252 * total((a) => total((b) => covariance[a.i][b.i])), 10);
    expect(point.volatility ** 2).toBeCloseTo(point.variance, 12);
    expect(point.score).toBeCloseTo(
      total(({ asset }) => esg.get(asset)),
      9,
    );
    expect(point.score).toBeGreaterThan(point.target_score - 1e-7);
    expect(point).toMatchObject({ holdings: held.length, as_of: new Date(prices.at(-1)[0]) });
  }
});

test('the frontier JSON holds the corners, and its formula gives the points', async () => {
  const { assets, levels } = JSON.parse(readFileSync(join(folder, `frontier-${summary.study.asOf}.json`), 'utf8'));
  expect(
    levels.flatMap(({ level, corners }) =>
      corners.flatMap((portfolio, corner) =>
        portfolio.assets.map((i, k) => ({ level, corner, asset: assets[i], weight: portfolio.weights[k] })),
      ),
    ),
  ).toEqual(await sql(`SELECT level, corner, asset, weight FROM ${table(out, 'corners')}`));
  for (const { level, corner, blend: b, variance } of points) {
    const [from, to] = levels[level].corners.slice(corner);
    expect((1 - b) ** 2 * from.variance + 2 * b * (1 - b) * from.covarianceWithNext + b ** 2 * to.variance).toBeCloseTo(
      variance,
      12,
    );
  }
});

test('summary.json and the runs table agree with the points and the inputs', async () => {
  const pareto = points.filter(({ efficient, repeated }) => efficient && !repeated).length;
  const worstGap = Math.max(...points.map(({ gap }) => gap));
  expect(summary).toMatchObject({ formatVersion: 1, status: 'complete', points: 300, paretoPoints: pareto, worstGap });
  expect(summary.inputs[0].sha256).toBe(hashOf(readFileSync(join(baseDir, 'prices.csv'))));
  expect(summary.sweeps[0].volatility.min).toBe(Math.min(...points.map(({ volatility }) => volatility)));
  expect(await sql(`FROM ${table(out, 'runs')}`)).toMatchObject([
    {
      run: summary.run,
      points: 300n,
      pareto_points: BigInt(pareto),
      worst_gap: worstGap,
      finished_at: new Date(summary.finishedAt),
    },
  ]);
});

test('every column of a lambda grid equals the frontier solved in memory', async () => {
  const grid = { levels: 8, points: 30, spacing: 'lambda' };
  const files = {
    'c.csv': ',a,b,c\na,4,1,0\nb,1,3,1\nc,0,1,5\n',
    'a.csv': 'asset,mean,co2\na,1,30\nb,2,10\nc,3,20\n',
  };
  const study = {
    name: 'given',
    data: { covariance: 'c.csv', assets: 'a.csv' },
    scores: { co2: { goal: 'min' } },
    grid,
  };
  const result = await run(study, { baseDir: folderWith(files) });
  const covariance = [
    [4, 1, 0],
    [1, 3, 1],
    [0, 1, 5],
  ];
  const expected = solveFrontier({
    mean: [1, 2, 3],
    covariance,
    scores: { co2: { goal: 'min', values: [30, 10, 20] } },
    grid,
  });
  const rows = await sql(
    `SELECT *, target_score AS targetScore, expected_return AS expectedReturn, return_before_costs AS returnBeforeCosts, beats_reference AS beatsReference FROM ${table(result.out, 'points')}`,
  );
  expect(new Set(rows.map(({ efficient }) => efficient)).size).toBe(2);
  expect(rows).toMatchObject(expected.points);
});

test('with no score there is one level, and its scores are null', async () => {
  const result = await run(smallStudy({ scores: {}, output: {} }));
  const counts = `SELECT count(*) AS n, count(score) + count(target_score) AS scores FROM ${table(result.out, 'points')}`;
  expect(await sql(counts)).toEqual([{ n: 25n, scores: 0n }]);
  expect(filesIn(result.out).join()).not.toContain('weights');
});

test.each([
  [1, 1],
  [2, 5],
  [3, 2],
  [2, 100],
])('%i workers and chunks of %i levels write the same tables', async (workers, chunkLevels) => {
  const other = await run(smallStudy({ grid: { levels: 12, points: 25, chunkLevels } }), { workers });
  const tables = (root) => Object.values(hashesIn(root, (name) => timeless(name) && name.endsWith('.parquet')));
  expect(other.threads).toBe(workers === 1 ? 0 : Math.min(workers, 1 + Math.ceil(12 / chunkLevels)));
  expect(tables(other.out)).toEqual(tables(out));
});

test('a complete run is left alone, unless one of its files has been deleted', async () => {
  const first = await run();
  const before = hashesIn(first.out);
  expect(await run(smallStudy(), { out: first.out, workers: 2 })).toMatchObject({ reused: true, threads: 0 });
  expect(hashesIn(first.out)).toEqual(before);
  rmSync(join(first.out, 'tables', 'points'), { recursive: true });
  expect(await run(smallStudy(), { out: first.out })).toMatchObject({ reused: false });
  expect(hashesIn(first.out, timeless)).toEqual(hashesIn(out, timeless));
});

test('data replaced during a run does not affect it', async () => {
  const folder = studyFolder();
  const result = await run(smallStudy(), {
    baseDir: folder,
    onProgress: () => writeFileSync(join(folder, 'prices.csv'), ''),
  });
  expect(hashesIn(result.out, timeless)).toEqual(hashesIn(out, timeless));
});

test("a worker's error keeps its class and its message", async () => {
  const name = { study: 'none', run: 'none' };
  const lane = new ThreadLane({ out: folderWith(), name });
  const error = await lane.handle({ kind: 'split-run', ...name }).catch((thrown) => thrown);
  await lane.close();
  expect(error).toBeInstanceOf(FrontierError);
  expect(error.message).toMatch(/request is missing/);
});
