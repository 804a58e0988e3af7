/** How a solver takes a band of any work: it stores as much as it has time and room for, and sends on the rest. */
import { type Context, type Delivery, stopwatch, UnfinishedError } from '../context.ts';
import { type Band, cut, uncovered } from '../storage/bands.ts';
import type { Message } from '../storage/queue.ts';
import type { ChunkOf } from '../storage/scratch.ts';
import { type Key, save } from '../storage/store.ts';
import { CHUNK_BYTES } from './chunk-size.ts';

/** Kept back for writing the chunk and sending what follows. */
const RESERVE_SECONDS = 10;
/** After a failed attempt, what is left of a band goes out in this many pieces. */
const PIECES = 8;

export interface BandWork<Item> {
  /** The bands that are stored, in order. */
  readonly done: readonly Band[];
  /** Loads what the items share. The result solves an item by its index. */
  solver(): Promise<(index: number) => Item | Promise<Item>>;
  bytesOf(item: Item): number;
  keyOf(band: Band): Key<ChunkOf<Item>>;
  messageFor(band: Band): Message;
}

export async function solveBand<Item>(
  { store, queue }: Context,
  work: BandWork<Item>,
  band: Band,
  { attempt, spareMessages, secondsLeft }: Delivery,
): Promise<void> {
  const [first, ...others] = uncovered(work.done, band.to, band.from);
  if (!first) return;
  // An attempt that died may have run out of time or memory on this much, so the next takes only one.
  const to = attempt > 1 ? first.from + 1 : first.to;
  const chunk = await solveInTime(work, { from: first.from, to }, secondsLeft);
  const reached = first.from + chunk.items.length;
  await save(store, work.keyOf({ from: first.from, to: reached }), chunk);
  const rest = reached < first.to ? [{ from: reached, to: first.to }, ...others] : others;
  if (rest.length === 0) return;
  if (spareMessages === 0)
    throw new UnfinishedError(
      `The solver has reached ${reached} of ${band.to} in the time that it may take. Resume the run to go on.`,
    );
  const manageable = attempt > 1 ? Math.ceil((band.to - band.from) / PIECES) : chunk.items.length;
  // A band of one item has no rest, so it needs no further message.
  const most = spareMessages === 1 ? 1 : manageable;
  await queue.send(rest.flatMap((gap) => cut(gap, most)).map(work.messageFor));
}

/** The band's first item, and as many of the next as there is time and room for. */
async function solveInTime<Item>(
  work: BandWork<Item>,
  band: Band,
  secondsLeft: Delivery['secondsLeft'],
): Promise<ChunkOf<Item>> {
  const elapsed = stopwatch();
  const solve = await work.solver();
  const items: Item[] = [];
  let longest = 0;
  let bytes = 0;
  for (let index = band.from; index < band.to && bytes < CHUNK_BYTES; index++) {
    if (index > band.from && secondsLeft() <= RESERVE_SECONDS + 2 * longest) break;
    const itemSeconds = stopwatch();
    const item = await solve(index);
    items.push(item);
    bytes += work.bytesOf(item);
    longest = Math.max(longest, itemSeconds());
  }
  return { items, seconds: elapsed() };
}
