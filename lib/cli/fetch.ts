/** frontier fetch */

import { fetchRun } from '../runtime/aws/client.ts';
import type { StackOptions } from '../runtime/aws/locate.ts';
import { variantsOnStack } from '../runtime/aws/variants.ts';
import { chosenRun } from './choice.ts';
import { fetchSet } from './cloud-variants.ts';
import { printed, warn } from './format.ts';
import { describeFiles, describeSummary } from './summary.ts';

export async function fetch(
  study: string | undefined,
  run: string | undefined,
  options: StackOptions & { out: string; json?: boolean },
): Promise<void> {
  const choice = await chosenRun(study, run);
  if (choice.study && !choice.run && (await variantsOnStack(choice.study, options)).length > 0)
    return fetchSet(choice.study, options);
  const summary = await fetchRun({ ...options, ...choice, onWarning: (warning) => warn([warning]) });
  printed(options.json, summary, () => [
    `Fetched run ${summary.run} of ${summary.study.name}`,
    ...describeSummary(summary),
    ...describeFiles(summary, options.out),
  ]);
}
