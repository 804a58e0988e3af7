/** Starts a run on the stack, or makes a complete one the latest again. */
import type { Context } from '../../pipeline/context.ts';
import { recordRerun } from '../../pipeline/reruns.ts';
import { type PendingRun, startRun } from '../../pipeline/start.ts';
import { keys } from '../../pipeline/storage/keys.ts';
import type { Cloud } from './deployment.ts';
import { cloudKeys } from './layout.ts';

/** Starts a run, and enters it in the list that `status` reads. False if it was complete already. */
export async function launch(context: Context, pending: PendingRun): Promise<boolean> {
  const { name, request } = pending;
  if (await context.store.has(keys.summary(name))) return false;
  await context.store.put(cloudKeys.start(name, request.startedAt), new Uint8Array());
  await startRun(context, pending);
  return true;
}

/** Makes a complete run the latest: for `status` and `fetch`, in the views, and in a folder that it is fetched to. */
export async function relaunch({ store, queue }: Cloud, { name, request }: PendingRun): Promise<void> {
  // First, so that no rerun is recorded that Athena will not see.
  await queue.send([{ kind: 'catalog-run', ...name }]);
  await store.put(cloudKeys.start(name, request.startedAt), new Uint8Array());
  await recordRerun(store, name);
  // And again, since only the rerun makes it the run for the `current_` tables.
  await queue.send([{ kind: 'catalog-run', ...name }]);
}
