/** Linear figures scaled to order one, and back. */
import { ATTAINABLE } from '../../optimize/tolerances.ts';
import { scaleOf } from '../problem/scale.ts';

/**
 * A linear figure of a portfolio, such as its return or score, as the solver sees it:
 *
 *     figure = offset + unit · coefficients'x
 *
 * The weights have a fixed sum, so the assets' values can be centred. That keeps scores of 70.1 to 70.3 as far from
 * parallel to the budget as scores of 0 to 100 are.
 */
export interface Axis extends Units {
  readonly coefficients: Float64Array;
}

export interface Units {
  readonly offset: number;
  /** Negative where less is better: on an axis, more always is. */
  readonly unit: number;
}

/** Outliers have no say in the offset and the unit, so their coefficients are the only ones beyond ±1. */
export function toAxis(values: Float64Array, goal: 'max' | 'min' = 'max', isOutlier = (_index: number) => false): Axis {
  const { offset, size, isConstant } = scaleOf(values.filter((_, index) => !isOutlier(index)));
  const unit = goal === 'max' ? size : -size;
  const coefficients = values.map((value, index) => (isConstant && !isOutlier(index) ? 0 : (value - offset) / unit));
  return { offset, unit, coefficients };
}

/**
 * The axis of a figure that adds up the weights of a group, with at most half of the assets. Such a row is far from parallel to
 * the budget as it stands, so it is not centred, and stays sparse. Its unit is that of `toAxis`. Undefined for any other values.
 */
export function toGroupAxis(values: Float64Array): Axis | undefined {
  const unit = 0.5;
  const coefficients = new Float64Array(values.length);
  let members = 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] === 0) continue;
    if (values[i] !== 1) return undefined;
    coefficients[i] = 1 / unit;
    members++;
  }
  return members > 0 && 2 * members <= values.length ? { offset: 0, unit, coefficients } : undefined;
}

/** Centring magnifies the values' own rounding: 70.01 - 70 is 0.01 to only twelve digits. */
export const precisionOf = ({ offset, unit }: Units): number =>
  Math.min(ATTAINABLE, 32 * Number.EPSILON * Math.abs(offset / unit));

export const fromAxis = ({ offset, unit }: Units, scaled: number): number => offset + unit * scaled;

export const ontoAxis = ({ offset, unit }: Units, figure: number): number => (figure - offset) / unit;
