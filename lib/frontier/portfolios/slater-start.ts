/**
 * Algorithm 2 for portfolios, exactly. Only risk is curved, so one QP and an LP for each other objective settle it:
 * take the least risk among the portfolios that match the reference on the rest. If that gains on risk, a step from it
 * towards any other of them still does.
 */

import { addScaled } from '../../linalg/vectors.ts';
import type { Row } from '../../optimize/program.ts';
import { irreducible } from '../../scalarize/slater.ts';
import { perProblem } from '../model/formulation.ts';
import { type GainPoint, type GainSpace, gainSpace } from './gain-space.ts';

/** A gain below this is none: utilities of it would be mostly rounding. For risk it is a share of the reference's. */
export const NO_GAIN = 1e-8;
/** In the scale of an average asset, for a reference that has no risk. */
const NO_RISK = 1e-13;
/** In the user's units: all that is left of the variance of a constant return, where no asset has any other. */
const ROUND_OFF_VARIANCE = 1e-27;

export type SlaterStart =
  /** `stuck` objectives cannot gain. With `floors` they make the reduced problem. */
  | { readonly point: GainPoint; readonly stuck: readonly number[]; readonly floors: readonly Row[] }
  | { readonly clash: readonly number[] };

export const riskTolerance = ({ referenceRisk, units }: GainSpace) =>
  NO_GAIN * referenceRisk + NO_RISK + ROUND_OFF_VARIANCE / units[0];

export const slaterStart = perProblem((problem): SlaterStart => {
  const space = gainSpace(problem);
  const all = [...space.targets.keys()];
  const floorsOf = (objectives: readonly number[]) => objectives.filter((j) => j > 0).map((j) => space.floor(j));
  const matching = (objectives: readonly number[]): GainPoint | undefined => {
    const x = space.feasible(floorsOf(objectives));
    const safest = x && space.solve(floorsOf(objectives), x);
    return safest && (!objectives.includes(0) || safest.gains[0] >= -riskTolerance(space)) ? safest : undefined;
  };
  const safest = matching(all);
  if (!safest) return { clash: irreducible(all, (rest) => !matching(rest)) };

  const floors = floorsOf(all);
  const riskStuck = safest.gains[0] <= riskTolerance(space);
  const found = all.map((j) => {
    if (j === 0) return riskStuck ? undefined : safest.x;
    // With no risk to spare, only the other least-risk portfolios match the reference.
    const far = riskStuck
      ? space.solve(floors, safest.x, { tieBreak: space.rewards(all.map((k) => Number(j === k))) })
      : space.furthest(j, floors, safest.x);
    if (far.gains[j] <= NO_GAIN) return undefined;
    const share = riskStuck || far.gains[0] >= 0 ? 1 : safest.gains[0] / (safest.gains[0] - far.gains[0]);
    return safest.x.map((value, i) => value + share * (far.x[i] - value));
  });
  const stuck = all.filter((j) => !found[j]);
  if (stuck.length === all.length) return { point: safest, stuck, floors };
  const average = new Float64Array(safest.x.length);
  for (const x of found) if (x) addScaled(average, 1 / (all.length - stuck.length), x);
  return { point: space.at(average), stuck, floors: riskStuck ? floors : floorsOf(stuck) };
});
