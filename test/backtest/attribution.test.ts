/** Attribution against a replay in shares and money, and against sums that are done by hand. */

import { parquetReadObjects } from 'hyparquet';
import { expect, test } from 'vitest';
import { hold, NOTHING_HELD } from '../../lib/backtest/drift.ts';
import { checkStudy, runStudy } from '../../lib/index.ts';
import { toSparse } from '../../lib/linalg/vectors.ts';
import { AttributionFile } from '../../lib/pipeline/outputs/attribution-file.ts';
import { keys } from '../../lib/pipeline/storage/keys.ts';
import { checkAttribution, generateAttributedWorld } from '../support/fund/check-attribution.ts';
import { readTable } from '../support/fund/tables.ts';
import { longTest } from '../support/long-test.ts';
import { memoryStore } from '../support/memory-store.ts';
import { folderWith } from '../support/results.ts';
import { walkFiles, walkStudy } from '../support/walks.ts';

test('funds with delays, halts, cash, shorts and currencies agree with a replay in shares and money', async () => {
  const worlds = [1, 2, 6].map(generateAttributedWorld);
  const tally = {};
  for (const world of worlds) await checkAttribution(world, tally);
  for (const term of ['delay', 'riskFreeRate', 'borrow', 'tracks', 'reference'])
    expect(new Set(worlds.map(({ terms }) => terms[term])).size, term).toBeGreaterThan(1);
  expect(Object.keys(tally)).toEqual(
    expect.arrayContaining([
      ...['allocation', 'selection', 'currency', 'cost'],
      ...['held: delisting', 'held: end of a short halt', 'held: end of a long halt'],
      ...['the group cash', 'the group (none)', 'a group that is short', 'a group of the benchmark alone'],
    ]),
  );
});

longTest('a fund that has no weights on a date, and invests its idle cash, agrees with the replay', async () => {
  const tally = {};
  await checkAttribution(generateAttributedWorld(759529569), tally);
  expect(tally['idle cash invested']).toBe(1);
});

const RUN = { study: 'a', run: 'b' };

/** One row, over which A and B of the group X, and C of the group Y, have these returns. */
const periodWith = (returns) => ({
  assets: ['A', 'B', 'C'],
  dates: ['2024-01-31'],
  returns: Float64Array.from(returns),
  events: new Uint8Array(3),
  halted: [],
  scores: [],
  classifications: [{ column: 'sector', groups: ['X', 'Y', 'cash'], groupOf: Int32Array.of(0, 0, 1, 2) }],
});

const heldThrough = (period, weights) =>
  hold(period, { weights: toSparse(Float64Array.from(weights)), claims: NOTHING_HELD }, null);

/** Each period is its returns, the portfolio's weights and the benchmark's. */
async function attribute(periods, { store = memoryStore(), batchRows = undefined } = {}) {
  const file = new AttributionFile(store, RUN, batchRows);
  for (const [returns, own, benchmark] of periods) {
    const period = periodWith(returns);
    const followed = benchmark && heldThrough(period, benchmark);
    await file.add('2023-12-29', period, { portfolio: 'p', held: heldThrough(period, own), followed });
  }
  const pieces = [];
  const [sources] = await file.finish(async () => async (bytes) => void pieces.push(Buffer.from(bytes)));
  return { sources, rows: await parquetReadObjects({ file: new Uint8Array(Buffer.concat(pieces)).buffer }) };
}

const effectsIn = (rows) => rows.map((row) => [row.group_value, row.allocation, row.selection]);
const near = (rows) => rows.map(([name, ...figures]) => [name, ...figures.map((figure) => expect.closeTo(figure, 14))]);

test('a group that the benchmark lacks is all allocation, and so is cash', async () => {
  // The benchmark returns 6%, all of it in X, where the portfolio earns 10%.
  const { rows, sources } = await attribute([
    [
      [0.1, 0.02, -0.04],
      [0.6, 0, 0.3],
      [0.5, 0.5, 0],
    ],
  ]);
  expect(effectsIn(rows)).toEqual(
    near([
      ['X', 0, 0.024],
      ['Y', -0.03, 0],
      ['cash', -0.006, 0],
    ]),
  );
  const listed = ({ largest }) => largest.map(({ asset, effect }) => [asset, effect]);
  expect(listed(sources.helped)).toEqual(
    near([
      ['B', 0.02],
      ['A', 0.004],
    ]),
  );
  expect(listed(sources.hurt)).toEqual(
    near([
      ['C', -0.03],
      [null, -0.006],
    ]),
  );
});

