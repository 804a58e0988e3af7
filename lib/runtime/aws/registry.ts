/** The studies that run every night. */

import { InputError } from '../../errors.ts';
import type { Store } from '../../pipeline/storage/store.ts';
import { baseName, type Inputs, inputsOf } from '../../study/schema/inputs.ts';
import type { Study } from '../../study/schema/study.ts';
import { overlap, stemOf } from '../../study/schema/vary.ts';
import { listed } from '../../words.ts';
import type { BucketStore } from './bucket.ts';
import type { Cloud } from './deployment.ts';
import { cloudKeys } from './layout.ts';
import { STUDY_NAME } from './messages.ts';
import { uploadInput } from './uploads.ts';

export async function registeredStudies(store: Store): Promise<string[]> {
  const files = (await store.list(cloudKeys.studies)).filter((file) => file.endsWith('.json'));
  return files
    .map((file) => file.slice(0, -'.json'.length))
    .filter((name) => STUDY_NAME.test(name))
    .sort();
}

export interface Registration {
  /** The s3:// address of each input, which is what to overwrite with new data. */
  readonly addresses: string[];
  /** The addresses of objects that differ from the study's files, and were left as they are. */
  readonly kept: string[];
  readonly warnings: string[];
}

export async function register(
  { store, bucket }: Cloud,
  study: Study,
  inputs: Inputs,
  replaceData: boolean,
): Promise<Registration> {
  const addressOf = (key: string) => `s3://${bucket}/${key}`;
  const addresses: string[] = [];
  const kept: string[] = [];
  const withheld: string[] = [];
  for (const { key, path } of inputsOf(study)) {
    const folder = dataFolderOf(study, key);
    const files = inputs.get(key) ?? [];
    const uploaded = await uploadInput(store.shared(), { folder, path, files }, replaceData);
    const isOneFile = files.length === 1 && uploaded.withheld.length === 0;
    addresses.push(addressOf(isOneFile ? folder + baseName(files[0].name) : folder));
    kept.push(...uploaded.kept);
    withheld.push(...uploaded.withheld);
  }
  await store.replace(cloudKeys.study(study.name), Buffer.from(JSON.stringify(study, null, 2)));
  return { addresses, kept: kept.map(addressOf), warnings: warningsOf(study.name, kept, withheld) };
}

function warningsOf(study: string, kept: readonly string[], withheld: readonly string[]): string[] {
  const warnings: string[] = [];
  if (kept.length > 0) {
    warnings.push(
      `Kept in the bucket, where a feed or an earlier release has written other data than your files hold: ${listed(kept)}. ` +
        `This run is of your files; the nights and "frontier start ${study}" read the bucket's. ` +
        'To put your files in their place, submit again with --replace-data.',
    );
  }
  if (withheld.length > 0)
    warnings.push(`Not uploaded, since a night would read each together with that data: ${listed(withheld)}.`);
  return warnings;
}

export async function checkRegistered(store: Store, name: string): Promise<void> {
  const studies = await registeredStudies(store);
  if (!studies.includes(name))
    throw new InputError(`${name} is not a nightly study. Those are: ${studies.join(', ') || 'none'}.`);
}

/** Its data and its results stay. */
export async function unregister(store: BucketStore, name: string): Promise<void> {
  await checkRegistered(store, name);
  await store.remove(cloudKeys.study(name));
}

/** Variants share their set's folder, so that one feed supplies them all, unless that input is itself varied. */
export function dataFolderOf({ name, variant }: Study, key: string): string {
  const isShared = variant && !Object.keys(variant.values).some((varied) => overlap(varied, `${key}.path`));
  return cloudKeys.data(isShared ? variant.of : name, key);
}

/** Those of the set that are not among `kept`. Returns their names. */
export async function unregisterOtherVariants(
  store: BucketStore,
  set: string,
  kept: readonly string[],
): Promise<string[]> {
  const removed: string[] = [];
  for (const name of await registeredStudies(store)) {
    if (kept.includes(name) || !name.startsWith(stemOf(set))) continue;
    const text = await store.get(cloudKeys.study(name));
    if (!text || JSON.parse(Buffer.from(text).toString()).variant?.of !== set) continue;
    await store.remove(cloudKeys.study(name));
    removed.push(name);
  }
  return removed;
}
