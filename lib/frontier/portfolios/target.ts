/** The best portfolio for a target, exactly: one level is traced at the score asked for, and read where the target lies. */
import { InputError } from '../../errors.ts';
import { toDense } from '../../linalg/vectors.ts';
import { FEASIBILITY } from '../../optimize/tolerances.ts';
import { fromAxis, ontoAxis } from '../model/axis.ts';
import { formulate } from '../model/formulation.ts';
import type { Problem } from '../model/problem.ts';
import type { Corners } from '../surface/corners.ts';
import { solveLevels } from '../surface/level.ts';
import { outlineSurface } from '../surface/outline.ts';
import { pointWeights } from '../surface/points.ts';
import { withTiesBroken } from './gain-space.ts';

/** With neither a return nor a volatility, the portfolio is that of least variance. */
export interface Target {
  /** The least expected return. The variance is minimised. */
  readonly return?: number | undefined;
  /** The most volatility. The expected return is maximised. */
  readonly volatility?: number | undefined;
  /** The worst first score: a floor, or a ceiling where lower is better. */
  readonly score?: number | undefined;
}

const shown = (value: number) => Number(value.toPrecision(6));

export function solveTarget(
  problem: Problem,
  target: Target,
): { weights: Float64Array; gap: number; warnings: string[] } {
  const { scores, expectedReturn, varianceUnit } = formulate(problem);
  const outline = outlineSurface(problem, { levels: 2, points: 2, spacing: 'even' });
  let [floor] = outline.targets;
  if (target.score !== undefined) {
    const [axis] = scores;
    if (!axis) throw new InputError('The study has no score. Leave that target out.');
    const [worst, best] = outline.targets;
    floor = Math.max(worst, Math.min(best, ontoAxis(axis, target.score)));
    if (ontoAxis(axis, target.score) > best + FEASIBILITY) {
      const [from, to] = [worst, best].map((own) => shown(fromAxis(axis, own)));
      throw new InputError(
        `A score of ${target.score} is out of reach. Efficient portfolios have ${problem.scores[0].name} from ${from} to ${to}.`,
      );
    }
  }
  const [level] = solveLevels(problem, { ...outline, targets: Float64Array.of(floor) }, 0, 1);
  const { corners } = level;

  const byRisk = target.volatility !== undefined;
  const risk = problem.benchmark ? 'tracking error' : 'volatility';
  const [word, wanted, values] = byRisk
    ? ([risk, target.volatility, corners.variance.map(Math.sqrt)] as const)
    : (['return', target.return ?? corners.expectedReturn[0], corners.expectedReturn] as const);
  const [least, most] = [values[0], values[values.length - 1]];
  const slack = FEASIBILITY * (byRisk ? Math.sqrt(varianceUnit) : expectedReturn.unit);
  const range = `${target.score === undefined ? 'Efficient portfolios' : `With a score of ${target.score}, efficient portfolios`} have a ${word} from ${shown(least)} to ${shown(most)}.`;
  const [below, above] = [wanted < least - slack, wanted > most + slack];
  if (byRisk ? below : above) throw new InputError(`A ${word} of ${wanted} is out of reach. ${range}`);

  const corner = Math.max(
    0,
    Math.min(
      values.length - 2,
      values.findLastIndex((value) => value <= wanted),
    ),
  );
  const share = byRisk
    ? blendForVariance(corners, corner, wanted ** 2)
    : (wanted - values[corner]) / (values[corner + 1] - values[corner]);
  const blend = wanted >= most ? 1 : share > 0 ? Math.min(1, share) : 0;
  const x = toDense(pointWeights(level, corner, blend), problem.assets.length);
  return {
    weights: withTiesBroken(problem, x),
    gap: level.gap,
    warnings:
      below || above ? [`A ${word} of ${wanted} does not bind, so this is the end of the frontier. ${range}`] : [],
  };
}

/** The root of v + 2hb + qb² = wanted, in the form that does not cancel. */
function blendForVariance({ variance, cross }: Corners, c: number, wanted: number): number {
  const h = cross[c] - variance[c];
  const q = variance[c + 1] - variance[c] - 2 * h;
  const rise = wanted - variance[c];
  return rise / (h + Math.sqrt(h * h + q * rise));
}
