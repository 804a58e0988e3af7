/** The frontier of risk and return within a region, for the objectives that are read from its corners. */
import { largestMagnitude, toDense } from '../../linalg/vectors.ts';
import { tracePath } from '../../optimize/solve.ts';
import { certified } from '../formulate/certified.ts';
import { formulate, reward } from '../formulate/formulation.ts';
import { CornerRecorder } from '../surface/corner-recorder.ts';
import { allCorners, type Corners, type Line } from '../surface/corners.ts';
import { exactWeights } from '../surface/locations.ts';
import { type Cut, firstSegmentOf, traceMeanVariance } from '../surface/mean-variance.ts';
import { FEW_WEIGHTS, type Keeping } from '../surface/thinning.ts';
import type { Region } from './region.ts';

export interface Frontier {
  readonly corners: Corners;
  /** The worst of its corners' gaps. */
  readonly gap: number;
  /** The portfolio that lies `blend` of the way from a corner to the next. */
  weightsAt(corner: number, blend: number): Float64Array;
}

/** The first segment of the whole problem's frontier. It is traced once, and the named portfolios share it. */
export function startOfFrontier(region: Region): Frontier {
  const { problem } = region;
  return frontierOf(region, firstSegmentOf(problem), (keeping) => traceMeanVariance(problem, keeping));
}

/** The frontier as far as `cut` lets it go. Undefined where the region is empty. */
export function frontierIn(region: Region, cut: Cut, start?: Float64Array): Frontier | undefined {
  const from = region.feasible([], start);
  if (!from) return undefined;
  const { problem, program } = region;
  const { expectedReturn, scores } = formulate(problem);
  const tieBreak = scores.length > 0 ? reward(scores[0]) : undefined;
  const trace = (keeping: Keeping) => {
    const newRecorder = () => cut(new CornerRecorder(problem, keeping));
    const outcome = tracePath(program, { d: reward(expectedReturn), start: from, tieBreak, newRecorder });
    return certified(problem, outcome, 'a named portfolio').result;
  };
  return frontierOf(region, trace(FEW_WEIGHTS), trace);
}

function frontierOf(region: Region, line: Line, trace: (keeping: Keeping) => Line): Frontier {
  const { problem } = region;
  const { pieces, scores } = formulate(problem);
  const corners = allCorners(line);
  return {
    corners,
    gap: largestMagnitude(corners.gap),
    weightsAt(corner, blend) {
      const weights = toDense(exactWeights(line, corner, blend, trace), problem.assets.length);
      return scores.length > 1 ? region.weightsWithTiesBroken(pieces.variables(weights)) : weights;
    },
  };
}
