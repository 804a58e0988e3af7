/** The record that Glue did not take a run. It is kept apart from a run's failures, since the results are whole. */
import type { RunName } from '../../pipeline/storage/queue.ts';
import type { Store } from '../../pipeline/storage/store.ts';
import type { BucketStore } from './bucket.ts';
import type { Failure } from './failures.ts';
import { cloudKeys } from './layout.ts';

export async function recordCatalogFailure(store: Store, name: RunName, { name: kind, message }: Error): Promise<void> {
  const at = new Date().toISOString();
  const failure: Failure = { at, step: 'catalog-run', reason: `${kind}: ${message}`, badInput: false };
  await store.put(`${cloudKeys.catalogFailures(name)}${at}.json`, Buffer.from(JSON.stringify(failure)));
}

/** The latest one. */
export async function readCatalogFailure(store: Store, name: RunName): Promise<Failure | undefined> {
  const prefix = cloudKeys.catalogFailures(name);
  const latest = (await store.list(prefix)).sort().at(-1);
  const bytes = latest && (await store.get(prefix + latest));
  return bytes ? JSON.parse(Buffer.from(bytes).toString()) : undefined;
}

/** Oldest first, so that a reader meanwhile sees the latest or none. */
export async function clearCatalogFailures(store: BucketStore, name: RunName): Promise<void> {
  const prefix = cloudKeys.catalogFailures(name);
  for (const file of (await store.list(prefix)).sort()) await store.remove(prefix + file);
}
