/** Givens rotations, and the changes of rank one that they make to a Cholesky factor R, which is held by row. */
import { dot } from '../../linalg/vectors.ts';

/** Taking out a term that leaves less than this share of some direction would lose too many digits. */
const LEAST_LEFT = 1e-3;

/** (u, v) = (c·u + s·v, c·v - s·u) */
export function rotate(u: Float64Array, v: Float64Array, c: number, s: number, from: number, to: number): void {
  for (let i = from; i < to; i++) {
    const a = u[i];
    const b = v[i];
    u[i] = c * a + s * b;
    v[i] = c * b - s * a;
  }
}

/** R'R += ww'. w is used up. */
export function addToCholesky(R: readonly Float64Array[], w: Float64Array): void {
  for (let i = 0; i < R.length; i++) {
    const norm = Math.sqrt(R[i][i] ** 2 + w[i] ** 2);
    rotate(R[i], w, R[i][i] / norm, w[i] / norm, i, R.length);
  }
}

/** R'R -= ww', given a = R'⁻¹w, as LINPACK does it. False, with nothing changed, if too little would be left. */
export function takeFromCholesky(R: readonly Float64Array[], a: Float64Array, spare: Float64Array): boolean {
  const left = 1 - dot(a, a, R.length);
  if (!(left > LEAST_LEFT)) return false;
  spare.fill(0, 0, R.length);
  let length = Math.sqrt(left);
  for (let i = R.length - 1; i >= 0; i--) {
    const longer = Math.sqrt(length ** 2 + a[i] ** 2);
    rotate(spare, R[i], length / longer, a[i] / longer, i, R.length);
    length = longer;
  }
  return true;
}
