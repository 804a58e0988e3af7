/**
 * An oracle for problems on which one with tolerances of its own is no judge: Goldfarb and Idnani's dual method, in 600-bit
 * fixed-point arithmetic. It minimises ½·‖B'(x - centre)‖² + c'x, plus 1e-48·‖x‖² to make that strictly convex.
 */
const BITS = 600n;
const ONE = 1n << BITS;
const RIDGE = ONE >> 160n;
/** Anything smaller is the arithmetic's own rounding. */
const ZERO = ONE >> 330n;

export function exact(value) {
  if (value === 0) return 0n;
  const exponent = Math.floor(Math.log2(Math.abs(value))) - 54;
  return BigInt(value / 2 ** exponent) << (BITS + BigInt(exponent));
}
export const rounded = (value) => Number(value >> 300n) / 2 ** 300;

const product = (a, b) => (a * b) >> BITS;
const quotient = (a, b) => (a << BITS) / b;
const size = (a) => (a < 0n ? -a : a);
export const inner = (a, b) => a.reduce((total, value, i) => total + value * b[i], 0n) >> BITS;
const plus = (a, factor, b) => a.map((value, i) => value + product(factor, b[i]));

/** x'Σx for the very matrix that the product is given. BB' is no stand-in: under a close hedge, Σ's last digits are much of what is left. */
export function exactVariance(covariance, weights) {
  const x = Array.from(weights, exact);
  const marginals = covariance.map((row) => inner(row.map(exact), x));
  return Math.max(0, rounded(inner(x, marginals)));
}

/** Gaussian elimination with partial pivoting. */
function solve(matrix, right) {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  const n = rows.length;
  for (let k = 0; k < n; k++) {
    const pivot = rows.slice(k).reduce((best, row) => (size(row[k]) > size(best[k]) ? row : best));
    rows[rows.indexOf(pivot)] = rows[k];
    rows[k] = pivot;
    for (const row of rows.slice(k + 1)) {
      if (row[k] === 0n) continue;
      const factor = quotient(row[k], pivot[k]);
      for (let j = k + 1; j <= n; j++) if (pivot[j] !== 0n) row[j] -= product(factor, pivot[j]);
    }
  }
  const x = Array(n).fill(0n);
  for (let k = n - 1; k >= 0; k--) x[k] = quotient(rows[k][n] - inner(x, rows[k]), rows[k][k]);
  return x;
}

/** Solves [Q N; N' 0] [step; fall] = [normal; 0] for the active normals N. A variable on a bound takes no step, and so is left out. */
function direction(Q, active, normal) {
  const general = active.filter(({ variable }) => variable === undefined);
  const free = [...normal.keys()].filter((j) => !active.some(({ variable }) => variable === j));
  const onFree = (vector) => free.map((j) => vector[j]);
  const entriesAt = (j) => general.map((limit) => limit.normal[j]);
  const zeros = general.map(() => 0n);
  const top = free.map((j) => [...onFree(Q[j]), ...entriesAt(j)]);
  const bottom = general.map((limit) => [...onFree(limit.normal), ...zeros]);
  const solution = solve([...top, ...bottom], [...onFree(normal), ...zeros]);
  const step = normal.map((_, j) => solution[free.indexOf(j)] ?? 0n);
  const ofGeneral = solution.slice(free.length);
  const fall = active.map((limit) => {
    const j = limit.variable;
    if (j === undefined) return ofGeneral[general.indexOf(limit)];
    return product(limit.normal[j], normal[j] - inner(Q[j], step) - inner(entriesAt(j), ofGeneral));
  });
  return { step, fall };
}

/** Each limit as normal'x >= least. One that `point` is within 1e-9 of is moved through it, so that the point is feasible. */
function halfSpaces({ lower, upper, rows }, point, shift) {
  const unit = (j) => Array.from(lower, (_, i) => Number(i === j));
  const limits = [
    ...Array.from(lower, (min, j) => ({ coefficients: unit(j), min, max: upper[j], variable: j })),
    ...rows,
  ];
  return limits.flatMap(({ coefficients, min = -Infinity, max = Infinity, variable }, index) =>
    [1, -1].flatMap((sign) => {
      const limit = sign > 0 ? min : -max;
      if (limit === -Infinity) return [];
      const normal = Array.from(coefficients, (value) => exact(sign * value));
      const value = inner(normal, point);
      const slack = rounded(value - exact(limit));
      const through = slack < 0 || (variable === undefined && slack < 1e-9 * Math.max(1, Math.abs(limit)));
      const moved = index === limits.length - 1 ? exact(sign * shift) : 0n;
      return [{ normal, variable, least: (through ? value : exact(limit)) + moved - (ZERO << 60n) }];
    }),
  );
}

/** How far the objective at x lies above its least value over the set, with the last row's limits moved by `shift`. */
export function excess({ B, centre, c, ...set }, given, shift = 0) {
  const point = Array.from(given, exact);
  const loadings = B.map((row) => row.map(exact));
  const Q = loadings.map((a, i) => loadings.map((b, j) => inner(a, b) + (i === j ? RIDGE : 0n)));
  const origin = point.map((_, i) => exact(centre?.[i] ?? 0));
  const linear = Q.map((row, i) => exact(c[i]) - inner(row, origin));
  const objective = (x) =>
    inner(
      x,
      Q.map((row, i) => inner(row, x) / 2n + linear[i]),
    );
  const best = minimiser(Q, linear, halfSpaces(set, point, shift));
  if (!best && shift === 0) throw new Error('The oracle finds no feasible point.');
  return best ? rounded(objective(point) - objective(best)) : 0;
}

function minimiser(Q, linear, constraints) {
  let x = solve(Q, linear).map((value) => -value);
  const slack = ({ normal, least }) => inner(normal, x) - least;
  const active = [];
  let duals = [];
  for (;;) {
    const slacks = constraints.map(slack);
    const worst = slacks.reduce((least, value, index) => (value < slacks[least] ? index : least), 0);
    if (slacks[worst] > -ZERO) return x;
    const entering = constraints[worst];
    let dual = 0n;
    for (;;) {
      const { step, fall } = direction(Q, active, entering.normal);
      const rise = inner(step, entering.normal);
      const moves = rise > ZERO;
      let length = moves ? quotient(-slack(entering), rise) : undefined;
      let leaving = -1;
      for (const [k, rate] of fall.entries()) {
        if (rate <= ZERO || (length !== undefined && quotient(duals[k], rate) >= length)) continue;
        length = quotient(duals[k], rate);
        leaving = k;
      }
      if (length === undefined) return undefined;
      if (moves) x = plus(x, length, step);
      duals = plus(duals, -length, fall);
      dual += length;
      if (leaving < 0) break;
      active.splice(leaving, 1);
      duals.splice(leaving, 1);
    }
    active.push(entering);
    duals.push(dual);
  }
}
