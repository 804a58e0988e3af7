/** From the shares that are held to target weights, in whole lots, paying for the trades out of the cash. */
import { sum } from '../linalg/vectors.ts';

export interface Holding {
  readonly asset: string;
  readonly shares: number;
  readonly price: number;
  /** Shares are traded in multiples of it, unless the position is closed. */
  readonly lot: number;
  /** The cost, as a share of the value traded. */
  readonly rate: number;
  readonly weight: number;
  /** Its greatest weight, which rounding up must not pass. */
  readonly cap: number;
}

export interface Rounded {
  /** For each position, after trading. */
  readonly shares: number[];
  readonly cost: number;
  /** Never below the reserve. */
  readonly cash: number;
}

/** Costs are a small share of the trades, so each round gains digits fast. */
const COST_ROUNDS = 50;
/** As a share of the money: less than rounding in its sum is no overdraft. */
const NO_MONEY = 1e-12;

/** One holding's trade while it is rounded. */
interface Order {
  readonly holding: Holding;
  /** The shares after trading, were there no lots. */
  readonly idealShares: number;
  /** The most that it may be worth after rounding up. */
  readonly mostValue: number;
  /** To trade: below 0 for a sale. */
  lots: number;
}

/** One lot more or less of an order. */
interface Move {
  readonly order: Order;
  readonly outlay: number;
  /** The rise in the order's squared error. */
  readonly harm: number;
}

/**
 * Each trade goes to its nearest lot. Then the lots that matter least are given up until the cash suffices.
 * `reserve` is the share of the value after costs that must stay in cash. Below 0, so much may be borrowed.
 */
export function roundTrades(holdings: readonly Holding[], cash: number, reserve = 0): Rounded {
  const total = cash + sum(holdings.map(({ shares, price }) => shares * price));
  const invested = valueAfterCosts(holdings, total);
  const orders = holdings.map((holding) => nearestOrder(holding, invested));
  const reserved = reserve * invested;
  let left = total - reserved - sum(orders.map((order) => moneyTaken(order, order.lots)));
  left = coverOverdraft(orders, left, NO_MONEY * total);
  left = spendRemainder(orders, left);

  const shares = orders.map((order) => sharesAfter(order, order.lots));
  return {
    shares,
    cost: sum(holdings.map((holding, place) => tradingCost(holding, shares[place]))),
    cash: reserved + (Math.abs(left) <= NO_MONEY * total ? 0 : left),
  };
}

const idealSharesOf = ({ weight, price }: Holding, invested: number) => (weight * invested) / price;

const tradingCost = ({ shares, price, rate }: Holding, after: number) => Math.abs(after - shares) * price * rate;

/** The fixed point of: invested = total − the cost of trading to the target weights of invested. */
function valueAfterCosts(holdings: readonly Holding[], total: number): number {
  let invested = total;
  for (let round = 0; round < COST_ROUNDS; round++) {
    const costs = holdings.map((holding) => tradingCost(holding, idealSharesOf(holding, invested)));
    invested = total - sum(costs);
  }
  return invested;
}

function nearestOrder(holding: Holding, invested: number): Order {
  const idealShares = idealSharesOf(holding, invested);
  const lots = Math.round((idealShares - holding.shares) / holding.lot);
  const order = { holding, idealShares, mostValue: (holding.cap + NO_MONEY) * invested, lots };
  if (!isWithinCap(order, lots)) order.lots--;
  return order;
}

/** Gives up lots until the overdraft is within the tolerance. Returns the cash that is then left. */
function coverOverdraft(orders: readonly Order[], cash: number, tolerance: number): number {
  let left = cash;
  while (left < -tolerance) {
    const move = bestMove(orders, -1, ({ outlay }) => outlay < 0);
    if (!move) break;
    move.order.lots--;
    left -= move.outlay;
  }
  return left;
}

/** Adds the lots that come closer to the target and can be paid for. Returns the cash that is then left. */
function spendRemainder(orders: readonly Order[], cash: number): number {
  let left = cash;
  const suits = ({ order, outlay, harm }: Move) => harm < 0 && outlay <= left && isWithinCap(order, order.lots + 1);
  for (let move = bestMove(orders, 1, suits); move; move = bestMove(orders, 1, suits)) {
    move.order.lots++;
    left -= move.outlay;
  }
  return left;
}

/** Among the moves that suit, the one that does the least harm for the money. */
function bestMove(orders: readonly Order[], step: 1 | -1, suits: (move: Move) => boolean): Move | undefined {
  let best: Move | undefined;
  let leastRatio = Infinity;
  for (const order of orders) {
    const outlay = moneyTaken(order, order.lots + step) - moneyTaken(order, order.lots);
    const harm = squaredError(order, order.lots + step) - squaredError(order, order.lots);
    const ratio = harm / Math.abs(outlay);
    const move = { order, outlay, harm };
    if (ratio < leastRatio && suits(move)) {
      best = move;
      leastRatio = ratio;
    }
  }
  return best;
}

/** A position never crosses 0 away from its target. */
function sharesAfter({ holding }: Order, lots: number): number {
  const shares = holding.shares + lots * holding.lot;
  return shares * holding.weight > 0 ? shares : 0;
}

const isWithinCap = (order: Order, lots: number) => sharesAfter(order, lots) * order.holding.price <= order.mostValue;

/** The position's value after the trade, and the trade's cost. */
function moneyTaken(order: Order, lots: number): number {
  const shares = sharesAfter(order, lots);
  return shares * order.holding.price + tradingCost(order.holding, shares);
}

const squaredError = (order: Order, lots: number) =>
  ((sharesAfter(order, lots) - order.idealShares) * order.holding.price) ** 2;
