/** Accounts through the pipeline: their files, what is kept from analysts, and the same bytes however the work is cut, repeated or damaged. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../lib/example/random.ts';
import { pickPortfolio, pruneRuns, queryResults, runStudy, runVariants } from '../../lib/index.ts';
import { createContext } from '../../lib/pipeline/context.ts';
import { handle } from '../../lib/pipeline/handle.ts';
import { removeDamaged } from '../../lib/pipeline/repair.ts';
import { describeRun, startRun } from '../../lib/pipeline/start.ts';
import { DamagedError } from '../../lib/pipeline/storage/checksum.ts';
import { keys } from '../../lib/pipeline/storage/keys.ts';
import { loadStudy } from '../../lib/runtime/local/load.ts';
import { TRADE_CELLS } from '../../lib/tables/order-rows.ts';
import { AS_OF, ASSETS, assetsText, closeOf, positionsText, pricesText, studyWith } from '../support/accounts.ts';
import { cases, firstOf } from '../support/cases.ts';
import { memoryStore } from '../support/memory-store.ts';
import { filesIn, folderWith, frontier, hashesIn, hashOf, sql, table, timeless } from '../support/results.ts';

const FORMULA = '=Quill/../x';
const BOOK = {
  Quimby: { OAK: 900, ELM: 300, ASH: 100, Cash: 5000 },
  [FORMULA]: { OAK: 1200, FIG: 80, Cash: 2000 },
  Quarrel: { OAK: 'many', Cash: 10 },
  Quaint: { OAK: 500, ELM: 500, Cash: 100 },
  Quiet: { Cash: 1 },
};
/** Eight weights of at most 5% cannot add up to 1. */
const SETTINGS = { Quaint: { 'constraints.weight.max': 0.05 } };

const studyOf = (book, more = {}, accounts = {}) =>
  studyWith({
    liquidity: { volume: 'adv', fundValue: 1e4 },
    constraints: { weight: { max: 0.4 }, participation: { max: 0.2 } },
    grid: { levels: 3, points: 4 },
    output: {},
    accounts: { positions: { text: positionsText(book) }, settings: SETTINGS, ...accounts },
    ...more,
  });

const rowsOf = (query, out) => Array.fromAsync(queryResults(query, { out }));
const csvRows = (path) => Papa.parse(readFileSync(path, 'utf8'), { header: true, skipEmptyLines: true }).data;

