/** frontier submit and frontier fetch, for a study with `vary`. */
import type { SubmitOptions } from '../runtime/aws/client.ts';
import type { StackOptions } from '../runtime/aws/locate.ts';
import { fetchVariants, submitVariants } from '../runtime/aws/variants.ts';
import { describeFailure, describeLateFailures, headline } from './cloud.ts';
import { describeComparison, describeRefusals, warningsAmong } from './comparison.ts';
import { sayIfLarge } from './forecast.ts';
import { counted, field, printed, warn } from './format.ts';
import { withProgress } from './progress.ts';

export async function submitSet(path: string, options: SubmitOptions & { json?: boolean }): Promise<void> {
  const set = await withProgress((onProgress) =>
    submitVariants(path, { ...options, onProgress, onForecast: sayIfLarge }),
  );
  const runs = set.variants.flatMap(({ result }) => result ?? []);
  const inputs = [...new Set(runs.flatMap(({ nightlyInputs }) => nightlyInputs))].map((address) => field('', address));
  warn(warningsAmong(set.variants, ({ warnings, summary }) => warnings.concat(summary?.warnings ?? [])));
  printed(options.json, set, () => [
    ...runs.flatMap((run) => [headline(run), ...describeLateFailures(run), ...run.failures.map(describeFailure)]),
    ...describeRefusals(set.variants),
    ...set.unregistered.map((variant) => `${variant} is no longer a variant, and no longer runs nightly.`),
    ...(options.nightly ? ['', 'They will run every night on whatever is then in:', ...inputs] : []),
    ...describeComparison(set.comparison),
    `Next: frontier ${runs.every(({ summary }) => summary) ? 'fetch' : 'status'} ${path}`,
  ]);
  const hasFailures = runs.some(({ state, summary }) => state === 'failed' || summary?.status === 'partial');
  if (hasFailures || runs.length < set.variants.length) process.exitCode = 3;
}

export async function fetchSet(study: string, options: StackOptions & { out: string; json?: boolean }): Promise<void> {
  const set = await fetchVariants(study, { ...options, onWarning: (warning) => warn([warning]) });
  printed(options.json, set, () => [
    `Fetched ${counted(set.summaries.length, 'variant')} of ${study}`,
    ...(set.page ? [field('comparison', set.page)] : []),
    ...set.missing.map((variant) => `${variant} has no complete run.`),
    ...describeComparison(set.comparison),
  ]);
  if (set.missing.length > 0) process.exitCode = 3;
}
