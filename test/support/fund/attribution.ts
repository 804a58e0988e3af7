/**
 * A backtest's attribution done again in shares and money, by the formulas of docs/backtests.md. It imports nothing from lib/, and is
 * given only the weights that were chosen on each date.
 */
import { Account, lastQuotedRow, total } from './account.ts';
import { knownOn } from './costs.ts';
import { worthOn } from './currencies.ts';
import { benchmarkOn, rebalance } from './replay.ts';

const DAY = 86_400_000;
const OPENING_VALUE = 50_000;
/** A net weight below this is none. */
const NO_WEIGHT = 1e-10;

/** The part of a year from one row to the next. */
const yearsTo = ({ terms, dates }, row) =>
  terms.periodsPerYear
    ? 1 / terms.periodsPerYear
    : (Date.parse(dates[row]) - Date.parse(dates[row - 1])) / DAY / 365.25;

/** The cash buffer as a security that always has a price, and trades for nothing. */
export function depositOf(world) {
  const closes = [1];
  for (let row = 1; row < world.dates.length; row++)
    closes.push(closes[row - 1] * (1 + world.terms.riskFreeRate * yearsTo(world, row)));
  return { name: 'cash', isDeposit: true, tickers: [], closes, splits: new Map(), dividends: new Map() };
}

/** An account in the base currency, which pays for its short positions. */
class GlobalAccount extends Account {
  borrowingPaid = new Map();
  /** If it is set, no exchange rate moves after this row. */
  ratesFixedOn;

  priceOf(security) {
    const { exchange } = security;
    if (!exchange) return super.priceOf(security);
    const rate = worthOn(this.world, exchange.currency, lastQuotedRow(security, this.ratesFixedOn ?? this.row));
    return (super.priceOf(security) / exchange.unitsInOne) * rate;
  }

  /** The money that each security stands for: its position, or what was credited for it. */
  stakes() {
    return new Map([...this.positions(), ...this.credited]);
  }

  withFixedRates() {
    const twin = new GlobalAccount(this.world, this.row, this.cash);
    twin.ratesFixedOn = this.row;
    twin.shares = new Map(this.shares);
    twin.credited = new Map(this.credited);
    return twin;
  }

  advanceTo(row) {
    const events = [];
    while (this.row < row) {
      for (const [security, money] of this.positions()) {
        if (money >= 0 || security.isDeposit) continue;
        const fee = -money * (this.world.terms.borrow ?? 0) * yearsTo(this.world, this.row + 1);
        this.cash -= fee;
        this.borrowingPaid.set(security, (this.borrowingPaid.get(security) ?? 0) + fee);
      }
      events.push(...this.advance());
    }
    return events;
  }
}

/** Each sweep's row, and the rows between which its weights are held. */
function periodsOf({ rebalancingRows, dates, terms }) {
  const tradeRow = (row) => Math.min(row + terms.delay, dates.length - 1);
  const periods = rebalancingRows.map((row, k) => ({
    row,
    from: tradeRow(row),
    to: tradeRow(rebalancingRows[k + 1] ?? row),
  }));
  return periods.filter(({ from, to }) => to > from);
}

/** Holds an account that has just traded. `paid` are the costs of those trades by security, as shares of the value before them. */
function holdUntil(account, row, paid = new Map()) {
  const value = account.value();
  const weights = account.weights();
  const stakes = account.stakes();
  const local = account.withFixedRates();
  account.borrowingPaid.clear();
  const events = account.advanceTo(row);
  local.advanceTo(row);

  const growth = account.value() / value;
  const gainIn = (later, security) => ((later.stakes().get(security) ?? 0) - (stakes.get(security) ?? 0)) / value;
  const lines = [...new Set([...stakes.keys(), ...paid.keys()])].map((security) => ({
    security,
    weight: weights.get(security) ?? 0,
    gain: gainIn(account, security),
    localGain: gainIn(local, security),
    cost: -(paid.get(security) ?? 0) * growth - (account.borrowingPaid.get(security) ?? 0) / value,
  }));
  const idle = {
    security: { name: 'cash', isDeposit: true },
    weight: 1 - total(weights.values()),
    gain: 0,
    localGain: 0,
    cost: 0,
  };
  return { lines: [...lines, idle], events, periodReturn: (1 - total(paid.values())) * growth - 1 };
}