describe('a run with accounts', async () => {
  const out = folderWith();
  const result = await runStudy(studyOf(BOOK), { out, workers: 1 });

  test('a bad row and an infeasible mandate fail those accounts alone, which get no orders', async () => {
    expect(result.summary.status).toBe('partial');
    expect(result.accounts).toMatchObject({ traded: 2, unchanged: 1, failed: 2, asOf: AS_OF });
    expect(result.accounts.failures).toEqual([
      { account: 'Quaint', reason: expect.stringContaining('constraints.weight') },
      { account: 'Quarrel', reason: expect.stringContaining('many') },
    ]);
    expect(await sql(`SELECT account, status FROM ${table(out, 'accounts')}`)).toEqual([
      { account: FORMULA, status: 'traded' },
      { account: 'Quaint', status: 'failed' },
      { account: 'Quarrel', status: 'failed' },
      { account: 'Quiet', status: 'unchanged' },
      { account: 'Quimby', status: 'traded' },
    ]);
    expect(await sql(`FROM ${table(out, 'orders')} WHERE account IN ('Quaint', 'Quarrel')`)).toEqual([]);
  });

  test("an account's orders are those of pick, and its figures follow from the raw files", async () => {
    const holdings = { text: positionsText({ Quimby: BOOK.Quimby }) };
    const { trades } = (await pickPortfolio({ out, holdings, fromHoldings: true })).tradeList;
    const orders = await rowsOf("FROM latest_orders WHERE account = 'Quimby' ORDER BY asset", out);
    const expected = trades.toSorted((a, b) => (a.asset < b.asset ? -1 : 1));
    expect(orders.map((row) => [row.asset, row.shares, row.weight_after, row.participation])).toEqual(
      expected.map((trade) => [trade.asset, trade.shares, trade.weightAfter, trade.participation]),
    );
    const [account] = await rowsOf("FROM latest_accounts WHERE account = 'Quimby'", out);
    const spent = orders.reduce((total, { asset, shares }) => total + shares * closeOf(asset), 0);
    const value = 5000 + 900 * closeOf('OAK') + 300 * closeOf('ELM') + 100 * closeOf('ASH');
    expect(account.value).toBeCloseTo(value, 6);
    expect(account.cash_after).toBeCloseTo(5000 - spent - account.cost, 6);
    const limits = await rowsOf("FROM latest_account_limits WHERE account = 'Quimby' AND breached_by > 0", out);
    const bound = limits.find(({ stage, constraint_name }) => stage === 'before' && constraint_name.includes('OAK'));
    expect(bound.breached_by).toBeCloseTo((900 * closeOf('OAK')) / value - 0.4, 12);
  });

  test('orders.csv has the rows of the table, and no name is a formula in it', async () => {
    const inTable = await rowsOf('SELECT * EXCLUDE (study, run) FROM orders', out);
    const asText = (cell) => (cell === FORMULA ? `'${FORMULA}` : `${cell ?? ''}`);
    const expected = inTable.map((row) => Object.fromEntries(Object.entries(row).map(([k, v]) => [k, asText(v)])));
    expect(result.accounts.ordersFile).toBe(join(result.folder, 'orders.csv'));
    expect(csvRows(result.accounts.ordersFile)).toEqual(expected);
  });

  test('block orders add up the accounts, and one that passes the limit is warned of', async () => {
    const sales = csvRows(result.accounts.ordersFile).filter(({ asset, side }) => asset === 'OAK' && side === 'sell');
    const shares = sales.reduce((total, row) => total + Number(row.shares), 0);
    const [block] = await rowsOf("FROM latest_block_orders WHERE asset = 'OAK'", out);
    expect(block).toMatchObject({ side: 'sell', accounts: 2, shares });
    expect(block.participation).toBeCloseTo((-shares * closeOf('OAK')) / 2e5, 12);
    expect(block.participation).toBeLessThan(0.2);
    expect(result.warnings.join()).not.toContain('participation');

    const constraints = { weight: { max: 0.4 }, participation: { max: 0.9 * block.participation } };
    const tight = await runStudy(studyOf(BOOK, { constraints }), { out: folderWith(), workers: 1 });
    expect(tight.summary.warnings.join()).toContain('Together the accounts pass constraints.participation');
    expect(tight.accounts.warnings[0]).toContain('sell OAK');
  });

  test('new positions alone share the sweep, and pruning removes the older orders', async () => {
    const next = await runStudy(studyOf({ ...BOOK, Quimby: { OAK: 10, Cash: 9000 } }), { out, workers: 1 });
    expect(next.summary.run).not.toBe(result.summary.run);
    expect(next.summary.sweeps).toMatchObject([{ reusedFrom: result.summary.run, chunks: 0 }]);
    const before = await rowsOf(
      "SELECT shares_before FROM latest_orders WHERE account = 'Quimby' AND asset = 'OAK'",
      out,
    );
    expect(before).toEqual([{ shares_before: 10 }]);
    await pruneRuns({ out, keep: 1, yes: true });
    expect(filesIn(out).filter((file) => file.includes(result.summary.run))).toEqual([]);
  });
});

const BACKTEST = { rebalance: { every: 'month' }, estimate: { mean: { column: 'alpha' }, window: 30 } };
const SHARED = [
  ['a chained backtest', BACKTEST, 'complete'],
  ['a backtest whose grids fail', { ...BACKTEST, grid: { levels: 3, points: 4, maxVolatility: 0.085 } }, 'failed'],
  ['one date', {}, 'complete'],
] as const;

