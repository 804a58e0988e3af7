/** Factor models: Σ = LFL' + diag(specific). */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { dot } from '../linalg/vectors.ts';
import { type DenseCovariance, type FactorCovariance, loadingsOf, variances } from './covariance.ts';
import { leadingComponents } from './spectrum.ts';

/** The first principal components of a sample covariance, with the rest of each variance as specific (Tsay, 2010, section 9.5.1). */
export function statisticalFactors(sample: FactorCovariance, count: number): FactorCovariance {
  const components = leadingComponents(sample, count);
  const factors = components.length;
  const loadings = new Float64Array(sample.size * factors).map((_, k) =>
    dot(loadingsOf(sample, Math.floor(k / factors)), components[k % factors].vector),
  );
  const common = { ...sample, factors, loadings };
  const explained = variances(common);
  const specific = variances(sample).map((whole, i) => Math.max(0, whole - explained[i]));
  const names = components.map((_, k) => `component ${k + 1}`);
  const identity = new Float64Array(factors * factors).map((_, k) => Number(k % (factors + 1) === 0));
  return { ...common, specific, named: { names, exposures: loadings, covariance: identity } };
}

/** `exposures` is L, an asset after an asset. It is multiplied by a square root of F. */
export function givenFactors(
  exposures: Float64Array,
  { size: factors, matrix }: DenseCovariance,
  specific: Float64Array,
): FactorCovariance {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    Matrix.from1DArray(factors, factors, matrix),
    { assumeSymmetric: true },
  );
  const root = realEigenvalues.map((value, j) =>
    Float64Array.from(eigenvectorMatrix.getColumn(j), (entry) => entry * Math.sqrt(Math.max(0, value))),
  );
  const loadings = exposures.map((_, k) => dot(root[k % factors], exposures.subarray(k - (k % factors))));
  return { form: 'factor', size: specific.length, factors, loadings, specific };
}
