/**
 * A point that satisfies the KKT conditions, and the moves that keep it so.
 *
 * The n bounds and the m rows are all "constraints", numbered in that order. Each has a value (xⱼ or a'x) and a dual,
 * with  Qx + c = Σ dual · normal.  A dual is >= 0 at a lower limit, <= 0 at an upper one, and 0 between them.
 */

import { constraintVectors, rateVectors } from '../linalg/constraint-vectors.ts';
import type { Kernels } from '../linalg/kernels.ts';
import { dot } from '../linalg/vectors.ts';
import { bytesOf, padded, Workspace } from '../linalg/workspace.ts';
import { CompressedRows } from './compressed-rows.ts';
import { Counts } from './counts.ts';
import type { Rates } from './kkt/form.ts';
import { Pricing } from './kkt/pricing.ts';
import { Kkt } from './kkt/system.ts';
import type { Program } from './program.ts';
import { finenessAt, HEAVY, type Scales, scalesOf } from './scales.ts';
import { Kinks } from './scenarios/kinks.ts';
import type { Settings } from './settings.ts';
import { ROUNDING } from './tolerances.ts';

export const FREE = 0;
export const LOWER = 1;
export const UPPER = 2;
/** Between its limits, with dual 0, but kept still because freeing it would make the KKT system singular. */
export const HELD = 3;
/** Its limits are equal, so its dual may have either sign. */
export const FIXED = 4;

/** The sign that a dual must have, by state. A HELD dual is released whichever way it moves, so its side is too small for it ever to look far from 0. */
const SIDES = [0, 1, -1, 1e-100];

/** A tight row joins the first active set only if it is this independent of the others; else an event adds it. */
const INDEPENDENT = 1e-6;

const workspace = new Workspace();

/** How values and duals change along a move, and the sizes below which such a change is rounding. */
export class Direction implements Rates {
  readonly value: Float64Array;
  readonly dual: Float64Array;
  step = 0;
  residual = 0;
  valueNoise = 0;
  dualNoise = 0;
  /** The size of the linear term that caused the move, where it acts: on the free variables. */
  size = 0;

  constructor(memory: Workspace, constraints: number) {
    const { value, dual } = rateVectors(memory, constraints);
    this.value = value;
    this.dual = dual;
  }
}

/** What the ratio test reads. The vectors come from `constraintVectors`, in the workspace of the `kernels`. */
export type Constraints = Pick<
  ActiveSet,
  'state' | 'value' | 'dual' | 'lower' | 'upper' | 'side' | 'settings' | 'kernels'
> & { readonly scales: Pick<Scales, 'weight' | 'fineness' | 'steepRows'> };

/** Only one may be in use at a time. */
export class ActiveSet {
  readonly program: Program;
  readonly settings: Settings;
  readonly variables: number;
  readonly state: Uint8Array;
  readonly value: Float64Array;
  readonly dual: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly kkt: Kkt;
  /** The scenarios, whose rows are the constraints from `firstKink` on. */
  readonly kinks: Kinks | undefined;
  readonly firstKink: number;
  readonly scales: Scales;
  /** The sign that each active constraint's dual must have, and else 0: `state` as the kernels read it. */
  readonly side: Float64Array;
  readonly rowDuals: Float64Array;
  /** Room for the direction of a move, and for a second that is held against it. */
  readonly direction: Direction;
  readonly second: Direction;
  readonly kernels: Kernels;
  /** An estimate of the nanoseconds that its moves have taken. */
  work = 0;
  readonly counts = new Counts();

  /** The distances within which a constraint lies on its lower and its upper limit. */
  private readonly lowerTolerance: Float64Array;
  private readonly upperTolerance: Float64Array;
  private readonly clean: Float64Array;

  /** Takes the constraints that are tight at a feasible x as the active set. The duals are left for `minimise`. */
  constructor(given: Program, start: Float64Array, settings: Settings, objectives: readonly Float64Array[] = []) {
    const kinks = given.scenarios && new Kinks(given, given.scenarios);
    const program = kinks?.program ?? given;
    const x = kinks?.startFrom(start) ?? start;
    const n = x.length;
    const count = n + program.rows.length;
    this.program = program;
    this.settings = settings;
    this.kinks = kinks;
    this.firstKink = n + given.rows.length;
    this.variables = n;
    this.state = new Uint8Array(count);
    this.kernels = workspace.open(12 * padded(count)).kernels;
    const vectors = constraintVectors(workspace, count);
    this.value = vectors.value;
    this.dual = vectors.dual;
    this.lower = vectors.lower;
    this.upper = vectors.upper;
    this.side = vectors.side;
    this.lowerTolerance = workspace.zeros(count);
    this.upperTolerance = workspace.zeros(count);
    this.clean = workspace.zeros(n);
    this.rowDuals = this.dual.subarray(n);
    this.direction = new Direction(workspace, count);
    this.second = new Direction(workspace, count);
    this.scales = scalesOf(program, objectives, [...given.rows.keys(), ...(kinks?.steepRows ?? [])]);
    const flatness = settings.curvature * Math.max(1, this.scales.curvature / 10);
    const pricing = new Pricing(program, this.scales.weight, this.dual, kinks, CompressedRows.of(given.rows, settings));
    this.kkt = new Kkt(
      program,
      pricing,
      flatness,
      kinks ? { ...settings, rangeFrom: Infinity, factorFrom: Infinity } : settings,
      this.counts,
    );
    this.value.set(x);
    this.lower.set(program.lower);
    this.upper.set(program.upper);
    program.rows.slice(0, given.rows.length).forEach(({ coefficients, lower, upper }, r) => {
      this.lower[n + r] = lower;
      this.upper[n + r] = upper;
      this.value[n + r] = dot(coefficients, x, n);
    });
    if (kinks) this.seatScenarios(kinks, x);
    for (let i = 0; i < count; i++) {
      this.lowerTolerance[i] = settings.zeroTolerance * finenessAt(this.lower[i], this.scales.fineness[i]);
      this.upperTolerance[i] = settings.zeroTolerance * finenessAt(this.upper[i], this.scales.fineness[i]);
    }
    for (let j = 0; j < n; j++) this.seat(j);
  }

