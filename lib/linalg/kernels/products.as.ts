/** Products of matrices and vectors. */
import { across, plusProduct } from './pairs.as';

/** a'b, for any length. The even and the odd terms are summed apart, in order, as in `products` and `rowDots`. */
export function dot(a: usize, b: usize, length: usize): f64 {
  let total = f64x2.splat(0);
  let j: usize = 0;
  for (; j + 16 <= length; j += 16) total = plusProduct(total, v128.load(a + j), v128.load(b + j));
  return j < length ? across(total) + load<f64>(a + j) * load<f64>(b + j) : across(total);
}

/** The dots of `count` rows, an even number, with four vectors that lie end to end. Each vector has its own `out`. */
export function products(
  rows: usize,
  count: i32,
  length: usize,
  vectors: usize,
  out0: usize,
  out1: usize,
  out2: usize,
  out3: usize,
): void {
  for (let i: usize = 0; i < usize(count); i += 2) {
    const row = rows + i * length;
    let a0 = f64x2.splat(0);
    let a1 = a0;
    let a2 = a0;
    let a3 = a0;
    let b0 = a0;
    let b1 = a0;
    let b2 = a0;
    let b3 = a0;
    for (let j: usize = 0; j < length; j += 16) {
      const a = v128.load(row + j);
      const b = v128.load(row + length + j);
      let v = v128.load(vectors + j);
      a0 = plusProduct(a0, a, v);
      b0 = plusProduct(b0, b, v);
      v = v128.load(vectors + length + j);
      a1 = plusProduct(a1, a, v);
      b1 = plusProduct(b1, b, v);
      v = v128.load(vectors + 2 * length + j);
      a2 = plusProduct(a2, a, v);
      b2 = plusProduct(b2, b, v);
      v = v128.load(vectors + 3 * length + j);
      a3 = plusProduct(a3, a, v);
      b3 = plusProduct(b3, b, v);
    }
    v128.store(out0 + 8 * i, f64x2(across(a0), across(b0)));
    v128.store(out1 + 8 * i, f64x2(across(a1), across(b1)));
    v128.store(out2 + 8 * i, f64x2(across(a2), across(b2)));
    v128.store(out3 + 8 * i, f64x2(across(a3), across(b3)));
  }
}

/** The dots of `count` rows, a multiple of four, with one vector. */
export function rowDots(rows: usize, count: i32, length: usize, vector: usize, out: usize): void {
  for (let i: usize = 0; i < usize(count); i += 4) {
    const row = rows + i * length;
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let j: usize = 0; j < length; j += 16) {
      const v = v128.load(vector + j);
      a = plusProduct(a, v128.load(row + j), v);
      b = plusProduct(b, v128.load(row + length + j), v);
      c = plusProduct(c, v128.load(row + 2 * length + j), v);
      d = plusProduct(d, v128.load(row + 3 * length + j), v);
    }
    v128.store(out + 8 * i, f64x2(across(a), across(b)));
    v128.store(out + 8 * i, f64x2(across(c), across(d)), 16);
  }
}

/** The pricing kernel: out += Σ factors[i] · the vector at addresses[i]. `count` is a multiple of four, and `length` of 32. */
export function accumulate(addresses: usize, factors: usize, count: i32, length: usize, out: usize): void {
  for (let i: usize = 0; i < usize(count); i += 4) {
    const a = load<usize>(addresses + 4 * i);
    const b = load<usize>(addresses + 4 * i, 4);
    const c = load<usize>(addresses + 4 * i, 8);
    const d = load<usize>(addresses + 4 * i, 12);
    const p = v128.load64_splat(factors + 8 * i);
    const q = v128.load64_splat(factors + 8 * i, 8);
    const r = v128.load64_splat(factors + 8 * i, 16);
    const s = v128.load64_splat(factors + 8 * i, 24);
    for (let j: usize = 0; j < length; j += 32) {
      let low = plusProduct(v128.load(out + j), p, v128.load(a + j));
      let high = plusProduct(v128.load(out + j, 16), p, v128.load(a + j, 16));
      low = plusProduct(low, q, v128.load(b + j));
      high = plusProduct(high, q, v128.load(b + j, 16));
      low = plusProduct(low, r, v128.load(c + j));
      high = plusProduct(high, r, v128.load(c + j, 16));
      v128.store(out + j, plusProduct(low, s, v128.load(d + j)));
      v128.store(out + j, plusProduct(high, s, v128.load(d + j, 16)), 16);
    }
  }
}

/** out = Σ factors[i] · the vector at addresses[i], as `accumulate` takes them. */
export function combine(addresses: usize, factors: usize, count: i32, length: usize, out: usize): void {
  memory.fill(out, 0, length);
  accumulate(addresses, factors, count, length, out);
}

/** Each of `count` rows, `stride` apart, gains weight · its entry of `factors` · v. */
export function addOuter(
  rows: usize,
  stride: usize,
  count: i32,
  weight: f64,
  factors: usize,
  v: usize,
  length: usize,
): void {
  for (let i: usize = 0, row = rows; i < usize(count); i++, row += stride) {
    const times = f64x2.splat(weight * load<f64>(factors + 8 * i));
    for (let j: usize = 0; j < length; j += 16)
      v128.store(row + j, plusProduct(v128.load(row + j), times, v128.load(v + j)));
  }
}

/** a'b, for any length. It keeps eight running sums, so that no addition waits for the one before. */
export function longDot(a: usize, b: usize, length: usize): f64 {
  let p = f64x2.splat(0);
  let q = p;
  let r = p;
  let s = p;
  let j: usize = 0;
  for (; j + 64 <= length; j += 64) {
    p = plusProduct(p, v128.load(a + j), v128.load(b + j));
    q = plusProduct(q, v128.load(a + j, 16), v128.load(b + j, 16));
    r = plusProduct(r, v128.load(a + j, 32), v128.load(b + j, 32));
    s = plusProduct(s, v128.load(a + j, 48), v128.load(b + j, 48));
  }
  for (; j + 16 <= length; j += 16) p = plusProduct(p, v128.load(a + j), v128.load(b + j));
  const total = across(f64x2.add(f64x2.add(p, q), f64x2.add(r, s)));
  return j < length ? total + load<f64>(a + j) * load<f64>(b + j) : total;
}

/** (u, v) = (c·u + s·v, c·v - s·u), for any length. */
export function givens(u: usize, v: usize, cosine: f64, sine: f64, length: usize): void {
  const c = f64x2.splat(cosine);
  const s = f64x2.splat(sine);
  let j: usize = 0;
  for (; j + 16 <= length; j += 16) {
    const a = v128.load(u + j);
    const b = v128.load(v + j);
    v128.store(u + j, plusProduct(f64x2.mul(c, a), s, b));
    v128.store(v + j, f64x2.sub(f64x2.mul(c, b), f64x2.mul(s, a)));
  }
  if (j === length) return;
  const lastU = load<f64>(u + j);
  const lastV = load<f64>(v + j);
  store<f64>(u + j, cosine * lastU + sine * lastV);
  store<f64>(v + j, cosine * lastV - sine * lastU);
}
