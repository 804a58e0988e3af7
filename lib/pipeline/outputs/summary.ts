/** Reading summary.json, whose presence marks a run complete, and the files and warnings that it lists. */
import { FrontierError } from '../../errors.ts';
import { type RecordedFile, recordedIn } from '../storage/digests.ts';
import { keys } from '../storage/keys.ts';
import type { RunName } from '../storage/queue.ts';
import type { Store } from '../storage/store.ts';
import type { RunSummary, SweepSummary } from '../storage/summary-format.ts';

export type * from '../storage/summary-format.ts';

export function inputFilesOf({ study, run, inputs }: RunSummary): RecordedFile[] {
  const distinct = new Map(inputs.map(({ bytes, sha256 }) => [sha256, { bytes, sha256 }]));
  return [...distinct].map(([hash, digest]) => ({ key: keys.input({ study: study.name, run }, hash), digest }));
}

/** Every file of a run but summary.json, in the order in which they are written. */
export const recordedFilesOf = (summary: RunSummary): RecordedFile[] => [
  ...inputFilesOf(summary),
  ...summary.sweeps.flatMap(recordedIn),
  ...recordedIn(summary),
];

export const filesOf = (summary: RunSummary): string[] => recordedFilesOf(summary).map(({ key }) => key);

/** Among several sweeps, warnings that differ only in their particulars are given once, in their latest form. */
export function warningsOf(sweeps: readonly Pick<SweepSummary, 'asOf' | 'warnings'>[]): string[] {
  if (sweeps.length === 1) return [...sweeps[0].warnings];
  const kinds = new Map<string, { dates: Set<string>; text: string }>();
  for (const { asOf, warnings } of sweeps.toReversed()) {
    for (const text of warnings) {
      // The place, and the first words of the cause. Every list of dropped assets is of one kind.
      const kind = /^Dropped|^.*?: (\S+ ?){1,4}/.exec(text)?.[0] ?? text;
      if (!kinds.has(kind)) kinds.set(kind, { dates: new Set(), text });
      kinds.get(kind)?.dates.add(asOf);
    }
  }
  return [...kinds.values()].map(
    ({ dates: [last, ...others], text }) =>
      `On ${last}${others.length > 0 ? `, and much the same on ${others.length} earlier` : ''}: ${text}`,
  );
}

/** Undefined until the run is complete. */
export async function readSummary(store: Store, name: RunName): Promise<RunSummary | undefined> {
  const bytes = await store.get(keys.summary(name));
  try {
    return bytes && JSON.parse(new TextDecoder().decode(bytes));
  } catch (cause) {
    throw new FrontierError(`${keys.summary(name)} is damaged. Delete it, and run or fetch its study again.`, {
      cause,
    });
  }
}
