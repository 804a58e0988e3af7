/** From the shares that are held to target weights, in whole lots, paying for the trades out of the cash. */
import { sum } from '../linalg/vectors.ts';

export interface Position {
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
  /** Never below 0. */
  readonly cash: number;
}

/** Costs are a small share of the trades, so each round gains digits fast. */
const COST_ROUNDS = 50;
/** As a share of the money: less than rounding in its sum is no overdraft. */
const NO_MONEY = 1e-12;

/** Each trade goes to its nearest lot. Then the lots that matter least are given up until the cash suffices. */
export function roundTrades(positions: readonly Position[], cash: number): Rounded {
  const total = cash + sum(positions.map(({ shares, price }) => shares * price));
  const costAt = (i: number, after: number) =>
    Math.abs(after - positions[i].shares) * positions[i].price * positions[i].rate;
  const ideal = (invested: number) => positions.map(({ weight, price }) => (weight * invested) / price);
  let invested = total;
  for (let round = 0; round < COST_ROUNDS; round++)
    invested = total - sum(ideal(invested).map((own, i) => costAt(i, own)));
  const wanted = ideal(invested);

  // A position never crosses 0 away from its target.
  const after = (i: number, lots: number) => {
    const { shares, lot, weight } = positions[i];
    const own = shares + lots * lot;
    return own * weight > 0 ? own : 0;
  };
  const fits = (i: number, lots: number) =>
    after(i, lots) * positions[i].price <= (positions[i].cap + NO_MONEY) * invested;
  const lots = positions
    .map(({ shares, lot }, i) => Math.round((wanted[i] - shares) / lot))
    .map((own, i) => (fits(i, own) ? own : own - 1));
  const spent = (i: number, own: number) => after(i, own) * positions[i].price + costAt(i, after(i, own));
  const error = (i: number, own: number) => ((after(i, own) - wanted[i]) * positions[i].price) ** 2;
  let left = total - sum(lots.map((own, i) => spent(i, own)));

  /** Moves one lot where that does the least harm for the money, among the moves that `suits` allows. */
  function move(step: number, suits: (outlay: number, harm: number) => boolean): boolean {
    let best: { i: number; outlay: number; ratio: number } | undefined;
    for (const [i, own] of lots.entries()) {
      const [outlay, harm] = [spent(i, own + step) - spent(i, own), error(i, own + step) - error(i, own)];
      const ratio = harm / Math.abs(outlay);
      if (suits(outlay, harm) && (step < 0 || fits(i, own + step)) && ratio < (best?.ratio ?? Infinity))
        best = { i, outlay, ratio };
    }
    if (!best) return false;
    lots[best.i] += step;
    left -= best.outlay;
    return true;
  }
  while (left < -NO_MONEY * total && move(-1, (outlay) => outlay < 0));
  while (move(1, (outlay, harm) => harm < 0 && outlay <= left));

  const shares = lots.map((own, i) => after(i, own));
  return {
    shares,
    cost: sum(shares.map((own, i) => costAt(i, own))),
    cash: Math.abs(left) <= NO_MONEY * total ? 0 : left,
  };
}
