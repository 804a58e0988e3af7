/** A dot product as if in twice the precision (Ogita, Rump and Oishi, 2005), for sums whose terms cancel. It costs ten times a plain one. */

/** 2²⁷ + 1 */
const SPLITTER = 134_217_729;

/** The first half of a number's digits. A product of two such halves is exact. */
function highPart(value: number): number {
  const scaled = SPLITTER * value;
  return scaled - (scaled - value);
}

/** What rounding takes from a·b. */
function productError(a: number, b: number): number {
  const aHigh = highPart(a);
  const bHigh = highPart(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aLow * bLow - (a * b - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
}

/** What rounding takes from a + b. */
function sumError(a: number, b: number): number {
  const sum = a + b;
  const ofB = sum - a;
  return a - (sum - ofB) + (b - ofB);
}

/** An entry of `a` may be infinite only where that of `b` is 0. */
export function compensatedDot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  let error = 0;
  for (let i = 0; i < a.length; i++) {
    if (b[i] === 0) continue;
    const product = a[i] * b[i];
    error += productError(a[i], b[i]) + sumError(total, product);
    total += product;
  }
  return total + error;
}
