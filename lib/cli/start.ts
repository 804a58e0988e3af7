/** frontier start */
import { startStudy, type WaitOptions } from '../runtime/aws/client.ts';
import { reportRun } from './cloud.ts';
import { warn } from './format.ts';
import { withProgress } from './progress.ts';

export async function start(study: string, options: WaitOptions & { json?: boolean }): Promise<void> {
  const result = await withProgress((onProgress) => startStudy(study, { ...options, onProgress }));
  const warnings = new Set(result.warnings.concat(result.summary?.warnings ?? []));
  warn([...warnings]);
  const notes = result.unchanged
    ? ['', 'The data in the bucket is what this run already had, so nothing was solved.']
    : [];
  reportRun(result, options.json, notes);
}
