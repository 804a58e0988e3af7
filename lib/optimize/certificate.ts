/**
 * Checks a path against the program's data, a node at a time, using nothing of the solver's state.
 *
 * At each node it recomputes the rows' values and the bounds' duals  r = Qx + c + t·d - A'y.  The objective f is convex, so
 * for every feasible z
 *
 *     f(x) - f(z)  <=  Σ r·(x - z) over the bounds  +  Σ y·(a'x - a'z) over the rows
 *
 * A term can be positive only where its dual has the wrong sign: above 0 away from the lower limit, or below 0 away from the upper.
 * The gap is the most that those terms can add up to, as a share of the size of f at this very x. A constraint counts as away from
 * a limit if it is at the node or at either neighbour. All is linear along a segment, so the bounds of its ends then cover it too.
 */
import { largestMagnitude, sparseDot } from '../linalg/vectors.ts';
import { bytesOf, padded, Workspace } from '../linalg/workspace.ts';
import { CheckedProduct } from './product.ts';
import { type Program, quadraticOfAssets } from './program.ts';
import { HEAVY } from './scales.ts';
import { type Claim, ScenarioCheck, type ScenarioPoint } from './scenarios/check.ts';
import { typicalDiagonal } from './scenarios/penalty.ts';
import { Owners, Stack } from './stack.ts';
import { CANCELLATION, FEASIBILITY, GAP, LARGEST_DUAL, LEAST_RISK, NEXT_TO_NO_RISK, ROUNDING } from './tolerances.ts';

/** A node that has been checked. Its vectors are good only until the next. */
export interface Node {
  readonly t: number;
  readonly x: Float64Array;
  /** x summed over each asset's pieces. */
  readonly summed: Float64Array;
  /** The rows'. */
  readonly duals: Float64Array;
  /** d'x */
  readonly linear: number;
  /** ½x'Qx + c'x + constant, or the penalty on scenarios. */
  readonly risk: number;
  /** At a blend b from the node before, the risk is (1 - b)²·its risk + 2b(1 - b)·cross + b²·risk. */
  readonly cross: number;
  /** How far the objective can be from its least value, as a share of its size. */
  readonly gap: number;
}

/**
 * A heavy variable's dual cannot be computed more closely than this share of its terms. Its curvature is such that a dual of that
 * size is worth no more than this share of the objective.
 */
const HEAVY_ROUNDING = 1e-11;

/** A node as it was given, and its dots with each row, then with c and with d. */
interface Point {
  t: number;
  readonly x: Float64Array;
  summed: Float64Array;
  readonly duals: Float64Array;
  readonly dots: Float64Array;
  scenarios: ScenarioPoint | undefined;
}

const workspace = new Workspace();

/** Only one may be in use at a time. A node is checked once the next is known. */
export class Certifier {
  /** Of all nodes so far. NaN is as bad as it gets. */
  worstGap = 0;
  worstBreach = 0;

  private readonly program: Program;
  private readonly owners: Owners;
  private readonly stack: Stack;
  private readonly product: CheckedProduct;
  private readonly scenarios: ScenarioCheck | undefined;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly gradient: Float64Array;
  /** What the gradient takes of each row, then of c and of d. */
  private readonly multiples: Float64Array;
  private readonly found: Float64Array;
  private readonly diagonal: Float64Array;
  private readonly heavy: number[] = [];
  private readonly sizes: { readonly c: number; readonly d: number; readonly dAtOrigin: number };
  private readonly points: Point[];
  private count = 0;
  private firstT = 0;

  constructor(program: Program, d: Float64Array) {
    const { quadratic, linear, rows, origin } = program;
    const n = d.length;
    const ofAssets = quadraticOfAssets(quadratic);
    const vectors = [...rows.map((row) => row.coefficients), linear, d];
    workspace.open(10 * padded(n) + Owners.room(n) + Stack.room(n, vectors.length) + CheckedProduct.room(ofAssets));
    this.program = program;
    this.owners = new Owners(workspace, program);
    this.stack = new Stack(workspace, this.owners, vectors, n);
    this.product = new CheckedProduct(workspace, ofAssets);
    this.scenarios = program.scenarios && new ScenarioCheck(program.scenarios);
    this.lower = workspace.copy(program.lower);
    this.upper = workspace.copy(program.upper);
    this.gradient = workspace.zeros(this.owners.assets);
    this.multiples = new Float64Array(vectors.length);
    this.found = workspace.zeros(4);
    this.diagonal = program.scenarios
      ? typicalDiagonal(program.scenarios, quadratic.pieces?.owners)
      : quadratic.diagonal;
    for (let j = 0; j < n; j++) if (this.diagonal[j] > HEAVY) this.heavy.push(j);
    const dAtOrigin = origin ? Math.abs(sparseDot(origin, d)) : 0;
    this.sizes = { c: largestMagnitude(linear), d: largestMagnitude(d), dAtOrigin };
    this.points = [0, 1, 2].map(() => ({
      t: 0,
      x: workspace.zeros(n),
      summed: workspace.zeros(this.owners.assets),
      duals: new Float64Array(rows.length),
      dots: new Float64Array(vectors.length),
      scenarios: undefined,
    }));
  }