/** The index takes its weights on the sweep's date, at last prices however old, and they drift while the fund waits to trade. */
export function benchmarkPeriods(world) {
  return periodsOf(world).map(({ row, from, to }) => {
    const account = new GlobalAccount(world, row, OPENING_VALUE);
    for (const [security, weight] of benchmarkOn(world, row).weights) account.tradeTo(security, weight * OPENING_VALUE);
    account.advanceTo(from);
    return holdUntil(account, to);
  });
}

/** `chosenOn(row)` gives the weights by security that were solved on a sweep's row. With none, it only puts idle cash in its buffer. */
export function portfolioPeriods(world, chosenOn) {
  const account = new GlobalAccount(world, world.rebalancingRows[0], OPENING_VALUE);
  for (const [security, weight] of world.opening) account.tradeTo(security, weight * OPENING_VALUE);
  return periodsOf(world).map(({ row, from, to }) => {
    account.advanceTo(from);
    const chosen = chosenOn(row);
    if (chosen.size > 0) return holdUntil(account, to, rebalance(account, chosen, []).costs);
    const deposit = world.securities.find(({ isDeposit }) => isDeposit);
    if (deposit && account.shares.size > 0)
      account.tradeTo(deposit, (account.positions().get(deposit) ?? 0) + account.cash);
    return holdUntil(account, to);
  });
}

function groupOf(world, column, security, row) {
  if (security.isDeposit) return 'cash';
  return (column === 'sector' ? security.sector : knownOn(world, world.styles, row).get(security)) || '(none)';
}

const sumOf = (lines, figure) => total(lines.map((line) => line[figure]));
const compounded = (periods) => periods.reduce((value, { periodReturn }) => value * (1 + periodReturn), 1) - 1;
const carino = (r, rb) =>
  Math.abs(r - rb) < 1e-6 ? 1 / (1 + (r + rb) / 2) : (Math.log(1 + r) - Math.log(1 + rb)) / (r - rb);

/** One group's row before it is linked, from the lines of both sides that are in it. */
function brinsonFachler(own, index, indexReturn) {
  const [w, b] = [sumOf(own, 'weight'), sumOf(index, 'weight')];
  const [gain, indexGain] = [sumOf(own, 'localGain'), sumOf(index, 'localGain')];
  const fromRates = (lines) => sumOf(lines, 'gain') - sumOf(lines, 'localGain');
  const rest = { currency: fromRates(own) - fromRates(index), cost: sumOf(own, 'cost') - sumOf(index, 'cost') };
  if (Math.abs(b) > NO_WEIGHT) {
    const rb = indexGain / b;
    return { allocation: (w - b) * (rb - indexReturn), selection: gain - w * rb, ...rest };
  }
  // With no weight, a side still gains from a stock that trades again after it was taken for delisted.
  if (Math.abs(w) > NO_WEIGHT) return { allocation: w * (gain / w - indexReturn), selection: -indexGain, ...rest };
  return { allocation: 0, selection: gain - indexGain, ...rest };
}

/** The rows of `return_attribution` for one column, and the excess return. */
export function replayAttribution(world, column, own, index) {
  const k = carino(compounded(own), compounded(index));
  const rows = periodsOf(world).flatMap(({ row }, t) => {
    const scale = carino(own[t].periodReturn, index[t].periodReturn) / k;
    const labelOf = ({ security }) => groupOf(world, column, security, row);
    return [...new Set([...own[t].lines, ...index[t].lines].map(labelOf))].map((group) => {
      const [held, tracked] = [own[t], index[t]].map(({ lines }) => lines.filter((line) => labelOf(line) === group));
      const effects = brinsonFachler(held, tracked, sumOf(index[t].lines, 'localGain'));
      return {
        as_of: world.dates[row],
        group_value: group,
        weight: sumOf(held, 'weight'),
        benchmark_weight: sumOf(tracked, 'weight'),
        ...Object.fromEntries(Object.entries(effects).map(([name, effect]) => [name, effect * scale])),
      };
    });
  });
  return { rows, excess: compounded(own) - compounded(index) };
}
