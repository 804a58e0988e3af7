/** Why a mandate cannot be met: a smallest set of its constraints that conflict, and how far each would have to move. */
import { InfeasibleError, SolverError } from '../../errors.ts';
import { type Feasibility, findFeasible, type Polyhedron } from '../../optimize/feasible.ts';
import { irreducibleConflict, smallestConflict } from '../../optimize/subsets.ts';
import { conditionsOf } from '../constraints/conditions.ts';
import { assetBoundsOf, boundsOf } from '../constraints/feasible-set.ts';
import type { Condition } from '../constraints/kind.ts';
import { KINDS } from '../constraints/kinds.ts';
import { linearLimitsOf, withoutDroppedLimits, withSidesKept } from '../constraints/linear.ts';
import { EDGE, OUTWARDS, type Side } from '../constraints/terms.ts';
import { short } from '../constraints/wording.ts';
import { areMany, Pieces } from '../formulate/pieces.ts';
import { type Mandate, netOf } from '../problem/problem.ts';

const DIGITS = 4;
/** Few moves are worked out, since each takes some thirty linear programs. */
const MOST_MOVES = 12;
const MOST_DOUBLINGS = 60;
/** Each condition takes a linear program to rule out. From this many groups and exposures, one proof rules most of them out at once. */
const MANY_LIMITS = 100;

export function search<Given extends Polyhedron>(
  polyhedron: Given,
  find: (polyhedron: Given) => Feasibility = findFeasible,
): Float64Array | undefined {
  if (polyhedron.rows.some((row) => row.lower > row.upper)) return undefined;
  const result = find(polyhedron);
  if (result.status === 'failed') throw new SolverError('The search for a feasible portfolio did not end.');
  return result.status === 'feasible' ? result.x : undefined;
}

export const canBeMet = (mandate: Mandate): boolean => weightsThatMeet(mandate) !== undefined;

/** Under many limits, the search starts from the weights `near`. */
function weightsThatMeet(mandate: Mandate, near?: Float64Array): Float64Array | undefined {
  const { lower, upper } = boundsOf(mandate);
  if (lower.some((least, asset) => least > upper[asset])) return undefined;
  const pieces = new Pieces(withoutDroppedLimits(mandate));
  const start = near && areMany(pieces.constraints) ? pieces.variables(near) : undefined;
  const z = search(pieces.polyhedron, (polyhedron) => findFeasible(polyhedron, start));
  return z && pieces.weights(z);
}

/** `canBeMet` for a series of like mandates. Each search starts from the last portfolio that was found. */
function newTrials(): (mandate: Mandate) => boolean {
  let last: Float64Array | undefined;
  return (mandate) => {
    const weights = weightsThatMeet(mandate, last);
    last = weights ?? last;
    return weights !== undefined;
  };
}

/** The mandate without the sides of its groups and exposures that have no part in one proof that it cannot be met. */
function narrowedToProof(mandate: Mandate): Mandate {
  const { polyhedron, constraints } = new Pieces(mandate);
  const result = findFeasible(polyhedron);
  const multipliers = result.status === 'infeasible' ? result.multipliers : undefined;
  const takesPart = (r: number, side: Side) => {
    const { min, max } = constraints[r];
    return multipliers ? OUTWARDS[side] * multipliers[r + 1] < 0 : min > max;
  };
  const namesOn = (side: Side) => new Set(constraints.filter((_, r) => takesPart(r, side)).map(({ name }) => name));
  const narrowed = withSidesKept(mandate, { min: namesOn('min'), max: namesOn('max') });
  return canBeMet(narrowed) ? mandate : narrowed;
}