  get valid(): boolean {
    return this.worstBreach <= FEASIBILITY && this.worstGap <= GAP;
  }

  /** Takes the next node, and returns the one before it, checked. A program with scenarios needs the `claim`. */
  add(t: number, x: Float64Array, duals: ArrayLike<number>, claim?: Claim): Node | undefined {
    if (this.count === 0) this.firstT = t;
    const point = this.points[this.count++ % 3];
    point.t = t;
    point.x.set(x);
    point.duals.set(duals);
    point.summed = this.owners.sum(point.x, point.summed);
    this.stack.dots(point.x, point.summed, point.dots);
    point.scenarios = this.scenarios?.measure(point.summed, claim as Claim);
    return this.count > 1 ? this.check(this.count - 2) : undefined;
  }

  /** The last node. With a `ray`, the rates of the rows' duals past it, that node must also be the best for all larger t. */
  finish(ray?: ArrayLike<number>): Node {
    const node = this.check(this.count - 1);
    if (!ray) return node;
    if (this.firstT !== 0) this.worstGap = Infinity;
    const last = this.points[(this.count - 1) % 3];
    const size = this.linearSize(last);
    this.gradient.fill(0);
    const gap = this.bound([last, last, last], { y: ray, c: 0, d: 1, gross: 0 }, size) / size;
    this.worstGap = Math.max(this.worstGap, gap);
    return { ...node, gap: Math.max(node.gap, gap) };
  }

  /** The penalty's slope in each asset at the last node. At a kink it is the subgradient that the bound was proved with. */
  penaltyGradient(): Float64Array | undefined {
    const last = this.points[(this.count - 1) % 3].scenarios;
    if (!last) return undefined;
    const gradient = new Float64Array(this.owners.assets);
    this.scenarios?.addGradient(last, gradient);
    return gradient;
  }

  private check(place: number): Node {
    const { sizes } = this;
    const { rows, constant } = this.program;
    const here = this.points[place % 3];
    const before = place > 0 ? this.points[(place - 1) % 3] : here;
    const after = place + 1 < this.count ? this.points[(place + 1) % 3] : here;
    const { t, summed, dots } = here;

    const { risk, cross, gross, excess } = this.scenarios
      ? this.penaltyAt(before, here, after)
      : this.quadraticAt(before, here);
    const size = (constant === undefined ? 1 + sizes.c : riskSize(Math.abs(risk), gross)) + t * this.linearSize(here);
    const weights = { y: here.duals, c: sizes.c > 0 ? 1 : 0, d: t, gross };
    const byDuals = this.bound([before, here, after], weights, size) + excess;
    // Any risk but CVaR is never negative, which is the closer bound where next to none is left.
    const isSigned = constant === undefined || this.program.scenarios?.freeThreshold;
    const byRisk = isSigned ? Infinity : Math.abs(risk) + 2 * this.reach * t * sizes.d;
    const breach = Math.max(this.found[2], this.rowBreach(here));
    const gap = excess < Infinity && t >= before.t ? Math.max(breach, Math.min(byRisk, byDuals) / size) : Infinity;
    this.worstBreach = Math.max(this.worstBreach, breach);
    this.worstGap = Math.max(this.worstGap, gap);
    return { t, x: here.x, summed, duals: here.duals, linear: dots[rows.length + 1], risk, cross, gap };
  }

