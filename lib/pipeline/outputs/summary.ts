/** summary.json, whose presence marks a run complete. */

import type { TrackRecord } from '../../backtest/track-record.ts';
import { FrontierError } from '../../errors.ts';
import type { Grid } from '../../frontier/model/problem.ts';
import type { PortfolioSummary } from '../../frontier/portfolios/named.ts';
import type { Estimate } from '../../study/data/estimators.ts';
import type { FileRead } from '../../study/data/files.ts';
import type { Dropped } from '../../study/data/gaps.ts';
import type { Study } from '../../study/schema/study.ts';
import { type FileList, type RecordedFile, recordedIn } from '../storage/digests.ts';
import { keys } from '../storage/keys.ts';
import type { RunName } from '../storage/queue.ts';
import type { Store } from '../storage/store.ts';

export interface InputHash {
  /** Such as "data.prices". */
  readonly key: string;
  readonly name: string;
  readonly bytes: number;
  readonly sha256: string;
}

/** Summed over every thread or function, so together they can exceed the time on the clock. */
export interface StageSeconds {
  readonly split: number;
  readonly solve: number;
  readonly aggregate: number;
}

export interface Range {
  readonly min: number;
  readonly max: number;
}

export interface SweepSummary extends FileList {
  readonly asOf: string;
  /** `failed`: its grid, or some of its named portfolios, could not be solved. */
  readonly status: 'complete' | 'failed';
  readonly error: string | null;
  readonly assets: number;
  readonly dropped: readonly Dropped[];
  /** Null if it failed before there was one. */
  readonly estimate: Estimate | null;
  /** Null where none was written. */
  readonly grid: Grid | null;
  readonly chunks: number;
  /** Corner portfolios, over all levels. */
  readonly corners: number;
  readonly points: number;
  readonly efficientPoints: number;
  /** Efficient and not repeated. */
  readonly paretoPoints: number;
  /** Of those, the ones that beat the reference. */
  readonly beatingPoints: number;
  /** The named portfolios, but for those of a lattice. */
  readonly portfolios: readonly PortfolioSummary[];
  readonly worstGap: number;
  /** Over the efficient points. Null if there are none, or for the score if the study has none. */
  readonly expectedReturn: Range | null;
  readonly volatility: Range | null;
  readonly score: Range | null;
  readonly warnings: readonly string[];
  /** In a rebalancing study, a hash of all that shapes its files. */
  readonly fingerprint: string | null;
  /** The earlier run whose results it shares. */
  readonly reusedFrom: string | null;
  readonly seconds: StageSeconds;
}

/** Its `files` are those of the run as a whole. Each sweep lists its own. */
export interface RunSummary extends FileList {
  readonly formatVersion: 1;
  /** `partial`: it is finished, but some sweeps failed. */
  readonly status: 'complete' | 'partial';
  /** The run's id. */
  readonly run: string;
  readonly engineVersion: string;
  readonly startedAt: string;
  readonly finishedAt: string;
  /** With every default filled in. */
  readonly study: Study & { readonly asOf: string };
  /** Without the defaults that depend on the data. Version 0.1.0 did not record it. */
  readonly givenStudy?: Study;
  readonly inputs: readonly InputHash[];
  /** What each input turned out to hold. */
  readonly read: readonly FileRead[];
  /** The run's own, and each kind that its sweeps have. */
  readonly warnings: readonly string[];
  readonly points: number;
  readonly paretoPoints: number;
  readonly worstGap: number;
  readonly seconds: StageSeconds & { readonly read: number };
  /** With costs or a turnover limit, the portfolio from whose drifted holdings each grid is drawn. */
  readonly gridDrawnFrom: string | null;
  /** Out of sample, for each named portfolio but those of a lattice. Empty unless the study rebalances. */
  readonly performance: readonly TrackRecord[];
  readonly sweeps: readonly SweepSummary[];
}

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
    ({ dates: [last, ...earlier], text }) =>
      `On ${last}${earlier.length > 0 ? `, and much the same on ${earlier.length} earlier` : ''}: ${text}`,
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
