/** A message that has failed too often marks its run as failed, with the last error that it met. */
import { keys } from '../../pipeline/storage/keys.ts';
import { recordFailure, runOf } from './failures.ts';
import type { Home, SqsRecord } from './lambda.ts';
import { cloudKeys } from './layout.ts';
import { parseMessage } from './messages.ts';
import { count, logger } from './telemetry.ts';

const SILENT =
  'The function stopped without an error each time: it ran out of time or memory, or was throttled. Raise its limits, then resume.';

export async function bury({ store }: Home, { body, messageId }: SqsRecord): Promise<void> {
  logger.error('Dead letter', { body: body.slice(0, 1000) });
  count('DeadLetters');
  const message = parseMessage(body);
  const name = message && runOf(message);
  if (!message || !name || (await store.has(keys.summary(name)))) return;
  const prefix = cloudKeys.error(name, messageId);
  const attempts = (await store.list(prefix)).map(Number);
  const last = attempts.length > 0 ? await store.get(`${prefix}${Math.max(...attempts)}`) : undefined;
  const reason = last ? Buffer.from(last).toString() : SILENT;
  if (await recordFailure(store, message, messageId, { reason, badInput: false })) count('RunsFailed');
}
