/**
 * Checks a path against the program's data, a breakpoint at a time, using nothing of the solver's state.
 *
 * At each breakpoint it recomputes the rows' values and the bounds' duals  r = Qx + c + t·d - A'y.  The objective f is convex, so
 * for every feasible z
 *
 *     f(x) - f(z)  <=  Σ r·(x - z) over the bounds  +  Σ y·(a'x - a'z) over the rows
 *
 * A term can be positive only where its dual has the wrong sign: above 0 away from the lower limit, or below 0 away from the upper.
 * The gap is the most that those terms can add up to, as a share of the size of f at this very x. A constraint counts as away from
 * a limit if it is at the breakpoint or at either neighbour. All is linear along a segment, so the bounds of its ends then cover it too.
 */
import { bytesOf, padded, Workspace } from '../linalg/workspace.ts';
import type { Batch, Figures, Verdict } from './batch/batch.ts';
import { BatchCheck } from './batch/check.ts';
import type { Breakpoint } from './breakpoint.ts';
import { type CheckedVectors, CompressedStack } from './checked-vectors.ts';
import { CompressedRows } from './compressed-rows.ts';
import { ObjectiveSize } from './objective-size.ts';
import { Owners } from './owners.ts';
import { CheckedProduct } from './product.ts';
import { type LowRank, type Program, quadraticOfAssets } from './program.ts';
import { rowBreach, weighRows, withRows } from './row-check.ts';
import { HEAVY } from './scales.ts';
import { type Claim, ScenarioCheck, type ScenarioPoint } from './scenarios/check.ts';
import { typicalDiagonal } from './scenarios/penalty.ts';
import { DEFAULT_SETTINGS, type Settings } from './settings.ts';
import { Stack } from './stack.ts';
import { FEASIBILITY, GAP } from './tolerances.ts';

/**
 * A heavy variable's dual cannot be computed more closely than this share of its terms. Its curvature is such that a dual of that
 * size is worth no more than this share of the objective.
 */
const HEAVY_ROUNDING = 1e-11;

/** A breakpoint as it was given, and its dots with each row, then with c and with d. */
interface Point {
  t: number;
  readonly x: Float64Array;
  summed: Float64Array;
  readonly duals: Float64Array;
  readonly dots: Float64Array;
  scenarios: ScenarioPoint | undefined;
  /** Where it ends a batch: its figures, with the segment before it checked. */
  arrival: Figures | undefined;
}

const workspace = new Workspace();

/** Only one may be in use at a time. A breakpoint is checked once the next is known. */
export class Certifier {
  /** The worst gap and breach of all the breakpoints so far. A NaN stays, and is not valid. */
  worstGap = 0;
  worstBreach = 0;
  /** The most by which the objective lies above its least value, at the breakpoint that was last checked on its own. */
  lastAbsoluteGap = 0;

  private readonly program: Program;
  private readonly owners: Owners;
  private readonly stack: CheckedVectors;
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
  private readonly d: Float64Array;
  private readonly settings: Settings;
  private readonly size: ObjectiveSize;
  private readonly points: Point[];
  private batches: BatchCheck | undefined;
  private count = 0;
  private firstT = 0;

  constructor(program: Program, d: Float64Array, settings = DEFAULT_SETTINGS) {
    const { quadratic, linear, rows } = program;
    const n = d.length;
    const ofAssets = quadraticOfAssets(quadratic);
    const vectors = [...rows.map((row) => row.coefficients), linear, d];
    const compressed = CompressedRows.of(rows, settings);
    const dense = compressed ? [linear, d] : vectors;
    workspace.open(10 * padded(n) + Owners.room(n) + Stack.room(n, dense.length) + CheckedProduct.room(ofAssets));
    this.program = program;
    this.owners = Owners.ofProgram(workspace, program);
    this.stack = compressed
      ? new CompressedStack(workspace, this.owners, compressed, dense)
      : Stack.of(workspace, this.owners, { vectors });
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
    this.d = d;
    this.settings = settings;
    this.size = new ObjectiveSize(program, d);
    this.points = [0, 1, 2].map(() => ({
      t: 0,
      x: workspace.zeros(n),
      summed: workspace.zeros(this.owners.assets),
      duals: new Float64Array(rows.length),
      dots: new Float64Array(vectors.length),
      scenarios: undefined,
      arrival: undefined,
    }));
  }

  get valid(): boolean {
    return this.worstBreach <= FEASIBILITY && this.worstGap <= GAP;
  }

  /** Whether it has been given a batch, so that the next costs no setting up. */
  get takesBatches(): boolean {
    return this.batches !== undefined;
  }

  /** The breakpoint that it was given last. */
  get last(): Pick<Breakpoint, 't' | 'x' | 'duals'> {
    return this.points[(this.count - 1) % 3];
  }

  /** Takes the next breakpoint, and returns the one before it, checked. A program with scenarios needs the `claim`. */
  add(t: number, x: Float64Array, duals: ArrayLike<number>, claim?: Claim): Breakpoint | undefined {
    if (this.count === 0) this.firstT = t;
    const point = this.points[this.count++ % 3];
    point.t = t;
    point.arrival = undefined;
    point.x.set(x);
    point.duals.set(duals);
    point.summed = this.owners.sum(point.x, point.summed);
    this.stack.dots(point.x, point.summed, point.dots);
    point.scenarios = this.scenarios?.measure(point.summed, claim as Claim);
    return this.count > 1 ? this.check(this.count - 2) : undefined;
  }