  /** Writes Qx to `gradient`. `excess` is what must be added to the bound. */
  private quadraticAt(before: Point, here: Point) {
    const { gradient, product } = this;
    const { rows, constant = 0 } = this.program;
    const excess = product.multiply(here.summed, gradient) ? 0 : Infinity;
    const rest = here.dots[rows.length] + constant;
    const risk = workspace.dot(here.summed, gradient) / 2 + rest;
    const cross = (workspace.dot(before.summed, gradient) + rest + before.dots[rows.length] + constant) / 2;
    return { risk, cross, gross: product.gross, excess };
  }

  /** The same for a penalty on scenarios. */
  private penaltyAt(...around: [Point, Point, Point]) {
    const check = this.scenarios as ScenarioCheck;
    const [before, here, after] = around.map(({ scenarios }) => scenarios as ScenarioPoint);
    check.addGradient(here, this.gradient.fill(0));
    return {
      risk: here.values.risk,
      cross: check.cross(before, here),
      gross: 1,
      excess: check.excess(before, here, after),
    };
  }

  /** No move within the last point's own length adds, or takes away, more weight than this in all. */
  private get reach(): number {
    return Math.max(1, this.found[3]);
  }

  private linearSize({ dots }: Point): number {
    return Math.max(1, this.sizes.dAtOrigin, Math.abs(dots[dots.length - 1]));
  }

  private rowBreach({ dots }: Point): number {
    const { rows } = this.program;
    let breach = 0;
    for (let r = 0; r < rows.length; r++) {
      const scale = Math.max(1, Math.abs(dots[r]));
      breach = Math.max(breach, (rows[r].lower - dots[r]) / scale, (dots[r] - rows[r].upper) / scale);
    }
    return breach;
  }

  /** The bound at the top of this file, for `gradient` plus c and d at these weights. `size` is the objective's. */
  private bound(
    around: readonly [Point, Point, Point],
    { y, c, d, gross }: { y: ArrayLike<number>; c: number; d: number; gross: number },
    size: number,
  ): number {
    const { multiples, found, sizes, lower, upper } = this;
    const { rows } = this.program;
    let rowTerms = 0;
    let rowSlack = 0;
    for (let r = 0; r < rows.length; r++) {
      const room = y[r] === 0 ? 0 : this.roomOf(r, y[r], around);
      // Any y gives a bound. A row's dual of the wrong sign is left out, and so shows in the bounds' duals at its true weight.
      multiples[r] = room === Infinity ? 0 : -y[r];
      if (room === Infinity) continue;
      rowTerms += Math.abs(y[r]);
      rowSlack += Math.abs(y[r]) * room;
    }
    multiples[rows.length] = c;
    multiples[rows.length + 1] = d;
    const duals = this.stack.combine(this.gradient, multiples);
    for (const j of this.heavy)
      if (Math.abs(duals[j]) <= HEAVY_ROUNDING * Math.sqrt(this.diagonal[j]) * gross) duals[j] = 0;
    workspace.kernels.violations(
      around[0].x.byteOffset,
      around[1].x.byteOffset,
      around[2].x.byteOffset,
      lower.byteOffset,
      upper.byteOffset,
      duals.byteOffset,
      bytesOf(duals),
      FEASIBILITY,
      found.byteOffset,
    );

    // Nearly dependent rows have huge duals that cancel. Their rounding is forgiven up to a cap; far past it, it would hide the gradient.
    if (rowTerms > LARGEST_DUAL * Math.max(1, size, sizes.c + d * sizes.d)) return Infinity;
    const forgiven = rowTerms > HEAVY * size ? Math.min(CANCELLATION * size, 10 * ROUNDING * rowTerms) : 0;
    return Math.max(0, this.reach * found[0] + found[1] + rowSlack - forgiven);
  }

  /** How far a row lies from the limit that its dual presses on: 0 for rounding, and Infinity if it is away from it. */
  private roomOf(r: number, dual: number, around: readonly Point[]): number {
    const { lower, upper } = this.program.rows[r];
    let room = 0;
    for (const { dots } of around) room = Math.max(room, dual > 0 ? dots[r] - lower : upper - dots[r]);
    const scale = Math.max(1, Math.abs(around[1].dots[r]));
    if (room > FEASIBILITY * scale) return Infinity;
    return room > ROUNDING * scale ? room : 0;
  }
}

/** A sum that cancels to little counts as a small share of its terms, and one that is next to nothing as a typical variable's. */
export function riskSize(risk: number, gross: number): number {
  return Math.max(risk < NEXT_TO_NO_RISK ? 1 : risk, LEAST_RISK * Math.max(1, gross ** 2));
}
