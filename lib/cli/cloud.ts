/** What the commands that work on a stack share. */
import { FrontierError, InputError } from '../errors.ts';
import type { RunSummary } from '../pipeline/outputs/summary.ts';
import type { Failure } from '../runtime/aws/failures.ts';
import type { RunStatus } from '../runtime/aws/status.ts';
import { describeFailedAccounts } from './accounts-summary.ts';
import { printable, printed, warn } from './format.ts';
import { describeProgress } from './progress.ts';
import { describeSummary, exitBy } from './summary.ts';

export const describeFailure = ({ at, step, reason }: Failure) => `  ${at.slice(0, 16)} ${step}: ${reason}`;

/** What it means when a step fails after the run's results are whole. */
const LATE_FAILURES = [
  ['catalogFailure', 'Its results can be fetched, but Athena does not see them, since Glue did not take the run'],
  ['eventFailure', 'Its event "Run Completed" may not have been sent'],
  ['pruneFailure', "The study's older runs may not have been pruned"],
] as const;

export function describeLateFailures(status: RunStatus): string[] {
  const lines = LATE_FAILURES.flatMap(([key, meaning]) => {
    const failure = status[key];
    return failure ? [`  ${meaning}:`, describeFailure(failure)] : [];
  });
  if (lines.length === 0) return [];
  return [...lines, `  Once that is mended: frontier resume ${status.study} ${status.run} --wait`];
}

function failedParts({ sweeps, accounts }: RunSummary): string {
  const parts = [];
  if (sweeps.some(({ status }) => status === 'failed')) parts.push('dates');
  if (accounts && accounts.failed > 0) parts.push('accounts');
  return parts.join(' and ');
}

export function headline({ study, run, state, progress, summary }: RunStatus): string {
  if (summary?.status === 'partial')
    return `Run ${run} of ${study} is finished, but some of its ${failedParts(summary)} failed`;
  return `Run ${run} of ${study} is ${state}${progress ? `. ${describeProgress(progress)}` : ''}`;
}

/** Prints how a run that was just started or waited for stands, and fails the command if the run has. */
export function reportRun(status: RunStatus, json: boolean | undefined, more: readonly string[] = []): void {
  const { study, run, state, summary, failures, accounts } = status;
  warn(accounts?.warnings.map(printable) ?? []);
  const next = `Next: frontier ${summary ? 'fetch' : 'status'} ${study} ${run}`;
  if (json || state !== 'failed') {
    printed(json, status, () => {
      const results = summary ? [...describeSummary(summary), ...describeFailedAccounts(accounts?.failures ?? [])] : [];
      return [headline(status), ...describeLateFailures(status), ...results, ...more, '', next];
    });
  }
  if (summary) exitBy(summary);
  if (state !== 'failed') return;
  const text = [`Run ${run} of ${study} has failed:`, ...failures.map(describeFailure)].join('\n');
  if (failures.some(({ badInput }) => badInput)) throw new InputError(text);
  throw new FrontierError(`${text}\nOnce that is mended: frontier resume ${study} ${run}`);
}
