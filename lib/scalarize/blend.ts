/**
 * The best blend θ of a few points, by a primal-dual interior-point method:
 *
 *     maximise log u(y(θ))   subject to   y(θ) >= 0,  θ >= 0,  Σθ = 1
 *     y(θ) = Gθ,  plus  ½(Σ θᵢHᵢᵢ - θ'Hθ)  on the first gain if that is a quadratic with Gram matrix H
 *
 * Leontief takes one more variable s, with log s as the objective and yⱼ >= s/αⱼ as the constraints.
 */
import { dot, sum } from '../linalg/vectors.ts';
import type { Utility } from './utility.ts';

export interface Hull {
  /** G: a row a gain, a column a point. The first point has every gain positive. */
  readonly gains: readonly Float64Array[];
  readonly gram?: readonly Float64Array[] | undefined;
}

export interface Blend {
  readonly theta: Float64Array;
  readonly gains: number[];
  /** The weights of the gains whose sum this blend maximises: ∇log u plus the constraints' multipliers. */
  readonly prices: number[];
}

/** How far towards a boundary one step may go. */
const REACH = 0.995;
const STEPS_PER_BARRIER = 40;

/** Follows the central path down to the barrier weight `finest`, which leaves a gap of about that for each point. */
export function bestBlend(hull: Hull, utility: Utility, finest: number): Blend {
  const { gains: G, gram: H } = hull;
  const m = G.length;
  const p = G[0].length;
  const n = utility.smooth ? p : p + 1;
  const needs = G.map((_, j) =>
    utility.smooth || utility.weights[j] === 0 ? 0 : utility.value(G.map((row) => row[0])) / utility.weights[j],
  );

  /** v = (θ, s), with s as a multiple of the first point's utility. */
  const evaluate = (v: Float64Array) => {
    const Hv = H?.map((row) => dot(row, v, p));
    const y = G.map((row) => dot(row, v, p));
    if (H && Hv) for (let i = 0; i < p; i++) y[0] += 0.5 * v[i] * (H[i][i] - Hv[i]);
    return { v, y, Hv, slack: y.map((gain, j) => (n > p ? gain - needs[j] * v[p] : gain)) };
  };
  type Point = ReturnType<typeof evaluate>;
  const merit = ({ v, y, slack }: Point, mu: number) => {
    let logs = 0;
    for (let i = 0; i < p; i++) logs += Math.log(v[i]);
    for (const value of slack) logs += Math.log(value);
    return mu * logs + (utility.smooth ? utility.log(y) : Math.log(v[p]));
  };

  let at = evaluate(new Float64Array(n));
  for (let share = 0.5; share > 0; share /= 4) {
    at = evaluate(
      new Float64Array(n)
        .fill(share / p)
        .fill(1 - share + share / p, 0, 1)
        .fill(0.25, p),
    );
    if (at.slack.every((value, j) => value > G[j][0] / 2)) break;
  }
  let mu = 0.1;
  const lambda = at.slack.map((value) => mu / value);
  const nu = at.v.slice(0, p).map((value) => mu / value);
  const size = n + m + 1;
  const system = Array.from({ length: size }, () => new Float64Array(size + 1));
  const rates = () => (utility.smooth ? utility.logGradient(at.y) : G.map(() => 0));

  /** One damped Newton step on the KKT conditions. False once it is near the central path, or can go no further. */
  const step = (): boolean => {
    const { v, y, Hv, slack } = at;
    const rate = rates();
    const J = G.map((row, j) => (j === 0 && H && Hv ? row.map((gain, i) => gain + 0.5 * H[i][i] - Hv[i]) : row));
    const curvature = utility.smooth ? utility.logHessian(y) : undefined;
    // The unknowns are dv, the new λ, and the budget's multiplier. The last column is the right-hand side.
    for (const row of system) row.fill(0);
    for (let i = 0; i < p; i++) {
      const row = system[i];
      for (let j = 0; j < m; j++) {
        let bent = 0;
        if (curvature) for (let k = 0; k < m; k++) bent += curvature[j][k] * J[k][i];
        for (let other = 0; other < p; other++) row[other] -= bent * J[j][other];
        row[n + j] = -J[j][i];
        row[size] += rate[j] * J[j][i];
        system[n + j][i] = lambda[j] * J[j][i];
      }
      if (H) for (let other = 0; other < p; other++) row[other] += (rate[0] + lambda[0]) * H[i][other];
      row[i] += nu[i] / v[i];
      row[size - 1] = 1;
      row[size] += mu / v[i];
      system[size - 1][i] = 1;
    }
    for (let j = 0; j < m; j++) {
      system[n + j][n + j] = slack[j];
      system[n + j][size] = mu;
      if (n === p) continue;
      system[p][n + j] = needs[j];
      system[n + j][p] = -lambda[j] * needs[j];
    }
    if (n > p) {
      system[p][p] = 1 / v[p] ** 2;
      system[p][size] = 1 / v[p];
    }
    const solution = solveInPlace(system);
    if (!Number.isFinite(sum(solution))) return false;

    let length = 1;
    for (let i = 0; i < n; i++) if (solution[i] < 0) length = Math.min(length, (-REACH * v[i]) / solution[i]);
    const from = merit(at, mu);
    const noise = 1e-14 * (1 + Math.abs(from) + sum(rate) + sum(lambda));
    let next = at;
    let gained = Number.NaN;
    for (; !(gained >= -noise); length /= 2) {
      if (length < 1e-12) return false;
      const moved = v.map((value, i) => value + length * solution[i]);
      // Rounding in the solve must not take the blend outside the hull.
      const total = sum(moved.subarray(0, p));
      next = evaluate(moved.map((value) => value / total));
      gained = next.slack.every((value, j) => value > (1 - REACH) * slack[j]) ? merit(next, mu) - from : Number.NaN;
    }
    const full = length === 0.5;
    // Duals take their whole step, but stay near enough to μ/slack for the next system to resemble the barrier's.
    const near = (dual: number, primal: number) => Math.min((100 * mu) / primal, Math.max(mu / primal / 100, dual));
    for (let j = 0; j < m; j++) lambda[j] = near(solution[n + j], next.slack[j]);
    for (let i = 0; i < p; i++) nu[i] = near((mu - nu[i] * solution[i]) / v[i], next.v[i]);
    at = next;
    return !full || gained > 0.5 * mu + noise;
  };

  for (; ; mu = Math.max(finest, mu / 30)) {
    for (let steps = 0; steps < STEPS_PER_BARRIER && step(); steps++);
    if (mu <= finest) break;
  }
  step();
  return { theta: at.v.slice(0, p), gains: at.y, prices: rates().map((rate, j) => rate + lambda[j]) };
}

/** Gaussian elimination with partial pivoting, on rows that end in their right-hand side. It runs thousands of times. */
function solveInPlace(rows: Float64Array[]): Float64Array {
  const size = rows.length;
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i;
    const pivot = rows[best];
    rows[best] = rows[k];
    rows[k] = pivot;
    for (let i = k + 1; i < size; i++) {
      const row = rows[i];
      const factor = row[k] / pivot[k];
      if (factor !== 0) for (let j = k + 1; j <= size; j++) row[j] -= factor * pivot[j];
    }
  }
  const x = new Float64Array(size);
  for (let i = size - 1; i >= 0; i--) x[i] = (rows[i][size] - dot(rows[i], x, size)) / rows[i][i];
  return x;
}
