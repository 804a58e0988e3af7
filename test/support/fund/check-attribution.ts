/** Backtests a world with delays, cash, shorts and currencies from its files, and holds `return_attribution` against the replay. */
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runStudy } from '../../../lib/index.ts';
import { lastQuotedRow, total } from './account.ts';
import { benchmarkPeriods, depositOf, portfolioPeriods, replayAttribution } from './attribution.ts';
import { assertAgrees, count, securityNamed } from './check.ts';
import { generateGlobalWorld, localInputs } from './currencies.ts';
import { cellsOf, datedFile } from './files.ts';
import { readTable } from './tables.ts';
import { drawsFrom } from './world.ts';

const COLUMNS = ['sector', 'style'];
const EFFECTS = ['allocation', 'selection', 'currency', 'cost'];
const NOTHING = { weight: 0, benchmark_weight: 0, allocation: 0, selection: 0, currency: 0, cost: 0 };

/** After a delay or around a halt, a limit that binds moves the trades to weights that no table has. So none is set. */
const NO_LIMITS = {
  ...Object.fromEntries(
    ['turnover', 'maxWeight', 'sectorBand', 'activeBand', 'carbonMultiple', 'leastScore'].map((term) => [
      term,
      undefined,
    ]),
  ),
  lateListing: 'proxy',
  longGap: 'proxy',
  proxyColumn: undefined,
};

/** One security has no sector, and one has a sector to itself. Each has a style that changes, and that may be known late. */
export function generateAttributedWorld(seed) {
  const draw = drawsFrom(seed + 2000);
  const world = generateGlobalWorld(seed, {
    ...NO_LIMITS,
    delay: draw.oneOf(0, 1, 3),
    riskFreeRate: draw.oneOf(undefined, 0.05),
    borrow: draw.oneOf(undefined, undefined, 0.04),
    tracks: draw.oneOf('benchmark', 'benchmark', 'reference'),
  });
  // A solver that knows of a halt may find no weights. Without a buffer, idle cash then buys stocks that no table names.
  const { terms } = world;
  if (terms.delay === 0 && (terms.costRate || terms.borrow)) terms.riskFreeRate = 0.05;
  world.securities[1].sector = '';
  world.securities[draw.integer(2, 12)].sector = 'Mining';
  const firstStyle = new Map(world.securities.map((security) => [security, draw.oneOf(0, 0, 0, 25)]));
  const styles = world.carbon.map(({ row }) => {
    const styleOf = (security) => (row < firstStyle.get(security) ? '' : draw.oneOf('Growth', 'Value', 'Income'));
    return { row, values: new Map(world.securities.map((security) => [security, styleOf(security)])) };
  });
  const [firstRow] = world.rebalancingRows;
  const isListed = (security) => firstRow - lastQuotedRow(security, firstRow) <= world.terms.carry;
  const opening = new Map([...world.opening].filter(([security]) => isListed(security)));
  return { ...world, styles, opening };
}

function inputsOf(world) {
  const { delay, riskFreeRate, borrow, tracks, lag } = world.terms;
  const { files, study } = localInputs(world);
  const styles = cellsOf(world.styles).filter(([, , style]) => style);
  study.data.histories.style = { path: 'style.csv', lag };
  study.attribution = { by: COLUMNS };
  study.rebalance.delay = delay;
  if (riskFreeRate) {
    study.riskFreeRate = riskFreeRate;
    study.constraints.cash = { min: -10, max: 10 };
  }
  if (borrow) study.costs = { ...study.costs, borrow };
  study.constraints.weight = { min: borrow ? -10 : 0, max: 10 };
  if (tracks === 'reference') study.risk = {};
  // With much risk it would hold one stock, and if that is halted it trades to weights that no table has.
  study.portfolios.bold.target = tracks === 'reference' ? { volatility: 0, relative: true } : { volatility: 0.08 };
  return { files: { ...files, 'style.csv': datedFile(world, 'style', styles) }, study };
}

async function backtest(world, folder) {
  const { files, study } = inputsOf(world);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const { out } = await runStudy(study, { baseDir: folder, out: join(folder, 'results'), workers: 1 });
  const tables = {};
  for (const name of ['holdings', 'limits', 'return_attribution']) tables[name] = await readTable(out, name);
  return tables;
}

/**
 * On a date with no weights, a fund with no buffer puts its idle cash in stocks, and `holdings` does not say which. So the backtest is
 * run again with a style for each security, whose weights are then those of the groups.
 */
