/** One portfolio from a finished run, with its trade list. The sweep is posed again from the run's own snapshot. */

import { byAsset } from '../backtest/drift.ts';
import { InputError } from '../errors.ts';
import { figuresOf } from '../frontier/model/figures.ts';
import { evaluate, turnoverOf } from '../frontier/model/piecewise.ts';
import type { Problem } from '../frontier/model/problem.ts';
import type { Choice } from '../frontier/portfolios/choice.ts';
import { type PortfolioFigures, showFigures } from '../frontier/portfolios/named.ts';
import { solvePortfolio } from '../frontier/portfolios/portfolios.ts';
import { type ImpliedPreferences, impliedBy } from '../frontier/portfolios/preferences.ts';
import { solveTarget, type Target } from '../frontier/portfolios/target.ts';
import { toSparse } from '../linalg/vectors.ts';
import { FEASIBILITY } from '../optimize/tolerances.ts';
import { type Positions, type PositionsFile, readPositions } from '../read/layouts/positions/positions.ts';
import { haltedOn, withHalts } from '../study/data/halts.ts';
import type { Data } from '../study/data/universe.ts';
import { openingOf } from '../study/periods.ts';
import { choicesOf } from '../study/schema/objectives.ts';
import { validateStudy } from '../study/schema/parse.ts';
import { accountOf, type Money } from '../trading/account.ts';
import { lastCloses } from '../trading/closes.ts';
import { type TradeList, tradeList } from '../trading/trade-list.ts';
import { listed, nearest, quote } from '../words.ts';
import { readPortfolios, type StoredPortfolio } from './outputs/portfolio-json.ts';
import type { RunSummary } from './outputs/summary.ts';
import { prepareRun } from './stages/prepared.ts';
import { leadOf } from './storage/scratch.ts';
import type { Store } from './storage/store.ts';

export interface Wish extends Target, Money {
  /** Default: the run's last date. */
  readonly asOf?: string | undefined;
  /** Default, with no target: the first of the study's own. */
  readonly portfolio?: string | undefined;
  /** Solve it again, counting turnover and costs from the holdings that are given. */
  readonly fromHoldings?: boolean | undefined;
}

export interface Picked extends PortfolioFigures {
  readonly study: string;
  readonly run: string;
  readonly asOf: string;
  /** Null for a target. */
  readonly portfolio: string | null;
  /** The benchmark of `risk.relativeTo`. With one, `volatility` is tracking error against it. */
  readonly relativeTo?: string;
  readonly weights: Readonly<Record<string, number>>;
  readonly gap: number | null;
  readonly implied: ImpliedPreferences;
  /** How the file of holdings was read, if there is one. */
  readonly reading?: readonly string[];
  /** Null without holdings or money. */
  readonly tradeList: TradeList | null;
  readonly warnings: readonly string[];
}

export async function pick(store: Store, summary: RunSummary, wish: Wish, holdings?: PositionsFile): Promise<Picked> {
  const asOf = dateOf(summary, wish.asOf);
  const name = { study: summary.study.name, run: summary.run, asOf };
  const study = { ...validateStudy(summary.study), asOf: summary.study.asOf };
  const choices = choicesOf(study);
  const hasTarget = (wish.return ?? wish.volatility ?? wish.score) !== undefined;
  const place =
    wish.portfolio === undefined
      ? leadOf(choices)
      : placeOf(
          wish.portfolio,
          choices.map((own) => own.name),
        );
  const stored = (await readPortfolios(store, name))[place];

  const prepared = await prepareRun(store, name, { ...summary, study });
  const { data } = prepared;
  const sweep = prepared.sweep(asOf);
  const warnings = [...sweep.warnings];
  const positions = holdings
    ? await readPositions(holdings, data.market.assets, lastCloses(data, asOf))
    : studyPositions(data, wish);
  const account = positions && accountOf(data, asOf, positions, wish, warnings);
  const real =
    account &&
    sweep.from(
      new Map([...account.shares].map(([asset, shares]) => [asset, (shares * account.priceOf(asset)) / account.value])),
    );
  if (wish.fromHoldings && !real) throw new InputError('There are no holdings to solve from. Give a file of them.');
  const halted = haltedOn(data, asOf);
  const unpriced = new Set([...halted].filter((asset) => !positions?.prices.has(asset)));
  const asRun =
    stored.startingWeights && withHalts(sweep.from(new Map(Object.entries(stored.startingWeights))), halted);
  const solvedFrom = wish.fromHoldings ? real && withHalts(real, unpriced) : undefined;
  const posed = solvedFrom ?? asRun ?? sweep;
  const { problem } = posed;
  if (hasTarget || wish.fromHoldings) posed.checkFeasible();

  const solved = hasTarget
    ? solveTarget(problem, wish)
    : named(problem, wish.fromHoldings ? solvedAgain(problem, choices[place]) : stored, asOf);
  const { weights, gap } = solved;
  const trades = account && real ? tradeList(data, (solvedFrom ?? real).problem, account, weights) : null;
  if (trades) warnings.push(...unpricedTrades(trades, unpriced, asOf));
  const needed = real?.problem.turnover === undefined ? 0 : evaluate(real.problem, turnoverOf(real.problem), weights);
  if (needed > (real?.problem.turnover ?? 0) + FEASIBILITY)
    warnings.push(
      `From these holdings the turnover is ${needed.toPrecision(3)}, above constraints.turnover: the run started from others. Add --from-holdings to solve it from these.`,
    );
  return {
    ...name,
    portfolio: hasTarget ? null : stored.name,
    ...(study.risk.relativeTo !== undefined && { relativeTo: study.risk.relativeTo }),
    ...showFigures(
      Object.keys(study.scores),
      figuresOf(stored.status === 'given' && !hasTarget ? { ...problem, costs: undefined } : problem, weights),
    ),
    weights: Object.fromEntries(byAsset(problem.assets, toSparse(weights))),
    gap,
    implied: impliedBy(problem, weights),
    ...(positions?.notes && { reading: positions.notes }),
    tradeList: trades,
    warnings: [...new Set([...warnings, ...solved.warnings, ...(positions?.warnings ?? [])])],
  };
}

