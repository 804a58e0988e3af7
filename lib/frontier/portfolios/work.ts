/** What named portfolios cost, in nanoseconds and from counts alone, found without tracing a whole frontier. */
import { cornerWork } from '../../optimize/kkt/work.ts';
import { positionsOf } from '../constraints/positions.ts';
import { hasImpact } from '../costs/costs.ts';
import { formulate } from '../formulate/formulation.ts';
import { separableOf } from '../formulate/separable.ts';
import { hasCaps } from '../objectives/caps.ts';
import { MANY_ASSETS } from '../objectives/factor-target.ts';
import { riskLimitOf } from '../objectives/risk-target.ts';
import { searchWork } from '../positions/work.ts';
import type { Problem } from '../problem/problem.ts';
import { firstSegmentOf } from '../surface/mean-variance.ts';
import { type Choice, isLeastRisk } from './choice.ts';

/** What each kind of portfolio costs by the critical line method, in levels. */
const LEVELS = { leastRisk: 0.5, ratio: 1, mostReturn: 2, utility: 3 };
/**
 * By chords, market impact takes a dozen rounds or more, each with over ten times the variables. One unit of that costs `levels`,
 * and nanoseconds for each asset that is traded. Where a level is cheap, few assets are held, and so at most `mostTraded` are.
 */
const CHORDS = {
  levels: 40,
  asset: 3.5e6,
  mostTraded: 64,
  units: { leastRisk: 0.5, ratio: 5, mostReturn: 2, utility: 5 },
};
/** By Newton's method under a factor model: nanoseconds for an asset, and how many such solves each kind takes. */
const NEWTON = { asset: 8000, solves: { leastRisk: 1, ratio: 10, mostReturn: 1, utility: 20 } };

function kindOf(choice: Choice): keyof typeof LEVELS {
  if (choice.preference) return 'utility';
  if (choice.target) return riskLimitOf(choice.target) === undefined ? 'leastRisk' : 'mostReturn';
  return isLeastRisk(choice) ? 'leastRisk' : 'ratio';
}

/** Whether Newton's method is tried first, so that no critical line is likely to be traced. */
function goesByNewton(problem: Problem, choice: Choice): boolean {
  if (positionsOf(problem) || hasCaps(choice.target?.within)) return false;
  const isTarget = choice.target !== undefined || isLeastRisk(choice);
  const isWorthwhile = hasImpact(problem) || (isTarget && problem.assets.length >= MANY_ASSETS);
  return isWorthwhile && separableOf(problem) !== undefined;
}

/** Whether a portfolio takes any solving. The reference is given, and there is no best ratio without a view on returns. */
const isSolved = (problem: Problem, choice: Choice) =>
  choice.name !== 'reference' && !(problem.noView && kindOf(choice) === 'ratio');

/** Whether any of these portfolios is likely to take the critical line method. */
const tracesLine = (problem: Problem, choices: readonly Choice[]): boolean =>
  choices.some((choice) => isSolved(problem, choice) && !goesByNewton(problem, choice));

/** What a level would cost without market impact, for a sweep that traces none. It solves no more than these portfolios would. */
export function levelWorkFor(problem: Problem, choices: readonly Choice[]): number {
  if (!tracesLine(problem, choices)) return NEWTON.asset * problem.assets.length;
  const { corners, work } = firstSegmentOf(problem);
  const { program } = formulate(problem);
  const size = corners.holdings[0];
  const piecesPerAsset = program.lower.length / problem.assets.length;
  const byFactors = problem.covariance.form === 'factor' && problem.covariance.factors < size;
  // Each piece of each asset that is held at the least risk comes to a bound at some corner of the rest of the line.
  return work + piecesPerAsset * size * cornerWork(program, { size, active: [] }, byFactors);
}

/** `levelWork` is that of a level without market impact. */
export function portfolioWork(problem: Problem, choice: Choice, levelWork: number): number {
  if (!isSolved(problem, choice)) return 0;
  const kind = kindOf(choice);
  if (goesByNewton(problem, choice)) return NEWTON.solves[kind] * NEWTON.asset * problem.assets.length;
  const ofChords = CHORDS.levels * levelWork + CHORDS.asset * Math.min(problem.assets.length, CHORDS.mostTraded);
  const convex = hasImpact(problem) ? CHORDS.units[kind] * ofChords : LEVELS[kind] * levelWork;
  return convex + searchWork(problem, levelWork);
}
