/** The forms that a covariance is kept in. */
import { compensatedDot } from '../linalg/compensated.ts';
import { addScaled, dot } from '../linalg/vectors.ts';

export type Covariance = DenseCovariance | FactorCovariance;

export interface DenseCovariance {
  readonly form: 'dense';
  readonly size: number;
  /** size x size, symmetric. */
  readonly matrix: Float64Array;
}

/** Σ = BB' + diag(specific). A sample covariance is one, with a factor for each date; it is never formed whole. */
export interface FactorCovariance {
  readonly form: 'factor';
  readonly size: number;
  readonly factors: number;
  /** B, size x factors, an asset after an asset. */
  readonly loadings: Float64Array;
  readonly specific: Float64Array;
  /** A factor model's own factors. The columns of B mix them. */
  readonly named?: NamedFactors;
  /** Columns of Σ that have been computed already, end to end. They only save time. */
  readonly known?: { readonly assets: Int32Array; readonly columns: Float64Array };
}

/** BB' = LFL' */
export interface NamedFactors {
  readonly names: readonly string[];
  /** L, an asset after an asset. A cash buffer has no row. */
  readonly exposures: Float64Array;
  /** F */
  readonly covariance: Float64Array;
}

export function variances(covariance: Covariance): Float64Array {
  const { size } = covariance;
  if (covariance.form === 'dense')
    return Float64Array.from({ length: size }, (_, i) => covariance.matrix[i * size + i]);
  return covariance.specific.map((specific, i) => specific + dot(loadingsOf(covariance, i), loadingsOf(covariance, i)));
}

export function loadingsOf({ loadings, factors }: FactorCovariance, asset: number): Float64Array {
  return loadings.subarray(asset * factors, (asset + 1) * factors);
}

/** Σv, without forming any column. */
export function multiplyCovariance(covariance: Covariance, v: Float64Array): Float64Array {
  const { size } = covariance;
  if (covariance.form === 'dense') return v.map((_, i) => dot(covariance.matrix.subarray(i * size, (i + 1) * size), v));
  const exposures = new Float64Array(covariance.factors);
  for (let i = 0; i < size; i++) if (v[i] !== 0) addScaled(exposures, v[i], loadingsOf(covariance, i));
  return v.map((weight, i) => weight * covariance.specific[i] + dot(loadingsOf(covariance, i), exposures));
}

/** A variance below this share of its terms has lost too many digits to their rounding. */
export const CANCELLED = 1e-5;

/** Σv where its terms cancel. In factor form only the exposures do, which costs half as many digits. */
export function multiplyPrecisely(covariance: Covariance, v: Float64Array): Float64Array {
  if (covariance.form === 'factor') return multiplyCovariance(covariance, v);
  const { size, matrix } = covariance;
  return v.map((_, i) => compensatedDot(matrix.subarray(i * size, (i + 1) * size), v));
}

/** v'Σv, at a cost that grows with the entries of v that are not 0. */
export function varianceOf(covariance: Covariance, v: Float64Array): number {
  return Math.max(0, covariance.form === 'dense' ? denseVariance(covariance, v) : factorVariance(covariance, v));
}

function denseVariance(covariance: DenseCovariance, v: Float64Array): number {
  const { size, matrix } = covariance;
  let total = 0;
  let ofDiagonal = 0;
  for (let i = 0; i < size; i++) {
    if (v[i] === 0) continue;
    total += v[i] * dot(matrix.subarray(i * size, (i + 1) * size), v);
    ofDiagonal += v[i] * v[i] * matrix[i * size + i];
  }
  return total < CANCELLED * ofDiagonal ? dot(v, multiplyPrecisely(covariance, v)) : total;
}

function factorVariance(covariance: FactorCovariance, v: Float64Array): number {
  const exposures = new Float64Array(covariance.factors);
  let specific = 0;
  for (let i = 0; i < covariance.size; i++) {
    if (v[i] === 0) continue;
    addScaled(exposures, v[i], loadingsOf(covariance, i));
    specific += v[i] * v[i] * covariance.specific[i];
  }
  return specific + dot(exposures, exposures);
}
