/** Which run a command's words mean. */
import { RUN_ID } from '../pipeline/storage/keys.ts';
import type { RunChoice } from '../runtime/local/runs.ts';
import { studyFileAt, variantFilesAt } from '../runtime/local/study-match.ts';

/** The first word may be a study's file or name, a run's id, or name/id. */
export async function chosenRun(first?: string, run?: string): Promise<RunChoice> {
  if (first === undefined) return {};
  if (run !== undefined || (await variantFilesAt(first)) || (await studyFileAt(first))) return { study: first, run };
  const [study, id] = first.split('/');
  if (RUN_ID.test(id ?? '')) return { study, run: id };
  return RUN_ID.test(first) ? { run: first } : { study: first };
}
