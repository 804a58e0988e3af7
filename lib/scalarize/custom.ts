/** A utility that the user defines by its value and gradient. */
import { type Gains, inDomain, type Monotonicity, type SmoothUtility } from './utility.ts';

/** It must be positive, differentiable and log-concave where every gain is positive; every concave utility is. */
export interface CustomUtility {
  readonly name?: string;
  readonly size: number;
  readonly barrier: boolean;
  readonly monotonicity: Monotonicity;
  value(gains: Gains): number;
  gradient(gains: Gains): ArrayLike<number>;
}

/** The relative step of a central difference. The Hessian only steers the search; the gap uses the gradient. */
const STEP = 1e-5;

export function customUtility(definition: CustomUtility): SmoothUtility {
  const { name = 'custom', size, barrier, monotonicity } = definition;
  const logGradient = (y: Gains) => {
    const value = definition.value(y);
    return Array.from(definition.gradient(y), (rate) => rate / value);
  };
  return {
    name,
    size,
    barrier,
    monotonicity,
    smooth: true,
    value: (y) => (inDomain(y, size) ? definition.value(y) : -Infinity),
    log: (y) => Math.log(definition.value(y)),
    logGradient,
    logHessian: (y) =>
      Array.from(y, (gain, j) => {
        const above = logGradient(Array.from(y).with(j, (1 + STEP) * gain));
        const below = logGradient(Array.from(y).with(j, (1 - STEP) * gain));
        return above.map((rate, k) => (rate - below[k]) / (2 * STEP * gain));
      }),
    restrict(kept) {
      // A barrier is constant once a gain is 0, so a gain that cannot move stands at 1.
      const widen = (y: Gains) => Array.from({ length: size }, (_, j) => y[kept.indexOf(j)] ?? (barrier ? 1 : 0));
      return customUtility({
        name,
        barrier,
        monotonicity,
        size: kept.length,
        value: (y) => definition.value(widen(y)),
        gradient(y) {
          const rates = definition.gradient(widen(y));
          return kept.map((j) => rates[j]);
        },
      });
    },
  };
}
