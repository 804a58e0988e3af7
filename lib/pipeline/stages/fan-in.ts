/**
 * Fan-in with no counter: write your result, then list your siblings'. Whoever finishes last sees them all.
 * Several may see them all, which only aggregates twice.
 */

import { type Context, planOf, requestOf } from '../context.ts';
import { type Band, bandsOf, PARTS, type Part, uncovered } from '../storage/bands.ts';
import { keys } from '../storage/keys.ts';
import type { RunName, SweepName } from '../storage/queue.ts';
import { sizeOf } from '../storage/scratch.ts';

/** Asks for the sweep's aggregation if all of it is solved. Returns the bands that are not. */
export async function fanInSweep(context: Context, sweep: SweepName): Promise<{ part: Part; band: Band }[]> {
  const plan = await planOf(context, sweep);
  const names = await context.store.list(keys.chunks(sweep));
  const missing = PARTS.flatMap((part) =>
    uncovered(bandsOf(part, names), sizeOf(plan, part)).map((band) => ({ part, band })),
  );
  if (missing.length === 0) await context.queue.send([{ kind: 'aggregate-sweep', ...sweep }]);
  return missing;
}

/** Asks for the run's aggregation if every sweep is aggregated. Returns the dates that are not. */
export async function fanInRun(context: Context, { study, run }: RunName): Promise<string[]> {
  const { dates } = await requestOf(context, { study, run });
  const done = new Set(await context.store.list(keys.aggregated({ study, run })));
  const missing = dates.filter((asOf) => !done.has(asOf));
  if (missing.length === 0) await context.queue.send([{ kind: 'aggregate-run', study, run }]);
  return missing;
}
