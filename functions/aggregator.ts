/** The aggregate stage's Lambda function. It also enters finished runs in the catalog. */
import type { Delivery } from '../lib/pipeline/context.ts';
import { handleAggregate } from '../lib/pipeline/handle.ts';
import type { FinishedRun } from '../lib/pipeline/outputs/summary.ts';
import type { MessageFor } from '../lib/pipeline/storage/queue.ts';
import { readOutcome } from '../lib/runtime/aws/events.ts';
import { followUpRun } from '../lib/runtime/aws/follow-up.ts';
import { type Home, stageHandler } from '../lib/runtime/aws/lambda.ts';
import { type CatalogMessage, type FollowUpMessage, isLastOfRun } from '../lib/runtime/aws/messages.ts';
import { publish, publishAgain } from '../lib/runtime/aws/publish.ts';
import { undoIfPruned } from '../lib/runtime/aws/retire.ts';
import { count } from '../lib/runtime/aws/telemetry.ts';

function countCompletion({ lastSweep, accounts }: FinishedRun): void {
  // A date long past that failed would raise the alarm every night. The last one is what a desk trades on, as are the accounts.
  if (lastSweep.status === 'failed' || (accounts?.failed ?? 0) > 0) count('RunsFailed');
  count('RunsCompleted');
  count('UpToDate');
}

/** Returns the run if this call completed it, or `pruned` if it came too late. */
async function aggregate(
  home: Home,
  message: MessageFor<'aggregate'>,
  delivery: Delivery,
): Promise<FinishedRun | 'pruned' | undefined> {
  let entered: FinishedRun | undefined;
  let finished: FinishedRun | undefined;
  const context = {
    ...home,
    publish(run: FinishedRun) {
      entered = run;
      return publish(home, run, delivery);
    },
    completed(run: FinishedRun) {
      finished = run;
      countCompletion(run);
    },
  };
  const [outcome] = await Promise.allSettled([handleAggregate(context, message)]);
  if (entered && (await undoIfPruned(home, entered))) return 'pruned';
  if (outcome.status === 'rejected') throw outcome.reason;
  return finished;
}

export const handler = stageHandler<MessageFor<'aggregate'> | CatalogMessage | FollowUpMessage>(
  'aggregate',
  async (home, message, delivery) => {
    let finished: FinishedRun | 'pruned' | undefined;
    if (message.kind === 'catalog-run') await publishAgain(home, message, delivery);
    else if (message.kind !== 'follow-up-run') finished = await aggregate(home, message, delivery);
    if (finished === 'pruned' || !isLastOfRun(message)) return;
    // The stage skips a complete run, but a message that comes again must still send an event that was lost.
    const outcome = finished ?? (await readOutcome(home, message));
    if (outcome) await followUpRun(home, message, outcome, delivery);
  },
);
