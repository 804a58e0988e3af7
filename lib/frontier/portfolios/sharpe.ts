/** The portfolio of greatest Sharpe ratio, read from the corners of a frontier. */
import type { Corners } from '../surface/corners.ts';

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
): { corner: number; blend: number } | undefined {
  let best: { corner: number; blend: number; ratio: number } | undefined;
  for (let corner = 0; corner + 1 < variance.length; corner++) {
    const e = expectedReturn[corner] - hurdle;
    const de = expectedReturn[corner + 1] - expectedReturn[corner];
    const v = variance[corner];
    const h = cross[corner] - v;
    const q = variance[corner + 1] - v - 2 * h;
    const turn = (e * h - de * v) / (de * h - e * q);
    for (const blend of turn > 0 && turn < 1 ? [0, turn, 1] : [0, 1]) {
      const ratio = (e + de * blend) / Math.sqrt(Math.max(leastVariance, v + blend * (2 * h + q * blend)));
      if (e + de * blend > noise && ratio > (best?.ratio ?? 0)) best = { corner, blend, ratio };
    }
  }
  return best;
}
