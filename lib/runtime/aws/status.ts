/** How a run on the stack stands, from what is in the bucket. */

import { InputError } from '../../errors.ts';
import { type AccountsDetails, readAccountsDetails } from '../../pipeline/outputs/accounts-details.ts';
import { type RunSummary, readSummary } from '../../pipeline/outputs/summary.ts';
import { type Band, bandsOf, uncovered } from '../../pipeline/storage/bands.ts';
import { DamagedError, ignoreDamage } from '../../pipeline/storage/checksum.ts';
import { keys, RUN_ID } from '../../pipeline/storage/keys.ts';
import type { RunName } from '../../pipeline/storage/queue.ts';
import { readRequest } from '../../pipeline/storage/request.ts';
import type { Request } from '../../pipeline/storage/scratch.ts';
import type { Store } from '../../pipeline/storage/store.ts';
import type { Progress } from '../local/progress.ts';
import type { RunChoice } from '../local/runs.ts';
import { matchRun, type Origin, type StudyFile, studyFileAt } from '../local/study-match.ts';
import { readCatalogFailure } from './catalog-failure.ts';
import { type Failure, readFailures } from './failures.ts';
import { readFollowUpFailures } from './follow-up-failures.ts';
import { cloudKeys } from './layout.ts';
import { STUDY_NAME } from './messages.ts';

export interface RunStatus extends RunName {
  /** `expired`: it never completed, and its scratch is gone. */
  readonly state: 'running' | 'complete' | 'failed' | 'expired';
  readonly progress: Progress | null;
  /** Newest first. */
  readonly failures: readonly Failure[];
  readonly summary: RunSummary | null;
  /** Why Athena does not see this complete run. Resuming it tries again. */
  readonly catalogFailure?: Failure;
  /** Why this complete run's event may not have been sent. Resuming it tries again. */
  readonly eventFailure?: Failure;
  /** Why older runs may not have been pruned after this complete one. Resuming it tries again. */
  readonly pruneFailure?: Failure;
  /** Of a complete run with accounts: what names them, and so is not in its summary. */
  readonly accounts?: Pick<AccountsDetails, 'failures' | 'warnings'>;
}

/** Newest first. */
export async function listRuns(store: Store, { study, run }: RunChoice): Promise<(RunName & { startedAt: string })[]> {
  if (study !== undefined && !STUDY_NAME.test(study))
    throw new InputError(`"${study}" is not the name of a study. Give its "name".`);
  if (run !== undefined && !RUN_ID.test(run))
    throw new InputError(`"${run}" is not the id of a run. "frontier status" lists them.`);
  const runs = new Map<string, RunName & { startedAt: string }>();
  const studies = study ? [study] : await store.list(cloudKeys.allStarts);
  for (const name of studies) {
    const starts = await store.list(cloudKeys.starts(name));
    for (const start of starts.sort()) {
      const [startedAt, id] = start.split('_');
      if (id === (run ?? id)) runs.set(`${name}/${id}`, { study: name, run: id, startedAt });
    }
  }
  return [...runs.values()].sort((a, b) => (a.startedAt < b.startedAt ? 1 : -1));
}

export async function findRun(store: Store, choice: RunChoice): Promise<RunName> {
  const [latest] = await listRuns(store, choice);
  if (latest) return { study: latest.study, run: latest.run };
  const withId = choice.run ? ` ${choice.run}` : '';
  const ofStudy = choice.study ? ` of ${choice.study}` : '';
  throw new InputError(`The stack has no run${withId}${ofStudy}. "frontier status" lists those that it has.`);
}

export interface ChoiceOptions extends RunChoice {
  /** Told if `study` is a file, and the run is not of that study and its data. */
  readonly onWarning?: ((warning: string) => void) | undefined;
}

