/** Finds a portfolio that meets the mandate, or says why there is none. */

import { sum } from '../../linalg/vectors.ts';
import { findStart } from '../../optimize/feasible.ts';
import { FEASIBILITY } from '../../optimize/tolerances.ts';
import { breachesOf } from '../constraints/limits.ts';
import { formulate } from '../formulate/formulation.ts';
import { Pieces } from '../formulate/pieces.ts';
import { type Mandate, netOf, type Problem } from '../problem/problem.ts';
import { checkBounds, conflictIn, search } from './conflict.ts';

/** `unscreened` is the mandate with the assets that screens have dropped, so that a conflict can name a screen. */
export function checkFeasible(mandate: Mandate, unscreened: () => Mandate = () => mandate): void {
  checkBounds(mandate);
  if (!search(new Pieces(mandate).polyhedron)) throw conflictIn(unscreened());
}

/** A portfolio that meets the mandate, as the program's variables. */
export function feasibleStart(problem: Problem): Float64Array {
  checkBounds(problem);
  const { program, pieces } = formulate(problem);
  const start = search(program, findStart);
  if (start) return pieces.inOrder(start);
  throw conflictIn(problem);
}

export const meetsMandate = (problem: Problem, x: Float64Array): boolean =>
  Math.abs(sum(x) - netOf(problem)) <= FEASIBILITY && breachesOf(problem, x).length === 0;
