/** The leading principal components of a covariance BB', without forming it. */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addScaled, dot, project } from '../linalg/vectors.ts';
import { type FactorCovariance, loadingsOf } from './covariance.ts';

/** A component has converged when its residual is this share of the largest eigenvalue. */
const CONVERGED = 1e-13;
const STEPS_A_ROUND = 20;

/**
 * The largest eigenvalues of B'B, which are those of BB', with their unit vectors: Lanczos's method with full
 * reorthogonalisation (Golub and Van Loan, section 10.3). A step is one pass over B.
 */
export function leadingComponents(
  covariance: FactorCovariance,
  count: number,
): { value: number; vector: Float64Array }[] {
  const { size, factors } = covariance;
  const [basis, diagonal, below]: [Float64Array[], number[], number[]] = [[], [], []];
  let seed = 1;
  const arbitrary = () =>
    new Float64Array(factors).map(() => {
      seed = (seed * 48271) % 2147483647;
      return seed / 2147483647 - 0.5;
    });
  const orthogonalise = (v: Float64Array) => {
    project(basis, v);
    return Math.sqrt(dot(v, v));
  };
  let [next, largest] = [arbitrary(), 0];
  for (let steps = 2 * count + STEPS_A_ROUND; ; steps += Math.max(STEPS_A_ROUND, steps >> 2)) {
    while (basis.length < Math.min(steps, factors)) {
      const length = orthogonalise(next);
      const q = next.map((value) => value / length);
      next = new Float64Array(factors);
      for (let i = 0; i < size; i++) addScaled(next, dot(loadingsOf(covariance, i), q), loadingsOf(covariance, i));
      basis.push(q);
      diagonal.push(dot(q, next));
      largest = Math.max(largest, dot(q, next));
      const rest = orthogonalise(next);
      // The space so far is invariant. An eigenvalue that is repeated has further vectors outside it.
      if (rest <= CONVERGED * largest) next = arbitrary();
      below.push(rest <= CONVERGED * largest ? 0 : rest);
    }
    const m = basis.length;
    const entry = (i: number, j: number) => (i === j ? diagonal[i] : Math.abs(i - j) === 1 ? below[Math.min(i, j)] : 0);
    const small = new Matrix(diagonal.map((_, i) => diagonal.map((_, j) => entry(i, j) / (largest || 1))));
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(small, { assumeSymmetric: true });
    const top = [...realEigenvalues.keys()].sort((a, b) => realEigenvalues[b] - realEigenvalues[a]).slice(0, count);
    if (m < factors && top.some((j) => Math.abs(below[m - 1] * eigenvectorMatrix.get(m - 1, j)) > CONVERGED * largest))
      continue;
    return top.map((j) => {
      const vector = new Float64Array(factors);
      for (const [i, q] of basis.entries()) addScaled(vector, eigenvectorMatrix.get(i, j), q);
      return { value: Math.max(0, largest * realEigenvalues[j]), vector };
    });
  }
}
