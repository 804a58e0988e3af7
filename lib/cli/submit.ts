/** frontier submit */

import { type SubmitOptions, submitStudy } from '../runtime/aws/client.ts';
import { hasVary } from '../runtime/local/load.ts';
import { reportRun } from './cloud.ts';
import { submitSet } from './cloud-variants.ts';
import { sayIfLarge } from './forecast.ts';
import { field, warn } from './format.ts';
import { withProgress } from './progress.ts';

export async function submit(study: string, options: SubmitOptions & { json?: boolean }): Promise<void> {
  if (await hasVary(study)) return submitSet(study, options);
  const result = await withProgress((onProgress) =>
    submitStudy(study, { ...options, onProgress, onForecast: sayIfLarge }),
  );
  const warnings = new Set(result.warnings.concat(result.summary?.warnings ?? []));
  warn([...warnings]);
  const inputs = result.nightlyInputs.map((address) => field('', address));
  reportRun(
    result,
    options.json,
    options.nightly ? ['', 'It will run every night on whatever is then in:', ...inputs] : [],
  );
}
