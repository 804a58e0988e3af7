/** Keeps the report within its size: fewer cells first, and only then fewer of each portfolio's holdings. */
import { encode } from '../codec.ts';
import { CASH } from '../frontier/problem/problem.ts';
import { shortened } from './breakdown.ts';
import {
  groupWeightsOf,
  type LevelView,
  packed,
  type Row,
  rowOf,
  type SweepView,
  spread,
  type Weights,
} from './view.ts';

/** Before base64 adds a third, and beside 2 MB of script: under 5 MB for one sweep, and under 15 MB for any run. */
const BYTES = { sweep: 2e6, run: 8.4e6, latest: 6e5 };
/** A longer backtest shows this many of its dates, evenly spread. */
const MOST_DATES = 250;
const FEWEST = { levels: 5, points: 9, holdings: 5 };
/** What is kept of the levels or the points in one round. */
const KEPT = 0.75;
/** The most of a view's budget that its portfolios' breakdowns take. */
const BREAKDOWN_SHARE = 0.4;
/** The most of it that the weights by group take. */
const GROUP_SHARE = 0.25;
/** The entries of each kind that a breakdown is cut to, in turn, before whole ones are left out. */
const BREAKDOWN_ENTRIES = [12, 5, 3];

export const shownDates = (dates: readonly string[]): string[] =>
  spread(dates.length, MOST_DATES).map((index) => dates[index]);

export const budgetFor = (dates: number) =>
  Math.min(BYTES.sweep, (BYTES.run - BYTES.latest) / Math.min(dates, MOST_DATES));

/** The last date is the one that is traded, so it has room for all the weights of an index. */
export const latestBudgetFor = (dates: number) => Math.min(BYTES.sweep, budgetFor(dates) + BYTES.latest);

const rowsOf = (weights: Weights) => Array.from(weights.counts, (_, r) => rowOf(weights, r));

const withWeights = (view: SweepView, change: (weights: Weights) => Weights): SweepView => ({
  ...view,
  levels: view.levels.map((level) => ({ ...level, weights: change(level.weights) })),
  weights: change(view.weights),
  ...(view.benchmark && { benchmark: change(view.benchmark) }),
});

/** The view, encoded. */
export function fitted(given: SweepView, budget: number): Uint8Array {
  let view = withGroupsWithin(withBreakdownsWithin(given, BREAKDOWN_SHARE * budget), GROUP_SHARE * budget);
  let holdings = given.assets.length;
  for (;;) {
    const bytes = encode(view);
    if (bytes.length <= budget || holdings <= FEWEST.holdings) return bytes;
    const levels = view.levels.length;
    const points = view.levels[0]?.point.length ?? 0;
    // A reference that holds every asset is cut before the grid is.
    const isLong = 20 * holdings > budget / 4;
    if (!isLong && levels > FEWEST.levels && (2 * levels > points || points <= FEWEST.points)) {
      view = { ...view, levels: spread(levels, Math.floor(KEPT * levels)).map((i) => view.levels[i]) };
    } else if (!isLong && points > FEWEST.points) {
      view = { ...view, levels: view.levels.map((level) => thinned(level, spread(points, Math.floor(KEPT * points)))) };
    } else {
      holdings >>= 1;
      view = withLargest(view, holdings);
      // Until the grid has been thinned, its rows' groups seem to take more room than they will.
      if (!isLong) view = withGroupsWithin(view, GROUP_SHARE * budget);
    }
  }
}

function withBreakdownsWithin(view: SweepView, budget: number): SweepView {
  let { breakdowns = [] } = view;
  const fits = () => breakdowns.length === 0 || encode(breakdowns).length <= budget;
  for (const most of BREAKDOWN_ENTRIES) {
    if (fits()) break;
    breakdowns = breakdowns.map((breakdown) => shortened(breakdown, most));
  }
  while (!fits()) breakdowns = breakdowns.slice(0, Math.floor(KEPT * breakdowns.length));
  return { ...view, breakdowns };
}

function withGroupsWithin(view: SweepView, budget: number): SweepView {
  const { groupings = [], levels, weights, benchmark } = view;
  if (groupings.length === 0) return view;
  const totals = [weights, benchmark, ...levels.map((level) => level.weights)].map((rows) => rows?.byGroup);
  if (encode([groupings, totals]).length <= budget) return view;
  const withoutLast = (row: Row) => ({ ...row, byGroup: row.byGroup?.slice(0, -1) });
  const fewer = withWeights(view, (rows) => packed(rowsOf(rows).map(withoutLast)));
  return withGroupsWithin({ ...fewer, groupings: groupings.slice(0, -1) }, budget);
}

function thinned(level: LevelView, indices: readonly number[]): LevelView {
  const taken = (values: ArrayLike<number>) => indices.map((p) => values[p]);
  return {
    ...level,
    point: new Int32Array(taken(level.point)),
    expectedReturn: new Float32Array(taken(level.expectedReturn)),
    risk: new Float32Array(taken(level.risk)),
    score: new Float32Array(taken(level.score)),
    kind: new Uint8Array(taken(level.kind)),
    weights: packed(indices.map((p) => rowOf(level.weights, p))),
  };
}

function withLargest(view: SweepView, most: number): SweepView {
  const cash = view.assets.indexOf(CASH);
  const cut = (row: Row) =>
    row.values.length <= most
      ? row
      : { ...largest(row, most, cash), byGroup: groupWeightsOf(row, view.groupings ?? []) };
  return withUsedNames(withWeights(view, (weights) => packed(rowsOf(weights).map(cut))));
}

/** Cash is always kept, so that the page can leave it out of the count. */
function largest(row: Row, most: number, cash: number): Row {
  const { indices, values, count } = row;
  const size = (k: number) => (indices[k] === cash ? Infinity : Math.abs(values[k]));
  const kept = Array.from(values, (_, k) => k)
    .sort((a, b) => size(b) - size(a))
    .slice(0, most);
  return { indices: kept.map((k) => indices[k]), values: kept.map((k) => values[k]), count };
}

function withUsedNames(view: SweepView): SweepView {
  const newIndices = new Map<number, number>();
  const indexOf = (asset: number) => newIndices.get(asset) ?? newIndices.set(asset, newIndices.size).size - 1;
  const renamed = withWeights(view, (weights) => ({ ...weights, assets: weights.assets.map(indexOf) }));
  const used = [...newIndices.keys()];
  const groupings = view.groupings?.map((grouping) => ({
    ...grouping,
    codes: Uint16Array.from(used, (asset) => grouping.codes[asset]),
  }));
  return { ...renamed, assets: used.map((asset) => view.assets[asset]), ...(groupings && { groupings }) };
}
