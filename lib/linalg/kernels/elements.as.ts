/** Passes over vectors, an element at a time. Every `length` is a multiple of 32, and the padding holds zeros. */
import { across, countOf, gathered, larger, plusProduct } from './pairs.as';

/** out = a ∘ b */
export function multiply(a: usize, b: usize, length: usize, out: usize): void {
  for (let j: usize = 0; j < length; j += 16) v128.store(out + j, f64x2.mul(v128.load(a + j), v128.load(b + j)));
}

/** out = base + factor · v */
export function addScaled(base: usize, factor: f64, v: usize, length: usize, out: usize): void {
  const times = f64x2.splat(factor);
  for (let j: usize = 0; j < length; j += 16)
    v128.store(out + j, plusProduct(v128.load(base + j), times, v128.load(v + j)));
}

/** a'b. One running sum would wait on itself, so there are two. */
export function paddedDot(a: usize, b: usize, length: usize): f64 {
  let low = f64x2.splat(0);
  let high = low;
  for (let j: usize = 0; j < length; j += 32) {
    low = plusProduct(low, v128.load(a + j), v128.load(b + j));
    high = plusProduct(high, v128.load(a + j, 16), v128.load(b + j, 16));
  }
  return across(f64x2.add(low, high));
}

/** Σ weightⱼ · |xⱼ - centreⱼ| */
export function distance(x: usize, centre: usize, weight: usize, length: usize): f64 {
  let low = f64x2.splat(0);
  let high = low;
  for (let j: usize = 0; j < length; j += 32) {
    low = plusProduct(low, v128.load(weight + j), f64x2.abs(f64x2.sub(v128.load(x + j), v128.load(centre + j))));
    const apart = f64x2.sub(v128.load(x + j, 16), v128.load(centre + j, 16));
    high = plusProduct(high, v128.load(weight + j, 16), f64x2.abs(apart));
  }
  return across(f64x2.add(low, high));
}

/** outⱼ = from[indicesⱼ] */
export function gather(from: usize, indices: usize, length: usize, out: usize): void {
  for (let j: usize = 0; j < length; j += 16) v128.store(out + j, gathered(from, indices + (j >> 1)));
}

/** outⱼ += from[indicesⱼ] */
export function addGathered(from: usize, indices: usize, length: usize, out: usize): void {
  for (let j: usize = 0; j < length; j += 16)
    v128.store(out + j, f64x2.add(v128.load(out + j), gathered(from, indices + (j >> 1))));
}

/** Lists the entries of x that are not 0, and returns their number. Both lists need room for one more. */
export function compress(x: usize, size: i32, indices: usize, values: usize): i32 {
  let count: usize = 0;
  for (let first: usize = 0; first < usize(size); first += 4) {
    // Where few assets are held, nearly every four are all 0.
    if (!v128.any_true(v128.or(v128.load(x + (first << 3)), v128.load(x + (first << 3), 16)))) continue;
    const end = min(first + 4, usize(size));
    for (let j = first; j < end; j++) {
      const bits = load<u64>(x + (j << 3));
      store<u32>(indices + (count << 2), u32(j));
      store<u64>(values + (count << 3), bits);
      count += usize(bits << 1 !== 0);
    }
  }
  return i32(count);
}

/** Counts, into `out`, the entries that differ, that are not 0 in x, and that are not 0 in either. */
export function compare(x: usize, other: usize, length: usize, out: usize): void {
  const zero = f64x2.splat(0);
  let differ = zero;
  let held = zero;
  let either = zero;
  for (let j: usize = 0; j < length; j += 16) {
    const a = v128.load(x + j);
    const b = v128.load(other + j);
    const isHeld = f64x2.ne(a, zero);
    differ = i64x2.add(differ, f64x2.ne(a, b));
    held = i64x2.add(held, isHeld);
    either = i64x2.add(either, v128.or(isHeld, f64x2.ne(b, zero)));
  }
  store<f64>(out, countOf(differ));
  store<f64>(out, countOf(held), 8);
  store<f64>(out, countOf(either), 16);
}

/**
 * One step of thinning. The line from `anchor` to x has the slopes (x - anchor) · perRun. Returns how far any lies outside its
 * range [least, most], and then narrows the ranges to the lines that pass within `tolerance` of x.
 */
export function narrow(
  x: usize,
  anchor: usize,
  least: usize,
  most: usize,
  length: usize,
  perRun: f64,
  tolerance: f64,
): f64 {
  const factor = f64x2.splat(perRun);
  const margin = f64x2.splat(tolerance * perRun);
  let outside = f64x2.splat(0);
  for (let j: usize = 0; j < length; j += 16) {
    const slope = f64x2.mul(f64x2.sub(v128.load(x + j), v128.load(anchor + j)), factor);
    const low = v128.load(least + j);
    const high = v128.load(most + j);
    outside = f64x2.pmax(outside, f64x2.pmax(f64x2.sub(low, slope), f64x2.sub(slope, high)));
    v128.store(least + j, f64x2.pmax(low, f64x2.sub(slope, margin)));
    v128.store(most + j, f64x2.pmin(high, f64x2.add(slope, margin)));
  }
  return larger(outside);
}
