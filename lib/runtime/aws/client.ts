/** What the commands do on a deployed stack. */

import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../errors.ts';
import { createContext } from '../../pipeline/context.ts';
import { forecastRun } from '../../pipeline/forecast.ts';
import type { RunSummary } from '../../pipeline/outputs/summary.ts';
import { reopenIfDamaged } from '../../pipeline/repair.ts';
import { isLatestOfDate } from '../../pipeline/reruns.ts';
import { describeRun } from '../../pipeline/start.ts';
import type { RunName } from '../../pipeline/storage/queue.ts';
import { readRequest } from '../../pipeline/storage/request.ts';
import { severalAtOnce } from '../../pipeline/storage/store.ts';
import { storedVariants } from '../../pipeline/variant-names.ts';
import type { StudyWithData } from '../../study/schema/memory.ts';
import { ensureComparison } from '../local/comparison-file.ts';
import { type LoadedStudy, type LoadOptions, loadStudy } from '../local/load.ts';
import type { Progress } from '../local/progress.ts';
import { studyNamed } from '../local/prune.ts';
import type { RunOptions } from '../local/run.ts';
import type { RunChoice } from '../local/runs.ts';
import { studyFileAt } from '../local/study-match.ts';
import type { Cloud } from './deployment.ts';
import { type Failure, readFailures } from './failures.ts';
import { launch, relaunch } from './launch.ts';
import { cloudKeys, NO_RUN } from './layout.ts';
import { type StackOptions, withStack } from './locate.ts';
import { describeRegisteredRun } from './registered-run.ts';
import { checkRegistered, register, registeredStudies, unregister } from './registry.ts';
import { checkIntact, fetchNamed } from './run-files.ts';
import { readStaleData, recordStaleData } from './stale-data.ts';
import { type ChoiceOptions, chooseRun, findRun, listRuns, type RunStatus, statusOfRun } from './status.ts';

