/** frontier run */

import { hasVary } from '../runtime/local/load.ts';
import { runStudy } from '../runtime/local/run.ts';
import { describeAccountWarnings, describeFailedAccounts } from './accounts-summary.ts';
import { sayIfLarge } from './forecast.ts';
import { printed, warn } from './format.ts';
import { sayOnInterrupt } from './interrupt.ts';
import { interject, withProgress } from './progress.ts';
import { describeFiles, describeSummary, exitBy } from './summary.ts';

export async function run(study: string, options: { out: string; workers?: number; json?: boolean }): Promise<void> {
  sayOnInterrupt('Interrupted. What was solved is kept: give the same command again to resume.');
  if (await hasVary(study)) return (await import('./variants.ts')).runSet(study, options);
  const { out, workers, json } = options;
  const { summary, warnings, accounts, reused } = await withProgress((onProgress) =>
    runStudy(study, { out, workers, joinsIn: true, onProgress, onForecast: sayIfLarge }),
  );
  const done = summary.status === 'partial' ? 'finished, with failures,' : 'complete';
  const state = reused ? `was ${done} already` : `${done} in ${process.uptime().toFixed(1)} s`;
  const failures = describeFailedAccounts(accounts?.failures ?? []);
  warn(warnings);
  // The summary names no account, so with --json the failures go beside the warnings.
  const notes = [...describeAccountWarnings(accounts?.warnings ?? []), ...(json ? failures : [])];
  if (notes.length > 0) interject(notes);
  printed(json, summary, () => [
    `Run ${summary.run} of ${summary.study.name} ${state}`,
    ...describeSummary(summary),
    ...failures,
    ...describeFiles(summary, out),
  ]);
  exitBy(summary);
}
