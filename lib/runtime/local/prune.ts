/** Pruning in a results folder. */
import { resolve } from 'node:path';
import { FrontierError, InputError } from '../../errors.ts';
import { type Archive, type PrunedStudy, pruneStudies, pruneStudy, type Retention } from '../../pipeline/prune.ts';
import type { RunName } from '../../pipeline/storage/queue.ts';
import { FolderStore } from './folder.ts';
import { studyFileAt, variantFilesAt } from './study-match.ts';

export interface PruneChoice extends Retention {
  /** A study's name or file. Default: every study. */
  readonly study?: string | undefined;
}

export interface PruneOptions extends PruneChoice {
  /** The results folder. Default: "results". */
  readonly out?: string | undefined;
}

/** No study can have this name. */
const TEMPORARY = 'scratch/.prune/';

/** The file of a study with `vary` stands for all its variants. */
export async function studyNamed(given: string | undefined): Promise<string | string[] | undefined> {
  const variants = await variantFilesAt(given);
  if (variants) return variants.map(({ study }) => study.name);
  return (await studyFileAt(given))?.study.name ?? given;
}

async function inFolder<T>(out: string, work: (archive: Archive) => Promise<T>): Promise<T> {
  const store = new FolderStore(resolve(out), TEMPORARY);
  const remove = (key: string) => store.remove(key);
  const result = await work({ store, remove, removeAll: remove });
  if ((await store.list(`${TEMPORARY}partial/`)).length === 0) await remove(TEMPORARY);
  return result;
}

/** Lists the runs beyond each study's latest `keep`, and with `yes` deletes them. */
export async function pruneRuns({ out = 'results', ...choice }: PruneOptions): Promise<PrunedStudy[]> {
  if (out === '') throw new InputError('out is empty. Give a folder, or "." for the current one.');
  const study = await studyNamed(choice.study);
  try {
    return await inFolder(out, (archive) => pruneStudies(archive, study, choice));
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new FrontierError(`${out}: it cannot be pruned (${message}). Mend that, and prune again.`, { cause: error });
  }
}

/** `output.keepRuns`. The run is complete whatever happens here, so a failure is returned as a warning. */
export async function pruneAfter(out: string, { study, run }: RunName, keep: number | undefined): Promise<string[]> {
  if (keep === undefined) return [];
  try {
    await inFolder(out, (archive) => pruneStudy(archive, study, { keep, yes: true }, run));
    return [];
  } catch (error) {
    return [`output.keepRuns: older runs could not be pruned (${(error as Error).message}). The next run tries again.`];
  }
}
