/** Utilities of the gains y = reference - f(x). Each is minus infinity unless y >= 0. */
import { InputError } from '../errors.ts';
import { sum } from '../linalg/vectors.ts';

export type Gains = ArrayLike<number>;

/** Where more of one gain, and no less of any, raises the utility. `weak` needs more of every gain. */
export type Monotonicity = 'strict' | 'strict-inside' | 'weak';

interface Shared {
  readonly name: string;
  /** How many gains it takes. */
  readonly size: number;
  /** Constant where any gain is 0, and higher inside: ascent then never leaves the reference's cone. */
  readonly barrier: boolean;
  readonly monotonicity: Monotonicity;
  value(gains: Gains): number;
  /** The utility of only these gains, for the reduced problem. Undefined if it is indifferent to all of them. */
  restrict(kept: readonly number[]): Utility | undefined;
}

/** Positive, differentiable and log-concave where every gain is positive. */
export interface SmoothUtility extends Shared {
  readonly smooth: true;
  /** log u, up to a constant. */
  log(gains: Gains): number;
  logGradient(gains: Gains): number[];
  logHessian(gains: Gains): number[][];
}

export interface LeontiefUtility extends Shared {
  readonly smooth: false;
  readonly weights: readonly number[];
}

export type Utility = SmoothUtility | LeontiefUtility;

function shared(
  name: string,
  weights: readonly number[],
  inside: (gains: Gains) => number,
  remake: (weights: number[]) => Utility,
) {
  if (!weights.every((weight) => Number.isFinite(weight) && weight >= 0) || sum(weights) === 0) {
    throw new InputError(`The weights of ${name} are [${weights}]. Give numbers of 0 or more, at least one above 0.`);
  }
  return {
    name,
    size: weights.length,
    value: (gains: Gains) => (inDomain(gains, weights.length) ? inside(gains) : -Infinity),
    restrict(kept: readonly number[]) {
      const keptWeights = kept.map((j) => weights[j]);
      return sum(keptWeights) > 0 ? remake(keptWeights) : undefined;
    },
  };
}

export function inDomain(gains: Gains, size: number): boolean {
  if (gains.length !== size) throw new InputError(`The utility takes ${size} gains, but was given ${gains.length}.`);
  return Array.from(gains).every((gain) => gain >= 0);
}

const allPositive = (weights: readonly number[]) => weights.every((weight) => weight > 0);

/** Π yⱼ^αⱼ */
export function cobbDouglas(weights: readonly number[]): SmoothUtility {
  const log = (y: Gains) => sum(weights.map((weight, j) => (weight > 0 ? weight * Math.log(y[j]) : 0)));
  return {
    ...shared('cobb-douglas', weights, (y) => Math.exp(log(y)), cobbDouglas),
    smooth: true,
    barrier: allPositive(weights),
    monotonicity: allPositive(weights) ? 'strict-inside' : 'weak',
    log,
    logGradient: (y) => weights.map((weight, j) => weight / y[j]),
    logHessian: (y) => weights.map((weight, j) => weights.map((_, k) => (j === k ? -weight / y[j] ** 2 : 0))),
  };
}

