/** Admits a covariance matrix that a user supplies: refuses one that cannot be, and repairs what rounding has done. */
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { InputError } from '../errors.ts';
import type { DenseCovariance } from './covariance.ts';

/** As shares of σᵢσⱼ. Printing to five or six digits stays inside these; a wrong cell does not. */
const ASYMMETRY = 1e-5;
const LARGEST_REPAIR = 1e-4;
/** What arithmetic alone does to a singular matrix. The solver takes that as it is. */
const NO_REPAIR = 1e-12;

export function denseCovariance(
  given: Float64Array,
  assets: readonly string[],
  source: string,
): { covariance: DenseCovariance; warnings: string[] } {
  const size = assets.length;
  const matrix = Float64Array.from(given);
  const deviations = standardDeviations(matrix, assets, source);
  symmetrise(matrix, deviations, assets, source);

  const repair = leastRepair(matrix, deviations);
  if (repair === undefined) {
    throw new InputError(
      `${source}: the covariance is indefinite, not positive semidefinite: some portfolio would have a negative ` +
        'variance, by more than rounding explains. Export it with more digits, estimate every pair over the same dates, ' +
        'or give data.prices.',
    );
  }
  for (let i = 0; i < size; i++) matrix[i * size + i] *= 1 + repair;
  const warning =
    `${source}: rounding has left the covariance slightly indefinite. ` +
    `Each asset's variance was raised by ${repair.toExponential(1)} of itself to repair it.`;
  return { covariance: { form: 'dense', size, matrix }, warnings: repair > 0 ? [warning] : [] };
}

function standardDeviations(matrix: Float64Array, assets: readonly string[], source: string): number[] {
  const size = assets.length;
  return assets.map((asset, i) => {
    const variance = matrix[i * size + i];
    if (variance >= 0) return Math.sqrt(variance);
    throw new InputError(
      `${source}: the variance of ${asset} is ${variance}, so the matrix is not positive semidefinite. Correct that cell.`,
    );
  });
}

/** Averages each entry with its mirror image, in place. Refuses a pair that rounding cannot explain. */
function symmetrise(
  matrix: Float64Array,
  deviations: readonly number[],
  assets: readonly string[],
  source: string,
): void {
  const size = assets.length;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      const below = matrix[i * size + j];
      const above = matrix[j * size + i];
      const bound = deviations[i] * deviations[j];
      if (!(Math.abs(below - above) <= ASYMMETRY * Math.max(bound, Math.abs(below)))) {
        throw new InputError(
          `${source}: the covariance is not symmetric. Row ${assets[i]}, column ${assets[j]} is ${below}, but row ` +
            `${assets[j]}, column ${assets[i]} is ${above}. Give the whole matrix, with both the same.`,
        );
      }
      if (Math.abs(below) > (1 + LARGEST_REPAIR) * bound) {
        throw new InputError(
          `${source}: the covariance is indefinite, not positive semidefinite. That of ${assets[i]} and ${assets[j]} is ` +
            `${below}, which means a correlation beyond ±1. Correct that cell or the two variances.`,
        );
      }
      matrix[i * size + j] = (below + above) / 2;
      matrix[j * size + i] = (below + above) / 2;
    }
  }
}

/** The least δ, to a factor of two, that makes the correlation matrix plus δI positive definite. */
function leastRepair(matrix: Float64Array, deviations: readonly number[]): number | undefined {
  const size = deviations.length;
  const risky = deviations.flatMap((deviation, i) => (deviation > 0 ? [i] : []));
  if (risky.length === 0) return 0;
  const correlation = new Matrix(
    risky.map((i) => risky.map((j) => matrix[i * size + j] / (deviations[i] * deviations[j]))),
  );
  const suffices = (delta: number) => {
    for (let i = 0; i < risky.length; i++) correlation.set(i, i, 1 + delta);
    return new CholeskyDecomposition(correlation).isPositiveDefinite();
  };
  if (suffices(NO_REPAIR)) return 0;
  if (!suffices(LARGEST_REPAIR)) return undefined;
  let low = NO_REPAIR;
  let high = LARGEST_REPAIR;
  while (high > 2 * low) {
    const middle = Math.sqrt(low * high);
    if (suffices(middle)) high = middle;
    else low = middle;
  }
  return high;
}
