/** Files that are joined from what the solvers encoded. */
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { runStudy } from '../../lib/index.ts';
import { createContext } from '../../lib/pipeline/context.ts';
import { handle } from '../../lib/pipeline/handle.ts';
import { describeRun, startRun } from '../../lib/pipeline/start.ts';
import { keys } from '../../lib/pipeline/storage/keys.ts';
import { loadStudy } from '../../lib/runtime/local/load.ts';
import { memoryStore } from '../support/memory-store.ts';
import { folderWith, sql } from '../support/results.ts';
import { trackerFiles, trackerStudy } from '../support/tracker.ts';

const baseDir = folderWith(trackerFiles(500));
const studyIn = (chunkLevels) =>
  trackerStudy('t', { grid: { levels: 4, points: 900, chunkLevels }, output: { weights: true } });
const { out, summary } = await runStudy(studyIn(3), { baseDir, out: folderWith(), workers: 1 });
const pathOf = (pattern) =>
  join(
    out,
    summary.sweeps[0].files.find((key) => pattern.test(key)),
  );

/** The JSON names its run, whose id depends on the study's keys. */
function hashesOf(result) {
  const read = (key) => readFileSync(join(result.out, key), 'latin1').replaceAll(result.summary.run, '');
  return result.summary.sweeps[0].files.map((key) => createHash('sha256').update(read(key)).digest('hex'));
}

test('DuckDB finds in the joined table every weight that the joined JSON has, and each portfolio adds up to 1', async () => {
  const { assets, levels } = JSON.parse(readFileSync(pathOf(/frontier-/), 'utf8'));
  const inJson = levels.flatMap(({ level, corners }) =>
    corners.flatMap((held, corner) => held.assets.map((asset, k) => [level, corner, assets[asset], held.weights[k]])),
  );
  const inTable = await sql(`SELECT level, corner, asset, weight FROM '${pathOf(/tables\/corners/)}'`);
  expect(inJson.length).toBeGreaterThan(1e5);
  expect(inTable.map(Object.values).join() === inJson.join()).toBe(true);
  const totals = await sql(`SELECT sum(weight) AS total FROM '${pathOf(/tables\/weights/)}' GROUP BY level, point`);
  expect(totals.filter(({ total }) => Math.abs(total - 1) < 1e-12)).toHaveLength(4 * 900);
});

test('the summary has the true digest of each file', () => {
  const { files, digests } = summary.sweeps[0];
  const found = files.map((key) => readFileSync(join(out, key)));
  expect(digests).toEqual(
    found.map((bytes) => ({ bytes: bytes.length, sha256: createHash('sha256').update(bytes).digest('hex') })),
  );
});

test('other chunks give the same files, though a fragment is missing, one is cut short and one has a flipped bit', async () => {
  const study = studyIn(1);
  const loaded = await loadStudy(study, { baseDir });
  const store = memoryStore();
  const waiting = [];
  const queue = { send: async (messages) => void waiting.push(...messages) };
  const context = createContext({ store, queue, chunkWork: 1e9 });
  await startRun(context, await describeRun(loaded.study, loaded.inputs, new Date()));
  while (waiting[0].kind !== 'aggregate-sweep') await handle(context, waiting.shift());

  const { objects } = store;
  const [missing, short, flipped] = [...objects.keys()].filter(keys.isFragment);
  objects.delete(missing);
  objects.set(short, objects.get(short).subarray(0, -1));
  objects.get(flipped)[99_999] ^= 1;
  const stopped = folderWith();
  for (const [key, bytes] of objects) {
    mkdirSync(dirname(join(stopped, key)), { recursive: true });
    writeFileSync(join(stopped, key), bytes);
  }
  const resumed = await runStudy(study, { baseDir, out: stopped, workers: 2 });
  expect(hashesOf(resumed)).toEqual(hashesOf({ out, summary }));
});
