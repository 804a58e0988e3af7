/**
 * The mark on a run that is being pruned. A prune marks a run and then looks for whoever needs it. Whoever needs a run
 * says so and then looks for the mark. So at least one of them sees the other, and gives way.
 */
import { FrontierError } from '../../errors.ts';
import type { RunName } from './queue.ts';
import type { Store } from './store.ts';

export const ALL_MARKS = 'pruning/';
export const marksOf = (study: string) => `${ALL_MARKS}${study}/`;
export const markOf = ({ study, run }: RunName) => `${marksOf(study)}${run}`;

export const isMarked = (store: Store, name: RunName) => store.has(markOf(name));

export async function refuseIfMarked(store: Store, name: RunName): Promise<void> {
  if (!(await isMarked(store, name))) return;
  throw new FrontierError(
    `Run ${name.run} is being pruned. If that was cut short, "frontier prune ${name.study} --keep N --yes" finishes it. Then run the study again.`,
  );
}
