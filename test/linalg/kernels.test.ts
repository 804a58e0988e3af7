/** Every kernel against a plain loop, at lengths that meet each case of its padding. */
import { beforeEach, describe, expect, test } from 'vitest';
import { Arena } from '../../lib/linalg/arena.ts';
import { constraintVectors, rateVectors, strideOf } from '../../lib/linalg/constraint-vectors.ts';
import { bytesOf, Workspace } from '../../lib/linalg/workspace.ts';

const workspace = new Workspace();
let seed = 1;
beforeEach(() => void workspace.open(20_000));

const random = () => {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
};
const list = (n, entry) => Array.from({ length: n }, (_, j) => entry(j));
const vector = (n, entry = (_) => 2 * random() - 1) => workspace.copy(Float64Array.from(list(n, entry)));
const oneOf =
  (...values) =>
  () =>
    values[Math.floor(random() * values.length)];
const at = (v) => v.byteOffset;
const total = (n, term) => list(n, term).reduce((a, b) => a + b, 0);
const dot = (a, b) => total(a.length, (j) => a[j] * b[j]);
const extent = (values) => [Math.min(...values), Math.max(...values)];
const clamp = (x, lower, upper) => Math.min(upper, Math.max(lower, x));
const expectNear = (actual, expected) => expect([...actual]).toEqual([...expected].map((x) => expect.closeTo(x, 11)));

function integers(values) {
  const out = workspace.integers(values.length);
  out.set(values);
  return out;
}

/** Rows that lie end to end. */
function matrix(count, n) {
  const entries = vector(count * n);
  return list(count, (i) => entries.subarray(i * n, (i + 1) * n));
}

function constraints(n) {
  const vectors = constraintVectors(workspace, n);
  const rates = rateVectors(workspace, n);
  for (let j = 0; j < n; j++) {
    const side = oneOf(-1, 0, 1)();
    vectors.side[j] = side;
    vectors.upper[j] = 1;
    vectors.value[j] = side === 0 ? random() : Number(side < 0);
    vectors.dual[j] = side * random();
    (side === 0 ? rates.value : rates.dual)[j] = 2 * random() - 1;
  }
  return { ...vectors, rates };
}

/** An upper triangular R, with room past the end of each row. */
function triangle(n) {
  const rows = matrix(n, 2 * n + 2);
  for (const [i, row] of rows.entries())
    row
      .fill(0, 0, i)
      .fill(0, n)
      .fill(2 + random(), i, i + 1);
  const entry = (i, j) => (i <= j ? rows[i][j] : 0);
  const gram = (size = n) => list(size, (a) => list(size, (b) => total(size, (i) => entry(i, a) * entry(i, b))));
  return { operands: [at(rows[0]), 8 * rows[0].length, n], entry, gram };
}

function expectCombination(kernel, n, keeps) {
  const vectors = list(8, () => vector(n));
  const [factors, out] = [vector(8), vector(n)];
  const expected = list(n, (j) => keeps * out[j] + total(8, (i) => factors[i] * vectors[i][j]));
  kernel(at(integers(vectors.map(at))), at(factors), 8, bytesOf(out), at(out));
  expectNear(out, expected);
}

function expectGathered(kernel, n, keeps) {
  const [from, out] = [vector(n), vector(n)];
  const indices = list(n, () => Math.floor(n * random()));
  const expected = list(n, (j) => keeps * out[j] + from[indices[j]]);
  kernel(at(from), at(integers(indices)), bytesOf(out), at(out));
  expectNear(out, expected);
}

