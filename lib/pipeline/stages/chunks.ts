/** A sweep's chunks, as the aggregator reads them. */
import { FrontierError, SolverError } from '../../errors.ts';
import { type Context, planOf } from '../context.ts';
import { bandsOf, type Part } from '../storage/bands.ts';
import { keys } from '../storage/keys.ts';
import type { SweepName } from '../storage/queue.ts';
import { type Item, sizeOf } from '../storage/scratch.ts';
import { load } from '../storage/store.ts';

export interface Spent {
  chunks: number;
  solve: number;
}

/** Each item once, even where chunks overlap. Adds the chunks and their seconds to `spent`. */
export async function* itemsInOrder<P extends Part>(
  context: Context,
  sweep: SweepName,
  part: P,
  spent: Spent,
): AsyncGenerator<Item<P>> {
  const { store } = context;
  let reached = 0;
  for (const band of bandsOf(part, await store.list(keys.chunks(sweep)))) {
    if (band.from > reached || band.to <= reached) continue;
    const { items, seconds } = await load(store, keys.chunk(sweep, part, band));
    spent.chunks++;
    spent.solve += seconds;
    for (const item of items.slice(reached - band.from)) {
      if (typeof item === 'string') throw new SolverError(item);
      yield item as Item<P>;
    }
    reached = band.to;
  }
  if (reached < sizeOf(await planOf(context, sweep), part)) {
    throw new FrontierError(`Number ${reached} of the ${part} of ${sweep.asOf} is missing. Run the study again.`);
  }
}
