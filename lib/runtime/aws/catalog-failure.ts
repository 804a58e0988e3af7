/** The record that Glue did not take a run. It is kept apart from a run's failures, since the results are whole. */
import type { RunName } from '../../pipeline/storage/queue.ts';
import type { Store } from '../../pipeline/storage/store.ts';
import type { BucketStore } from './bucket.ts';
import type { Failure } from './failures.ts';
import { clearRecord, readRecord, writeRecord } from './latest-record.ts';
import { cloudKeys } from './layout.ts';

export function recordCatalogFailure(store: Store, name: RunName, { name: kind, message }: Error): Promise<void> {
  const at = new Date().toISOString();
  const failure: Failure = { at, step: 'catalog-run', reason: `${kind}: ${message}`, badInput: false };
  return writeRecord(store, cloudKeys.catalogFailures(name), failure);
}

export const readCatalogFailure = (store: Store, name: RunName) =>
  readRecord<Failure>(store, cloudKeys.catalogFailures(name));

export const clearCatalogFailures = (store: BucketStore, name: RunName) =>
  clearRecord(store, cloudKeys.catalogFailures(name));
