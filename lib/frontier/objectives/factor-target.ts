/**
 * A target under a factor model, solved directly on the true costs by optimize/separable. It needs no feasible start, no chords
 * and no critical line. Where it gives no answer, the target's `Objective` finds one or says why there is none.
 */
import { SeparableSolver, type Solution } from '../../optimize/separable/solve.ts';
import { GAP } from '../../optimize/tolerances.ts';
import type { LimitRow } from '../constraints/kind.ts';
import { hasImpact } from '../costs/costs.ts';
import { type SeparableFormulation, separableOf } from '../formulate/separable.ts';
import type { Problem, Score } from '../problem/problem.ts';
import { hasCaps } from './caps.ts';
import type { Duals } from './duals.ts';
import type { Answer } from './objective.ts';
import { inOwnUnits, type PortfolioTarget } from './target.ts';

/** With fewer assets and no market impact, the critical line is as quick. */
export const MANY_ASSETS = 200;

export interface FactorAnswer extends Answer {
  /** Absent where they are not the least that would do, and so overstate what a limit costs. */
  readonly duals: Duals | undefined;
}

export function solveFactorTarget(
  problem: Problem,
  target: PortfolioTarget,
  manyAssets = MANY_ASSETS,
): FactorAnswer | undefined {
  const isWorthwhile = hasImpact(problem) || problem.assets.length >= manyAssets;
  // `solver` holds settings of the critical line method, and so asks for that.
  if (!isWorthwhile || problem.solver || hasCaps(target.within)) return undefined;
  const { risk: volatility, return: leastReturn = -Infinity, score } = inOwnUnits(problem, target);
  if (volatility !== undefined && volatility <= 0) return undefined;
  const floors = score === undefined ? [] : [scoreFloor(problem.scores[0], score)];
  const formulation = separableOf(problem, floors);
  if (!formulation) return undefined;

  const solver = new SeparableSolver(formulation.program);
  const solution = volatility === undefined ? solver.leastRisk(-leastReturn) : solver.leastCost(volatility ** 2 / 2);
  if (!solution || (volatility !== undefined && -solution.cost < leastReturn)) return undefined;
  const { x, risk, cost, gap, absoluteGap, isEnd } = solution;
  const [loss, doubt] = volatility === undefined ? [2 * risk, 2 * absoluteGap] : [cost, absoluteGap];
  // Under impact the duals grow without limit towards the end, so none are least.
  const duals = isEnd && !hasImpact(problem) ? undefined : dualsOf(formulation, solution, floors.length);
  return {
    status: 'optimal',
    guarantee: 'pareto',
    weights: formulation.weights(x),
    loss,
    bound: loss - doubt,
    gap,
    duals,
  };
}

export function scoreFloor({ name, values, goal }: Score, score: number): LimitRow {
  const range = goal === 'max' ? { min: score, max: Infinity } : { min: -Infinity, max: score };
  return { name, figure: { linear: values }, base: 0, ...range };
}

/** The last `floors` of the limits are the target's. */
export function dualsOf({ program, limits }: SeparableFormulation, solution: Solution, floors: number): Duals {
  const { x, t, rowDuals, slopes } = solution;
  const ofMandate = limits.slice(0, limits.length - floors);
  return {
    rows: ofMandate.map((limit, j) => ({ ...limit, unit: program.rows[j + 1].unit })),
    ofRows: rowDuals.subarray(1),
    ofReturn: t * program.cost.unit > GAP * program.risk.unit ? t : 0,
    // The bounds of cash are the limits of the budget's row.
    slopeOf: (asset, _, side) => (asset === x.length ? rowDuals[0] : (side > 0 ? slopes.above : slopes.below)[asset]),
  };
}