/** The run that was started last. Given a study's file, runs of that very study and data come first. */
export async function chooseRun(store: Store, { study, run, onWarning }: ChoiceOptions): Promise<RunName> {
  const file = await studyFileAt(study);
  return file ? chooseRunOfFile(store, file, { run, onWarning }) : findRun(store, { study, run });
}

export async function chooseRunOfFile(
  store: Store,
  file: StudyFile,
  { run, onWarning }: ChoiceOptions,
): Promise<RunName> {
  const choice = { study: file.study.name, run };
  const match = await matchRun(file, originsOf(store, await listRuns(store, choice)));
  if (!match) return findRun(store, choice);
  for (const warning of match.warnings) onWarning?.(warning);
  return { study: choice.study, run: match.found.run };
}

/** A run that has expired has none. */
async function* originsOf(store: Store, runs: readonly RunName[]): AsyncGenerator<Origin> {
  for (const name of runs) {
    const request = await readRequest(store, name).catch(ignoreDamage);
    // With nothing else to go by, a damaged summary is an error: to pass it over would choose an older run.
    const summary = await readSummary(store, name).catch(request && ignoreDamage);
    if (summary) yield summary;
    else if (request) yield { ...request, run: name.run };
  }
}

/** A run whose summary or request cannot be read has failed, for that reason. */
export async function statusOfRun(store: Store, { study, run }: RunName): Promise<RunStatus> {
  try {
    return await readStatus(store, { study, run });
  } catch (error) {
    if (!(error instanceof DamagedError)) throw error;
    const failure = { at: new Date().toISOString(), step: 'status', reason: error.message, badInput: false };
    return { study, run, state: 'failed', progress: null, failures: [failure], summary: null };
  }
}

async function readStatus(store: Store, name: RunName): Promise<RunStatus> {
  const summary = await readSummary(store, name);
  if (summary) {
    const complete: RunStatus = { ...name, state: 'complete', progress: null, failures: [], summary };
    const catalogFailure = await readCatalogFailure(store, name);
    const { event, prune } = (await readFollowUpFailures(store, name))?.failures ?? {};
    // A damaged result leaves the run complete. `fetch` and `submit` name it, with its cure.
    const details = summary.accounts && (await readAccountsDetails(store, name).catch(ignoreDamage));
    return {
      ...complete,
      ...(catalogFailure && { catalogFailure }),
      ...(event && { eventFailure: event }),
      ...(prune && { pruneFailure: prune }),
      ...(details && { accounts: { failures: details.failures, warnings: details.warnings } }),
    };
  }
  const [failures, stored] = await Promise.all([readFailures(store, name), readRequest(store, name)]);
  if (!stored) return { ...name, state: 'expired', progress: null, failures, summary: null };
  const progress = await progressOf(store, name, stored);
  return { ...name, state: failures.length > 0 ? 'failed' : 'running', progress, failures, summary: null };
}

async function progressOf(store: Store, name: RunName, request: Request): Promise<Progress> {
  const ofSweeps = await progressOfSweeps(store, name, request);
  if (!request.accounts) return ofSweeps;
  const { count } = request.accounts;
  const solved = bandsOf('accounts', await store.list(keys.accounts.chunks(name)));
  return { ...ofSweeps, accounts: { count, done: coveredBy(solved, count) } };
}

const coveredBy = (bands: readonly Band[], count: number) =>
  uncovered(bands, count).reduce((done, { from, to }) => done - (to - from), count);

async function progressOfSweeps(store: Store, name: RunName, { study, dates }: Request): Promise<Progress> {
  const counts = { sweeps: dates.length, sweepsDone: (await store.list(keys.aggregated(name))).length };
  if (dates.length > 1 || !study.output.grid) return { ...counts, levels: 0, levelsDone: 0 };
  const levels = Object.keys(study.scores).length > 0 ? study.grid.levels : 1;
  const solved = bandsOf('levels', await store.list(keys.chunks({ ...name, asOf: dates[0] })));
  return { ...counts, levels, levelsDone: coveredBy(solved, levels) };
}
