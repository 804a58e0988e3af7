/** A night: a message for each registered study, and then a run of each on the data that is there. */
import { InputError } from '../../errors.ts';
import { sum } from '../../linalg/vectors.ts';
import { isLatestOfDate } from '../../pipeline/reruns.ts';
import { describeRun, sha256 } from '../../pipeline/start.ts';
import { loadBytes, severalAtOnce } from '../../pipeline/storage/store.ts';
import { decodeText } from '../../read/formats/text.ts';
import { checkLimit } from '../../read/limits.ts';
import type { InputFile } from '../../read/source.ts';
import { baseName, fileName, type Inputs, inputsOf, isDataFile } from '../../study/schema/inputs.ts';
import { parseStudy } from '../../study/schema/parse.ts';
import type { Home } from './lambda.ts';
import { launch, relaunch } from './launch.ts';
import { cloudKeys } from './layout.ts';
import { registeredStudies } from './registry.ts';
import { count, logger } from './telemetry.ts';

export async function startNight({ store, queue }: Home): Promise<void> {
  const studies = await registeredStudies(store);
  if (studies.length === 0) count('UpToDate');
  await queue.send(studies.map((study) => ({ kind: 'start-study', study })));
}

export async function startStudy(home: Home, name: string): Promise<void> {
  const { store } = home;
  const place = cloudKeys.study(name);
  const text = await store.get(place);
  if (!text) return;
  const study = parseStudy(decodeText(text, place), place);
  if (study.name !== name)
    throw new InputError(`${place}: the study is named ${study.name}. Submit it again with --nightly.`);

  const inputs = new Map<string, InputFile[]>();
  for (const { key, path } of inputsOf(study)) inputs.set(key, await readInput(home, name, key, path));

  const now = new Date();
  const today = await dayFirstSeen(home, cloudKeys.firstSeen(name, hashOf(text, inputs)), now);
  const pending = await describeRun(study, inputs, now, { today, nightly: true });
  for (const warning of pending.stale) logger.warn(warning);
  const started = await launch(home, pending);
  if (!started && !(await isLatestOfDate(store, pending.name))) await relaunch(home, pending);
  logger.info(started ? 'Started' : 'The data is unchanged', { run: pending.name.run });
  if (!started) count('UpToDate');
}

/** The files that are in the bucket for one key of a study. */
async function readInput({ store }: Home, study: string, key: string, path: string): Promise<InputFile[]> {
  const folder = cloudKeys.data(study, key);
  const names = (await store.list(folder)).filter((file) => file === baseName(path) || isDataFile(file, path)).sort();
  if (names.length === 0)
    throw new InputError(`${folder} has no data, but ${key} is read from it. Upload the file there.`);
  checkLimit(names.length, 'files', folder);
  const sizes = await severalAtOnce(names, async (file) => (await store.size(folder + file)) ?? 0);
  checkLimit(sum(sizes), 'bytes', folder);
  return severalAtOnce(names, async (file) => ({
    name: fileName(path, file),
    bytes: await loadBytes(store, folder + file),
  }));
}

function hashOf(studyText: Uint8Array, inputs: Inputs): string {
  const files = [...inputs.values()].flat();
  const contents = [studyText, ...files.map(({ bytes }) => bytes)];
  return sha256(contents.map(sha256).join());
}

/** Data with no dates is as of the day it arrived, or it would make a new run every night. The first write wins. */
async function dayFirstSeen({ store }: Home, key: string, now: Date): Promise<string> {
  await store.put(key, Buffer.from(now.toISOString().slice(0, 10)));
  return Buffer.from(await loadBytes(store, key)).toString();
}
