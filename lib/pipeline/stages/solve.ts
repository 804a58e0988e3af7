/** The solver: a band of levels to their corners, or a band of named portfolios. */

import { lastingFailure } from '../../errors.ts';
import type { Problem } from '../../frontier/model/problem.ts';
import { failedPortfolio, solvePortfolio } from '../../frontier/portfolios/portfolios.ts';
import { solveLevels } from '../../frontier/surface/level.ts';
import type { Outline } from '../../frontier/surface/outline.ts';
import { type Context, type Delivery, planOf, problemOf, stopwatch } from '../context.ts';
import { type Band, bandsOf, cut, type Part, uncovered } from '../storage/bands.ts';
import { keys } from '../storage/keys.ts';
import type { SweepName } from '../storage/queue.ts';
import type { Item, Plan } from '../storage/scratch.ts';
import { save } from '../storage/store.ts';
import { fanInSweep } from './fan-in.ts';

/** Kept back for writing the chunk and sending what follows. */
const RESERVE_SECONDS = 10;
/** What is left of a band goes out in at least this many pieces, so that messages do not form a long chain. */
const PIECES = 8;

export async function solveChunk(
  context: Context,
  sweep: SweepName,
  part: Part,
  band: Band,
  { attempt, secondsLeft }: Delivery,
): Promise<void> {
  const { store, queue } = context;
  const done = bandsOf(part, await store.list(keys.chunks(sweep)));
  const [first, ...others] = uncovered(done, band.to, band.from);
  if (first) {
    // An attempt that died may have run out of time or memory on this much, so the next takes only one.
    const { from, to } = attempt > 1 ? { ...first, to: first.from + 1 } : first;
    const elapsed = stopwatch();
    const plan = await planOf(context, sweep);
    const problem = await problemOf(context, sweep);
    const items: (Item<Part> | string)[] = [];
    for (
      let longest = 0;
      from + items.length < to && (items.length === 0 || secondsLeft() > RESERVE_SECONDS + 2 * longest);
    ) {
      const [next, own] = [from + items.length, stopwatch()];
      items.push(solveItem(problem, plan, part, next));
      longest = Math.max(longest, own());
    }
    const reached = from + items.length;
    await save(store, keys.chunk(sweep, part, { from, to: reached }), { items, seconds: elapsed() });
    const rest = reached < first.to ? [{ from: reached, to: first.to }, ...others] : others;
    const most = attempt > 1 ? Math.ceil((band.to - band.from) / PIECES) : items.length;
    await queue.send(
      rest.flatMap((gap) => cut(gap, most)).map((own) => ({ kind: `solve-${part}` as const, ...sweep, ...own })),
    );
  }
  await fanInSweep(context, sweep);
}

function solveItem(
  problem: Problem,
  { outline, choices, tolerant }: Plan,
  part: Part,
  place: number,
): Item<Part> | string {
  try {
    if (part === 'portfolios') return solvePortfolio(problem, choices[place]);
    return [...solveLevels(problem, outline as Outline, place, place + 1)][0];
  } catch (error) {
    if (!tolerant) throw error;
    return part === 'levels' ? lastingFailure(error) : failedPortfolio(choices[place], lastingFailure(error));
  }
}
