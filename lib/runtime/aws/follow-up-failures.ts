/** The record that a complete run's event was not sent, or that its study was not pruned. `status` shows it, and `resume` acts on it. */
import type { RunName } from '../../pipeline/storage/queue.ts';
import type { Store } from '../../pipeline/storage/store.ts';
import type { BucketStore } from './bucket.ts';
import type { Failure } from './failures.ts';
import { clearRecord, readRecord, writeRecord } from './latest-record.ts';
import { cloudKeys } from './layout.ts';
import type { CloudMessage } from './messages.ts';

const FOLLOW_UP_STEPS = ['event', 'prune'] as const;
export type FollowUpStep = (typeof FOLLOW_UP_STEPS)[number];

/** What a message has to do for a complete run. */
export interface FollowUp {
  readonly messageId: string;
  /** As the event is to say. */
  readonly rerun: boolean;
  readonly steps: readonly FollowUpStep[];
}

interface FollowUpFailures extends Omit<FollowUp, 'steps'> {
  readonly failures: Partial<Record<FollowUpStep, Failure>>;
}

export const readFollowUpFailures = (store: Store, name: RunName) =>
  readRecord<FollowUpFailures>(store, cloudKeys.followUpFailures(name));

export const clearFollowUpFailures = (store: BucketStore, name: RunName) =>
  clearRecord(store, cloudKeys.followUpFailures(name));

export function recordFollowUpFailures(
  store: Store,
  name: RunName,
  { messageId, rerun }: FollowUp,
  reasons: ReadonlyMap<FollowUpStep, string>,
): Promise<void> {
  const at = new Date().toISOString();
  const entries = [...reasons].map(([step, reason]) => [step, { at, step, reason, badInput: false }]);
  const record: FollowUpFailures = { messageId, rerun, failures: Object.fromEntries(entries) };
  return writeRecord(store, cloudKeys.followUpFailures(name), record);
}

/** A retry, or `resume`, takes only the steps that failed, so that an event is not sent again for a prune's sake. */
export function followUpOf({ kind }: CloudMessage, messageId: string, earlier: FollowUpFailures | undefined): FollowUp {
  const isRetry = kind === 'follow-up-run' || earlier?.messageId === messageId;
  if (!isRetry) return { messageId, rerun: kind === 'catalog-run', steps: FOLLOW_UP_STEPS };
  const steps = FOLLOW_UP_STEPS.filter((step) => earlier?.failures[step]);
  return { messageId, rerun: earlier?.rerun ?? false, steps };
}