export interface WaitOptions extends StackOptions {
  /** Return only once the run is complete or has failed. */
  readonly wait?: boolean | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

export interface SubmitOptions extends WaitOptions, LoadOptions {
  /** Called before anything is uploaded. */
  readonly onForecast?: RunOptions['onForecast'];
  /** Also register the study, with its data, to run every night. */
  readonly nightly?: boolean | undefined;
  /** With `nightly`: replace or delete data in the bucket that `submit` did not write, such as a feed's. */
  readonly replaceData?: boolean | undefined;
}

export interface Submitted extends RunStatus {
  readonly warnings: readonly string[];
  /** With `nightly`: the s3:// address of each input, to overwrite with new data. */
  readonly nightlyInputs: readonly string[];
  /** With `nightly`: the address of each object that differs from the study's files, and was left as it is. */
  readonly keptInputs?: readonly string[];
}

export interface Started extends RunStatus {
  readonly warnings: readonly string[];
  /** The run of this data was complete already. */
  readonly unchanged: boolean;
}

export interface StackStatus {
  /** Newest first: the last 20 that were started. */
  readonly runs: readonly RunStatus[];
  /** Each registered study, with the reasons why nights since its last run could not start one. */
  readonly nightly: readonly {
    readonly study: string;
    readonly failures: readonly Failure[];
    /** Why its data was found stale, if it was since the study was last started. */
    readonly stale?: string | null;
  }[];
}

const MOST_LISTED = 20;
const POLL_MILLISECONDS = { first: 200, longest: 5000 };

/** Checks the study here, then uploads it with its inputs and starts it. A run that exists is resumed, or made the latest. */
export async function submitStudy(source: string | StudyWithData, options: SubmitOptions = {}): Promise<Submitted> {
  checkSubmitOptions(options);
  return submitLoaded(await loadStudy(source, options), options);
}

export function checkSubmitOptions(options: SubmitOptions): void {
  if (options.replaceData && !options.nightly)
    throw new InputError('--replace-data replaces the data of a nightly study. Give --nightly too, or leave it out.');
}

export async function submitLoaded({ study, inputs }: LoadedStudy, options: SubmitOptions): Promise<Submitted> {
  const pending = await describeRun(study, inputs, new Date(), { nightly: options.nightly });
  options.onForecast?.(await forecastRun(pending.prepared, pending.request.inputs), pending.prepared.study);
  const warnings = [...pending.request.warnings];
  if (options.nightly && study.asOf) warnings.push(`asOf is fixed at ${study.asOf}, so no night will use later data.`);
  return withStack(options, async (cloud) => {
    const registration = options.nightly
      ? await register(cloud, study, inputs, options.replaceData ?? false)
      : undefined;
    warnings.push(...(registration?.warnings ?? []));
    await clearFailures(cloud, pending.name);
    await reopenIfDamaged(cloud.store, pending.name);
    if (!(await launch(createContext({ ...cloud, chunkWork: Infinity }), pending))) {
      await checkIntact(cloud.store, pending.name);
      await relaunch(cloud, pending);
    }
    const nightlyInputs = registration?.addresses ?? [];
    const keptInputs = registration?.kept ?? [];
    return { ...(await follow(cloud, pending.name, options)), warnings, nightlyInputs, keptInputs };
  });
}

/** Runs a registered study now, on the data that is in the bucket. `study` is its name or its file. */
export async function startStudy(study: string, options: WaitOptions = {}): Promise<Started> {
  const registered = (await studyFileAt(study))?.study.name ?? study;
  return withStack(options, async (cloud) => {
    const { store } = cloud;
    await checkRegistered(store, registered);
    const pending = await describeRegisteredRun(cloud, registered);
    if (!pending) throw new InputError(`${registered} was unregistered just now. Submit it again with --nightly.`);
    const { name, request, stale } = pending;
    await clearFailures(cloud, name);
    await reopenIfDamaged(store, name);
    const unchanged = !(await launch(createContext({ ...cloud, chunkWork: Infinity }), pending));
    if (unchanged) {
      // The start is noted in any case, so that `status` and `fetch` take this run.
      if (await isLatestOfDate(store, name))
        await store.put(cloudKeys.start(name, request.startedAt), new Uint8Array());
      else await relaunch(cloud, pending);
    }
    if (stale.length > 0) await recordStaleData(store, registered, stale.join(' '));
    return { ...(await follow(cloud, name, options)), warnings: request.warnings, unchanged };
  });
}

export const unregisterStudy = (study: string, options: StackOptions = {}): Promise<void> =>
  withStack(options, ({ store }) => unregister(store, study));

/** For a study with `vary`, the run of each variant that was started last. */
export async function stackStatus(options: RunChoice & StackOptions = {}): Promise<StackStatus> {
  const named = await studyNamed(options.study);
  const { run } = options;
  return withStack(options, async ({ store }) => {
    const variants = typeof named === 'string' ? await storedVariants(store, named) : (named ?? []);
    const isSet = variants.length > 0;
    const names = isSet ? variants : [named as string | undefined];
    const lists = await severalAtOnce(names, (study) => listRuns(store, { study, run }));
    const started = lists.flatMap((runs) => (isSet ? runs.slice(0, 1) : runs));
    const shown = isSet ? started : started.slice(0, MOST_LISTED);
    const studies = (await registeredStudies(store)).filter((study) => !run && (!named || names.includes(study)));
    if (started.length + studies.length === 0 && (named ?? run)) await findRun(store, { study: names[0], run });
    const nightly = studies.map(async (study) => {
      const last = started.find((run) => run.study === study)?.startedAt ?? '';
      const failures = (await readFailures(store, { study, run: NO_RUN })).filter(({ at }) => at > last);
      return { study, failures, stale: await readStaleData(store, study, last) };
    });
    return {
      nightly: await Promise.all(nightly),
      runs: await Promise.all(shown.map((name) => statusOfRun(store, name))),
    };
  });
}

/** Asks again for what a run is missing, and for nothing else. */
export function resumeRun(options: ChoiceOptions & WaitOptions = {}): Promise<RunStatus> {
  return withStack(options, async (cloud) => {
    const name = await chooseRun(cloud.store, options);
    const status = await statusOfRun(cloud.store, name);
    if (status.catalogFailure) return retry(cloud, 'catalog-run', status, options);
    if (status.eventFailure || status.pruneFailure) return retry(cloud, 'follow-up-run', status, options);
    if (status.state === 'complete') return status;
    if (!(await readRequest(cloud.store, name)))
      throw new InputError(`The inputs of run ${name.run} have expired. Submit the study again.`);
    await clearFailures(cloud, name);
    await reopenIfDamaged(cloud.store, name);
    await cloud.queue.send([{ kind: 'split-run', ...name }]);
    return follow(cloud, name, options);
  });
}

/** When the step that each message tries again last failed. */
const FAILED_AT = {
  'catalog-run': ({ catalogFailure }: RunStatus) => catalogFailure?.at,
  'follow-up-run': ({ eventFailure, pruneFailure }: RunStatus) => (eventFailure ?? pruneFailure)?.at,
};

/** For a complete run. The aggregator answers by clearing the failure, or by recording a later one. */
async function retry(
  { store, queue }: Cloud,
  kind: keyof typeof FAILED_AT,
  before: RunStatus,
  { wait }: WaitOptions,
): Promise<RunStatus> {
  const name = { study: before.study, run: before.run };
  await queue.send([{ kind, ...name }]);
  let status = before;
  while (wait && FAILED_AT[kind](status) === FAILED_AT[kind](before)) {
    await sleep(POLL_MILLISECONDS.first);
    status = await statusOfRun(store, name);
  }
  return status;
}

/** Copies a complete run into a results folder, as if it had run there. */
export function fetchRun(
  options: ChoiceOptions & StackOptions & { readonly out?: string | undefined } = {},
): Promise<RunSummary> {
  return withStack(options, async ({ store }) => {
    const summary = await fetchNamed(store, await chooseRun(store, options), options.out);
    await ensureComparison(summary, options.out);
    return summary;
  });
}

async function clearFailures({ store }: Cloud, name: RunName): Promise<void> {
  const prefix = cloudKeys.failures(name);
  for (const file of await store.list(prefix)) await store.remove(prefix + file);
}

export async function follow({ store }: Cloud, name: RunName, { wait, onProgress }: WaitOptions): Promise<RunStatus> {
  for (let pause = POLL_MILLISECONDS.first; ; pause = Math.min(1.3 * pause, POLL_MILLISECONDS.longest)) {
    const status = await statusOfRun(store, name);
    if (!wait || status.state !== 'running') return status;
    if (status.progress) onProgress?.(status.progress);
    await sleep(pause);
  }
}
