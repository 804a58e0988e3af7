/** Lets a certified solution through, and explains any other outcome to the user. */
import { InputError, SolverError } from '../../errors.ts';
import { variances } from '../../market/covariance.ts';
import type { Certified, Outcome } from '../../optimize/solve.ts';
import { linearLimitsOf } from '../constraints/linear.ts';
import { fewOutliersOf, medianSize } from '../problem/outliers.ts';
import type { Problem } from '../problem/problem.ts';
import { varianceOutliers } from '../risk/variance.ts';

export function certified<Result>(
  problem: Problem | undefined,
  outcome: Outcome<Result>,
  subject: string,
): Certified<Result> {
  if (outcome.status === 'certified') return outcome;
  const worst = problem && worstOutlier(problem);
  if (worst) {
    throw new InputError(
      `${problem.assets[worst.asset]}: its ${worst.figure} is about ${worst.ratio.toExponential(0)} times that of the other assets, ` +
        `and no solution for ${subject} could be proved optimal beside it. Look for a bad price or value of that asset, or leave it out.`,
    );
  }
  throw new SolverError(
    `No solution for ${subject} passed its certificate (${outcome.reason}), so none is published. ` +
      'Look for assets or constraints that are almost, but not exactly, the same, and please report the study.',
  );
}

/** One solve among many that cannot be certified need not lose the rest. With an outlier it is an InputError. */
export function unlessUncertified<T>(solve: () => T): T | undefined {
  try {
    return solve();
  } catch (error) {
    if (error instanceof SolverError || error instanceof InputError) return undefined;
    throw error;
  }
}

/** An outlier of up to this many times the rest is no likely reason for a failure. */
const HARMLESS = 1e6;

function worstOutlier(problem: Problem) {
  const { covariance, mean, scores } = problem;
  const linear = [
    { name: 'expected return', values: mean },
    ...scores,
    ...linearLimitsOf(problem).map(({ name, coefficients }) => ({ name: `value in ${name}`, values: coefficients })),
  ];
  // Only what the scaling takes for an outlier is one. Where many values are 0 but for rounding, the others are the scale.
  const figures = [
    { name: 'variance', values: variances(covariance), outliers: varianceOutliers(covariance) },
    ...linear.map(({ name, values }) => ({ name, values, outliers: fewOutliersOf(values) })),
  ];
  let worst: { asset: number; figure: string; ratio: number } | undefined;
  for (const { name, values, outliers } of figures) {
    const median = medianSize(values);
    for (const asset of outliers) {
      const ratio = Math.abs(values[asset]) / median;
      if (ratio > (worst?.ratio ?? HARMLESS)) worst = { asset, figure: name, ratio };
    }
  }
  return worst;
}
