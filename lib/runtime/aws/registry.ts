/** The studies that run every night. */
import { InputError } from '../../errors.ts';
import { type Store, severalAtOnce } from '../../pipeline/storage/store.ts';
import { baseName, type Inputs } from '../../study/schema/inputs.ts';
import type { Study } from '../../study/schema/study.ts';
import type { BucketStore } from './bucket.ts';
import { cloudKeys } from './layout.ts';
import { STUDY_NAME } from './messages.ts';

export async function registeredStudies(store: Store): Promise<string[]> {
  const files = (await store.list(cloudKeys.studies)).filter((file) => file.endsWith('.json'));
  return files
    .map((file) => file.slice(0, -'.json'.length))
    .filter((name) => STUDY_NAME.test(name))
    .sort();
}

/** Returns the key or folder of each input, which is what to overwrite with new data. */
export async function register(store: BucketStore, study: Study, inputs: Inputs): Promise<string[]> {
  const written: string[] = [];
  for (const [key, files] of inputs) {
    const folder = cloudKeys.data(study.name, key);
    await severalAtOnce(files, ({ name, bytes }) => store.replace(folder + baseName(name), bytes));
    const names = new Set(files.map(({ name }) => baseName(name)));
    for (const file of await store.list(folder)) if (!names.has(file)) await store.remove(folder + file);
    written.push(files.length === 1 ? folder + baseName(files[0].name) : folder);
  }
  await store.replace(cloudKeys.study(study.name), Buffer.from(JSON.stringify(study, null, 2)));
  return written;
}

/** Its data and its results stay. */
export async function unregister(store: BucketStore, name: string): Promise<void> {
  const studies = await registeredStudies(store);
  if (!studies.includes(name))
    throw new InputError(`${name} is not a nightly study. Those are: ${studies.join(', ') || 'none'}.`);
  await store.remove(cloudKeys.study(name));
}
