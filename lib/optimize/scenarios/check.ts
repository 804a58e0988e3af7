/**
 * The certificate's part for a penalty, from its own copy of the returns.
 *
 * A scenario's cost φ is convex, so a dual y puts a line below it everywhere. The gradient takes -y times the scenario's returns,
 * and the bound takes how far φ lies above that line, at the node and at its neighbours. For a linear kink, y is the solver's,
 * clipped to [0, slope], and the excess is φ(v) + y·v. For a squared one, y = -φ'(v), and there is an excess only where a
 * segment has crossed the kink.
 */
import { addScaled } from '../../linalg/vectors.ts';
import { ScenarioMatrix } from './matrix.ts';
import type { Penalty } from './penalty.ts';

/** What the solver claims at a node. */
export interface Claim {
  readonly threshold: number;
  /** Not read for a squared penalty. */
  readonly duals: Float64Array;
}

export interface ScenarioPoint {
  readonly values: Float64Array;
  readonly duals: Float64Array;
  /** The penalty, with the threshold's cost. */
  risk: number;
  /** The largest |vₜ|. */
  extent: number;
}

/** No quantile of returns of order one lies further off, however large one bad return is. */
const THRESHOLD_REACH = 100;

const matrix = new ScenarioMatrix();

export class ScenarioCheck {
  private readonly penalty: Penalty;

  constructor(penalty: Penalty) {
    this.penalty = penalty;
    matrix.load(penalty.returns);
  }

  newPoint(): ScenarioPoint {
    const { periods } = this.penalty.returns;
    return { values: new Float64Array(periods), duals: new Float64Array(periods), risk: 0, extent: 0 };
  }

  /** `summed` is the variables' sum for each asset. */
  measure(summed: Float64Array, claim: Claim, point: ScenarioPoint): void {
    const { offsets, slope, squared, freeThreshold } = this.penalty;
    const { values, duals } = point;
    const threshold = freeThreshold ? claim.threshold : 0;
    const returns = matrix.returnsOf(summed);
    let total = 0;
    let extent = 0;
    const claimed = claim.duals;
    const most = squared ? Infinity : slope;
    for (let t = 0; t < values.length; t++) {
      const value = returns[t] + offsets[t] + threshold;
      values[t] = value;
      if (value < 0) total += squared ? (value * value) / 2 : -value;
      const dual = squared ? -slope * value : claimed[t];
      duals[t] = dual <= 0 ? 0 : Math.min(dual, most);
      if (!(Math.abs(value) <= extent)) extent = Math.abs(value);
    }
    point.risk = threshold + slope * total;
    point.extent = extent;
  }

  addGradient({ duals }: ScenarioPoint, gradient: Float64Array): void {
    addScaled(gradient, -1, matrix.sumsOf(duals));
  }

  /** The middle coefficient of the penalty along the segment between two points. */
  cross(from: ScenarioPoint, to: ScenarioPoint): number {
    if (!this.penalty.squared) return (from.risk + to.risk) / 2;
    let total = 0;
    for (let t = 0; t < from.duals.length; t++) total += from.duals[t] * to.duals[t];
    return total / (2 * this.penalty.slope);
  }

  /** Its part of the bound at `here`. */
  excess(before: ScenarioPoint, here: ScenarioPoint, after: ScenarioPoint): number {
    return this.penalty.squared
      ? this.crossed(here, before) + this.crossed(here, after)
      : this.aboveLine(before, here, after);
  }

  private aboveLine(before: ScenarioPoint, { values, duals, extent }: ScenarioPoint, after: ScenarioPoint): number {
    const { slope, freeThreshold } = this.penalty;
    let total = 0;
    let dualSum = 0;
    const earlier = before.values;
    const later = after.values;
    for (let t = 0; t < values.length; t++) {
      const dual = duals[t];
      const isAbove = dual === 0 && earlier[t] >= 0 && values[t] >= 0 && later[t] >= 0;
      if (isAbove) continue;
      const highest = Math.max(earlier[t], values[t], later[t]);
      const lowest = Math.min(earlier[t], values[t], later[t]);
      total += Math.max(dual * highest, (dual - slope) * lowest);
      dualSum += duals[t];
    }
    // The threshold's own dual is 1 - Σy, and its best value lies among the scenarios'.
    return total + (freeThreshold ? Math.abs(1 - dualSum) * Math.max(1, Math.min(extent, THRESHOLD_REACH)) : 0);
  }

  private crossed({ values }: ScenarioPoint, other: ScenarioPoint): number {
    let total = 0;
    for (let t = 0; t < values.length; t++) total += Math.max(0, -values[t] * other.values[t]);
    return this.penalty.slope * total;
  }
}
