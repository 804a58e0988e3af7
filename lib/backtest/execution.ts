/** What a portfolio really trades to on a rebalancing date, when some assets have no price or it has no new weights. */

import { isLasting } from '../errors.ts';
import { withRelaxations } from '../frontier/mandate/giving.ts';
import { leastTrade } from '../frontier/mandate/least-trade.ts';
import { isBreached, type MeasuredLimit, measureLimits } from '../frontier/mandate/limits.ts';
import { relaxed } from '../frontier/mandate/relaxation.ts';
import { measureRelaxed } from '../frontier/mandate/relaxed-limits.ts';
import type { Mandate, Relaxation } from '../frontier/model/problem.ts';
import { type SparseVector, sum, toDense, toSparse } from '../linalg/vectors.ts';
import { FEASIBILITY } from '../optimize/tolerances.ts';
import { type Book, type Period, ROUND_OFF } from './drift.ts';

/**
 * `target`: to its new weights. `adjusted`: to those, fitted around assets that had no price.
 * With no new weights, `least`: the least that meets the mandate; `held`: none.
 */
export type TradeKind = 'target' | 'adjusted' | 'least' | 'held';

export interface Order {
  readonly target: SparseVector | null;
  /** Over the period's assets, and with no holdings. Null on a date whose data gives none. */
  readonly mandate: Mandate | null;
  /** False for the reference, which is measured against the mandate but does not follow it. */
  readonly bound: boolean;
  /** The limits that gave way for the target. */
  readonly relaxed?: readonly Relaxation[] | undefined;
}

export interface Execution {
  readonly kind: TradeKind;
  /** Null where nothing is traded. */
  readonly weights: SparseVector | null;
  /** The limits that gave way for these weights. */
  readonly relaxed?: readonly Relaxation[] | undefined;
}

interface Nearest extends Pick<Execution, 'relaxed'> {
  readonly weights: Float64Array;
}

const HELD: Execution = { kind: 'held', weights: null };

export function execute(period: Period, book: Book, order: Order): Execution {
  const { target, mandate, bound } = order;
  const size = period.assets.length;
  const before = toDense(book.weights, size);
  const wanted = target && toDense(target, size);
  if (wanted && period.halted.every((asset) => Math.abs(wanted[asset] - before[asset]) <= ROUND_OFF))
    return { kind: 'target', weights: target, relaxed: order.relaxed };

  const rules = bound && mandate ? startingFrom(mandate, before) : null;
  const fitted =
    wanted && (period.net === undefined ? aroundHalted : aroundHaltedBySize)(wanted, before, period.halted);
  if (fitted) {
    const mended = rules && mend(withRelaxations(rules, order.relaxed), fitted, period.halted);
    return {
      kind: 'adjusted',
      weights: toSparse(mended?.weights ?? fitted),
      relaxed: [...(order.relaxed ?? []), ...(mended?.relaxed ?? [])],
    };
  }
  // Only new weights take a portfolio into the market.
  if (!isInvested(book) || !rules || meets(rules, before)) return HELD;
  const least = nearest(rules, before, period.halted);
  return least ? { kind: 'least', weights: toSparse(least.weights), relaxed: least.relaxed } : HELD;
}

/** The weights that a portfolio is left with on the date, against the mandate. One that stays out of the market has none. */
export function limitsAfter(mandate: Mandate | null, book: Book, trade: Execution): MeasuredLimit[] {
  const { weights } = trade;
  if (!mandate || !(weights || isInvested(book))) return [];
  const size = mandate.assets.length;
  return measureRelaxed(
    startingFrom(mandate, toDense(book.weights, size)),
    toDense(weights ?? book.weights, size),
    trade.relaxed,
  );
}

const isInvested = ({ weights, claims }: Book) => weights.indices.length + claims.indices.length > 0;

/** A first purchase, from cash alone, has no limit on its turnover. */
const startingFrom = (mandate: Mandate, weights: Float64Array): Mandate => ({
  ...mandate,
  holdings: { weights, sold: 0, soldCost: 0 },
  turnover: weights.some(Boolean) ? mandate.turnover : undefined,
});

const meets = (mandate: Mandate, weights: Float64Array) => !measureLimits(mandate, weights).some(isBreached);

/** The halted assets stay as they are, and the others share the rest in proportion. Null if there is nothing to share. */
function aroundHalted(wanted: Float64Array, before: Float64Array, halted: readonly number[]): Float64Array | null {
  const room = 1 - sum(halted.map((asset) => before[asset]));
  const others = 1 - sum(halted.map((asset) => wanted[asset]));
  if (room <= FEASIBILITY || others <= FEASIBILITY) return null;
  const fitted = wanted.map((weight) => (weight * room) / others);
  for (const asset of halted) fitted[asset] = before[asset];
  return fitted;
}

/** The same for any net exposure: the others make up the difference by their size, the long and the short alike. */
function aroundHaltedBySize(
  wanted: Float64Array,
  before: Float64Array,
  halted: readonly number[],
): Float64Array | null {
  const shortfall = sum(halted.map((asset) => wanted[asset] - before[asset]));
  const gross = sum(wanted.map(Math.abs)) - sum(halted.map((asset) => Math.abs(wanted[asset])));
  if (gross <= Math.max(FEASIBILITY, -shortfall)) return null;
  const fitted = wanted.map((weight) => weight + (shortfall * Math.abs(weight)) / gross);
  for (const asset of halted) fitted[asset] = before[asset];
  return fitted;
}

/** Sharing in proportion can take a weight past a limit. Turnover counts from other weights, so it is left to be measured. */
function mend(mandate: Mandate, fitted: Float64Array, halted: readonly number[]): Nearest | undefined {
  return meets(mandate, fitted) ? undefined : nearest({ ...mandate, turnover: undefined }, fitted, halted);
}

/** A trade that has no certificate is not made, and the breaches that it leaves are reported. */
function nearest(mandate: Mandate, weights: Float64Array, stuck: readonly number[]): Nearest | undefined {
  try {
    const eased = relaxed({ ...mandate, relaxed: undefined, holdings: { weights, sold: 0, soldCost: 0, stuck } });
    const least = leastTrade(eased);
    return least && { weights: least, relaxed: eased.relaxed };
  } catch (error) {
    if (isLasting(error)) return undefined;
    throw error;
  }
}
