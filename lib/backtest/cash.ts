/** In the record as in a sweep, the cash buffer counts at the reference's scores. */
import { FEASIBILITY } from '../optimize/tolerances.ts';
import type { Held, Period } from './drift.ts';

/** The same period, in which cash has each day's scores of the reference, for each unit of its weight. */
export function withCashScores(period: Period, reference: Held): Period {
  const { assets, cash } = period;
  if (cash === undefined || Math.abs(reference.net) <= FEASIBILITY) return period;
  const scores = period.scores.map((known, j) => {
    const withCash = known.slice();
    for (const [day, score] of reference.scores[j].entries())
      withCash[day * assets.length + cash] = score / reference.net;
    return withCash;
  });
  return { ...period, scores };
}
