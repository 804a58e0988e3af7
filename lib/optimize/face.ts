import { addScaled, dot } from '../linalg/vectors.ts';
import type { Program } from './program.ts';

/** A constraint whose dual is below this costs the objective nothing that the data can express. */
const FREE_OF_COST = 1e-11;

/** The share of its terms that rounding leaves in a bound's dual. It matters where rows nearly depend on each other, and their duals are huge. */
const DUAL_ROUNDING = 8 * Number.EPSILON;

/** How a traced path ends: the last x, and the rows' duals in the linear program min d'x, which it solves. */
export interface End {
  readonly x: Float64Array;
  readonly duals: Float64Array;
}

/**
 * The program restricted to the minimisers of d'x: every constraint with a non-zero dual stays where it is. That is
 * the same set as the row d'x <= least would cut out, but that row depends on the others and so has no finite dual.
 */
export function optimalFace(program: Program, d: Float64Array, { x, duals }: End): Program {
  const tied = Math.max(FREE_OF_COST, program.precision ?? 0);
  const reduced = d.slice();
  const terms = new Float64Array(d.length);
  for (const [r, { coefficients }] of program.rows.entries()) {
    if (duals[r] === 0) continue;
    addScaled(reduced, -duals[r], coefficients);
    addScaled(terms, Math.abs(duals[r]), coefficients.map(Math.abs));
  }
  const pin = (bound: number, j: number) =>
    Math.abs(reduced[j]) > Math.max(tied, DUAL_ROUNDING * terms[j]) ? x[j] : bound;
  const rows = program.rows.map((row, r) => {
    if (Math.abs(duals[r]) <= tied) return row;
    const value = Math.min(row.upper, Math.max(row.lower, dot(row.coefficients, x)));
    return { ...row, lower: value, upper: value };
  });
  return { ...program, lower: program.lower.map(pin), upper: program.upper.map(pin), rows };
}
