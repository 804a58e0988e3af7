/** A record that can change, in a store whose objects cannot: a folder of JSON files, of which the latest counts. */
import type { Store } from '../../pipeline/storage/store.ts';
import type { BucketStore } from './bucket.ts';

export async function writeRecord(store: Store, folder: string, record: object): Promise<void> {
  await store.put(`${folder}${new Date().toISOString()}.json`, Buffer.from(JSON.stringify(record)));
}

export async function readRecord<Value>(store: Store, folder: string): Promise<Value | undefined> {
  const latest = (await store.list(folder)).sort().at(-1);
  const bytes = latest && (await store.get(folder + latest));
  return bytes ? JSON.parse(Buffer.from(bytes).toString()) : undefined;
}

/** Oldest first, so that a reader meanwhile sees the latest or none. */
export async function clearRecord(store: BucketStore, folder: string): Promise<void> {
  for (const file of (await store.list(folder)).sort()) await store.remove(folder + file);
}
