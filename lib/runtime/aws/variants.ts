/** A study with `vary` on a deployed stack, where each variant is a study with runs of its own. */
import { InputError } from '../../errors.ts';
import { compareVariants } from '../../pipeline/outputs/comparison.ts';
import type { RunSummary } from '../../pipeline/outputs/summary.ts';
import { storedVariants } from '../../pipeline/variant-names.ts';
import type { StudyWithData } from '../../study/schema/memory.ts';
import { writeComparison } from '../local/comparison-file.ts';
import { loadVariants } from '../local/load.ts';
import { studyFileAt, variantFilesAt } from '../local/study-match.ts';
import { attempt, refuseIfAllFailed, type Variant, type VariantSet, type VariantsResult } from '../local/variants.ts';
import { checkSubmitOptions, follow, type SubmitOptions, type Submitted, submitLoaded } from './client.ts';
import { type StackOptions, withStack } from './locate.ts';
import { unregisterOtherVariants } from './registry.ts';
import { fetchNamed } from './run-files.ts';
import { type ChoiceOptions, chooseRunOfFile, findRun, listRuns, statusOfRun } from './status.ts';

export interface SubmittedVariants extends VariantSet<Submitted> {
  /** Of those that are complete. */
  readonly comparison: VariantsResult['comparison'];
  /** With `nightly`: variants that the study no longer has, and that no longer run. */
  readonly unregistered: readonly string[];
}

export interface FetchedVariants {
  readonly summaries: readonly RunSummary[];
  /** The variants with no complete run to fetch. */
  readonly missing: readonly string[];
  readonly page: VariantsResult['page'];
  readonly comparison: VariantsResult['comparison'];
}

/** `submitStudy` for each variant. All are started before any is waited for. */
export async function submitVariants(
  source: string | StudyWithData,
  options: SubmitOptions = {},
): Promise<SubmittedVariants> {
  checkSubmitOptions(options);
  const { name, members } = await loadVariants(source, options);
  const started: Variant<Submitted>[] = [];
  for (const member of members) {
    // A forecast traces a frontier here, so the first variant that can be run stands for them all.
    const onForecast = started.some(({ result }) => result) ? undefined : options.onForecast;
    started.push(await attempt(member, () => submitLoaded(member, { ...options, onForecast, wait: false })));
  }
  refuseIfAllFailed(started);
  return withStack(options, async (cloud) => {
    const names = members.map(({ study }) => study.name);
    const unregistered = options.nightly ? await unregisterOtherVariants(cloud.store, name, names) : [];
    const variants: Variant<Submitted>[] = [];
    for (const entry of started) {
      if (entry.result === null) variants.push(entry);
      else variants.push({ ...entry, result: { ...entry.result, ...(await follow(cloud, entry.result, options)) } });
    }
    const summaries = variants.flatMap(({ result }) => result?.summary ?? []);
    return { study: name, variants, comparison: compareVariants(summaries), unregistered };
  });
}

/** The variants that a study's file or name stands for. None if it has no `vary`. */
export async function variantsOnStack(study: string | undefined, options: StackOptions): Promise<string[]> {
  const files = await variantFilesAt(study);
  if (files) return files.map((file) => file.study.name);
  if (study === undefined || (await studyFileAt(study))) return [];
  return withStack(options, ({ store }) => storedVariants(store, study));
}

/** `fetchRun` for each variant that is complete. `study` is the set's file or name. */
export async function fetchVariants(
  study: string,
  options: StackOptions & Pick<ChoiceOptions, 'onWarning'> & { readonly out?: string | undefined } = {},
): Promise<FetchedVariants> {
  const files = await variantFilesAt(study);
  const names = await variantsOnStack(study, options);
  return withStack(options, async ({ store }) => {
    const summaries: RunSummary[] = [];
    const missing: string[] = [];
    for (const [index, variant] of names.entries()) {
      const choice = { study: variant, onWarning: options.onWarning };
      if ((await listRuns(store, choice)).length === 0) {
        missing.push(variant);
        continue;
      }
      const name = files ? await chooseRunOfFile(store, files[index], choice) : await findRun(store, choice);
      if ((await statusOfRun(store, name)).summary) summaries.push(await fetchNamed(store, name, options.out));
      else missing.push(variant);
    }
    if (summaries.length === 0)
      throw new InputError(
        `No variant of ${study} is complete, so there is nothing to fetch. "frontier status" says more.`,
      );
    const page = await writeComparison(summaries, missing, options.out);
    return { summaries, missing, comparison: compareVariants(summaries), page };
  });
}