/** Each takes its kernel and a size. */
const CHECKS = {
  ratioFilter(kernel, n) {
    const { value, dual, side, rates } = constraints(n);
    const [reach, valueSlack, dualSlack, noise] = [0.3, 0.05, 0.1, 0.2];
    const hasEvent = (j) => {
      const reached = value[j] + reach * rates.value[j];
      if (side[j] === 0) return Math.min(reached, 1 - reached) <= valueSlack;
      const least = Math.min(side[j] * dual[j], side[j] * (dual[j] + reach * rates.dual[j]));
      return least <= dualSlack && Math.abs(rates.dual[j]) > noise;
    };
    for (let from = 0; from < n; from += 2) {
      const first = value.findIndex((_, j) => j >= from && hasEvent(j));
      const found = kernel(at(value), at(rates.value), strideOf(value), from, reach, valueSlack, dualSlack, noise);
      expect(Math.min(found, n)).toBe(first < 0 ? n : first - (first % 2));
    }
  },
  urgencies(kernel, n) {
    const { value, dual, side, rates } = constraints(n);
    const inverse = vector(n, (j) => Number(side[j] === 0) * random());
    const partner = list(n, oneOf(0, n));
    const [stray, noise, out] = [0.1, 0.01, vector(n)];
    kernel(at(value), at(rates.value), strideOf(value), at(inverse), at(integers(partner)), n, stray, noise, at(out));
    const expected = list(n, (j) => {
      const margin = partner[j] === n ? stray : -noise;
      if (side[j] !== 0) return Math.max(0, (margin - side[j] * rates.dual[j]) / Math.abs(dual[j]));
      const spread = stray * inverse[j];
      return Math.max(0, (spread + rates.value[j]) / (1 - value[j]), (spread - rates.value[j]) / value[j]);
    });
    expectNear(out, expected);
  },
  advance(kernel, n) {
    const [x, rate, lower, upper] = [vector(n), vector(n), vector(n, () => -random()), vector(n, random)];
    const expected = list(n, (j) => clamp(x[j] + 0.3 * rate[j], lower[j], upper[j]));
    kernel(at(x), 0.3, at(rate), at(lower), at(upper), bytesOf(x));
    expectNear(x, expected);
  },
  snap(kernel, n) {
    const [x, out] = [vector(n), vector(n)];
    const [lower, upper, nearLower, nearUpper] = [-1, 1, 0.3, 0.6].map((value) => vector(n, () => value));
    kernel(at(x), at(lower), at(upper), at(nearLower), at(nearUpper), bytesOf(x), at(out));
    const snapped = (value) => {
      if (value <= -0.7) return -1;
      return value >= 0.4 ? 1 : value;
    };
    expectNear(out, x.map(snapped));
  },
  shift(kernel, n) {
    const [origin, change, out] = list(3, () => vector(n));
    const [lower, upper, tolerance] = [-1, 1, 0.3].map((value) => vector(n, () => value));
    kernel(at(origin), at(change), at(lower), at(upper), at(tolerance), bytesOf(out), at(out));
    const snapped = (x) => [0, -1, 1].find((limit) => Math.abs(x - limit) <= 0.3) ?? x;
    expectNear(
      out,
      list(n, (j) => snapped(origin[j] + change[j])),
    );
  },
  split(kernel, n) {
    const [g, inverse, value, dual] = list(4, () => vector(n));
    const partner = list(n, oneOf(0, n));
    const largest = kernel(at(g), at(inverse), at(integers(partner)), bytesOf(g), at(value), at(dual));
    expectNear(
      value,
      list(n, (j) => -g[j] * inverse[j]),
    );
    expectNear(
      dual,
      list(n, (j) => g[j] - (g[partner[j]] ?? 0)),
    );
    expect(largest).toBe(Math.max(...value.map(Math.abs)));
  },
  violations(kernel, n) {
    const [before, x, after] = list(3, () => vector(n, () => 1.2 * random() - 0.1));
    const [lower, upper, dual, out] = [vector(n, () => 0), vector(n, () => 1), vector(n), vector(4)];
    kernel(at(before), at(x), at(after), at(lower), at(upper), at(dual), bytesOf(x), 0.7, at(out));
    const room = (j) => Math.max(0, ...[before[j], x[j], after[j]].map((value) => (dual[j] > 0 ? value : 1 - value)));
    const [rise, fall] = extent([0, ...dual.filter((_, j) => room(j) > 0.7)]);
    const near = total(n, (j) => (room(j) > 0.7 ? 0 : Math.abs(dual[j]) * room(j)));
    const breach = Math.max(0, ...x.map((value) => Math.max(-value, value - 1)));
    expectNear(out, [fall - rise, near, breach, total(n, (j) => Math.abs(x[j]))]);
  },
  doubts(kernel, n) {
    const [x, lower, upper] = [vector(n, oneOf(-1, 0.5, 1)), vector(n, () => -1), vector(n, () => 1)];
    const [first, last, norms, out] = [vector(n), vector(n), vector(n, random), vector(n)];
    const gross = kernel(at(x), at(lower), at(upper), at(first), at(last), at(norms), 0.2, bytesOf(x), at(out));
    const isSafe = (j) => Math.abs(x[j]) === 1 && Math.min(-x[j] * first[j], -x[j] * last[j]) >= 0.2 * norms[j];
    expectNear([...out, gross], [...list(n, (j) => Number(!isSafe(j))), total(n, (j) => Math.abs(x[j]))]);
  },

  multiply(kernel, n) {
    const [a, b, out] = list(3, () => vector(n));
    kernel(at(a), at(b), bytesOf(a), at(out));
    expectNear(
      out,
      list(n, (j) => a[j] * b[j]),
    );
  },
  addScaled(kernel, n) {
    const [a, b, out] = list(3, () => vector(n));
    kernel(at(a), 0.3, at(b), bytesOf(a), at(out));
    expectNear(
      out,
      list(n, (j) => a[j] + 0.3 * b[j]),
    );
  },
  paddedDot(kernel, n) {
    const [a, b] = list(2, () => vector(n));
    expectNear([kernel(at(a), at(b), bytesOf(a))], [dot(a, b)]);
  },
  distance(kernel, n) {
    const [x, centre, weight] = list(3, () => vector(n));
    const expected = total(n, (j) => weight[j] * Math.abs(x[j] - centre[j]));
    expectNear([kernel(at(x), at(centre), at(weight), bytesOf(x))], [expected]);
  },
  gather: (kernel, n) => expectGathered(kernel, n, 0),
  addGathered: (kernel, n) => expectGathered(kernel, n, 1),
  compress(kernel, n) {
    const [x, values, indices] = [vector(n, oneOf(0, 0, -0, 2, -3)), vector(n), workspace.integers(n)];
    const count = kernel(at(x), n, at(indices), at(values));
    expect([...indices.subarray(0, count)]).toEqual([...x.keys()].filter((j) => x[j] !== 0));
    expect(values.slice(0, count)).toEqual(x.filter((value) => value !== 0));
  },
  compare(kernel, n) {
    const [x, other, out] = [vector(n, oneOf(0, 1, 2)), vector(n, oneOf(0, 1, 2)), vector(3)];
    kernel(at(x), at(other), bytesOf(x), at(out));
    const tests = [(j) => x[j] !== other[j], (j) => x[j] !== 0, (j) => x[j] !== 0 || other[j] !== 0];
    expectNear(
      out,
      tests.map((holds) => total(n, holds)),
    );
  },
  narrow(kernel, n) {
    const [x, anchor, least, most] = [vector(n), vector(n), vector(n, () => -random()), vector(n, random)];
    const slopes = list(n, (j) => 2 * (x[j] - anchor[j]));
    const outside = Math.max(0, ...slopes.map((slope, j) => Math.max(least[j] - slope, slope - most[j])));
    const floors = slopes.map((slope, j) => Math.max(least[j], slope - 0.2));
    const ceilings = slopes.map((slope, j) => Math.min(most[j], slope + 0.2));
    const found = kernel(at(x), at(anchor), at(least), at(most), bytesOf(x), 2, 0.1);
    expectNear([found, ...least, ...most], [outside, ...floors, ...ceilings]);
  },

  dot(kernel, n) {
    const [a, b] = matrix(2, n);
    expectNear([kernel(at(a), at(b), 8 * n)], [dot(a, b)]);
  },
  longDot(kernel, n) {
    const [a, b] = matrix(2, 3 * n);
    expectNear([kernel(at(a), at(b), 8 * a.length)], [dot(a, b)]);
  },
  givens(kernel, n) {
    const [u, v] = matrix(2, n + 1);
    const rotated = (x, y) => x.map((entry, j) => (j < n ? 0.6 * entry + 0.8 * y(j) : entry));
    const expected = [...rotated(u, (j) => v[j]), ...rotated(v, (j) => -u[j])];
    kernel(at(u), at(v), 0.6, 0.8, 8 * n);
    expectNear([...u, ...v], expected);
  },
  products(kernel, n) {
    const [rows, vectors, outs] = [matrix(6, 2 * n), matrix(4, 2 * n), matrix(4, 6)];
    kernel(at(rows[0]), 6, 16 * n, at(vectors[0]), ...outs.map(at));
    for (const [i, out] of outs.entries())
      expectNear(
        out,
        rows.map((row) => dot(row, vectors[i])),
      );
  },
  rowDots(kernel, n) {
    const [rows, v, out] = [matrix(8, 2 * n), vector(2 * n), vector(8)];
    kernel(at(rows[0]), 8, 16 * n, at(v), at(out));
    expectNear(
      out,
      rows.map((row) => dot(row, v)),
    );
  },
  accumulate: (kernel, n) => expectCombination(kernel, n, 1),
  combine: (kernel, n) => expectCombination(kernel, n, 0),
  addOuter(kernel, n) {
    const [rows, factors, v] = [matrix(3, n + 4), vector(3), vector(n)];
    const expected = rows.map((row, i) => row.map((entry, j) => entry + 0.3 * factors[i] * (v[j] ?? 0)));
    kernel(at(rows[0]), 8 * (n + 4), 3, 0.3, at(factors), at(v), bytesOf(v));
    for (const [i, row] of rows.entries()) expectNear(row, expected[i]);
  },

  tableProduct(kernel, n) {
    const [entries, inner, outer] = [matrix(4, n), matrix(n, 16), matrix(4, 16)];
    const outerLinks = integers(outer.flatMap((row, i) => [at(entries[i]), at(row)]));
    const innerLinks = integers(inner.flatMap((row, j) => [8 * j, at(row)]));
    const product = (i) => list(16, (point) => total(n, (j) => entries[i][j] * inner[j][point]));
    for (const adds of [0, 1]) {
      kernel(at(outerLinks), 4, at(innerLinks), n, 8 * 16, adds);
      for (const [i, row] of outer.entries())
        expectNear(
          row,
          product(i).map((sum) => (1 + adds) * sum),
        );
    }
  },
  scatter(kernel, n) {
    const [rows, out] = [matrix(n, 8), vector(n)];
    kernel(at(integers(rows.flatMap((row, j) => [8 * (n - 1 - j), at(row)]))), n, 8 * 3, at(out));
    expectNear(out, rows.map((row) => row[3]).reverse());
  },
  addMoments(kernel, n) {
    const [row, sums, squares, crosses] = list(4, () => vector(8 * n));
    const expected = [
      ...row.map((x, j) => sums[j] + x),
      ...row.map((x, j) => squares[j] + 0.3 * x * x),
      ...row.map((x, j) => crosses[j] + 0.3 * x * (row[j + 1] ?? 0)),
    ];
    kernel(at(row), 0.3, bytesOf(row), at(sums), at(squares), at(crosses));
    expectNear([...sums, ...squares, ...crosses], expected);
  },
  rowExtent(kernel, n) {
    const [row, out] = [vector(8 * n), vector(2)];
    kernel(at(row), bytesOf(row), at(out));
    expectNear(out, extent(row));
  },
  addScaledRow(kernel, n) {
    const [row, other, out] = [vector(8 * n), vector(8 * n), vector(2)];
    const expected = row.map((x, j) => x + 0.3 * other[j]);
    kernel(at(row), 0.3, at(other), bytesOf(row), at(out));
    expectNear([...row, ...out], [...expected, ...extent(expected)]);
  },
  moveFrom(kernel, n) {
    const [row, moved, out] = [vector(8 * n), vector(8 * n), vector(2)];
    const expected = row.map((x) => 2 - 0.3 * x);
    kernel(at(row), bytesOf(row), 2, -0.3, at(moved), at(out));
    expectNear([...moved, ...out], [...expected, ...extent(expected)]);
  },
  clampRow(kernel, n) {
    const [row, out] = [vector(8 * n), vector(2)];
    const expected = row.map((x) => clamp(x, -0.2, 0.5));
    kernel(at(row), bytesOf(row), -0.2, 0.5, at(out));
    expectNear([...row, ...out], [...expected, ...extent(expected)]);
  },
  addDistances(kernel, n) {
    const [row, sums] = list(2, () => vector(8 * n));
    const expected = row.map((x, j) => sums[j] + 0.3 * Math.abs(x - 0.1));
    kernel(at(row), bytesOf(row), 0.1, 0.3, at(sums));
    expectNear(sums, expected);
  },
  wrongDuals(kernel, n) {
    const [duals, out] = [vector(n + 1), vector(2)];
    for (const rest of [0, 1]) {
      const values = vector(n + 1, oneOf(rest, rest, rest, 0.5));
      kernel(at(values), at(duals), n, 0, 1, at(out));
      const dualsAwayFrom = (limit) =>
        list(n, (j) => (values[j] === limit && values[j + 1] === limit ? [] : [duals[j], duals[j + 1]])).flat();
      expectNear(out, [Math.min(0, ...dualsAwayFrom(1)), Math.max(0, ...dualsAwayFrom(0))]);
    }
  },

  solve(kernel, n) {
    const [R, x] = [triangle(n), vector(n)];
    const w = vector(n, (i) => total(n, (j) => R.entry(i, j) * x[j]));
    kernel(...R.operands, at(w));
    expectNear(w, x);
  },
  solveTransposed(kernel, n) {
    const [R, x] = [triangle(n), vector(n)];
    const w = vector(n, (i) => total(n, (j) => R.entry(j, i) * x[j]));
    kernel(...R.operands, at(w));
    expectNear(w, x);
  },
  dropColumn(kernel, n) {
    const [R, column] = [triangle(n), Math.floor(n / 3)];
    const expected = R.gram()
      .toSpliced(column, 1)
      .flatMap((row) => row.toSpliced(column, 1));
    kernel(...R.operands, column, at(vector(2 * n)));
    expectNear(R.gram(n - 1).flat(), expected);
  },
  update(kernel, n) {
    const [R, w] = [triangle(n), vector(n)];
    const expected = R.gram().flatMap((row, i) => row.map((entry, j) => entry + w[i] * w[j]));
    kernel(...R.operands, at(w));
    expectNear(R.gram().flat(), expected);
  },
  downdate(kernel, n) {
    const [R, a] = [triangle(n), vector(n, () => random() / (n + 1))];
    const w = list(n, (i) => total(n, (j) => R.entry(j, i) * a[j]));
    const expected = R.gram().flatMap((row, i) => row.map((entry, j) => entry - w[i] * w[j]));
    kernel(...R.operands, at(a), Math.sqrt(1 - dot(a, a)), at(vector(n)));
    expectNear(R.gram().flat(), expected);
  },
};

test('every kernel has a check', () => {
  const { kernels } = new Arena(0);
  const names = Object.keys(kernels).filter((name) => typeof kernels[name] === 'function');
  expect(Object.keys(CHECKS).sort()).toEqual(names.sort());
});

describe.each(Object.keys(CHECKS))('%s', (name) => {
  test.each([1, 2, 7, 12, 35])('agrees with a plain loop at size %i', (n) => {
    seed = 1000 * n;
    CHECKS[name](workspace.kernels[name], n);
  });
});
