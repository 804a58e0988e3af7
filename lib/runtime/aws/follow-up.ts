/** What follows a complete run: its event, and the pruning of its study. Each is done whatever becomes of the other. */
import { FrontierError } from '../../errors.ts';
import type { RunName } from '../../pipeline/storage/queue.ts';
import { announceCompletion, type Outcome } from './events.ts';
import {
  clearFollowUpFailures,
  type FollowUpStep,
  followUpOf,
  readFollowUpFailures,
  recordFollowUpFailures,
} from './follow-up-failures.ts';
import type { Home, SqsDelivery } from './lambda.ts';
import type { CloudMessage } from './messages.ts';
import { retireOlderRuns } from './retire.ts';
import { logger } from './telemetry.ts';

/** If a step fails, it records why and throws, so that the message is tried again and ends as a dead letter. */
export async function followUpRun(
  home: Home,
  message: CloudMessage & RunName,
  outcome: Outcome,
  delivery: SqsDelivery,
): Promise<void> {
  const { store } = home;
  const earlier = await readFollowUpFailures(store, message);
  const followUp = followUpOf(message, delivery.messageId, earlier);
  const work = {
    event: () => announceCompletion(home, message, outcome, followUp.rerun),
    prune: () => retireOlderRuns(home, message, delivery),
  };
  const reasons = new Map<FollowUpStep, string>();
  for (const step of followUp.steps) {
    await work[step]().catch((error: Error) => {
      logger.error(`The ${step} failed`, error);
      reasons.set(step, `${error.name}: ${error.message}`);
    });
  }
  if (reasons.size > 0) {
    await recordFollowUpFailures(store, message, followUp, reasons);
    throw new FrontierError([...reasons.values()].join(' '));
  }
  if (earlier) await clearFollowUpFailures(store, message);
}
