/** A message that has failed too often marks its run as failed, with the last error that it met. A complete run stays complete. */
import { keys } from '../../pipeline/storage/keys.ts';
import type { RunName } from '../../pipeline/storage/queue.ts';
import { Attempts } from './attempts.ts';
import type { Cloud } from './deployment.ts';
import { announceFailure } from './events.ts';
import { recordFailure, runOf } from './failures.ts';
import { followUpOf, readFollowUpFailures, recordFollowUpFailures } from './follow-up-failures.ts';
import { type CloudMessage, isLastOfRun, parseMessage } from './messages.ts';
import { count, logger } from './telemetry.ts';
import { mayReadAccounts, WITHHELD } from './withheld.ts';

const DIED =
  'The function stopped without an error each time: it ran out of time or memory. Raise its limits, then resume.';
const NOT_STARTED =
  'Lambda did not start the function for hours: it was throttled, taken for a loop, or could not load. See the alarms, then resume.';

export async function bury(cloud: Cloud, { body, messageId }: { body: string; messageId: string }): Promise<void> {
  const { store } = cloud;
  logger.error('Dead letter', { body: body.slice(0, 1000) });
  count('DeadLetters');
  const message = parseMessage(body);
  const name = message && runOf(message);
  if (!message || !name) return;
  const { lastError, isDeadly } = await new Attempts(store, name, messageId).outcome();
  const cause = { reason: lastError ?? (isDeadly ? DIED : NOT_STARTED), badInput: false };
  if (await store.has(keys.summary(name))) return abandonFollowUp(cloud, name, message, messageId, cause.reason);
  if (await recordFailure(store, message, messageId, cause)) count('RunsFailed');
  const isWithheld = lastError !== undefined && mayReadAccounts(message);
  await announceFailure(cloud, message, isWithheld ? { ...cause, reason: WITHHELD } : cause);
}

/** A function that died, or never started, has left no record of the steps that it did not take. */
async function abandonFollowUp(
  { store }: Cloud,
  name: RunName,
  message: CloudMessage,
  messageId: string,
  reason: string,
): Promise<void> {
  if (!isLastOfRun(message)) return;
  const earlier = await readFollowUpFailures(store, name);
  if (earlier?.messageId === messageId) return;
  const followUp = followUpOf(message, messageId, earlier);
  const reasons = new Map(followUp.steps.map((step) => [step, reason]));
  if (reasons.size > 0) await recordFollowUpFailures(store, name, followUp, reasons);
}