test('a long and a short that cancel are all selection', async () => {
  const { rows } = await attribute([
    [
      [0.1, 0.02, -0.04],
      [0.5, -0.5, 1],
      [0, 0, 1],
    ],
  ]);
  expect(effectsIn(rows)).toEqual(
    near([
      ['X', 0, 0.04],
      ['Y', 0, 0],
      ['cash', 0, 0],
    ]),
  );
});

test('equal returns, in a period or over the record, are linked by the limit of the formula', async () => {
  const { rows } = await attribute([
    [
      [0.25, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
    ],
    [
      [0, 0.25, 0],
      [1, 0, 0],
      [0, 1, 0],
    ],
    [
      [1, 1, 0],
      [1, 0, 0],
      [0, 1, 0],
    ],
  ]);
  // Both grow to 2.5, so k is 1 / 2.5.
  const lead = 2.5 * Math.log(1.25);
  const inX = rows.filter((row) => row.group_value === 'X');
  expect(effectsIn(inX)).toEqual(
    near([
      ['X', 0, lead],
      ['X', 0, -lead],
      ['X', 0, 0],
    ]),
  );
});

const USUAL = [
  [0.1, 0.02, -0.04],
  [0.6, 0.1, 0.3],
  [0.2, 0.3, 0.5],
];

test.each([
  [
    'loses everything',
    [
      [-1, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
    ],
  ],
  [
    'has a benchmark that loses everything',
    [
      [0, -1, 0],
      [1, 0, 0],
      [0, 1, 0],
    ],
  ],
  ['lacks a benchmark for a period', [[0, 0, 0], [1, 0, 0], undefined]],
])('a portfolio that %s has no rows', async (_, period) => {
  expect(await attribute([USUAL, period, USUAL], { batchRows: 1 })).toEqual({ sources: undefined, rows: [] });
});

test('rows that wait in scratch give the same table, and so does a second attempt', async () => {
  const periods = Array(5).fill(USUAL);
  const expected = await attribute(periods);
  const store = memoryStore();
  expect(await attribute(periods, { store, batchRows: 6 })).toEqual(expected);
  expect(await store.list(keys.attributionBatches(RUN))).toHaveLength(2);
  expect(await attribute(periods, { store, batchRows: 6 })).toEqual(expected);
});

const QUICK = { portfolios: {}, output: { grid: false, report: false } };

test('the default column is sector, and another column shares every sweep and gives the same total', async () => {
  const places = { baseDir: folderWith(walkFiles()), out: folderWith(), workers: 1 };
  await runStudy(walkStudy(QUICK), places);
  const { summary } = await runStudy(walkStudy({ ...QUICK, attribution: { by: ['asset', 'Asset'] } }), places);
  expect(summary.sweeps.filter(({ reusedFrom }) => !reusedFrom)).toEqual([]);

  const performance = await readTable(places.out, 'performance');
  const lastValue = (name) => performance.findLast(({ portfolio }) => portfolio === name).value;
  const totals = {};
  for (const row of await readTable(places.out, 'return_attribution')) {
    if (row.portfolio !== 'min-variance') continue;
    totals[row.group_column] =
      (totals[row.group_column] ?? 0) + row.allocation + row.selection + row.currency + row.cost;
  }
  const excess = expect.closeTo(lastValue('min-variance') - lastValue('reference'), 13);
  expect(totals).toEqual({ sector: excess, asset: excess });
});

test.each([
  [{ attribution: { by: ['sectr'] } }, /no column "sectr", which attribution\.by\[0\] needs\. Did you mean "sector"/],
  [{ attribution: { by: 'sector' }, rebalance: undefined }, /attribution splits the return of a backtest/],
])('%j is refused before anything is solved', async (more, message) => {
  await expect(checkStudy(walkStudy(more), { baseDir: folderWith(walkFiles()) })).rejects.toThrow(message);
});
