/** A night: a message for each registered study, and then a run of each on the data that is there. */
import { InputError } from '../../errors.ts';
import { sum } from '../../linalg/vectors.ts';
import { isLatestOfDate } from '../../pipeline/reruns.ts';
import { describeRun, sha256 } from '../../pipeline/start.ts';
import { loadBytes, severalAtOnce } from '../../pipeline/storage/store.ts';
import { decodeText } from '../../read/formats/text.ts';
import { checkLimit } from '../../read/limits.ts';
import { baseName, fileName, inputsOf, isDataFile } from '../../study/schema/inputs.ts';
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

  const inputs = new Map<string, { name: string; bytes: Uint8Array }[]>();
  for (const { key, path } of inputsOf(study)) {
    const folder = cloudKeys.data(name, key);
    const names = (await store.list(folder)).filter((file) => file === baseName(path) || isDataFile(file, path)).sort();
    if (names.length === 0)
      throw new InputError(`${folder} has no data, but ${key} is read from it. Upload the file there.`);
    checkLimit(names.length, 'files', folder);
    checkLimit(
      sum(await severalAtOnce(names, async (file) => (await store.size(folder + file)) ?? 0)),
      'bytes',
      folder,
    );
    const files = await severalAtOnce(names, async (file) => ({
      name: fileName(path, file),
      bytes: await loadBytes(store, folder + file),
    }));
    inputs.set(key, files);
  }

  // Data with no dates is as of the day it arrived, or it would make a new run every night.
  const now = new Date();
  const seen = cloudKeys.firstSeen(
    name,
    sha256([text, ...[...inputs.values()].flat().map(({ bytes }) => bytes)].map(sha256).join()),
  );
  await store.put(seen, Buffer.from(now.toISOString().slice(0, 10)));
  const today = Buffer.from(await loadBytes(store, seen)).toString();
  const pending = await describeRun(study, inputs, now, { today, nightly: true });
  for (const warning of pending.stale) logger.warn(warning);
  const started = await launch(home, pending);
  if (!started && !(await isLatestOfDate(store, pending.name))) await relaunch(home, pending);
  logger.info(started ? 'Started' : 'The data is unchanged', { run: pending.name.run });
  if (!started) count('UpToDate');
}
