/** The bucket and its catalog, as a place from which runs can be removed. */
import type { Archive } from '../../pipeline/prune.ts';
import type { RunName } from '../../pipeline/storage/queue.ts';
import { severalAtOnce } from '../../pipeline/storage/store.ts';
import type { BucketStore } from './bucket.ts';
import { cloudKeys } from './layout.ts';
import type { Partitions } from './partitions.ts';

/** `partitions` is undefined on a stack with no catalog. */
export function bucketArchive(store: BucketStore, partitions: Partitions | undefined): Archive {
  const remove = (key: string) => store.remove(key);
  async function removeAll(prefix: string): Promise<void> {
    await severalAtOnce(await store.keysUnder(prefix), remove);
  }
  async function withdraw(name: RunName): Promise<void> {
    const starts = await store.keysUnder(cloudKeys.starts(name.study));
    for (const start of starts) if (start.endsWith(`_${name.run}`)) await remove(start);
    await removeAll(cloudKeys.failures(name));
    await removeAll(cloudKeys.catalogFailures(name));
    await removeAll(cloudKeys.followUpFailures(name));
    await partitions?.withdraw(name);
  }
  return { store, remove, removeAll, withdraw };
}
