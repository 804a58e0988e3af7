/** Minimise m convex objectives over a closed convex set, and end no worse than a reference on any of them. */
import { InputError } from '../errors.ts';
import { addScaled, dot } from '../linalg/vectors.ts';
import type { ConvexSet } from './sets.ts';

/** Convex, differentiable, and bounded below on the set. */
export interface Objective {
  value(x: Float64Array): number;
  gradient(x: Float64Array): ArrayLike<number>;
}

export interface MultiObjective {
  readonly objectives: readonly Objective[];
  readonly set: ConvexSet;
  /** The objectives' values that are to be beaten. */
  readonly reference: readonly number[];
}

export function checkProblem({ objectives, reference }: MultiObjective, utilitySize = objectives.length): void {
  if (objectives.length === 0 || reference.length !== objectives.length || !reference.every(Number.isFinite)) {
    throw new InputError(
      `reference is [${reference}]. Give a finite number for each of the ${objectives.length} objectives.`,
    );
  }
  if (utilitySize !== objectives.length) {
    throw new InputError(
      `The utility has ${utilitySize} weights. Give one for each of the ${objectives.length} objectives.`,
    );
  }
}

export const gainsAt = ({ objectives, reference }: MultiObjective, x: Float64Array): number[] =>
  objectives.map((objective, j) => reference[j] - objective.value(x));

/** The gradient of Σ weightⱼ · gainⱼ. */
export function gainGradient(
  { objectives }: MultiObjective,
  x: Float64Array,
  weights: readonly number[],
): Float64Array {
  const total = new Float64Array(x.length);
  objectives.forEach((objective, j) => {
    if (weights[j] !== 0) addScaled(total, -weights[j], asFloats(objective.gradient(x)));
  });
  if (Number.isFinite(dot(total, total))) return total;
  throw new InputError(
    `A gradient is not ${x.length} finite numbers. Check the objectives, and that each is bounded below.`,
  );
}

const asFloats = (values: ArrayLike<number>) => (values instanceof Float64Array ? values : Float64Array.from(values));

export const norm = (v: Float64Array) => Math.sqrt(dot(v, v));

export const minus = (a: Float64Array, b: Float64Array) => a.map((value, i) => value - b[i]);

/** Proj(x + τg) */
export const projectStep = (set: ConvexSet, x: Float64Array, tau: number, g: Float64Array): Float64Array =>
  asFloats(set.project(x.map((value, i) => value + tau * g[i])));

/** Past this τ, rounding in x + τg would show in its projection. */
export const longestStep = (x: Float64Array, g: Float64Array) => (1e3 * (1 + norm(x))) / (norm(g) || 1);

/** The most that g'(z - x) reaches in the set. With no support function, a bound on it for z within 1 + ‖x‖ of x. */
export function dualityGap(set: ConvexSet, x: Float64Array, g: Float64Array): number {
  if (set.support) return Math.max(0, set.support(g) - dot(g, x));
  const tau = longestStep(x, g) / 100;
  const d = minus(projectStep(set, x, tau, g), x);
  return Math.max(0, dot(g, d)) + ((1 + norm(x)) * norm(d)) / tau;
}
