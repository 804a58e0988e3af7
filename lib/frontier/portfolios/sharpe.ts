/** The portfolio of greatest Sharpe ratio, read from the corners of a frontier. */
import { dot } from '../../linalg/vectors.ts';
import { formulate } from '../model/formulation.ts';
import { netOf, type Problem } from '../model/problem.ts';
import type { Corners } from '../surface/corners.ts';
import { SAME_OBJECTIVE, tolerance } from '../surface/repeats.ts';

/**
 * The return of a portfolio that has no risk: the benchmark, if there is one, and the rest of `net` at the risk-free rate.
 * A market-neutral book finances itself, so all of its return is excess.
 */
export function hurdleOf(problem: Problem): number {
  const { benchmark, mean, riskFreeRate = 0 } = problem;
  if (benchmark) return dot(benchmark, mean) + (netOf(problem) - 1) * riskFreeRate;
  return netOf(problem) * riskFreeRate;
}

const mayHoldNothing = ({ cash, net }: Problem) => cash !== undefined || net === 0;

/** What a ratio counts the variance as, at least. It would be 0 / 0 at a benchmark, or with nothing held. */
export function leastVarianceOf(problem: Problem): number {
  return problem.benchmark || mayHoldNothing(problem) ? SAME_OBJECTIVE * formulate(problem).risk.unit : 0;
}

/** `bestRatio` with the problem's hurdle. Against a benchmark it is the information ratio. */
export function bestRatioOf(problem: Problem, corners: Corners): { corner: number; blend: number } | undefined {
  const noise = tolerance(formulate(problem).expectedReturn);
  return bestRatio(corners, hurdleOf(problem), noise, leastVarianceOf(problem), mayHoldNothing(problem));
}

/**
 * Where on a frontier (return - hurdle) / volatility is greatest, or undefined if no return is above the hurdle by more than `noise`.
 * Along a segment the excess is e + de·b and the variance v + 2h·b + q·b², so the ratio turns at
 * b = (e·h - de·v) / (de·h - e·q).
 */
export function bestRatio(
  { expectedReturn, variance, cross }: Corners,
  hurdle: number,
  noise: number,
  leastVariance = 0,
  mayBeEmpty = false,
): { corner: number; blend: number } | undefined {
  let best: { corner: number; blend: number; ratio: number } | undefined;
  for (let corner = 0; corner + 1 < variance.length; corner++) {
    const e = expectedReturn[corner] - hurdle;
    const de = expectedReturn[corner + 1] - expectedReturn[corner];
    const v = variance[corner];
    const h = cross[corner] - v;
    const q = variance[corner + 1] - v - 2 * h;
    const turn = (e * h - de * v) / (de * h - e * q);
    // Every mix of a portfolio with cash, or with nothing, has its ratio. The one that is most invested is taken.
    const isFlat = mayBeEmpty && v <= leastVariance && Math.abs(e) <= noise;
    for (const blend of turn > 0 && turn < 1 && !isFlat ? [0, turn, 1] : [0, 1]) {
      const ratio = (e + de * blend) / Math.sqrt(Math.max(leastVariance, v + blend * (2 * h + q * blend)));
      if (e + de * blend > noise && ratio > (best?.ratio ?? 0)) best = { corner, blend, ratio };
    }
  }
  return best;
}