  /** The current x: a view, which later moves change. */
  get x(): Float64Array {
    return this.value.subarray(0, this.variables);
  }

  /** x, with each value that is within the zero tolerance of a bound put on it. The next call overwrites the result. */
  cleanX(): Float64Array {
    const { value, lower, upper, lowerTolerance, upperTolerance, clean } = this;
    this.kernels.snap(
      value.byteOffset,
      lower.byteOffset,
      upper.byteOffset,
      lowerTolerance.byteOffset,
      upperTolerance.byteOffset,
      bytesOf(clean),
      clean.byteOffset,
    );
    return clean;
  }

  /** Puts each of one variable's values on a bound if it is within the zero tolerance of it. */
  snapToBounds(variable: number, values: Float64Array): void {
    const lower = this.lower[variable];
    const upper = this.upper[variable];
    const lowerTolerance = this.lowerTolerance[variable];
    const upperTolerance = this.upperTolerance[variable];
    for (let i = 0; i < values.length; i++) {
      if (values[i] - lower <= lowerTolerance) values[i] = lower;
      else if (upper - values[i] <= upperTolerance) values[i] = upper;
    }
  }

  /** Makes a constraint active, at the limit that `state` names or, if HELD, where it is. */
  activate(constraint: number, state: number): void {
    if (constraint >= this.firstKink && this.kinks?.penalty.squared) {
      this.cross(constraint, this.kinks);
      return;
    }
    if (constraint < this.variables) this.kkt.fixVariable(constraint);
    else this.kkt.activateRow(constraint - this.variables);
    this.setState(constraint, state);
  }

  release(constraint: number): void {
    if (constraint < this.variables) this.kkt.freeVariable(constraint);
    else this.kkt.releaseRow(constraint - this.variables);
    this.state[constraint] = FREE;
    this.side[constraint] = 0;
    this.dual[constraint] = 0;
  }

  /** Counts the dual of each scenario that is on its kink from the end of its range that it is heading for, or else is nearer to. */
  orientKinks({ dual: rate, dualNoise }: Direction): void {
    const { kinks, side, dual, variables } = this;
    if (!kinks) return;
    const { slope } = kinks.penalty;
    for (const row of this.kkt.form.active) {
      const i = variables + row;
      if (i < this.firstKink) continue;
      const turns = Math.abs(rate[i]) > dualNoise ? side[i] * rate[i] > 0 : side[i] * dual[i] > slope / 2;
      if (!turns) continue;
      dual[i] -= side[i] * slope;
      this.changeSide(i, kinks);
      this.setState(i, this.state[i] === LOWER ? UPPER : LOWER);
    }
  }

  /** The direction in which the optimum moves as the linear term grows by d, whose largest entry is `largest`. */
  respond(d: Float64Array, largest: number, out: Direction): void {
    const { kkt, settings } = this;
    const size = largest <= HEAVY ? largest : this.sizeWhereFree(d, this.scales.weight);
    out.size = size;
    kkt.respond(d, 0.1 * settings.rate * size, out);
    const residual = this.judge(size, out);
    if (!(residual <= settings.residual) && kkt.form.updates > 0) {
      kkt.rebuild();
      this.respond(d, largest, out);
    }
  }

  /** The direction of no curvature that a release has opened, turned to move `constraint` the way of `sign`. */
  slide(constraint: number, sign: number, out: Direction): void {
    this.kkt.slide(out);
    this.judge(0, out);
    // A dual's rate is up to the square root of the curvature, so only one well above that counts.
    out.dualNoise += 100 * this.settings.curvature;
    if (out.value[constraint] * sign >= 0) return;
    for (let i = 0; i < out.value.length; i++) {
      out.value[i] = -out.value[i];
      out.dual[i] = -out.dual[i];
    }
  }

  advance(direction: Direction, length: number): void {
    this.work += this.kkt.cornerWork();
    this.move(direction, length);
  }