export function checkBounds(mandate: Mandate): void {
  const { lower, upper } = boundsOf(mandate);
  const i = lower.findIndex((least, asset) => least > upper[asset]);
  if (i < 0) return;
  if (i === mandate.cash)
    throw new InfeasibleError(
      `The study is infeasible: constraints.cash.min (${lower[i]}) is above constraints.cash.max (${upper[i]}). Swap them.`,
      ['constraints.cash.min', 'constraints.cash.max'],
    );
  const floor = sourceOf(mandate, i, 'min', lower[i]);
  const cap = sourceOf(mandate, i, 'max', upper[i]);
  throw new InfeasibleError(
    `The study is infeasible: for ${mandate.assets[i]}, ${floor.words} is above ${cap.words}. ` +
      `Lower the one or raise the other by ${short(lower[i] - upper[i])}.`,
    [floor.name, cap.name],
  );
}

/** The study's key that sets this bound of an asset. */
function sourceOf(mandate: Mandate, asset: number, side: Side, bound: number): { name: string; words: string } {
  const all = assetBoundsOf(mandate);
  const bounds = all.findLast((candidate) => candidate[EDGE[side]][asset] === bound) ?? all[0];
  const name = `${bounds.name}.${side}`;
  return bounds.sourceOf?.(asset, side) ?? { name, words: `${name} (${short(bound)})` };
}

export function conflictIn(mandate: Mandate): InfeasibleError {
  const suspects = linearLimitsOf(mandate).length >= MANY_LIMITS ? narrowedToProof(mandate) : mandate;
  const all = conditionsOf(suspects);
  const holds = newTrials();
  const only = (kept: readonly Condition<Mandate>[]) =>
    all.reduce(
      (loosened, condition) => (kept.includes(condition) ? loosened : condition.loosen(loosened, Infinity)),
      suspects,
    );
  // What one proof rests on is seldom more than one conflict, so a search in it for a smaller would be wasted.
  const findConflict = suspects === mandate ? smallestConflict : irreducibleConflict;
  const conflict = findConflict(all, (kept) => holds(only(kept)));
  let leavesAnother = false;
  const lines = conflict.map(({ name, detail, loosen, move }, i) => {
    if (!move || i >= MOST_MOVES) return `  ${name}: ${detail}.\n`;
    // A move that mends the whole mandate is worth more than one that only ends this conflict.
    const mends = holds(loosen(mandate, Infinity));
    const from = mends ? mandate : only(conflict);
    const by = leastMove((amount) => holds(loosen(from, amount)), move.scale);
    if (by === undefined) return `  ${name}: ${detail}. No other figure would do: remove it.\n`;
    leavesAnother ||= !mends;
    return `  ${name}: ${detail}. ${move.say(by)}${mends ? '' : ' (*)'}\n`;
  });
  const several = conflict.length > 1;
  return new InfeasibleError(
    `The study is infeasible: no portfolio whose weights add up to ${netOf(mandate)} meets ${several ? 'all of these' : 'this'}:\n${lines.join('')}` +
      `Loosen ${several ? 'one of them' : 'it'}.${leavesAnother ? ' A move marked (*) ends this conflict, but leaves another.' : ''}${relaxAdvice(conflict)}`,
    conflict.map(({ name }) => name),
  );
}

const RELAXABLE_KEYS = KINDS.flatMap(({ relaxable = [] }) => relaxable);
/** Captures what `relax` would call a limit, such as "groups[0]". */
const RELAXABLE = new RegExp(String.raw`^constraints\.((?:${RELAXABLE_KEYS.join('|')})\b(?:\[\d+\])?)`);

/** A bound on weights is suggested last, since a minimum of 0 takes part in many conflicts and is never relaxed. */
function relaxAdvice(conflict: readonly Condition<Mandate>[]): string {
  const keys = conflict.flatMap(({ name }) => name.match(RELAXABLE)?.[1] ?? []);
  const key = keys.find((candidate) => candidate !== 'weight') ?? keys[0];
  if (!key) return '';
  return `\nTo let a limit give way by the least that will do, list it under relax, as in relax: ["${key}"].`;
}

/** How far a condition must move, found by bisection and rounded up. Undefined where no move suffices, as with a multiple of a weight of 0. */
function leastMove(suffices: (by: number) => boolean, scale: number): number | undefined {
  let low = 0;
  let high = scale;
  for (let doublings = 0; !suffices(high); doublings++) {
    if (doublings === MOST_DOUBLINGS) return undefined;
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
