/**
 * Solves one quadratic program from any feasible point, by the same critical line method that traces a path.
 *
 * Give the active constraints any duals of the right sign. Then x is the minimiser for some other linear term,
 * c - d, and moving t from 0 to 1 carries it to the minimiser for c. A start near the answer meets few events.
 */

import { addScaled, toSparse } from '../linalg/vectors.ts';
import { type ActiveSet, FREE, LOWER, UPPER } from './active-set.ts';
import { type Ending, followCriticalLine } from './critical-line.ts';
import { GOLDEN } from './product.ts';
import { ROUNDING } from './tolerances.ts';

/** A pass leaves the rounding of the gradient that it started from. Each further one starts from what is left. */
const MOST_REFINEMENTS = 4;

export function minimise(set: ActiveSet, linear = set.program.linear, tieBreak?: Float64Array): Ending {
  const gradient = gradientOf(set, linear);
  inventDuals(set, gradient);
  let outcome = followCriticalLine(set, { d: residualOf(set, gradient), end: 1 });
  for (let pass = 0; pass < MOST_REFINEMENTS && outcome.status === 'done'; pass++) {
    const reached = gradientOf(set, linear);
    const noise = ROUNDING * sizeOf(set, reached, true);
    const d = residualOf(set, reached);
    if (d.every((value, j) => Math.abs(value) <= noise * set.scales.weight[j] + ROUNDING * Math.abs(set.dual[j])))
      break;
    outcome = followCriticalLine(set, { d, end: 1 });
  }
  if (!tieBreak || outcome.status !== 'done') return outcome;
  return followCriticalLine(set, { d: new Float64Array(set.variables), end: Infinity, tieBreak });
}

/** Qx + c */
function gradientOf(set: ActiveSet, linear: Float64Array): Float64Array {
  const gradient = new Float64Array(set.variables);
  const { indices, values } = toSparse(set.x);
  set.program.quadratic.multiply(indices, values, indices.length, gradient);
  addScaled(gradient, 1, linear);
  set.kinks?.addPull(gradient);
  return gradient;
}

/** The largest entry of a gradient, and at least 1. A heavy variable's counts for less. */
function sizeOf({ state, scales }: ActiveSet, gradient: Float64Array, onlyFree: boolean): number {
  let size = 1;
  for (let j = 0; j < gradient.length; j++)
    if (!onlyFree || state[j] === FREE) size = Math.max(size, Math.abs(gradient[j]) / scales.weight[j]);
  return size;
}

/** Multiples of the golden ratio are spread evenly and never equal, so the invented duals cause no ties. */
function inventDuals(set: ActiveSet, gradient: Float64Array): void {
  const margin = sizeOf(set, gradient, false);
  for (let i = 0; i < set.state.length; i++) {
    const sign = set.state[i] === LOWER ? 1 : set.state[i] === UPPER ? -1 : 0;
    // A piece that is not in use is held the harder, or an asset could come to be both bought and sold.
    const firmness = set.program.quadratic.pieces && set.value[i] === 0 ? 2 : 1;
    const size = set.kinks && i >= set.firstKink ? set.kinks.penalty.slope / 2 : margin * firmness;
    set.dual[i] = sign * size * (1 + 0.01 * ((i * GOLDEN) % 1));
  }
}

/** gradient - Σ dual · normal, in place. */
function residualOf({ dual, variables, program }: ActiveSet, gradient: Float64Array): Float64Array {
  addScaled(gradient, -1, dual);
  for (let r = 0; r < program.rows.length; r++)
    if (dual[variables + r] !== 0) addScaled(gradient, -dual[variables + r], program.rows[r].coefficients);
  return gradient;
}
