/**
 * A level's grid cells, each in O(1) from the two corners that it lies between. Score and the return before costs are linear in the
 * blend b, and risk/segment.ts gives the risk. c is the first of the two corners.
 */

import { indexAmong } from '../../linalg/order.ts';
import { mergeSparse } from '../../linalg/vectors.ts';
import { FEASIBILITY } from '../../optimize/tolerances.ts';
import type { Units } from '../formulate/axis.ts';
import { riskOf } from '../formulate/figures.ts';
import { riskAtBlend } from '../risk/segment.ts';
import { mayBeShort, weightsAt } from './corner-weights.ts';
import { allCorners, type Corners } from './corners.ts';
import { type Level, pointsOf } from './level.ts';
import { type LocatedPoints, locateAmongKept, mix, share } from './locations.ts';
import type { Outline } from './outline.ts';
import { Repeats, SAME_OBJECTIVE, tolerance } from './repeats.ts';

/** Each column has an entry for each point. A point's figures are exact, and its location is among the corners whose weights are kept. */
export interface LevelPoints extends LocatedPoints {
  readonly returnBeforeCosts: Float64Array;
  readonly variance: Float64Array;
  /** The measure that is minimised. */
  readonly risk: Float64Array;
  readonly score: Float64Array | null;
  readonly holdings: Int32Array;
  /** 1 if no feasible portfolio dominates the point. */
  readonly efficient: Uint8Array;
  /** 1 if it is no worse than the reference on any objective, further scores included, and better on one. */
  readonly beatsReference: Uint8Array;
  readonly gap: Float64Array;
}

export interface Points extends LevelPoints {
  /** 1 if an earlier cell of the grid has the same objective values. */
  readonly repeated: Uint8Array;
}

/** Two paths to one corner can disagree on its return by this much. */
const RETURN_NOISE = 1e-12;
/** Riskless assets show a variance below this, from the rounding of their prices. */
const VARIANCE_NOISE = 1e-24;

/** Give it a sweep's levels in order: whether a cell is repeated depends on those before it. */
export class PointSampler {
  private readonly outline: Outline;
  private readonly repeats: Repeats;

  constructor(outline: Outline) {
    this.outline = outline;
    this.repeats = new Repeats(outline);
  }

  sample(level: Level): Points {
    const points = levelPoints(this.outline, level);
    return { ...points, repeated: this.repeats.among(points) };
  }
}

/** All of a level's points that needs no other level. */
export function levelPoints(outline: Outline, line: Level): LevelPoints {
  const { level, weights, thinned } = line;
  const corners = allCorners(line);
  const { grid, units, targets, meanVariance } = outline;
  const count = grid.points;
  const locations = pointsOf(line, grid);
  const points = blankPoints(locations, units.scores.length > 0);
  for (let p = 0; p < count; p++) {
    const c = locations.corner[p];
    const b = locations.blend[p];
    const variance = riskAtBlend(corners.variance[c], corners.cross[c], corners.variance[c + 1], b);
    points.returnBeforeCosts[p] = mix(corners.expectedReturn, c, b) + mix(corners.cost, c, b);
    points.variance[p] = Math.max(0, variance);
    const risk = riskAtBlend(corners.risk[c], corners.riskCross[c], corners.risk[c + 1], b);
    // Rounding must not take it below its value at the start, which for most measures can be 0.
    points.risk[p] = Math.max(Math.min(0, corners.risk[0]), risk);
    if (points.score) points.score[p] = mix(corners.scores[0], c, b);
    points.holdings[p] = b === 0 || b === 1 ? corners.holdings[c + b] : corners.segmentHoldings[c];
    points.gap[p] = Math.max(corners.gap[c], corners.gap[c + 1]);
  }
  if (!thinned && mayBeShort(weights)) discountCrossings(weights, points);
  if (grid.spacing === 'lambda' && points.score) flagDominated(meanVariance, corners, targets[level], points);
  flagBeating(outline, corners, points);
  if (thinned) locateAmongKept(thinned, points);
  return points;
}

function blankPoints(locations: LocatedPoints, scored: boolean): LevelPoints {
  const count = locations.corner.length;
  return {
    ...locations,
    returnBeforeCosts: new Float64Array(count),
    variance: new Float64Array(count),
    risk: new Float64Array(count),
    score: scored ? new Float64Array(count) : null,
    beatsReference: new Uint8Array(count),
    holdings: new Int32Array(count),
    efficient: new Uint8Array(count).fill(1),
    gap: new Float64Array(count),
  };
}

/**
 * A point held to an exact score is dominated just when the mean-variance frontier has a better score at the same return
 * (at its least-variance end, for a lower return). Unlike the sign of the score's multiplier, this also holds where
 * multipliers are not unique.
 */
function flagDominated(meanVariance: Corners, corners: Corners, target: number, points: LevelPoints): void {
  const { scaledReturn, scaledScore } = meanVariance;
  const meanVarianceScore = (wanted: number) => {
    const c = indexAmong(scaledReturn, wanted, 1, scaledReturn.length - 1) - 1;
    return mix(scaledScore, c, share(wanted - scaledReturn[c], scaledReturn[c + 1] - scaledReturn[c]));
  };
  for (let p = 0; p < points.corner.length; p++) {
    const pointReturn = mix(corners.scaledReturn, points.corner[p], points.blend[p]);
    if (
      Math.min(meanVarianceScore(pointReturn - RETURN_NOISE), meanVarianceScore(pointReturn + RETURN_NOISE)) >
      target + FEASIBILITY
    )
      points.efficient[p] = 0;
  }
}

function flagBeating({ reference, units }: Outline, corners: Corners, points: LevelPoints): void {
  // Gains in units of their tolerance, so that anything within ±1 is a tie.
  const risk = SAME_OBJECTIVE * units.risk + VARIANCE_NOISE;
  const gainsOf = (values: Float64Array, axis: Units, base: number) => {
    // Where the assets differ only by round-off, so does their range, and a share of that is no tolerance.
    const tie = Math.max(tolerance(axis), SAME_OBJECTIVE * Math.abs(base));
    return values.map((value) => (Math.sign(axis.unit) * (value - base)) / tie);
  };
  const ofReturn = gainsOf(points.expectedReturn, units.expectedReturn, reference.expectedReturn);
  const linear = corners.scores.map((values, j) => gainsOf(values, units.scores[j], reference.scores[j]));
  for (let p = 0; p < points.corner.length; p++) {
    const ofRisk = (riskOf(reference) - points.risk[p]) / risk;
    let least = Math.min(ofRisk, ofReturn[p]);
    let most = Math.max(ofRisk, ofReturn[p]);
    for (let j = 0; j < linear.length && least >= -1; j++) {
      const gain = mix(linear[j], points.corner[p], points.blend[p]);
      least = Math.min(least, gain);
      most = Math.max(most, gain);
    }
    points.beatsReference[p] = least >= -1 && most > 1 ? 1 : 0;
  }
}

/** An asset that turns from short to long inside a segment is not held at a point that falls on the turn. */
function discountCrossings(weights: Level['weights'], { corner, blend, holdings }: LevelPoints): void {
  let turning: [number, number][] = [];
  for (let p = 0; p < corner.length; p++) {
    if (corner[p] !== corner[p - 1]) {
      turning = [];
      mergeSparse(weightsAt(weights, corner[p]), weightsAt(weights, corner[p] + 1), (_, a, b) => {
        if (a * b < 0) turning.push([a, b]);
      });
    }
    for (const [a, b] of turning) if ((1 - blend[p]) * a + blend[p] * b === 0) holdings[p]--;
  }
}
