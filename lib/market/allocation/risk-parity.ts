/**
 * Equal contributions to variance, cᵢ = xᵢ(Σx)ᵢ. They are all 1 at the minimum over x > 0 of (Spinu, 2013)
 *
 *     f(x) = ½ x'Σx − ∑ log xᵢ,
 *
 * which exists unless some long-only portfolio has no variance: Σ itself may be singular. With X = diag(x), Newton's step is
 *
 *     x ← x ∘ (1 + t·u),  where (XΣX + I) u = 1 − c.
 *
 * Conjugate gradients find u from products with Σ alone, so no matrix is formed.
 */
import { InputError } from '../../errors.ts';
import { addScaled, dot, extent, largestMagnitude, sum } from '../../linalg/vectors.ts';
import { type Covariance, multiplyCovariance, varianceOf, variances } from '../covariance.ts';

/** The most that a contribution may be from 1, so that no two differ by more than 1e-10 of their size. */
const ACCEPTED = 4e-11;
/** Steps go on to this, or until rounding stops them. */
const AIM = 1e-13;
/** A portfolio with this share of the variance that it would have if its assets moved as one has none, within rounding. */
const HEDGED = 1e-13;
/** Markets take about 6. On the way to a riskless portfolio, each step about doubles x. */
const MOST_STEPS = 100;
/** Below this square of Newton's decrement a whole step stays in x > 0 and converges, since f is self-concordant. */
const WHOLE_STEP = 0.1;
/** The share of the slope's promise that a shorter step must keep. */
const ARMIJO = 0.1;

export function riskParity(covariance: Covariance): Float64Array {
  const volatilities = variances(covariance).map(Math.sqrt);
  let x: Float64Array = volatilities.map((volatility) => 1 / volatility);
  let lastError = Infinity;
  for (let step = 0; step < MOST_STEPS; step++) {
    const variance = varianceOf(covariance, x);
    if (!(variance > HEDGED * dot(x, volatilities) ** 2)) break;
    // The least of f along x.
    const scale = Math.sqrt(covariance.size / variance);
    x = x.map((weight) => scale * weight);
    const residual = times(x, multiplyCovariance(covariance, x)).map((contribution) => 1 - contribution);
    const error = largestMagnitude(residual);
    const hasStalled = error > lastError / 2;
    if (error <= AIM || (error <= ACCEPTED && hasStalled)) return x;
    lastError = error;
    const u = newtonDirection(covariance, x, volatilities, residual);
    const t = stepLength(covariance, x, u, residual);
    x = x.map((weight, i) => weight * (1 + t * u[i]));
  }
  throw new InputError(
    'reference.method: risk-parity cannot share the risk equally, since some long-only portfolio has none, or next to none. ' +
      'Leave out assets that cancel each other, estimate from more rows or with shrinkage, or choose inverse-volatility.',
  );
}

function times(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((value, i) => value * b[i]);
}

/** Conjugate gradients, preconditioned by the diagonal. They are the more exact, the nearer x is to the answer. */
function newtonDirection(
  covariance: Covariance,
  x: Float64Array,
  volatilities: Float64Array,
  residual: Float64Array,
): Float64Array {
  const preconditioner = times(x, volatilities).map((risk) => 1 / (1 + risk * risk));
  const error = largestMagnitude(residual);
  const enough = Math.max(AIM / 10, error * Math.min(0.01, error));
  const u = new Float64Array(x.length);
  const left = residual.slice();
  let search = times(preconditioner, left);
  let norm = dot(left, search);
  // In exact arithmetic they end within one pass for each asset.
  for (let pass = 0; pass < 2 * x.length + 10 && largestMagnitude(left) > enough; pass++) {
    const product = times(x, multiplyCovariance(covariance, times(x, search)));
    addScaled(product, 1, search);
    const length = norm / dot(search, product);
    addScaled(u, length, search);
    addScaled(left, -length, product);
    const next = times(preconditioner, left);
    const nextNorm = dot(left, next);
    addScaled(next, nextNorm / norm, search);
    search = next;
    norm = nextNorm;
  }
  return u;
}

/** Backtracks on the change in f, which is t·u'c + ½ t²·u'XΣXu − ∑ log(1 + t·uᵢ). */
function stepLength(covariance: Covariance, x: Float64Array, u: Float64Array, residual: Float64Array): number {
  const decrement = dot(u, residual);
  if (decrement < WHOLE_STEP) return 1;
  const slope = sum(u) - decrement;
  const curvature = varianceOf(covariance, times(x, u));
  const change = (t: number) => t * slope + (t * t * curvature) / 2 - sum(u.map((move) => Math.log1p(t * move)));
  // No weight loses more than nine tenths of itself.
  let t = 0.9 / Math.max(0.9, -extent(u).min);
  while (change(t) > -ARMIJO * t * decrement) t /= 2;
  return t;
}
