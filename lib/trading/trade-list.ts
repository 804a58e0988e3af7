/** The trades that take an account to a portfolio, and what rounding them does to it. */
import { breachesOf } from '../frontier/mandate/feasibility.ts';
import { figuresOf } from '../frontier/model/figures.ts';
import type { Problem } from '../frontier/model/problem.ts';
import { type PortfolioFigures, showFigures } from '../frontier/portfolios/named.ts';
import { sum } from '../linalg/vectors.ts';
import type { Data } from '../study/data/universe.ts';
import { costRates } from '../study/mandate.ts';
import type { Account } from './account.ts';
import { type Position, type Rounded, roundTrades } from './rounding.ts';

export interface Trade {
  readonly asset: string;
  readonly side: 'buy' | 'sell' | 'hold';
  /** To trade: below 0 for a sale. */
  readonly shares: number;
  readonly price: number;
  /** shares · price */
  readonly value: number;
  readonly sharesBefore: number;
  readonly sharesAfter: number;
  readonly targetWeight: number;
  readonly weightAfter: number;
}

export interface TradeList {
  /** Every asset that is held or wanted: sales first, and the largest first. */
  readonly trades: readonly Trade[];
  /** Of the account, before the trades. */
  readonly value: number;
  readonly cost: number;
  readonly cashLeft: number;
  readonly turnover: number;
  /** The figures of the rounded portfolio. Its cash has no risk and no return, and is left out of its scores. */
  readonly rounded: PortfolioFigures;
  /** Those less the target's. */
  readonly moved: PortfolioFigures;
  /** The limits that the rounded portfolio breaches, and by how much. */
  readonly breaches: readonly { readonly constraint: string; readonly by: number }[];
}

/** `problem` starts from the account's own weights. */
export function tradeList(data: Data, problem: Problem, account: Account, target: Float64Array): TradeList {
  const wanted = new Map(problem.assets.flatMap((asset, i) => (target[i] === 0 ? [] : [[asset, target[i]] as const])));
  const assets = [...new Set([...wanted.keys(), ...account.shares.keys()])];
  const caps = new Map(problem.assets.map((asset, i) => [asset, problem.upper[i]]));
  const rates = costRates(data, assets);
  const positions = assets.map((asset, i) => ({
    asset,
    shares: account.shares.get(asset) ?? 0,
    price: account.priceOf(asset),
    lot: account.lotOf(asset),
    rate: rates[i],
    weight: wanted.get(asset) ?? 0,
    cap: Math.max(caps.get(asset) ?? 0, wanted.get(asset) ?? 0),
  }));
  const { shares: after, cost, cash } = roundAround(positions, stuckIn(problem), account.cash);
  const trades = positions.map(({ asset, shares: sharesBefore, price, weight }, i): Trade => {
    // Without the last digits of a difference of fractional shares.
    const shares = Number((after[i] - sharesBefore).toPrecision(13));
    return {
      asset,
      side: shares > 0 ? 'buy' : shares < 0 ? 'sell' : 'hold',
      shares,
      price,
      value: shares * price,
      sharesBefore,
      sharesAfter: after[i],
      targetWeight: weight,
      weightAfter: (after[i] * price) / (account.value - cost),
    };
  });

  const weightOf = new Map(trades.map(({ asset, weightAfter }) => [asset, weightAfter]));
  const x = Float64Array.from(problem.assets, (asset) => weightOf.get(asset) ?? 0);
  const names = problem.scores.map(({ name }) => name);
  const [ideal, own] = [figuresOf(problem, target), figuresOf(problem, x)];
  const scores = own.scores.map((score) => score / (sum(x) || 1));
  const rounded = showFigures(names, { ...own, scores });
  const moved = showFigures(names, {
    expectedReturn: own.expectedReturn - ideal.expectedReturn,
    variance: own.variance - ideal.variance,
    scores: scores.map((score, j) => score - ideal.scores[j]),
  });
  const rank = ({ side }: Trade) => ['sell', 'buy', 'hold'].indexOf(side);
  return {
    trades: trades.sort((a, b) => rank(a) - rank(b) || Math.abs(b.value) - Math.abs(a.value)),
    value: account.value,
    cost,
    cashLeft: cash,
    turnover: sum(trades.map(({ value }) => Math.abs(value))) / 2 / account.value,
    rounded,
    moved: { ...moved, volatility: rounded.volatility - Math.sqrt(ideal.variance) },
    breaches: breachesOf(problem, x),
  };
}

const stuckIn = ({ assets, holdings }: Problem) => new Set(holdings?.stuck?.map((asset) => assets[asset]));

/** The stuck positions keep their shares, and the others are rounded as an account of their own. */
function roundAround(positions: readonly Position[], stuck: ReadonlySet<string>, cash: number): Rounded {
  const free = positions.filter(({ asset }) => !stuck.has(asset));
  const share = 1 - sum(positions.map(({ asset, weight }) => (stuck.has(asset) ? weight : 0)));
  const scaled = free.map((position) => ({ ...position, weight: position.weight / share, cap: position.cap / share }));
  const rounded = roundTrades(scaled, cash);
  const sharesOf = new Map(free.map(({ asset }, i) => [asset, rounded.shares[i]]));
  return { ...rounded, shares: positions.map(({ asset, shares }) => sharesOf.get(asset) ?? shares) };
}
