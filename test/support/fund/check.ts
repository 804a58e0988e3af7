/** Backtests a world from its files, and holds the tables against the replay. */
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pickPortfolio, runStudy } from '../../../lib/index.ts';
import { OracleError } from '../highs.ts';
import { isQuoted } from './account.ts';
import { filesOf, positionsFile, studyOf } from './files.ts';
import { execute, inWholeShares } from './orders.ts';
import {
  activeVariance,
  benchmarkOn,
  isBarred,
  limitsAfter,
  replayBenchmark,
  replayPortfolio,
  trackRecord,
} from './replay.ts';
import { readTable } from './tables.ts';

/** Absolute for figures up to 1, and relative above that. */
const TOLERANCE = 1e-9;
/** The share of its size to which a figure of the tables must agree with the replay. */
const ROUNDING = 1e-10;
const PORTFOLIOS = ['reference', 'min-variance', 'bold'];
const TABLES = ['sweeps', 'portfolios', 'holdings', 'performance', 'track_records', 'limits'];

async function backtest(world, folder) {
  for (const [name, text] of Object.entries(filesOf(world))) writeFileSync(join(folder, name), text);
  const { out } = await runStudy(studyOf(world), { baseDir: folder, out: join(folder, 'results'), workers: 1 });
  const tables = {};
  for (const name of TABLES) tables[name] = await readTable(out, name);
  return tables;
}

export const securityNamed = (world, asset) =>
  world.securities.find(({ name }) => name === asset) ?? assert.fail(`${asset} is not today's name of a security`);

export function count(tally, name) {
  tally[name] = (tally[name] ?? 0) + 1;
}

/** Each figure of `replayed` must be in the table's row. */
export function assertAgrees(row, replayed, place, tally) {
  assert.ok(row, `${place}: the table has no row for ${JSON.stringify(replayed)}`);
  for (const [column, expected] of Object.entries(replayed)) {
    const message = `${place}: ${column} is ${row[column]}, and ${expected} in the replay`;
    if (typeof expected !== 'number') {
      assert.equal(row[column], expected, message);
      continue;
    }
    const difference = Math.abs((row[column] ?? Number.NaN) - expected) / Math.max(1, Math.abs(expected));
    assert.ok(difference <= TOLERANCE, message);
    tally.worstDifference = Math.max(tally.worstDifference ?? 0, difference);
    count(tally, 'figures');
  }
}

function checkLimits(rows, limits, place, tally) {
  for (const { constraint_name: name } of rows) assert.ok(limits.has(name), `${place}: the mandate has no ${name}`);
  for (const [name, { value, benchmark, min = -Infinity, max = Infinity, optional }] of limits) {
    const row = rows.find((row) => row.constraint_name === name);
    const excess = Math.max(min - value, value - max, 0);
    if (!row && optional && excess <= TOLERANCE) continue;
    const beyond = excess - (row?.relaxed_by ?? 0);
    // A limit is kept to a share of its size, and `breached_by` is 0 within that.
    const isKept = row?.breached_by === 0 && beyond <= ROUNDING * Math.max(1, Math.abs(value));
    const breach = isKept ? 0 : Math.max(beyond, 0);
    assertAgrees(row, { value, benchmark_value: benchmark ?? null, breached_by: breach }, `${place}, ${name}`, tally);
    if (row.relaxed_by > 0) count(tally, 'limits relaxed');
    else if (max < Infinity && !optional) assertAgrees(row, { max }, `${place}, ${name}`, tally);
    if (breach > TOLERANCE) count(tally, 'limits breached');
  }
}

/** `rows` of `limits` agree with the replay already. Only a halted holding may be left in breach, of a screen or of its band. */
function checkMandateKept(world, { row, weights }, rows, place) {
  const onWholeFund = rows.filter((limit) => /budget|groups|exposures|turnover/.test(limit.constraint_name));
  for (const { constraint_name: name, breached_by: breach, value } of onWholeFund)
    assert.ok(breach <= TOLERANCE * Math.max(1, value), `${place}: ${name} is breached by ${breach}`);
  for (const security of weights.keys())
    assert.ok(!isQuoted(security, row) || !isBarred(world, security, row), `${place}: ${security.name} is held`);
}

function checkIsBenchmark(world, chosen, row, tally) {
  const benchmark = benchmarkOn(world, row).weights;
  for (const security of world.securities) {
    const place = `${security.name} in the reference on ${world.dates[row]}`;
    assertAgrees({ weight: chosen.get(security) ?? 0 }, { weight: benchmark.get(security) ?? 0 }, place, tally);
  }
}