async function weightsAfterLeastTrades(world, limits, folder) {
  const trades = limits.filter(({ portfolio, trade }) => portfolio === 'bold' && trade === 'least');
  if (world.terms.riskFreeRate || trades.length === 0) return [];
  const dates = new Set(trades.map(({ as_of }) => as_of));
  const values = new Map(world.securities.map((security) => [security, security.name]));
  const styles = world.styles.map(({ row }) => ({ row, values }));
  const { return_attribution: table } = await backtest({ ...world, styles }, mkdtempSync(join(folder, 'again-')));
  return table
    .filter((row) => row.portfolio === 'bold' && row.group_column === 'style' && dates.has(row.as_of))
    .filter((row) => row.group_value !== 'cash')
    .map(({ as_of, portfolio, group_value: asset, weight }) => ({ as_of, portfolio, asset, weight }));
}

/** The same world, in which the cash buffer is one more security, and has what the opening holdings leave. */
function withDeposit(world) {
  if (!world.terms.riskFreeRate) return world;
  const deposit = depositOf(world);
  const opening = new Map(world.opening);
  if (opening.size > 0) opening.set(deposit, 1 - total(opening.values()));
  return { ...world, securities: [...world.securities, deposit], opening };
}

function periodsOf(world, holdings, portfolio) {
  return portfolioPeriods(world, (row) => {
    const chosen = holdings.filter((line) => line.portfolio === portfolio && line.as_of === world.dates[row]);
    return new Map(chosen.map(({ asset, weight }) => [securityNamed(world, asset), weight]));
  });
}

function checkColumn(rows, replayed, place, tally) {
  const keyOf = (row) => `${row.group_value} on ${row.as_of}`;
  const written = new Map(rows.map((row) => [keyOf(row), row]));
  const expected = new Map(replayed.rows.map((row) => [keyOf(row), row]));
  assert.equal(written.size, rows.length, `${place} has a group twice on a date`);
  for (const key of new Set([...written.keys(), ...expected.keys()])) {
    const { as_of: _, group_value: group, ...figures } = expected.get(key) ?? NOTHING;
    assertAgrees(written.get(key) ?? NOTHING, figures, `${place}, ${key}`, tally);
    const [isHeld, isTracked] = [figures.weight, figures.benchmark_weight].map((weight) => Math.abs(weight) > 1e-6);
    if (isHeld && (group === 'cash' || group === '(none)')) count(tally, `the group ${group}`);
    if (group !== 'cash' && isHeld !== isTracked) count(tally, `a group of the ${isHeld ? 'fund' : 'benchmark'} alone`);
    if (group !== 'cash' && figures.weight < -1e-6) count(tally, 'a group that is short');
    for (const effect of EFFECTS) if (Math.abs(figures[effect]) > 1e-6) count(tally, effect);
  }
  const sum = total(rows.flatMap((row) => EFFECTS.map((effect) => row[effect])));
  assertAgrees({ sum }, { sum: replayed.excess }, place, tally);
}

/** `tally` counts the figures that were compared, and each kind of event and of group that was met. */
export async function checkAttribution(given, tally = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'frontier-fund-'));
  try {
    const { holdings: solved, limits, return_attribution: table } = await backtest(given, folder);
    const afterLeastTrades = await weightsAfterLeastTrades(given, limits, folder);
    if (afterLeastTrades.length > 0) count(tally, 'idle cash invested');
    const holdings = [...solved, ...afterLeastTrades];
    const world = withDeposit(given);
    const hasBenchmark = world.terms.tracks === 'benchmark';
    const index = hasBenchmark ? benchmarkPeriods(world) : periodsOf(world, holdings, 'reference');
    if (!hasBenchmark) assert.ok(!table.some(({ portfolio }) => portfolio === 'reference'), 'the reference has rows');
    for (const portfolio of hasBenchmark ? ['reference', 'bold'] : ['bold']) {
      const own = periodsOf(world, holdings, portfolio);
      for (const event of own.flatMap(({ events }) => events)) count(tally, `held: ${event}`);
      for (const column of COLUMNS) {
        const rows = table.filter((row) => row.portfolio === portfolio && row.group_column === column);
        checkColumn(rows, replayAttribution(world, column, own, index), `${portfolio} by ${column}`, tally);
      }
    }
  } catch (error) {
    throw new Error(`world ${given.seed}: ${error.message}`, { cause: error });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