  /** Adds what a major iteration has changed in the variables and their duals. It uses up `second`. */
  displace(valueChanges: Float64Array, dualChanges: Float64Array): void {
    const { second } = this;
    second.value.fill(0, this.variables).set(valueChanges);
    second.dual.fill(0, this.variables).set(dualChanges);
    second.step = 1;
    this.move(second, 1);
  }

  private move(direction: Direction, length: number): void {
    const { value, dual, lower, upper, kernels, variables: n } = this;
    kernels.addScaled(dual.byteOffset, length, direction.dual.byteOffset, bytesOf(dual), dual.byteOffset);
    if (direction.step === 0) return;
    // A row's value follows x past its limits, so only whole pairs of variables go to the kernel.
    const paired = n - (n % 2);
    kernels.advance(
      value.byteOffset,
      length,
      direction.value.byteOffset,
      lower.byteOffset,
      upper.byteOffset,
      8 * paired,
    );
    for (let i = paired; i < value.length; i++) value[i] += length * direction.value[i];
    if (paired < n) value[paired] = Math.min(upper[paired], Math.max(lower[paired], value[paired]));
  }

  /** The limit that a constraint lies on, to within the zero tolerance, or FREE. */
  private tightSide(constraint: number): number {
    const value = this.value[constraint];
    if (value - this.lower[constraint] <= this.lowerTolerance[constraint]) return LOWER;
    return this.upper[constraint] - value <= this.upperTolerance[constraint] ? UPPER : FREE;
  }

  /** Puts a free variable exactly on the limit that a move has brought it to. */
  settle(constraint: number, state: number): void {
    if (constraint < this.variables) this.value[constraint] = (state === LOWER ? this.lower : this.upper)[constraint];
  }

  /** A huge entry of a vector sets no scale while its variable rests on a bound. */
  private sizeWhereFree(d: Float64Array, weight?: Float64Array): number {
    const { free, size } = this.kkt.form;
    let largest = 1;
    for (let i = 0; i < size; i++) largest = Math.max(largest, Math.abs(d[free[i]]) / (weight?.[free[i]] ?? 1));
    return largest;
  }

  /** Sets the sizes below which the rates are rounding. Returns the relative residual. */
  private judge(size: number, out: Direction): number {
    const { variables: n, settings } = this;
    const { form } = this.kkt;
    const { heavy, steepRows, weight, curvature } = this.scales;
    for (const r of steepRows) weight[n + r] = 1 / this.sizeWhereFree(this.program.rows[r].coefficients);
    let terms = out.step * curvature;
    for (const j of heavy) terms += weight[j] * Math.abs(out.value[j]);
    for (const r of form.active) terms += Math.abs(out.dual[n + r]);
    out.valueNoise = settings.rate * out.step;
    out.dualNoise = settings.rate * size + ROUNDING * terms;
    if (!form.stable && out.residual > out.dualNoise / 2) return Infinity;
    return out.residual === 0 ? 0 : out.residual / (size + terms);
  }

  private seatScenarios(kinks: Kinks, x: Float64Array): void {
    this.value.set(kinks.rowValues(x), this.firstKink);
    for (let i = this.firstKink; i < this.value.length; i++) {
      this.lower[i] = this.program.rows[i - this.variables].lower;
      this.upper[i] = Infinity;
      if (this.value[i] < this.lower[i]) this.changeSide(i, kinks);
    }
  }

  /** A scenario's kink is its lower limit while it is above it, and its upper limit below. */
  private changeSide(constraint: number, kinks: Kinks): void {
    const { below } = kinks;
    const { lower, upper } = this;
    const scenario = constraint - this.firstKink;
    const kink = below[scenario] ? upper[constraint] : lower[constraint];
    kinks.changeSide(scenario);
    lower[constraint] = below[scenario] ? -Infinity : kink;
    upper[constraint] = below[scenario] ? kink : Infinity;
  }

  /** Takes a scenario over its squared kink. */
  private cross(constraint: number, kinks: Kinks): void {
    this.changeSide(constraint, kinks);
    const sign = kinks.below[constraint - this.firstKink] ? 1 : -1;
    this.kkt.changeQuadratic(this.program.rows[constraint - this.variables].coefficients, sign * kinks.penalty.slope);
  }

  private seat(variable: number): void {
    const tight = this.tightSide(variable);
    if (tight !== FREE) {
      this.setState(variable, tight);
      return;
    }
    this.release(variable);
    const end = this.kinks?.penalty.squared ? this.firstKink : this.state.length;
    for (let row = this.variables; row < end && this.kkt.form.size > this.kkt.form.active.length; row++) {
      const side = this.state[row] === FREE ? this.tightSide(row) : FREE;
      if (side !== FREE && this.kkt.form.independence(row - this.variables) > INDEPENDENT) this.activate(row, side);
    }
    if (this.kkt.form.flat) this.activate(variable, HELD);
  }

  private setState(constraint: number, state: number): void {
    if (state === LOWER) this.value[constraint] = this.lower[constraint];
    if (state === UPPER) this.value[constraint] = this.upper[constraint];
    const isFixed = this.lower[constraint] === this.upper[constraint];
    this.state[constraint] = isFixed ? FIXED : state;
    if (!isFixed) this.side[constraint] = SIDES[state];
  }
}
