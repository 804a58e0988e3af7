/** The aggregate stage's Lambda function. It also enters finished runs in the catalog. */
import { handleAggregate } from '../lib/pipeline/handle.ts';
import type { FinishedRun } from '../lib/pipeline/outputs/summary.ts';
import type { MessageFor } from '../lib/pipeline/storage/queue.ts';
import { announceCompletion } from '../lib/runtime/aws/events.ts';
import { stageHandler } from '../lib/runtime/aws/lambda.ts';
import type { CatalogMessage } from '../lib/runtime/aws/messages.ts';
import { publish, publishAgain } from '../lib/runtime/aws/publish.ts';
import { count } from '../lib/runtime/aws/telemetry.ts';

function completed({ lastSweep }: FinishedRun): void {
  // A date long past that failed would raise the alarm every night. The last one is what a desk trades on.
  if (lastSweep.status === 'failed') count('RunsFailed');
  count('RunsCompleted');
  count('UpToDate');
}

export const handler = stageHandler<MessageFor<'aggregate'> | CatalogMessage>(
  'aggregate',
  async (home, message, delivery) => {
    if (message.kind === 'catalog-run') await publishAgain(home, message, delivery);
    else await handleAggregate({ ...home, publish: (run) => publish(home, run, delivery), completed }, message);
    // After the stage, which skips a complete run: a message that comes again sends an event that was lost.
    if (message.kind.endsWith('-run')) await announceCompletion(home, message, message.kind === 'catalog-run');
  },
);
