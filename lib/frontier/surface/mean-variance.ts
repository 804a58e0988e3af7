/** The mean-variance frontier, from which every level and named portfolio starts. */
import type { Recorder } from '../../optimize/path.ts';
import { tracePath } from '../../optimize/solve.ts';
import { feasibleStart } from '../feasibility/feasibility.ts';
import { certified } from '../formulate/certified.ts';
import { formulate, perProblem, reward } from '../formulate/formulation.ts';
import type { Problem } from '../problem/problem.ts';
import { CornerRecorder } from './corner-recorder.ts';
import type { Line } from './corners.ts';
import { withHedgedRisk } from './hedged-risk.ts';
import { FEW_WEIGHTS } from './thinning.ts';

export interface MeanVariance extends Line {
  /** The program's variables at the least risk. */
  readonly leastRisk: Float64Array;
  /** An estimate of the nanoseconds that the trace took, from counts alone. */
  readonly work: number;
}

/** Ends a line early, by standing between it and its recorder. */
export type Cut = (recorder: CornerRecorder) => Recorder<Line>;

const startOf = perProblem(feasibleStart);

/** Traces the frontier with no limit on the score. Its ties go to the best first score. */
export function traceMeanVariance(problem: Problem, keeping = FEW_WEIGHTS, cut?: Cut): MeanVariance {
  const { program, expectedReturn, scores } = formulate(problem);
  let leastRisk: Float64Array | undefined;
  const newRecorder = (): Recorder<Line> => {
    const corners = new CornerRecorder(problem, keeping);
    const recorder = withHedgedRisk<Line>(problem, cut?.(corners) ?? corners);
    leastRisk = undefined;
    return {
      add(breakpoint) {
        leastRisk ??= breakpoint.x.slice();
        return recorder.add(breakpoint);
      },
      finish: (ray) => recorder.finish(ray),
    };
  };
  const tieBreak = scores.length > 0 ? reward(scores[0]) : undefined;
  const outcome = tracePath(program, { d: reward(expectedReturn), start: startOf(problem), tieBreak, newRecorder });
  const { result, work } = certified(problem, outcome, 'the mean-variance frontier');
  return { ...result, leastRisk: leastRisk as Float64Array, work };
}

const atSecondCorner: Cut = (recorder) => ({
  add(breakpoint) {
    recorder.add(breakpoint);
    return recorder.count >= 2;
  },
  finish: () => recorder.finish(),
});

/** The frontier's first segment, which is enough for whatever needs only its corner of least risk. */
export const firstSegmentOf = perProblem((problem) => traceMeanVariance(problem, FEW_WEIGHTS, atSecondCorner));