/** (Σ αⱼ yⱼ^ρ)^(κ/ρ), for ρ <= 1 but not 0, and 0 < κ <= 1. */
export function ces(weights: readonly number[], { rho, kappa = 1 }: { rho: number; kappa?: number }): SmoothUtility {
  if (!(Number.isFinite(rho) && rho <= 1 && rho !== 0)) {
    throw new InputError(`rho is ${rho}. Give a number up to 1, but not 0: that limit is cobb-douglas.`);
  }
  if (!(kappa > 0 && kappa <= 1)) throw new InputError(`kappa is ${kappa}. Give a number above 0, up to 1.`);
  // Divided by the gain that rules the sum, so that no power overflows however negative ρ is.
  const terms = (y: Gains) => {
    const counted = weights.flatMap((weight, j) => (weight > 0 ? [y[j]] : []));
    const ruling = rho < 0 ? Math.min(...counted) : Math.max(...counted);
    const parts = weights.map((weight, j) => (weight > 0 ? weight * (y[j] / ruling) ** rho : 0));
    return { ruling, parts, total: sum(parts) };
  };
  const log = (y: Gains) => {
    const { ruling, total } = terms(y);
    return ruling === 0 ? -Infinity : kappa * (Math.log(ruling) + Math.log(total) / rho);
  };
  const strictness = rho < 0 ? 'strict-inside' : 'strict';
  return {
    ...shared(
      'ces',
      weights,
      (y) => Math.exp(log(y)),
      (keptWeights) => ces(keptWeights, { rho, kappa }),
    ),
    smooth: true,
    barrier: rho < 0 && allPositive(weights),
    monotonicity: allPositive(weights) ? strictness : 'weak',
    log,
    logGradient(y) {
      const { parts, total } = terms(y);
      return parts.map((part, j) => (kappa * part) / total / y[j]);
    },
    logHessian(y) {
      const { parts, total } = terms(y);
      const rates = parts.map((part, j) => part / total / y[j]);
      return rates.map((a, j) => rates.map((b, k) => kappa * a * ((j === k ? (rho - 1) / y[j] : 0) - rho * b)));
    },
  };
}

/** Σ αⱼ yⱼ */
export const linear = (weights: readonly number[]): SmoothUtility => ({ ...ces(weights, { rho: 1 }), name: 'linear' });

/** Compromise programming: its maximiser brings the reciprocal gains nearest to 0 in the weighted p-norm. */
export function compromise(weights: readonly number[], p: number): SmoothUtility {
  if (!(p >= 1)) throw new InputError(`p is ${p}. A norm needs p of 1 or more.`);
  return ces(weights, { rho: -p });
}

/** min αⱼ yⱼ. A gain of weight 0 is left out of the minimum, which would otherwise always be 0. */
export function leontief(weights: readonly number[]): LeontiefUtility {
  const least = (y: Gains) => Math.min(...weights.map((weight, j) => (weight > 0 ? weight * y[j] : Infinity)));
  return {
    ...shared('leontief', weights, least, leontief),
    smooth: false,
    barrier: allPositive(weights),
    monotonicity: 'weak',
    weights,
  };
}

/** The same utility, of gains that are measured in other units: v(y) = u(factors · y). */
export function rescaled(utility: Utility, factors: readonly number[]): Utility {
  if (!utility.smooth) return leontief(utility.weights.map((weight, j) => weight * factors[j]));
  const scale = (y: Gains) => factors.map((factor, j) => factor * y[j]);
  return {
    ...utility,
    value: (y) => utility.value(scale(y)),
    log: (y) => utility.log(scale(y)),
    logGradient: (y) => scale(utility.logGradient(scale(y))),
    logHessian: (y) => utility.logHessian(scale(y)).map((row, j) => scale(row).map((value) => factors[j] * value)),
    restrict(kept) {
      const restricted = utility.restrict(kept);
      const keptFactors = kept.map((j) => factors[j]);
      return restricted && rescaled(restricted, keptFactors);
    },
  };
}

export const logOf = (utility: Utility, gains: Gains): number =>
  utility.smooth ? utility.log(gains) : Math.log(utility.value(gains));

/** A utility of the `kept` gains, as one of `size` gains that is indifferent to the others. */
export function widened(utility: Utility, kept: readonly number[], size: number): Utility {
  const spread = (values: readonly number[]) => Array.from({ length: size }, (_, j) => values[kept.indexOf(j)] ?? 0);
  if (!utility.smooth) return leontief(spread(utility.weights));
  const pick = (y: Gains) => kept.map((j) => y[j]);
  return {
    ...utility,
    size,
    value: (y) => utility.value(pick(y)),
    log: (y) => utility.log(pick(y)),
    logGradient: (y) => spread(utility.logGradient(pick(y))),
    logHessian(y) {
      const hessian = utility.logHessian(pick(y));
      return Array.from({ length: size }, (_, j) => spread(hessian[kept.indexOf(j)] ?? []));
    },
  };
}
