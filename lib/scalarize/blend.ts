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
const FIRST_BARRIER = 0.1;
const STEPS_PER_BARRIER = 40;

/** Follows the central path down to the barrier weight `finest`, which leaves a gap of about that for each point. */
export function bestBlend(hull: Hull, utility: Utility, finest: number): Blend {
  const path = new CentralPath(hull, utility);
  for (let mu = FIRST_BARRIER; ; mu = Math.max(finest, mu / 30)) {
    for (let steps = 0; steps < STEPS_PER_BARRIER && path.step(mu); steps++);
    if (mu <= finest) {
      path.step(mu);
      return path.blend();
    }
  }
}

interface Iterate {
  /** (θ, s), with s as a multiple of the first point's utility. */
  readonly v: Float64Array;
  readonly y: number[];
  readonly Hv: number[] | undefined;
  readonly slack: number[];
}

/** There are m gains, p points and n variables. λ and ν are the multipliers of the gains' constraints and of θ >= 0. */
class CentralPath {
  private readonly hull: Hull;
  private readonly utility: Utility;
  private readonly p: number;
  private readonly n: number;
  /** For Leontief, how much of each gain a unit of s takes. */
  private readonly needs: number[];
  private readonly lambda: number[];
  private readonly nu: Float64Array;
  private readonly system: Float64Array[];
  /** A step runs thousands of times, so it allocates no vector: these take its solution, the first row of J, and the next v. */
  private readonly solution: Float64Array;
  private readonly firstSlopes: Float64Array;
  private spare: Float64Array;
  private at: Iterate;

  constructor(hull: Hull, utility: Utility) {
    const G = hull.gains;
    this.hull = hull;
    this.utility = utility;
    this.p = G[0].length;
    this.n = utility.smooth ? this.p : this.p + 1;
    this.needs = G.map((_, j) =>
      utility.smooth || utility.weights[j] === 0 ? 0 : utility.value(G.map((row) => row[0])) / utility.weights[j],
    );
    this.at = this.interiorStart();
    this.lambda = this.at.slack.map((value) => FIRST_BARRIER / value);
    this.nu = this.at.v.slice(0, this.p).map((value) => FIRST_BARRIER / value);
    const size = this.n + G.length + 1;
    this.system = Array.from({ length: size }, () => new Float64Array(size + 1));
    this.solution = new Float64Array(size);
    this.firstSlopes = new Float64Array(this.p);
    this.spare = new Float64Array(this.n);
  }

  blend(): Blend {
    const prices = this.rates().map((rate, j) => rate + this.lambda[j]);
    return { theta: this.at.v.slice(0, this.p), gains: this.at.y, prices };
  }

  /** One damped Newton step on the KKT conditions. False once it is near the central path, or can go no further. */
  step(mu: number): boolean {
    const { at, lambda, nu, n, p } = this;
    const rate = this.rates();
    this.assemble(rate, mu);
    const solution = solveInPlace(this.system, this.solution);
    if (!Number.isFinite(sum(solution))) return false;

    const from = this.merit(at, mu);
    const noise = 1e-14 * (1 + Math.abs(from) + sum(rate) + sum(lambda));
    const found = this.lineSearch(solution, mu, from, noise);
    if (!found) return false;
    const { next, length, gained } = found;
    // Duals take their whole step, but stay near enough to μ/slack for the next system to resemble the barrier's.
    const near = (dual: number, primal: number) => Math.min((100 * mu) / primal, Math.max(mu / primal / 100, dual));
    for (let j = 0; j < lambda.length; j++) lambda[j] = near(solution[n + j], next.slack[j]);
    for (let i = 0; i < p; i++) nu[i] = near((mu - nu[i] * solution[i]) / at.v[i], next.v[i]);
    this.spare = at.v;
    this.at = next;
    return length < 1 || gained > 0.5 * mu + noise;
  }

