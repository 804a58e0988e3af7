/**
 * Markowitz's critical line, as a parametric active-set method: follows the minimiser of  ½x'Qx + (c + t·d)'x  as t grows from 0.
 *
 * Between two events x and the duals are linear in t. At an event one constraint joins or leaves the active set. If a
 * release opens a direction with no curvature, x slides along it, at the same t, until a constraint stops it. With
 * Q = 0 every release does that, and this is the parametric simplex method.
 */

import { largestMagnitude } from '../linalg/vectors.ts';
import { type ActiveSet, FREE, LOWER, UPPER } from './active-set.ts';
import { blockPivot, MOST_BLOCK_PIVOTS } from './block-pivot.ts';
import { type Event, EventFinder } from './events.ts';
import { isByFactors } from './kkt/working-rows.ts';
import { type Course, PartialPricing } from './partial-pricing/schedule.ts';
import { GAP } from './tolerances.ts';

export interface Line extends Course {
  /** Called at the end of every move that is no part of a major iteration. True stops the line there. */
  readonly visit?: (t: number) => boolean;
}

export type Ending =
  /** `rowRates`: how the rows' duals change with t on the last move. */
  | { readonly status: 'done'; readonly rowRates: Float64Array }
  | { readonly status: 'stopped' | 'unbounded' | 'stalled' };

const sideOf = ({ sign }: Event) => (sign > 0 ? UPPER : LOWER);

/**
 * A slow rate is what is left of terms that cancel. The factor form of the KKT system leaves the rounding of those terms in it, so
 * x drifts off the active rows by about 1e-14 for each unit of t. A longer move than this would exceed the zero tolerance.
 */
const LONG_MOVE = 100;
/** Up to this many free variables, a fresh factorisation in the stable form takes a few milliseconds. */
const FEW_FREE = 100;

function needsStableForm({ direction, kkt: { form } }: ActiveSet, { length }: Event): boolean {
  const isLong = length * direction.size > LONG_MOVE && direction.step > 0;
  return isLong && isByFactors(form) && form.size <= FEW_FREE;
}

export function followCriticalLine(set: ActiveSet, line: Line): Ending {
  const { d, end, tieBreak, visit } = line;
  const partialPricing = new PartialPricing(set, line);
  const count = set.state.length;
  const finder = new EventFinder(set, tieBreak !== undefined);
  const { direction, second } = set;
  const largest = largestMagnitude(d);
  const tieSize = tieBreak ? largestMagnitude(tieBreak) : 0;
  // Only a risk that is linear between its kinks lets x slide at a t above 0, and so along more than one path.
  const isLinear = set.kinks !== undefined && !set.kinks.penalty.squared;
  let t = 0;
  let breakingTie = false;
  let stopped = false;
  // A tie that holds only to the last digits can be broken one way and mended the other for ever.
  const tiesPerCorner = 100 + 20 * count;
  let tiesLeft = tiesPerCorner;
  let blockPivotsLeft = MOST_BLOCK_PIVOTS;

  /** Follows a flat direction to the constraint that restores curvature. False if there is none. */
  const slide = ({ constraint, sign }: Event): boolean => {
    set.slide(constraint, sign, second);
    const event = finder.first(second, Infinity, 1 + t * direction.size);
    if (!event) return false;
    // If a dual reaches zero first, the direction is only nearly flat: the line takes it like any other.
    if (set.state[event.constraint] !== FREE) return true;
    if (event.length > 0) {
      set.advance(second, event.length);
      set.settle(event.constraint, sideOf(event));
      stopped ||= visit?.(t) ?? false;
    }
    set.activate(event.constraint, sideOf(event));
    return true;
  };

  for (let pivots = 0; pivots < 1000 + 200 * count; pivots++) {
    set.respond(d, largest, direction);
    set.orientKinks(direction);
    const iteration = finder.stalled === 0 && !breakingTie ? partialPricing.iterate(t) : undefined;
    if (iteration?.isStopped) return { status: 'stopped' };
    if (iteration) {
      if (iteration.t > t) tiesLeft = tiesPerCorner;
      t = iteration.t;
      continue;
    }
    const dualScale = 1 + t * direction.size;
    let event = finder.first(direction, end - t, dualScale);
    if (event && needsStableForm(set, event)) {
      set.kkt.rebuild();
      continue;
    }
    if (tieBreak && isLinear && event && finder.isTied(event)) {
      set.respond(tieBreak, tieSize, second);
      event = finder.earliest(direction, second);
    }
    if (tieBreak && tiesLeft > 0 && event?.length !== 0 && (finder.sawIdle || breakingTie)) {
      set.respond(tieBreak, tieSize, second);
      const tie = finder.tie(direction, second, dualScale);
      breakingTie = tie !== undefined;
      if (tie) tiesLeft--;
      event = tie ?? event;
    }

    const length = event ? event.length : end - t;
    if (length === Infinity && direction.step > 0) return { status: 'unbounded' };
    if (length > 0 && length < Infinity) {
      set.advance(direction, length);
      if (event && set.state[event.constraint] === FREE) set.settle(event.constraint, sideOf(event));
      t += length;
      finder.stalled = 0;
      if (length > GAP * (1 + t)) tiesLeft = tiesPerCorner;
      if (visit?.(t)) return { status: 'stopped' };
    } else finder.stalled++;
    if (!event) return { status: 'done', rowRates: direction.dual.slice(set.variables, set.firstKink) };

    const blocks = set.state[event.constraint] === FREE;
    if (!blocks && length === 0 && !breakingTie && blockPivotsLeft > 0 && blockPivot(set, finder)) {
      blockPivotsLeft--;
      continue;
    }
    if (blocks) set.activate(event.constraint, sideOf(event));
    else set.release(event.constraint);
    // A scenario that leaves a squared penalty takes its curvature with it, as a release may open a direction with none.
    const mayBeFlat = !blocks || set.state[event.constraint] === FREE;
    if (mayBeFlat && set.kkt.form.flat && !slide(event)) return { status: 'unbounded' };
    if (stopped) return { status: 'stopped' };
  }
  return { status: 'stalled' };
}
