/**
 * A block pivot releases many bounds in one step.
 *
 * At a benchmark every dual is 0, and nearly all the assets are released before t moves. Those with the largest rates seldom go
 * back, so a share of them is released at once. That is only a guess at the active set, and single pivots mend what it gets wrong.
 */
import type { ActiveSet } from './active-set.ts';
import type { EventFinder } from './events.ts';
import { isByFactors } from './kkt/working-rows.ts';

/** The fewest simultaneous events for which a block pivot pays. */
const LEAST_BLOCK = 64;
/** So that guesses cannot go on for ever, a line makes no more block pivots than this. */
export const MOST_BLOCK_PIVOTS = 100;

/** Call it where the finder's last event is a release of length 0. False if it released none. */
export function blockPivot(set: ActiveSet, finder: EventFinder): boolean {
  const { form } = set.kkt;
  if (finder.simultaneous < LEAST_BLOCK || !isByFactors(form)) return false;
  const before = form.size;
  for (const constraint of finder.simultaneousReleases(set.direction, before >> 2))
    if (set.kkt.form === form && constraint < set.variables && form.takesPlainly(constraint)) set.release(constraint);
  return form.size > before;
}
