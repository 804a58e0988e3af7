/** A message that has failed too often marks its run as failed, with the last error that it met. */
import { keys } from '../../pipeline/storage/keys.ts';
import { Attempts } from './attempts.ts';
import type { Cloud } from './deployment.ts';
import { announceFailure } from './events.ts';
import { recordFailure, runOf } from './failures.ts';
import { parseMessage } from './messages.ts';
import { count, logger } from './telemetry.ts';

const SILENT =
  'The function stopped without an error each time: it ran out of time or memory, or was throttled for hours. Raise its limits, then resume.';

export async function bury(cloud: Cloud, { body, messageId }: { body: string; messageId: string }): Promise<void> {
  const { store } = cloud;
  logger.error('Dead letter', { body: body.slice(0, 1000) });
  count('DeadLetters');
  const message = parseMessage(body);
  const name = message && runOf(message);
  if (!message || !name || (await store.has(keys.summary(name)))) return;
  const reason = (await new Attempts(store, name, messageId).lastError()) ?? SILENT;
  const cause = { reason, badInput: false };
  if (await recordFailure(store, message, messageId, cause)) count('RunsFailed');
  await announceFailure(cloud, message, cause);
}
