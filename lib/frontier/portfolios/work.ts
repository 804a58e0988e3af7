/** What named portfolios cost, in nanoseconds and from counts alone, found without tracing a whole frontier. */
import { positionsOf } from '../constraints/positions.ts';
import { hasImpact } from '../costs/costs.ts';
import { separableOf } from '../formulate/separable.ts';
import { hasCaps } from '../objectives/caps.ts';
import { MANY_ASSETS } from '../objectives/factor-target.ts';
import { riskLimitOf } from '../objectives/risk-target.ts';
import { searchWork } from '../positions/work.ts';
import type { Problem } from '../problem/problem.ts';
import { firstSegmentOf } from '../surface/mean-variance.ts';
import { type Choice, isLeastRisk } from './choice.ts';

/** A whole frontier takes about this many times as long as its first segment. */
const FIRST_SEGMENTS_PER_LEVEL = 4;
/** What each kind of portfolio costs by the critical line method, in levels. */
const LEVELS = { leastRisk: 0.5, ratio: 1, mostReturn: 2, utility: 3 };
/** By chords, market impact takes a dozen rounds or more, each with over ten times the variables. */
const UNDER_CHORDS = 60;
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

const tracesLine = (problem: Problem, choice: Choice): boolean =>
  isSolved(problem, choice) && !goesByNewton(problem, choice);

/** What a level would cost without market impact, for a sweep that traces none. It solves no more than these portfolios would. */
export function levelWorkFor(problem: Problem, choices: readonly Choice[]): number {
  if (!choices.some((choice) => tracesLine(problem, choice))) return NEWTON.asset * problem.assets.length;
  return FIRST_SEGMENTS_PER_LEVEL * firstSegmentOf(problem).work;
}

/** `levelWork` is that of a level without market impact. */
export function portfolioWork(problem: Problem, choice: Choice, levelWork: number): number {
  if (!isSolved(problem, choice)) return 0;
  const kind = kindOf(choice);
  if (goesByNewton(problem, choice)) return NEWTON.solves[kind] * NEWTON.asset * problem.assets.length;
  const rounds = hasImpact(problem) ? UNDER_CHORDS : 1;
  return rounds * LEVELS[kind] * levelWork + searchWork(problem, levelWork);
}
