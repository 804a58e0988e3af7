/** frontier resume */
import { resumeRun, type WaitOptions } from '../runtime/aws/client.ts';
import { chosenRun } from './choice.ts';
import { reportRun } from './cloud.ts';
import { warn } from './format.ts';
import { withProgress } from './progress.ts';

export async function resume(
  study: string | undefined,
  run: string | undefined,
  options: WaitOptions & { json?: boolean },
): Promise<void> {
  const choice = { ...(await chosenRun(study, run)), onWarning: (warning: string) => warn([warning]) };
  reportRun(await withProgress((onProgress) => resumeRun({ ...options, ...choice, onProgress })), options.json);
}
