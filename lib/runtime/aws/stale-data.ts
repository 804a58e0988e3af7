/** The record that a night found a study's data stale, which `status` shows. */
import { loadBytes, type Store } from '../../pipeline/storage/store.ts';
import { cloudKeys } from './layout.ts';

export async function recordStaleData(store: Store, study: string, reason: string): Promise<void> {
  await store.put(cloudKeys.stale(study) + new Date().toISOString(), Buffer.from(reason));
}

/** What the last such night found, unless that was before `since`. */
export async function readStaleData(store: Store, study: string, since: string): Promise<string | null> {
  const folder = cloudKeys.stale(study);
  const last = (await store.list(folder)).sort().at(-1);
  if (!last || last < since) return null;
  return Buffer.from(await loadBytes(store, folder + last)).toString();
}