test.each(firstOf(2, SHARED))(
  'new positions solve nothing of %s again, and give the files of a fresh run',
  async (_, more, status) => {
    const out = folderWith();
    const first = await runStudy(studyOf(BOOK, more), { out, workers: 1 });
    const study = studyOf({ ...BOOK, Quiet: { Cash: 9000 } }, more);
    const next = await runStudy(study, { out, workers: 1 });
    const fresh = await runStudy(study, { out: folderWith(), workers: 1 });
    const { sweeps, run } = next.summary;
    expect(sweeps.map((sweep) => sweep.status)).toContain(status);
    expect(sweeps.map(({ reusedFrom }) => reusedFrom)).toEqual(sweeps.map(() => first.summary.run));
    expect(hashesIn(out, (file) => file.includes(run) && timeless(file))).toEqual(hashesIn(fresh.out, timeless));
    for (const key of ['performance', 'warnings', 'status']) expect(next.summary[key]).toEqual(fresh.summary[key]);
    expect(next.accounts.traded).toBe(first.accounts.traded + 1);
  },
);

test('the command lists failures and the orders, and exits 3, also when the run is complete already', async () => {
  const book = { Quimby: BOOK.Quimby, Quaint: BOOK.Quaint };
  const data = { prices: 'prices.csv', assets: 'assets.csv' };
  const study = { ...studyOf(book, {}, { positions: 'Qu*.csv' }), data };
  const folder = folderWith({
    'prices.csv': pricesText(),
    'assets.csv': assetsText(),
    'study.json': JSON.stringify(study),
  });
  for (const [name, held] of Object.entries(book))
    writeFileSync(join(folder, `${name}.csv`), positionsText({ [name]: held }));
  const first = await runStudy(join(folder, 'study.json'), { out: join(folder, 'results'), workers: 1 });
  const { code, stdout } = await frontier(folder, ['run', 'study.json']);
  expect(code).toBe(3);
  expect(stdout).toContain('already');
  expect(stdout).toContain('1 traded, 0 unchanged, 1 failed');
  expect(stdout).toMatch(/Account Quaint failed: .*constraints/s);
  expect(existsSync(join(folder, /orders +(\S+)/.exec(stdout.slice(stdout.indexOf('failed:')))[1]))).toBe(true);

  // Clients' names are here in the settings and in the names of files, as well as in the rows.
  const naming = filesIn(first.out).filter((file) =>
    /Qu(imby|aint|\*)/.test(readFileSync(join(first.out, file), 'latin1')),
  );
  expect(naming.length).toBeGreaterThan(5);
  expect(naming.filter((file) => !keys.accounts.holds(file))).toEqual([]);

  const choice = { out: first.out, study: join(folder, 'study.json') };
  expect((await pickPortfolio(choice)).warnings.join()).not.toContain('differs');
  writeFileSync(join(folder, 'Quimby.csv'), positionsText({ Quimby: { Cash: 5 } }));
  expect((await pickPortfolio(choice)).warnings.join()).toContain("the accounts' files or settings have changed");
});

test('stale positions get a warning, or under strict start no run', async () => {
  const positions = { text: 'date,account,asset,shares\n2001-01-05,Quimby,OAK,100\n2001-01-05,Quiet,ELM,100\n' };
  const study = studyOf({}, { output: { grid: false, report: false } }, { positions, settings: undefined });
  const { warnings } = await runStudy(study, { out: folderWith(), workers: 1 });
  expect(warnings.join()).toContain('the positions are stale: they are of 2001-01-05');
  const out = folderWith();
  const strict = { ...study, strict: true, gaps: { staleDays: 100_000 } };
  await expect(runStudy(strict, { out })).rejects.toThrow(/positions are stale.*strict/);
  expect(filesIn(out)).toEqual([]);
});

