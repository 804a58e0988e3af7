/**
 * A region in terms of its gains over the reference, scaled to order one, as utilities see it. Gain 0 is that in risk.
 * Gain j >= 1 is linear, along the region's axis j - 1. Here x is the program's variables.
 */
import { dot } from '../../linalg/vectors.ts';
import type { Row } from '../../optimize/program.ts';
import { ontoAxis } from '../formulate/axis.ts';
import { referenceFigures, riskOf } from '../formulate/figures.ts';
import { formulate, perProblem } from '../formulate/formulation.ts';
import { riskMeasureOf } from '../risk/chosen.ts';
import { firstSegmentOf } from '../surface/mean-variance.ts';
import { Region } from './region.ts';

/** Values of the program's variables, with their gains. */
export interface GainPoint {
  readonly x: Float64Array;
  readonly Qx: Float64Array;
  readonly gains: number[];
}

export const referenceOf = perProblem(referenceFigures);

export class GainSpace {
  readonly region: Region;
  /** The reference: its risk, then its value on each axis. */
  readonly targets: readonly number[];
  readonly referenceRisk: number;
  /** A gain times its unit is the unscaled gain, in which risk is half the measure. */
  readonly units: readonly number[];

  constructor(region: Region) {
    const { risk } = formulate(region.problem);
    const reference = referenceOf(region.problem);
    const linear = [reference.expectedReturn, ...reference.scores];
    this.region = region;
    this.referenceRisk = riskOf(reference) / risk.unit / 2;
    this.targets = [
      this.referenceRisk - risk.program.constant,
      ...region.axes.map((axis, j) => ontoAxis(axis, linear[j])),
    ];
    this.units = [risk.unit, ...region.axes.map(({ unit }) => Math.abs(unit))];
  }

  /** The most that each objective can gain alone in the whole problem, whatever the region. */
  get ranges(): number[] {
    return rangesOf(this.region.problem);
  }

  /** What turns a gain into the one that a utility sees. The ranges are those of `scale`: the same problem, perhaps under other chords. */
  factors(gains: 'range' | 'raw', scale = this.region.problem): readonly number[] {
    if (gains === 'raw') return this.units;
    const { ranges, units } = gainSpace(scale);
    return ranges.map((range, j) => this.units[j] / units[j] / range);
  }

  at(x: Float64Array): GainPoint {
    const { problem, program, axes } = this.region;
    const Qx = this.region.quadraticTimes(x);
    const risk = program.scenarios
      ? riskMeasureOf(problem).valueAt(formulate(problem).pieces.weights(x)) / this.units[0] / 2
      : dot(x, Qx) / 2 + dot(x, program.linear);
    const linearGains = axes.map(({ coefficients }, j) => dot(x, coefficients) - this.targets[j + 1]);
    return { x, Qx, gains: [this.targets[0] - risk, ...linearGains] };
  }

  /** The rows that hold the linear ones among these gains at 0 or more. */
  floors(gains: readonly number[]): Row[] {
    const { axes } = this.region;
    const linear = gains.filter((j) => j > 0);
    return linear.map((j) => ({ coefficients: axes[j - 1].coefficients, lower: this.targets[j], upper: Infinity }));
  }

  /** The linear term that rewards gain j alone. */
  reward(j: number): Float64Array {
    return this.region.rewards(this.region.axes.map((_, axis) => Number(axis === j - 1)));
  }
}

export const gainSpace = perProblem((problem) => new GainSpace(new Region(problem)));

const rangesOf = perProblem((problem): number[] => {
  const space = gainSpace(problem);
  const { leastRisk } = firstSegmentOf(problem);
  const ends = [leastRisk, ...space.region.axes.map((axis) => space.region.furthest(axis, [], leastRisk))];
  return ends.map((x, j) => space.at(x).gains[j]);
});
