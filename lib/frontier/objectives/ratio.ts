/** The ratio of excess return to risk, and where along a frontier's corners it is greatest. */
import { dot } from '../../linalg/vectors.ts';
import { fromAxis } from '../formulate/axis.ts';
import { formulate } from '../formulate/formulation.ts';
import { netOf, type Problem } from '../problem/problem.ts';
import { measureOf } from '../risk/measures/measures.ts';
import type { Corners } from '../surface/corners.ts';
import type { Cut } from '../surface/mean-variance.ts';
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

const isLinear = (problem: Problem) => measureOf(problem).unit.isLinear;

/** What a ratio counts the risk as, at least. It would be 0 / 0 at a benchmark or with nothing held, and CVaR can pass through 0. */
export function riskFloorOf(problem: Problem): number {
  const mayBeRiskless = problem.benchmark || mayHoldNothing(problem) || isLinear(problem);
  return mayBeRiskless ? SAME_OBJECTIVE * formulate(problem).risk.unit : 0;
}

/** What the excess return is divided by. It is above 0, since no gap can be taken of an endless ratio. */
export function denominatorOf(problem: Problem, risk: number): number {
  const counted = Math.max(riskFloorOf(problem), risk, Number.MIN_VALUE);
  return measureOf(problem).unit.asReturn(counted);
}

/** A ratio that has fallen by this share of its best is past its peak, and not just rounded down. */
const CLEAR_FALL = 1e-3;
/** Under this risk, in the program's units, rounding could put a ratio out by a good part of that fall. */
const CLEAR_RISK = 1e-8;

/** Along a frontier the ratio rises to one peak and then falls, so the line is ended once it has clearly fallen. */
export function pastBestRatio(problem: Problem): Cut {
  const { expectedReturn, risk } = formulate(problem);
  const hurdle = hurdleOf(problem);
  const noise = tolerance(expectedReturn);
  const clearRisk = CLEAR_RISK * (1 + Math.abs(risk.program.constant));
  return (recorder) => {
    let best = 0;
    return {
      add(breakpoint) {
        recorder.add(breakpoint);
        const excess = fromAxis(expectedReturn, -breakpoint.linear) - hurdle;
        if (excess <= noise || breakpoint.risk <= clearRisk) return false;
        const ratio = excess / denominatorOf(problem, 2 * risk.unit * breakpoint.risk);
        best = Math.max(best, ratio);
        return ratio < (1 - CLEAR_FALL) * best;
      },
      finish: () => recorder.finish(),
    };
  };
}

export interface BestRatio {
  readonly corner: number;
  readonly blend: number;
  /** Whether a portfolio has an excess return with no risk, so that the ratio has no greatest value. */
  readonly isEndless?: boolean;
}

/** The best ratio under the problem's measure and hurdle. For variance against a benchmark it is the information ratio. */
export function bestRatioOf(problem: Problem, corners: Corners): BestRatio | undefined {
  const noise = tolerance(formulate(problem).expectedReturn);
  const hurdle = hurdleOf(problem);
  const floor = riskFloorOf(problem);
  if (isLinear(problem)) return bestLinearRatio(corners, hurdle, noise, floor);
  return bestRootRatio(corners, hurdle, noise, floor);
}

/** Where risk is linear along each segment the ratio is monotone there, so it is greatest at a corner, or where risk passes 0. */
function bestLinearRatio(corners: Corners, hurdle: number, noise: number, floor: number): BestRatio | undefined {
  const { expectedReturn, risk } = corners;
  const riskless = lastRiskless(corners, floor);
  if (riskless && riskless.expectedReturn - hurdle > noise) return { ...riskless, isEndless: true };
  let best: number | undefined;
  let greatest = 0;
  for (const [corner, value] of risk.entries()) {
    const excess = expectedReturn[corner] - hurdle;
    if (value <= floor || excess <= noise || excess / value <= greatest) continue;
    best = corner;
    greatest = excess / value;
  }
  if (best === undefined) return undefined;
  return best === 0 ? { corner: 0, blend: 0 } : { corner: best - 1, blend: 1 };
}

/** The point of most return whose risk is 0 or less, if there is one. Risk up to `floor` is the rounding of 0. */
function lastRiskless({ expectedReturn, risk }: Corners, floor: number) {
  const corner = risk.findLastIndex((value) => value <= floor);
  if (corner < 0) return undefined;
  if (corner === risk.length - 1) return { corner: corner - 1, blend: 1, expectedReturn: expectedReturn[corner] };
  const blend = risk[corner] < -floor ? risk[corner] / (risk[corner] - risk[corner + 1]) : 0;
  const rise = expectedReturn[corner + 1] - expectedReturn[corner];
  return { corner, blend, expectedReturn: expectedReturn[corner] + blend * rise };
}

/**
 * Where on a frontier (return - hurdle) / √risk is greatest, or undefined if no return is above the hurdle by more than `noise`.
 * Along a segment the excess is e + de·b and the risk v + 2h·b + q·b², so the ratio turns at
 * b = (e·h - de·v) / (de·h - e·q).
 */
function bestRootRatio(
  { expectedReturn, risk, riskCross }: Corners,
  hurdle: number,
  noise: number,
  floor: number,
): BestRatio | undefined {
  let best: { corner: number; blend: number; ratio: number } | undefined;
  for (let corner = 0; corner + 1 < risk.length; corner++) {
    const e = expectedReturn[corner] - hurdle;
    const de = expectedReturn[corner + 1] - expectedReturn[corner];
    const v = risk[corner];
    const h = riskCross[corner] - v;
    const q = risk[corner + 1] - v - 2 * h;
    const turn = (e * h - de * v) / (de * h - e * q);
    // Every mix of a portfolio with cash, with nothing or with the benchmark has its ratio. That of most return is taken.
    const isFlat = floor > 0 && v <= floor && Math.abs(e) <= noise;
    for (const blend of turn > 0 && turn < 1 && !isFlat ? [0, turn, 1] : [0, 1]) {
      const ratio = (e + de * blend) / Math.sqrt(Math.max(floor, v + blend * (2 * h + q * blend)));
      if (e + de * blend > noise && ratio > (best?.ratio ?? 0)) best = { corner, blend, ratio };
    }
  }
  return best;
}
