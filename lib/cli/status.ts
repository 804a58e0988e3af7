/** frontier status */
import { stackStatus } from '../runtime/aws/client.ts';
import type { StackOptions } from '../runtime/aws/locate.ts';
import type { RunStatus } from '../runtime/aws/status.ts';
import { describeAccountCounts, describeFailedAccounts } from './accounts-summary.ts';
import { chosenRun } from './choice.ts';
import { describeFailure, describeLateFailures, headline } from './cloud.ts';
import { printed } from './format.ts';

function describeAccounts({ summary, accounts }: RunStatus): string[] {
  const counts = summary ? describeAccountCounts(summary).filter((line) => line !== '') : [];
  return [...counts, ...describeFailedAccounts(accounts?.failures ?? [])];
}

export async function status(
  study: string | undefined,
  run: string | undefined,
  options: StackOptions & { json?: boolean },
): Promise<void> {
  const result = await stackStatus({ ...options, ...(await chosenRun(study, run)) });
  printed(options.json, result, () => [
    ...(result.runs.length === 0 ? ['No run has been started.'] : []),
    ...result.runs.flatMap((started) => [
      headline(started),
      ...describeAccounts(started),
      ...describeLateFailures(started),
      ...started.failures.map(describeFailure),
    ]),
    ...result.nightly.flatMap(({ study, failures, stale }) => [
      `${study} runs nightly${failures.length > 0 ? ', but failed to start:' : ''}`,
      ...failures.map(describeFailure),
      ...(stale ? [`  ${stale}`] : []),
    ]),
  ]);
}
