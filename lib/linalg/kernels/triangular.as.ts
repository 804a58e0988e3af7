/** An upper triangular R of `size` rows, each `stride` from the last. */
import { across, plusProduct } from './pairs.as';
import { dot } from './products.as';

/** w = R'⁻¹w */
export function solveTransposed(R: usize, stride: usize, size: i32, w: usize): void {
  const end = usize(size) * 8;
  for (let at: usize = 0, row = R; at < end; at += 8, row += stride) {
    const value = load<f64>(w + at) / load<f64>(row + at);
    store<f64>(w + at, value);
    const factor = f64x2.splat(-value);
    let j = at + 8;
    // Pairs start at even places in every row, so that a load always finds the last row's store whole.
    if (j & 8 && j < end) {
      store<f64>(w + j, load<f64>(w + j) - value * load<f64>(row + j));
      j += 8;
    }
    for (; j + 16 <= end; j += 16) v128.store(w + j, plusProduct(v128.load(w + j), factor, v128.load(row + j)));
    if (j < end) store<f64>(w + j, load<f64>(w + j) - value * load<f64>(row + j));
  }
}

/** w = R⁻¹w */
export function solve(R: usize, stride: usize, size: i32, w: usize): void {
  const end = usize(size) * 8;
  for (let i = size - 1; i >= 0; i--) {
    const at = usize(i) * 8;
    const row = R + usize(i) * stride;
    let a = f64x2.splat(0);
    let b = a;
    let j = at + 8;
    for (; j + 32 <= end; j += 32) {
      a = plusProduct(a, v128.load(row + j), v128.load(w + j));
      b = plusProduct(b, v128.load(row + j, 16), v128.load(w + j, 16));
    }
    const known = across(f64x2.add(a, b)) + dot(row + j, w + j, end - j);
    store<f64>(w + at, (load<f64>(w + at) - known) / load<f64>(row + at));
  }
}

/** Takes a column out of R and makes it triangular again. Rotation i, of rows i and i + 1, is left in `turns` as (c, s). */
export function dropColumn(R: usize, stride: usize, size: i32, column: i32, turns: usize): void {
  const end = usize(size - 1) * 8;
  const first = usize(column) * 8;
  for (let i: usize = 0; i <= usize(column); i++)
    memory.copy(R + i * stride + first, R + i * stride + first + 8, end - first);
  for (let at = first, u = R + usize(column) * stride; at < end; at += 8, u += stride) {
    // Row u is closed up already. Row v is read one place to the right, and closed up as it is rotated.
    const v = u + stride;
    const norm = Math.sqrt(load<f64>(u + at) * load<f64>(u + at) + load<f64>(v + at, 8) * load<f64>(v + at, 8));
    const c = f64x2.splat(load<f64>(u + at) / norm);
    const s = f64x2.splat(load<f64>(v + at, 8) / norm);
    v128.store(turns + 2 * at, f64x2.shuffle(c, s, 0, 2));
    // The last pair may run one place past the end, where the stride leaves room.
    for (let j = at; j < end; j += 16) {
      const a = v128.load(u + j);
      const b = v128.load(v + j, 8);
      v128.store(u + j, plusProduct(f64x2.mul(c, a), s, b));
      v128.store(v + j, f64x2.sub(f64x2.mul(c, b), f64x2.mul(s, a)));
    }
  }
}

/** (u, v) = (c·u + s·v, c·v - s·u), from place `from` to `end`. */
function rotate(u: usize, v: usize, cosine: f64, sine: f64, from: usize, end: usize): void {
  const c = f64x2.splat(cosine);
  const s = f64x2.splat(sine);
  let j = from;
  if (j & 8) {
    const a = load<f64>(u + j);
    const b = load<f64>(v + j);
    store<f64>(u + j, cosine * a + sine * b);
    store<f64>(v + j, cosine * b - sine * a);
    j += 8;
  }
  // The last pair may run one place past the end, where the stride leaves room.
  for (; j < end; j += 16) {
    const a = v128.load(u + j);
    const b = v128.load(v + j);
    v128.store(u + j, plusProduct(f64x2.mul(c, a), s, b));
    v128.store(v + j, f64x2.sub(f64x2.mul(c, b), f64x2.mul(s, a)));
  }
}

/** R'R += ww', by Givens rotations. w is used up. */
export function update(R: usize, stride: usize, size: i32, w: usize): void {
  const end = usize(size) * 8;
  for (let at: usize = 0, row = R; at < end; at += 8, row += stride) {
    const pivot = load<f64>(row + at);
    const entry = load<f64>(w + at);
    const inverse = 1 / Math.sqrt(pivot * pivot + entry * entry);
    rotate(row, w, pivot * inverse, entry * inverse, at, end);
  }
}

/** R'R -= ww', given a = R'⁻¹w and rest = √(1 - a'a), as LINPACK does it. `spare` has room for a row. */
export function downdate(R: usize, stride: usize, size: i32, a: usize, rest: f64, spare: usize): void {
  const end = usize(size) * 8;
  memory.fill(spare, 0, end + 8);
  let length = rest;
  for (let i = size - 1; i >= 0; i--) {
    const at = usize(i) * 8;
    const entry = load<f64>(a + at);
    const longer = Math.sqrt(length * length + entry * entry);
    rotate(spare, R + usize(i) * stride, length / longer, entry / longer, at, end);
    length = longer;
  }
}
