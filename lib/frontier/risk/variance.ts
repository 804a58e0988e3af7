/** Variance as the risk measure: a'Σa, where a is the weights less any benchmark's. */
import { dot, sparseDot, sum, toSparse } from '../../linalg/vectors.ts';
import { type Covariance, multiplyCovariance, varianceOf, variances } from '../../market/covariance.ts';
import { CovarianceOperator } from '../../market/operator.ts';
import { outliersOf } from '../problem/outliers.ts';
import type { Problem } from '../problem/problem.ts';
import type { RiskMeasure, RiskProgram, Variables } from './measure.ts';

/** A variance below this is the rounding of a constant return, and says nothing of the market's scale. */
const RISKLESS = 1e-14;

export function varianceMeasure(problem: Problem): RiskMeasure {
  const { covariance, benchmark } = problem;
  return {
    valueAt: (weights) => varianceOf(covariance, activeWeights(problem, weights)),
    contributions: (weights) => contributionsOf(covariance, activeWeights(problem, weights)),
    anchors: () => new Map(Array.from(varianceOutliers(covariance), (asset) => [asset, benchmark?.[asset] ?? 0])),
    formulate: (pieces) => varianceProgram(problem, pieces),
    forSending: () => ({ ...problem, covariance: scaled(covariance).quadratic.withColumns() }),
  };
}

/** The assets whose variance is so far above the rest's that it sets no scale. */
export const varianceOutliers = (covariance: Covariance): ReadonlySet<number> => scaled(covariance).outliers;

export function activeWeights({ benchmark }: Pick<Problem, 'benchmark'>, weights: Float64Array): Float64Array {
  return benchmark ? weights.map((weight, asset) => weight - benchmark[asset]) : weights;
}

/** aᵢ·(Σa)ᵢ */
function contributionsOf(covariance: Covariance, active: Float64Array): Float64Array {
  return multiplyCovariance(covariance, active).map((marginal, asset) => active[asset] * marginal);
}

/**
 * With e the active weights at the pieces' origin, and Σ divided by the unit,
 *
 *     ½(z + e)'Σ(z + e) = ½z'Σz + (Σe)'z + ½e'Σe
 */
function varianceProgram(problem: Problem, pieces: Variables): RiskProgram {
  const { unit, quadratic } = scaled(problem.covariance);
  const e = activeWeights(problem, pieces.origin);
  const gradient = e.some(Boolean) ? multiplyCovariance(problem.covariance, e).map((value) => value / unit) : e.slice();
  const program = {
    ...pieces.polyhedron,
    quadratic: pieces.quadratic(quadratic),
    linear: pieces.spread(gradient),
    constant: dot(e, gradient) / 2,
  };
  return { program, unit };
}

export interface Spread {
  readonly variance: number;
  /** The covariance with the portfolio before. */
  readonly cross: number;
}

/** The variance of each of a line's corners in turn, where another measure is minimised. */
export function spreadAlong(problem: Problem): (weights: Float64Array) => Spread {
  const { unit, quadratic } = scaled(problem.covariance);
  const product = new Float64Array(problem.assets.length);
  return (weights) => {
    const active = toSparse(activeWeights(problem, weights));
    const cross = unit * sparseDot(active, product);
    quadratic.multiply(active.indices, active.values, active.indices.length, product);
    return { variance: Math.max(0, unit * sparseDot(active, product)), cross };
  };
}

interface ScaledCovariance {
  /** The mean variance of the assets that are no outliers. */
  readonly unit: number;
  readonly outliers: ReadonlySet<number>;
  /** Σ / unit */
  readonly quadratic: CovarianceOperator;
}

const scaledCovariances = new WeakMap<Covariance, ScaledCovariance>();

/** Problems that differ only in their holdings share the columns that have been computed. */
function scaled(covariance: Covariance): ScaledCovariance {
  const known = scaledCovariances.get(covariance);
  if (known) return known;
  const diagonal = variances(covariance);
  const outliers = outliersOf(diagonal.map((variance) => (variance > RISKLESS ? variance : 0)));
  const typical = diagonal.filter((_, asset) => !outliers.has(asset));
  const unit = sum(typical) / typical.length || 1;
  const computed = { unit, outliers, quadratic: new CovarianceOperator(covariance, 1 / unit, diagonal) };
  scaledCovariances.set(covariance, computed);
  return computed;
}