  /**
   * Takes the next breakpoints at once, where Q is a diagonal plus low rank. `visit` gets the breakpoint before them, and then all of them
   * but the last, checked. It returns true to stop there.
   */
  addBatch(batch: Batch, visit: (breakpoint: Breakpoint) => boolean | undefined): Verdict {
    const { program } = this;
    const point = this.points[(this.count - 1) % 3];
    const lowRank = quadraticOfAssets(program.quadratic).lowRank as LowRank;
    this.batches ??= new BatchCheck(program, lowRank, this.d, this.size, this.settings.gramFrom);
    const figures = batch.t[0] === point.t ? this.batches.check(point.x, batch) : undefined;
    if (!figures?.every(({ gap, breach }) => gap <= GAP && breach <= FEASIBILITY)) return 'refused';
    for (const { gap, breach } of figures) this.note(gap, breach);
    const first = point.arrival ? breakpointOf(point, point.arrival) : this.check(this.count - 1);
    if (!this.valid || visit({ ...first, gap: Math.max(first.gap, figures[0].gap) })) return 'stopped';

    const { motion } = this.batches;
    const last = batch.breakpoints - 1;
    for (let index = 1; index < last; index++)
      if (visit(this.batches.innerBreakpoint(batch, index, figures[index]))) return 'stopped';
    const { x, summed } = motion.moveTo(last);
    point.t = batch.t[last];
    point.x.set(x);
    point.summed.set(summed);
    point.duals.set(batch.duals[last]);
    point.dots.set(figures[last].dots);
    point.arrival = figures[last];
    return 'taken';
  }

  /** The last breakpoint. With a `ray`, the rates of the rows' duals past it, that breakpoint must also be the best for all larger t. */
  finish(ray?: ArrayLike<number>): Breakpoint {
    const breakpoint = this.check(this.count - 1);
    if (!ray) return breakpoint;
    if (this.firstT !== 0) this.worstGap = Infinity;
    const last = this.points[(this.count - 1) % 3];
    const size = this.size.ofLinear(last.dots[last.dots.length - 1]);
    this.gradient.fill(0);
    const gap = this.bound([last, last, last], { y: ray, c: 0, d: 1, gross: 0 }, size) / size;
    this.worstGap = Math.max(this.worstGap, gap);
    return { ...breakpoint, gap: Math.max(breakpoint.gap, gap) };
  }

  /** The penalty's slope in each asset at the last breakpoint. At a kink it is the subgradient that the bound was proved with. */
  penaltyGradient(): Float64Array | undefined {
    const last = this.points[(this.count - 1) % 3].scenarios;
    if (!last) return undefined;
    const gradient = new Float64Array(this.owners.assets);
    this.scenarios?.addGradient(last, gradient);
    return gradient;
  }

  private check(index: number): Breakpoint {
    const { rows, constant } = this.program;
    const here = this.points[index % 3];
    const before = index > 0 && !here.arrival ? this.points[(index - 1) % 3] : here;
    const after = index + 1 < this.count ? this.points[(index + 1) % 3] : here;
    const { t, dots, arrival } = here;

    const { risk, cross, gross, excess } = this.scenarios
      ? this.penaltyAt(before, here, after)
      : this.quadraticAt(before, here);
    const size = this.size.at(t, risk, gross, dots[rows.length + 1]);
    const weights = { y: here.duals, c: this.size.c > 0 ? 1 : 0, d: t, gross };
    const byDuals = this.bound([before, here, after], weights, size) + excess;
    // Any risk but CVaR is never negative, which is the closer bound where next to none is left.
    const isSigned = constant === undefined || this.program.scenarios?.freeThreshold;
    const byRisk = isSigned ? Infinity : Math.abs(risk) + 2 * this.reach * t * this.size.d;
    const breach = Math.max(this.found[2], rowBreach(rows, dots));
    const gap = excess < Infinity && t >= before.t ? Math.max(breach, Math.min(byRisk, byDuals) / size) : Infinity;
    this.note(gap, breach);
    this.lastAbsoluteGap = gap * size;
    return breakpointOf(here, arrival ? { ...arrival, gap: Math.max(gap, arrival.gap) } : { risk, cross, gap });
  }

  private note(gap: number, breach: number): void {
    this.worstBreach = Math.max(this.worstBreach, breach);
    this.worstGap = Math.max(this.worstGap, gap);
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

  /** Writes the gradient of a penalty on scenarios to `gradient`. `excess` is what must be added to the bound. */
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

  /** The bound at the top of this file, for `gradient` plus c and d at these weights. `size` is the objective's. */
  private bound(
    around: readonly [Point, Point, Point],
    { y, c, d, gross }: { y: ArrayLike<number>; c: number; d: number; gross: number },
    size: number,
  ): number {
    const { multiples, found, lower, upper } = this;
    const { rows } = this.program;
    const rowTerms = weighRows(rows, y, [around[0].dots, around[1].dots, around[2].dots], multiples);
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
    return withRows(this.reach * found[0] + found[1], rowTerms, size, this.size.c + d * this.size.d);
  }
}

function breakpointOf(
  { t, x, summed, duals, dots }: Pick<Point, 't' | 'x' | 'summed' | 'duals' | 'dots'>,
  { risk, cross, gap }: Pick<Breakpoint, 'risk' | 'cross' | 'gap'>,
): Breakpoint {
  return { t, x, summed, duals, linear: dots[dots.length - 1], risk, cross, gap };
}
