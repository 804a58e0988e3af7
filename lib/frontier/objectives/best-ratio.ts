/** The greatest excess return for its risk: the Sharpe ratio, or its like under another measure. */
import { NEXT_TO_NO_RISK } from '../../optimize/tolerances.ts';
import { evaluate } from '../constraints/piecewise.ts';
import { hasImpact, returnOf } from '../costs/costs.ts';
import { fromAxis } from '../formulate/axis.ts';
import { formulate } from '../formulate/formulation.ts';
import type { Problem } from '../problem/problem.ts';
import { riskMeasureOf } from '../risk/chosen.ts';
import type { Corners } from '../surface/corners.ts';
import { frontierIn } from './frontier-in.ts';
import { type Objective, optimalAnswer } from './objective.ts';
import { bestRatioOf, denominatorOf, hurdleOf, pastBestRatio } from './ratio.ts';
import { limitName } from './risk-limit.ts';
import { shown } from './target.ts';

export function bestRatio(problem: Problem): Objective {
  const hurdle = hurdleOf(problem);
  const lossAt = (weights: Float64Array) => {
    const excess = evaluate(problem, returnOf(problem), weights) - hurdle;
    return -excess / denominatorOf(problem, riskMeasureOf(problem).valueAt(weights));
  };
  const explain = () => `No feasible portfolio is expected to return more than ${shown(hurdle)}.`;
  return {
    name: 'ratio',
    requirement: ` and is expected to return more than ${shown(hurdle)}`,
    floors: [],
    negligible: NEXT_TO_NO_RISK,
    effort: 4,
    lossAt,
    solve(region, start) {
      const frontier = frontierIn(region, pastBestRatio(problem), start);
      const best = frontier && bestRatioOf(problem, underChords(problem, frontier.corners));
      if (!best) return { status: 'no-excess-return', explain };
      const weights = frontier.weightsAt(best.corner, best.blend);
      const answer = optimalAnswer(weights, lossAt(weights), frontier.gap);
      return best.isEndless ? { ...answer, note: endlessRatioNote(problem) } : answer;
    },
  };
}

/** The corners with the program's own return, which unlike the true one is linear along each segment. */
function underChords(problem: Problem, corners: Corners): Corners {
  if (!hasImpact(problem)) return corners;
  const axis = formulate(problem).expectedReturn;
  return { ...corners, expectedReturn: corners.scaledReturn.map((scaled) => fromAxis(axis, scaled)) };
}

function endlessRatioNote(problem: Problem): string {
  return (
    `Some portfolios have an excess return and a ${limitName(problem)} of 0 or less, so the ratio has no greatest value. ` +
    'This is the one of them with the most return.'
  );
}
