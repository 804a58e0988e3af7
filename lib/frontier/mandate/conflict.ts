/** Why a mandate cannot be met: a smallest set of its constraints that conflict, and how far each would have to move. */
import { InfeasibleError, SolverError } from '../../errors.ts';
import { findFeasible, type Polyhedron } from '../../optimize/feasible.ts';
import { smallestConflict } from '../../optimize/subsets.ts';
import { Pieces } from '../model/pieces.ts';
import { boundsOf } from '../model/piecewise.ts';
import { type Mandate, netOf } from '../model/problem.ts';
import { type Demand, demandsOf, short } from './demands.ts';

const DIGITS = 4;
/** Each takes some thirty linear programs. */
const MOST_MOVES = 12;

export function search(polyhedron: Polyhedron): Float64Array | undefined {
  if (polyhedron.rows.some((row) => row.lower > row.upper)) return undefined;
  const result = findFeasible(polyhedron);
  if (result.status === 'failed') throw new SolverError('The search for a feasible portfolio did not end.');
  return result.status === 'feasible' ? result.x : undefined;
}

const canBeMet = (mandate: Mandate) => search(new Pieces(mandate).polyhedron) !== undefined;

export function checkBounds(mandate: Mandate): void {
  const { lower, upper } = boundsOf(mandate);
  const i = lower.findIndex((least, asset) => least > upper[asset]);
  if (i < 0) return;
  if (i === mandate.cash)
    throw new InfeasibleError(
      `The study is infeasible: constraints.cash.min (${lower[i]}) is above constraints.cash.max (${upper[i]}). Swap them.`,
      ['constraints.cash.min', 'constraints.cash.max'],
    );
  throw new InfeasibleError(
    `The study is infeasible: for ${mandate.assets[i]}, constraints.weight.min (${lower[i]}) is above ` +
      `constraints.weight.max (${upper[i]}). Lower the one or raise the other by ${short(lower[i] - upper[i])}.`,
    ['constraints.weight.min', 'constraints.weight.max'],
  );
}

export function conflictIn(mandate: Mandate): InfeasibleError {
  const all = demandsOf(mandate);
  const only = (kept: readonly Demand[]) =>
    all.reduce((loosened, demand) => (kept.includes(demand) ? loosened : demand.loosen(loosened, Infinity)), mandate);
  const conflict = smallestConflict(all, (kept) => canBeMet(only(kept)));
  let leavesAnother = false;
  const lines = conflict.map(({ name, detail, loosen, move }, i) => {
    if (!move || i >= MOST_MOVES) return `  ${name}: ${detail}.\n`;
    // A move that mends the whole mandate is worth more than one that only ends this conflict.
    const mends = canBeMet(loosen(mandate, Infinity));
    const from = mends ? mandate : only(conflict);
    leavesAnother ||= !mends;
    const by = leastMove((amount) => canBeMet(loosen(from, amount)), move.scale);
    return `  ${name}: ${detail}. ${move.say(by)}${mends ? '' : ' (*)'}\n`;
  });
  const several = conflict.length > 1;
  return new InfeasibleError(
    `The study is infeasible: no portfolio whose weights add up to ${netOf(mandate)} meets ${several ? 'all of these' : 'this'}:\n${lines.join('')}` +
      `Loosen ${several ? 'one of them' : 'it'}.${leavesAnother ? ' A move marked (*) ends this conflict, but leaves another.' : ''}`,
    conflict.map(({ name }) => name),
  );
}

/** By bisection, and then rounded up. */
function leastMove(suffices: (by: number) => boolean, scale: number): number {
  let low = 0;
  let high = scale;
  for (let i = 0; i < 60 && !suffices(high); i++) {
    low = high;
    high *= 2;
  }
  while (high - low > 10 ** -(DIGITS + 1) * high && high > 1e-12 * scale) {
    const middle = (low + high) / 2;
    if (suffices(middle)) high = middle;
    else low = middle;
  }
  const step = 10 ** (Math.floor(Math.log10(high)) + 1 - DIGITS);
  const rounded = Math.ceil(low / step) * step;
  return short(suffices(rounded) ? rounded : rounded + step);
}