function unpricedTrades({ trades }: TradeList, unpriced: ReadonlySet<string>, asOf: string): string[] {
  const orders = trades.filter(({ asset, side }) => side !== 'hold' && unpriced.has(asset));
  if (orders.length === 0) return [];
  return [
    `There is no price on ${asOf} for these orders, so they are sized at an older one and may not fill: ` +
      `${listed(orders.map(({ side, asset }) => `${side} ${asset}`))}. Give prices in a column "price" of the holdings.`,
  ];
}

function dateOf({ sweeps, run }: RunSummary, wanted: string | undefined): string {
  const dates = sweeps.map(({ asOf }) => asOf);
  const sweep = wanted === undefined ? sweeps.at(-1) : sweeps.find(({ asOf }) => asOf === wanted);
  if (!sweep) {
    const after = dates.findIndex((date) => date > `${wanted}`);
    const near = after < 0 ? dates.slice(-1) : dates.slice(Math.max(0, after - 1), after + 1);
    throw new InputError(`Run ${run} has no sweep on ${wanted}. Give ${near.join(' or ')}, or another of its dates.`);
  }
  if (!sweep.estimate)
    throw new InputError(`${sweep.asOf} could not be solved, so portfolios are held through it. ${sweep.error}`);
  return sweep.asOf;
}

function placeOf(portfolio: string, names: readonly string[]): number {
  if (names.includes(portfolio)) return names.indexOf(portfolio);
  const guess = nearest(portfolio, names);
  throw new InputError(
    `The run has no portfolio ${quote(portfolio)}.${guess ? ` Did you mean ${quote(guess)}?` : ''} It has ${listed(names)}.`,
  );
}

/** Given only money: the holdings of a study of one date, or else none. */
function studyPositions(data: Data, { cash, value }: Money): Positions | undefined {
  if ((cash ?? value) === undefined) return undefined;
  const amounts = (value !== undefined && !data.study.rebalance && openingOf(data)) || new Map<string, number>();
  return {
    unit: amounts.size > 0 ? 'weight' : 'shares',
    amounts,
    prices: new Map(),
    lots: new Map(),
    cash: 0,
    warnings: [],
  };
}

type Named = Pick<StoredPortfolio, 'name' | 'status' | 'note' | 'gap' | 'weights'>;

function solvedAgain(problem: Problem, choice: Choice): Named {
  const { weights, ...rest } = solvePortfolio(problem, choice);
  return { ...rest, weights: weights && Object.fromEntries(byAsset(problem.assets, weights)) };
}

function named({ assets }: Problem, { name, status, note, gap, weights }: Named, asOf: string) {
  if (status === 'failed')
    throw new InputError(`${name} could not be solved on ${asOf}, so it is held through that date. ${note}`);
  if (!weights)
    throw new InputError(`${name} has no weights on ${asOf} (${status}). ${note ?? 'It is given by its values.'}`);
  const given = new Map(Object.entries(weights));
  return {
    weights: Float64Array.from(assets, (asset) => given.get(asset) ?? 0),
    gap,
    warnings: note ? [`${name}: ${note}`] : [],
  };
}