  /** The first point, with as much of the others as leaves every slack above half of its gain. */
  private interiorStart(): Iterate {
    const { n, p } = this;
    let start = this.evaluate(new Float64Array(n));
    for (let share = 0.5; share > 0; share /= 4) {
      const v = new Float64Array(n).fill(share / p);
      v[0] = 1 - share + share / p;
      start = this.evaluate(v.fill(0.25, p));
      if (start.slack.every((value, j) => value > this.hull.gains[j][0] / 2)) break;
    }
    return start;
  }

  private evaluate(v: Float64Array): Iterate {
    const { needs, n, p } = this;
    const { gains: G, gram: H } = this.hull;
    const Hv = H?.map((row) => dot(row, v, p));
    const y = G.map((row) => dot(row, v, p));
    if (H && Hv) for (let i = 0; i < p; i++) y[0] += 0.5 * v[i] * (H[i][i] - Hv[i]);
    return { v, y, Hv, slack: y.map((gain, j) => (n > p ? gain - needs[j] * v[p] : gain)) };
  }

  private merit({ v, y, slack }: Iterate, mu: number): number {
    const { utility, p } = this;
    let logs = 0;
    for (let i = 0; i < p; i++) logs += Math.log(v[i]);
    for (const value of slack) logs += Math.log(value);
    return mu * logs + (utility.smooth ? utility.log(y) : Math.log(v[p]));
  }

  private rates(): number[] {
    return this.utility.smooth ? this.utility.logGradient(this.at.y) : this.hull.gains.map(() => 0);
  }

  /**
   * Newton's equations for dθ, the new multipliers λ⁺ and the budget's η, with J = ∂y/∂θ and r = ∇log u:
   *
   *     (diag(ν/θ) + (r₀ + λ₀)H - J'(∇²log u)J) dθ - J'λ⁺ + η = J'r + μ/θ
   *     diag(λ) J dθ + diag(slack) λ⁺ = μ
   *     Σ dθ = 0
   *
   * Leontief adds a row and a column for s. The last column is the right-hand side.
   */
  private assemble(rate: readonly number[], mu: number): void {
    const { utility, needs, lambda, nu, system, n, p } = this;
    const { gains: G, gram: H } = this.hull;
    const { v, y, Hv, slack } = this.at;
    const m = G.length;
    const size = system.length;
    for (let i = 0; i < p; i++) this.firstSlopes[i] = H && Hv ? G[0][i] + 0.5 * H[i][i] - Hv[i] : G[0][i];
    const J = G.with(0, this.firstSlopes);
    const curvature = utility.smooth ? utility.logHessian(y) : undefined;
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
  }

  /** Halves the step until the merit, which is `from` here, falls by no more than `noise`. */
  private lineSearch(direction: Float64Array, mu: number, from: number, noise: number) {
    const { v, slack } = this.at;
    const moved = this.spare;
    let length = 1;
    for (let i = 0; i < this.n; i++) if (direction[i] < 0) length = Math.min(length, (-REACH * v[i]) / direction[i]);
    for (; length >= 1e-12; length /= 2) {
      for (let i = 0; i < v.length; i++) moved[i] = v[i] + length * direction[i];
      // Rounding in the solve must not take the blend outside the hull.
      let total = 0;
      for (let i = 0; i < this.p; i++) total += moved[i];
      for (let i = 0; i < v.length; i++) moved[i] /= total;
      const next = this.evaluate(moved);
      if (!next.slack.every((value, j) => value > (1 - REACH) * slack[j])) continue;
      const gained = this.merit(next, mu) - from;
      if (gained >= -noise) return { next, length, gained };
    }
    return undefined;
  }
}

/** Gaussian elimination with partial pivoting, on rows that end in their right-hand side. */
function solveInPlace(rows: Float64Array[], x: Float64Array): Float64Array {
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
  x.fill(0);
  for (let i = size - 1; i >= 0; i--) x[i] = (rows[i][size] - dot(rows[i], x, size)) / rows[i][i];
  return x;
}