/** Returns the portfolio's account on the last date. */
function checkPortfolio(world, tables, portfolio, benchmarkReturns, tally) {
  const rowsOf = (table) => tables[table].filter((row) => row.portfolio === portfolio);
  const rowsOn = (table, row) => rowsOf(table).filter(({ as_of }) => as_of === world.dates[row]);
  const chosenOn = (row) => {
    const holdings = rowsOn('holdings', row);
    // A halted holding can put the target out of reach, and the replay has no solver with which to confirm that.
    if (rowsOn('portfolios', row)[0]?.status === 'target-unattainable')
      throw new OracleError(`the target of ${portfolio} is out of reach on ${world.dates[row]}`);
    assert.ok(holdings.length > 0, `${portfolio} has no weights on ${world.dates[row]}`);
    return new Map(holdings.map(({ asset, weight }) => [securityNamed(world, asset), weight]));
  };
  const { trades, days, events, account } = replayPortfolio(world, chosenOn);

  const performance = rowsOf('performance');
  assert.equal(performance.length, days.length, `the days of ${portfolio}`);
  for (const day of days) {
    const row = performance.find(({ date }) => date === day.date);
    assertAgrees(row, day, `${portfolio} on ${day.date}`, tally);
  }
  for (const trade of trades) {
    const place = `${portfolio} on ${world.dates[trade.row]}`;
    checkLimits(rowsOn('limits', trade.row), limitsAfter(world, trade), place, tally);
    if (portfolio !== 'reference') checkMandateKept(world, trade, rowsOn('limits', trade.row), place);
    if (portfolio === 'reference' && world.terms.reference === 'benchmark')
      checkIsBenchmark(world, chosenOn(trade.row), trade.row, tally);
    if (world.terms.factorModel) {
      const variance = activeVariance(world, chosenOn(trade.row), trade.row);
      assertAgrees(rowsOn('portfolios', trade.row)[0], { variance }, place, tally);
    }
  }
  const record = trackRecord(world, days, benchmarkReturns);
  assertAgrees(rowsOf('track_records')[0], record, `the record of ${portfolio}`, tally);
  if (portfolio !== 'reference') for (const event of events) count(tally, `held: ${event}`);
  return account;
}

/** Asks `pick` for the trades from an account to the portfolio of least tracking error, and carries them out. */
async function checkOrders(account, folder, tally) {
  const { world, row } = account;
  const holdings = join(folder, 'positions.csv');
  writeFileSync(holdings, positionsFile(account));
  const request = { out: join(folder, 'results'), portfolio: 'min-variance', holdings, fromHoldings: true };
  const { tradeList } = await pickPortfolio(request);
  const orders = new Map(tradeList.trades.map(({ asset, shares }) => [securityNamed(world, asset), shares]));
  for (const security of account.shares.keys()) assert.ok(orders.has(security), `pick leaves out ${security.name}`);
  for (const [security, shares] of orders) {
    const mayTrade = isQuoted(security, row) && (shares < 0 || !isBarred(world, security, row));
    assert.ok(shares === 0 || mayTrade, `pick orders ${shares} of ${security.name}`);
    if (account.shares.has(security) && security.tickers.length > 1) count(tally, 'positions under an old name');
  }
  const { totals, trades } = execute(account, orders);
  assertAgrees(tradeList, totals, 'the trade list', tally);
  for (const [index, trade] of trades.entries())
    assertAgrees(tradeList.trades[index], trade, `the order for ${trade.asset}`, tally);
  assert.ok(account.cash >= -1e-6, `the orders overdraw the account by ${-account.cash}`);
}

/** `tally` counts the figures that were compared, and each kind of event that the fund and the benchmark met. */
export async function checkFund(world, tally = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'frontier-fund-'));
  try {
    const tables = await backtest(world, folder);
    for (const row of world.rebalancingRows) {
      const sweep = tables.sweeps.find(({ as_of }) => as_of === world.dates[row]);
      const expected = { error: null, benchmark_coverage: benchmarkOn(world, row).coverage };
      assertAgrees(sweep, expected, `the sweep of ${world.dates[row]}`, tally);
    }
    const benchmark = replayBenchmark(world);
    const accounts = PORTFOLIOS.map((name) => checkPortfolio(world, tables, name, benchmark.returns, tally));
    await checkOrders(inWholeShares(accounts.at(-1)), folder, tally);
    for (const event of benchmark.events) count(tally, `in the benchmark: ${event}`);
  } catch (error) {
    const Failure = error instanceof OracleError ? OracleError : Error;
    throw new Failure(`world ${world.seed}: ${error.message}`, { cause: error });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