describe('many accounts', async () => {
  const random = seededRandom(31);
  const below = (count) => Math.floor(random.between(0, count));
  const held = () => ({ ...Object.fromEntries(ASSETS.map((asset) => [asset, 1 + below(300)])), Cash: below(3000) });
  const book = { ...BOOK, ...Object.fromEntries(Array.from({ length: 14 }, (_, i) => [`C${i}`, held()])) };
  const study = studyOf(book, { output: { grid: false } });
  const ofAccounts = (objects) =>
    Object.fromEntries(
      [...objects].filter(([key]) => keys.accounts.holds(key)).map(([key, bytes]) => [key, hashOf(bytes)]),
    );

  /** Returns the longest chain of messages. `next` takes a message from those that wait. */
  async function drain(store, { chunkWork = 1e7, next = (waiting) => waiting.shift(), delivery = undefined } = {}) {
    const waiting = [];
    let depth = 0;
    let longest = 0;
    const send = async (messages) => void waiting.push(...messages.map((message) => ({ message, depth: depth + 1 })));
    const context = createContext({ store, queue: { send }, chunkWork });
    const loaded = await loadStudy(study);
    const pending = await describeRun(loaded.study, loaded.inputs, new Date());
    await startRun(context, pending);
    while (waiting.length > 0) {
      const taken = next(waiting);
      ({ depth } = taken);
      longest = Math.max(longest, depth);
      await handle(context, taken.message, delivery?.());
    }
    return { longest, name: pending.name };
  }

  const undisturbed = memoryStore();
  const { longest, name } = await drain(undisturbed, { chunkWork: 1e12 });
  const whole = undisturbed.objects;

  test('the chain of messages is no longer than that of one sweep', () => {
    expect(longest).toBe(['split-run', 'split', 'solve', 'aggregate', 'aggregate-run'].length);
  });

  test('any cut, order and repeat of the messages gives the same bytes', async () => {
    for (let round = 0; round < cases({ quick: 2, full: 30 }); round++) {
      const store = memoryStore();
      const next = (waiting) => {
        const at = below(waiting.length);
        return below(4) === 0 ? waiting[at] : waiting.splice(at, 1)[0];
      };
      const delivery = () => ({
        attempt: 1 + below(2),
        spareMessages: 1 + below(3),
        secondsLeft: () => (below(3) === 0 ? 0 : 900),
      });
      await drain(store, { chunkWork: 1e6 * (1 + below(20)), next, delivery });
      expect(store.objects.has(keys.summary(name))).toBe(true);
      expect(ofAccounts(store.objects)).toEqual(ofAccounts(whole));
    }
  });

  test('threads give the same bytes', async () => {
    const { out, threads } = await runStudy(study, { out: folderWith(), workers: 2 });
    expect(threads).toBeGreaterThan(0);
    expect(hashesIn(out, keys.accounts.holds)).toEqual(ofAccounts(whole));
  });

  test('each scratch object is made again if it is damaged, and nothing that is intact is solved twice', async () => {
    const written = [...whole.keys()];
    const ofScratch = written.filter((key) => key.startsWith(keys.accounts.scratch(name)));
    expect(ofScratch).toHaveLength(5);
    for (const key of ofScratch) {
      // The run is killed just after it wrote that object or, for a batch, the plan.
      const last = Math.max(written.indexOf(key), written.indexOf(keys.accounts.plan(name)));
      const store = memoryStore();
      for (const kept of written.slice(0, last + 1)) store.objects.set(kept, whole.get(kept));
      store.objects.set(key, whole.get(key).with(9, whole.get(key)[9] ^ 1));
      const error = await drain(store).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(DamagedError);
      const before = [...store.objects.keys()];
      await removeDamaged(store, name, error.key);
      const removed = before.filter((other) => !store.objects.has(other));
      expect(removed.filter((other) => other !== keys.accounts.plan(name) || other === key)).toEqual([key]);
      await drain(store);
      expect(ofAccounts(store.objects)).toEqual(ofAccounts(whole));
    }
  });
});

test('vary with accounts is refused', async () => {
  const varied = { ...studyOf(BOOK), vary: { 'costs.rate': [0.001, 0.002] } };
  await expect(runVariants(varied, { out: folderWith() })).rejects.toThrow(/accounts cannot be combined with vary/);
});

test('money is rounded to the cent as its exact decimal value is, also at a tie', () => {
  const random = seededRandom(5);
  const amounts = Array.from({ length: 2000 }, (_, i) => Math.round(random.between(-1, 1) * 10 ** (i % 16)) / 1000);
  for (const value of [1.005, 2.675, 0.125, -0.125, ...amounts])
    expect(TRADE_CELLS.value({ value }) + 0).toBe(Number(value.toFixed(2)) + 0);
});
