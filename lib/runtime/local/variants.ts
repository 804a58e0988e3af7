/** A study with `vary` on this machine. Each thread takes a whole variant at a time. */

import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, lastingFailure } from '../../errors.ts';
import { type Comparison, compareVariants } from '../../pipeline/outputs/comparison.ts';
import type { ParsedHistories } from '../../study/schema/inputs.ts';
import type { StudyWithData } from '../../study/schema/memory.ts';
import { checkLoaded, type StudyCheck } from './check.ts';
import { writeComparison } from './comparison-file.ts';
import { type LoadedStudy, type LoadOptions, loadVariants } from './load.ts';
import { checkRunOptions, type RunOptions, type RunResult, runLoaded } from './run.ts';
import { recordSource } from './run-source.ts';
import { ThreadLane } from './thread.ts';
import type { VariantJob } from './variant-job.ts';

/** A set that is done within this time would not repay a thread's loading and warming up. */
const MILLISECONDS_ALONE = 1000;

/** It has a result, or the reason why it can have none. */
export type Variant<Result> = {
  readonly variant: string;
  readonly values: Readonly<Record<string, unknown>>;
} & ({ readonly result: Result; readonly error: null } | { readonly result: null; readonly error: string });

export interface VariantSet<Result> {
  /** The name in the study's file. */
  readonly study: string;
  readonly variants: readonly Variant<Result>[];
}

export interface VariantsResult extends VariantSet<RunResult> {
  readonly comparison: Comparison;
  /** The path of the page that compares them. Null without `vary`, or with `output.report` off. */
  readonly page: string | null;
}

export interface VariantsOptions extends Pick<RunOptions, 'baseDir' | 'out' | 'workers'> {
  /** Called once, before the first variant is solved. */
  readonly onForecast?: RunOptions['onForecast'];
  /** Called as each variant ends. */
  readonly onVariant?: ((done: number, total: number) => void) | undefined;
}

/** A failure that is the variant's alone, such as an infeasible mandate, is returned. Any other is thrown. */
export async function attempt<Result>({ study }: LoadedStudy, work: () => Promise<Result>): Promise<Variant<Result>> {
  const label = { variant: study.name, values: study.variant?.values ?? {} };
  try {
    return { ...label, result: await work(), error: null };
  } catch (error) {
    return { ...label, result: null, error: lastingFailure(error) };
  }
}

export function refuseIfAllFailed(variants: readonly Variant<unknown>[]): void {
  if (variants.some(({ error }) => error === null)) return;
  const [{ variant, error }] = variants;
  throw new InputError(`No variant can be run. The first, ${variant}, says:\n${error}`);
}

/** `checkStudy` for each variant. Throws InputError only if none can be run. */
export async function checkVariants(
  source: string | StudyWithData,
  options: LoadOptions = {},
): Promise<VariantSet<StudyCheck>> {
  const { name, members } = await loadVariants(source, options);
  const variants: Variant<StudyCheck>[] = [];
  for (const member of members) variants.push(await attempt(member, () => checkLoaded(member)));
  refuseIfAllFailed(variants);
  return { study: name, variants };
}

/** `runStudy` for each variant, and their comparison. A study without `vary` is a set of one. */
export async function runVariants(
  source: string | StudyWithData,
  options: VariantsOptions = {},
): Promise<VariantsResult> {
  checkRunOptions(options);
  const { name, members, parsed } = await loadVariants(source, options);
  const variants = await new SetRun(members, parsed, options).run();
  refuseIfAllFailed(variants);
  for (const { result } of variants) {
    if (result && typeof source === 'string')
      await recordSource(result.out, result.summary, resolve(options.baseDir ?? '.', source));
  }
  const summaries = variants.flatMap(({ result }) => result?.summary ?? []);
  const refused = variants.filter(({ result }) => result === null).map(({ variant }) => variant);
  const page = await writeComparison(summaries, refused, options.out);
  return { study: name, variants, comparison: compareVariants(summaries), page };
}

class SetRun {
  private readonly members: readonly LoadedStudy[];
  private readonly parsed: ParsedHistories;
  private readonly options: VariantsOptions;
  private readonly lanes: number;
  /** For each variant's run. Cores that have no variant of their own are shared out. */
  private readonly runOptions: VariantJob['options'];
  private readonly variants: Variant<RunResult>[] = [];
  private readonly failures: unknown[] = [];
  private taken = 0;
  private done = 0;

  constructor(members: readonly LoadedStudy[], parsed: ParsedHistories, options: VariantsOptions) {
    this.members = members;
    this.parsed = parsed;
    this.options = options;
    const width = options.workers ?? availableParallelism();
    this.lanes = Math.min(width, members.length);
    const workers = this.lanes === 1 ? options.workers : Math.floor(width / this.lanes);
    this.runOptions = { out: options.out, workers };
  }

  async run(): Promise<Variant<RunResult>[]> {
    let { onForecast } = this.options;
    let onProgress = () => {};
    const dataRead = new Promise<void>((resolve) => {
      onProgress = () => {
        onForecast = undefined;
        resolve();
      };
    });
    const here = this.drain((member) => runLoaded(member, { ...this.runOptions, onForecast, onProgress }));
    const pause = this.options.workers === undefined ? sleep(MILLISECONDS_ALONE, undefined, { ref: false }) : undefined;
    await Promise.race([here, Promise.all([dataRead, pause])]);
    const threads = Math.min(this.lanes - 1, this.members.length - this.taken);
    await Promise.all([here, ...Array.from({ length: threads }, () => this.drainOnThread())]);
    if (this.failures.length > 0) throw this.failures[0];
    return this.variants;
  }

  private async drainOnThread(): Promise<void> {
    const thread = new ThreadLane();
    const { parsed, runOptions: options } = this;
    await this.drain(({ study, inputs }) =>
      thread.ask<RunResult>({ kind: 'run-variant', study, inputs, parsed, options }),
    );
    await thread.close();
  }

  private async drain(run: (member: LoadedStudy) => Promise<RunResult>): Promise<void> {
    try {
      while (this.taken < this.members.length && this.failures.length === 0) {
        const index = this.taken++;
        const member = this.members[index];
        this.variants[index] = await attempt(member, () => run(member));
        this.done++;
        this.options.onVariant?.(this.done, this.members.length);
      }
    } catch (error) {
      this.failures.push(error);
    }
  }
}
