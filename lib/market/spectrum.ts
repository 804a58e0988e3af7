/** The leading principal components of a covariance BB', without forming it. */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addScaled, dot, project } from '../linalg/vectors.ts';
import { type FactorCovariance, loadingsOf } from './covariance.ts';

/** A component has converged when its residual is this share of the largest eigenvalue. */
const CONVERGED = 1e-13;
const STEPS_A_ROUND = 20;

export interface Component {
  readonly value: number;
  readonly vector: Float64Array;
}

/**
 * The largest eigenvalues of B'B, which are those of BB', with their unit vectors: Lanczos's method with full
 * reorthogonalisation (Golub and Van Loan, section 10.3). A step is one pass over B.
 */
export function leadingComponents(covariance: FactorCovariance, count: number): Component[] {
  const lanczos = new Lanczos(covariance);
  for (let steps = 2 * count + STEPS_A_ROUND; ; steps += Math.max(STEPS_A_ROUND, steps >> 2)) {
    lanczos.extendTo(steps);
    const components = lanczos.ritzPairs(count);
    if (components) return components;
  }
}

/** An orthonormal basis Q, and the tridiagonal matrix T = Q'(B'B)Q. */
class Lanczos {
  private readonly covariance: FactorCovariance;
  private readonly basis: Float64Array[] = [];
  private readonly diagonal: number[] = [];
  private readonly subdiagonal: number[] = [];
  /** The largest entry of T's diagonal. */
  private largest = 0;
  private seed = 1;
  private next: Float64Array;

  constructor(covariance: FactorCovariance) {
    this.covariance = covariance;
    this.next = this.arbitraryVector();
  }

  extendTo(steps: number): void {
    while (this.basis.length < Math.min(steps, this.covariance.factors)) this.step();
  }

  /** The leading eigenpairs of T, carried back by Q. Undefined until all of them have converged. */
  ritzPairs(count: number): Component[] | undefined {
    const { basis, subdiagonal, largest } = this;
    const { factors } = this.covariance;
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(this.scaledTridiagonal(), {
      assumeSymmetric: true,
    });
    const leading = [...realEigenvalues.keys()].sort((a, b) => realEigenvalues[b] - realEigenvalues[a]).slice(0, count);
    const last = basis.length - 1;
    const residual = (j: number) => Math.abs(subdiagonal[last] * eigenvectorMatrix.get(last, j));
    if (basis.length < factors && leading.some((j) => residual(j) > CONVERGED * largest)) return undefined;
    return leading.map((j) => {
      const vector = new Float64Array(factors);
      for (const [i, q] of basis.entries()) addScaled(vector, eigenvectorMatrix.get(i, j), q);
      return { value: Math.max(0, largest * realEigenvalues[j]), vector };
    });
  }

  private step(): void {
    const length = this.orthogonalise(this.next);
    const q = this.next.map((value) => value / length);
    const product = gramProduct(this.covariance, q);
    const rayleighQuotient = dot(q, product);
    this.basis.push(q);
    this.diagonal.push(rayleighQuotient);
    this.largest = Math.max(this.largest, rayleighQuotient);
    const rest = this.orthogonalise(product);
    // An eigenvalue that is repeated has further vectors outside an invariant space.
    const isInvariant = rest <= CONVERGED * this.largest;
    this.next = isInvariant ? this.arbitraryVector() : product;
    this.subdiagonal.push(isInvariant ? 0 : rest);
  }

  private scaledTridiagonal(): Matrix {
    const { diagonal, subdiagonal } = this;
    const scale = this.largest || 1;
    const matrix = Matrix.diag(diagonal.map((value) => value / scale));
    for (let i = 1; i < diagonal.length; i++) {
      matrix.set(i, i - 1, subdiagonal[i - 1] / scale);
      matrix.set(i - 1, i, subdiagonal[i - 1] / scale);
    }
    return matrix;
  }

  /** Takes the basis out of v, and returns the length that is left. */
  private orthogonalise(v: Float64Array): number {
    project(this.basis, v);
    return Math.sqrt(dot(v, v));
  }

  /** From Park and Miller's generator, so that every run has the same. */
  private arbitraryVector(): Float64Array {
    return new Float64Array(this.covariance.factors).map(() => {
      this.seed = (this.seed * 48271) % 2147483647;
      return this.seed / 2147483647 - 0.5;
    });
  }
}

/** B'Bq */
function gramProduct(covariance: FactorCovariance, q: Float64Array): Float64Array {
  const product = new Float64Array(covariance.factors);
  for (let asset = 0; asset < covariance.size; asset++) {
    const loadings = loadingsOf(covariance, asset);
    addScaled(product, dot(loadings, q), loadings);
  }
  return product;
}
