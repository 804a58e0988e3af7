/** What the stages leave for each other in the store. */

import type { Attributed } from '../../frontier/portfolios/attribution.ts';
import { type Choice, isLeastRisk, standardNames } from '../../frontier/portfolios/choice.ts';
import { RESAMPLED } from '../../frontier/portfolios/confidence.ts';
import type { Draw } from '../../frontier/portfolios/draws.ts';
import type { Problem } from '../../frontier/problem/problem.ts';
import type { Outline } from '../../frontier/surface/outline.ts';
import type { SparseVector } from '../../linalg/vectors.ts';
import type { AssetFacts } from '../../study/data/asset-facts.ts';
import type { FileRead } from '../../study/data/files.ts';
import { choicesOf } from '../../study/schema/objectives.ts';
import type { Study } from '../../study/schema/study.ts';
import { hasView } from '../../study/schema/view.ts';
import type { Part } from './bands.ts';
import type { FileList } from './digests.ts';
import type { EncodedLevel } from './encoded-level.ts';
import type { AccountCounts, InputHash, StageSeconds, SweepSummary } from './summary-format.ts';

export interface Request {
  readonly engineVersion: string;
  /** With every default filled in. */
  readonly study: Study & { readonly asOf: string };
  /** Without the defaults that depend on the data. */
  readonly givenStudy: Study;
  /** Without those of the accounts. */
  readonly inputs: readonly InputHash[];
  readonly accounts?: RequestedAccounts | undefined;
  readonly read: readonly FileRead[];
  readonly dates: readonly string[];
  readonly warnings: readonly string[];
  readonly startedAt: string;
  readonly seconds: number;
}

export interface RequestedAccounts {
  readonly inputs: readonly InputHash[];
  /** Of those inputs, and of the study's key `accounts`. */
  readonly sha256: string;
  readonly read: readonly FileRead[];
  readonly count: number;
}

/** Once it is stored, so is every batch of the accounts' inputs. */
export interface AccountsPlan {
  readonly count: number;
  /** Those of the market data, by which an account's work and size are estimated. */
  readonly assets: number;
  readonly seconds: number;
}

/** What the run's last step needs to know of its accounts. It names none of them. */
export interface AggregatedAccounts extends FileList {
  readonly counts: AccountCounts;
  readonly warnings: readonly string[];
  readonly seconds: StageSeconds;
}

/** All of a sweep that the aggregator needs. The covariance, which is large, stays in the problem. */
export interface Plan
  extends Pick<SweepSummary, 'dropped' | 'estimate' | 'benchmarkCoverage' | 'warnings' | 'fingerprint' | 'error'> {
  readonly assets: readonly string[];
  /** How many of them may be held. */
  readonly allowed: number;
  readonly scores: readonly Pick<Problem['scores'][number], 'name' | 'goal'>[];
  readonly facts: AssetFacts | null;
  /** With `risk.relativeTo`, its weights over `assets`. */
  readonly benchmark?: SparseVector;
  /** Null where there is no grid to solve. */
  readonly outline: Outline | null;
  /** A level's cost in nanoseconds. */
  readonly levelWork: number;
  /** What limits on positions add to a named portfolio's. */
  readonly searchWork?: number;
  readonly reuse: Reuse | null;
  /** What cannot be solved is recorded, and does not end the run. */
  readonly tolerant: boolean;
  readonly choices: readonly Choice[];
  /** The names of those that are not one of a lattice. Only their figures are attributed. */
  readonly singles: readonly string[];
  readonly draws?: Draws | undefined;
  readonly seconds: number;
}

/** What `resample` asks for. */
export interface Draws {
  /** 0 on a date that could not be formulated. */
  readonly count: number;
  readonly seed: number;
  /** The portfolios that each draw solves. */
  readonly choices: readonly Choice[];
}

/** The same sweep in an earlier run. */
export interface Reuse {
  readonly run: string;
  readonly sweep: SweepSummary;
  /** By key, each file's stamp when it was found intact, where the store gives one. */
  readonly stamps?: Readonly<Record<string, string>>;
}

export type Item<P extends Part> = { levels: EncodedLevel; portfolios: Attributed; draws: Draw }[P];

export interface ChunkOf<T> {
  readonly items: readonly T[];
  readonly seconds: number;
}

/** Text in place of a level says why it could not be solved. */
export type Chunk<P extends Part> = ChunkOf<Item<P> | (P extends 'levels' ? string : never)>;

/** Whether a run looks for its sweeps in earlier ones. New positions alone make a new run, whose sweeps are all the same. */
export const sharesSweeps = ({ rebalance, accounts }: Study) => Boolean(rebalance ?? accounts);

export function sizeOf({ outline, choices, draws, reuse }: Plan, part: Part): number {
  const sizes = { levels: outline?.grid.levels ?? 0, portfolios: choices.length, draws: draws?.count ?? 0 };
  return reuse ? 0 : sizes[part];
}

/** The reference is given, a lattice is too many, and without a view on returns there is no best ratio. */
export function drawsOf(study: Study): Draws | undefined {
  if (!study.resample) return undefined;
  const isDrawn = (choice: Choice) => {
    if (choice.name === 'reference' || !isSingle(study, choice.name)) return false;
    return hasView(study) || isLeastRisk(choice) || choice.target !== undefined;
  };
  return { count: study.resample.draws, seed: study.resample.seed, choices: choicesOf(study).filter(isDrawn) };
}

/** Not one of a lattice. */
export const isSingle = ({ portfolios, risk, resample }: Study, name: string) =>
  standardNames(risk.measure).includes(name) ||
  Object.hasOwn(portfolios, name) ||
  (resample !== undefined && name.endsWith(RESAMPLED));
