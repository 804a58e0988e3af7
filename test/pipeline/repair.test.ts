/** Each kind of stored object is damaged in an unfinished run in a folder. The same command must then finish it as if it had not been. */
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { encode } from '../../lib/codec.ts';
import { seededRandom } from '../../lib/example/random.ts';
import { pickPortfolio, pruneRuns, queryResults, runStudy } from '../../lib/index.ts';
import { createContext } from '../../lib/pipeline/context.ts';
import { handle } from '../../lib/pipeline/handle.ts';
import { removeDamaged } from '../../lib/pipeline/repair.ts';
import { describeRun, startRun } from '../../lib/pipeline/start.ts';
import { DamagedError, decodeChecked, encodeChecked } from '../../lib/pipeline/storage/checksum.ts';
import { keys } from '../../lib/pipeline/storage/keys.ts';
import { readRequest } from '../../lib/pipeline/storage/request.ts';
import { loadStudy } from '../../lib/runtime/local/load.ts';
import { cases } from '../support/cases.ts';
import { memoryStore } from '../support/memory-store.ts';
import { folderWith, hashesIn, smallStudy, studyFolder, timeless } from '../support/results.ts';
import { CHAINED, DAYS, walkFiles, walkStudy } from '../support/walks.ts';

const random = seededRandom(26);
const below = (count) => Math.floor(random.between(0, count));

const DAMAGES = Object.entries({
  zeroed(bytes) {
    const from = below(bytes.length >> 1);
    return Buffer.from(bytes).fill(0, from, Math.min(bytes.length, from + 512));
  },
  truncated: (bytes) => bytes.slice(0, below(bytes.length)),
  empty: () => new Uint8Array(),
  flipped(bytes) {
    const flipped = bytes.slice();
    flipped[below(bytes.length)] ^= 1 << below(8);
    return flipped;
  },
  swapped: (_, other) => other,
});

test('every flipped bit, every shorter length and every other key fails the checksum', () => {
  const value = { name: 'a', weights: Float64Array.of(0.25, 0.75) };
  const bytes = encodeChecked('key', value);
  expect(decodeChecked('key', bytes)).toEqual(value);
  expect(() => decodeChecked('kez', bytes)).toThrow(DamagedError);
  for (let index = 0; index < bytes.length; index++) {
    expect(() => decodeChecked('key', bytes.slice(0, index))).toThrow(DamagedError);
    expect(() => decodeChecked('key', new Uint8Array(index))).toThrow(DamagedError);
    for (let bit = 0; bit < 8; bit++)
      expect(() => decodeChecked('key', bytes.with(index, bytes[index] ^ (1 << bit)))).toThrow(DamagedError);
  }
});

test('the request of an earlier version, which has no checksum, can still be read', async () => {
  const store = memoryStore();
  const name = { study: 'a', run: 'b' };
  await store.put(keys.request(name), encode({ engineVersion: '0.2.2' }));
  expect(await readRequest(store, name)).toEqual({ engineVersion: '0.2.2' });
});

/** Every object of a whole run but summary.json, in the order in which they were written. */
async function objectsOf(study, baseDir) {
  const loaded = await loadStudy(study, { baseDir });
  const store = memoryStore();
  const waiting = [];
  const queue = { send: async (messages) => void waiting.push(...messages) };
  const context = createContext({ store, queue, chunkWork: 1e9 });
  await startRun(context, await describeRun(loaded.study, loaded.inputs, new Date()));
  while (waiting.length > 0) await handle(context, waiting.shift());
  return [...store.objects].slice(0, -1);
}

function folderOf(objects) {
  const out = folderWith();
  for (const [key, bytes] of objects) {
    mkdirSync(dirname(join(out, key)), { recursive: true });
    writeFileSync(join(out, key), bytes);
  }
  return out;
}

const isDamageable = (key) => /^scratch|\/inputs\//.test(key);
const kindOf = (key) => key.replace(/^\w+\/\w+\/[\w-]+\/(sweeps\/[\d-]+\/)?/, '').replace(/[/-][\da-f-]{3,}$/, '');

function outcomeOf({ out, summary }) {
  const { performance, points, paretoPoints, worstGap, warnings } = summary;
  const files = hashesIn(out, (name) => timeless(name) || /\/inputs\/|\/tables\/(?!runs)/.test(`/${name}`));
  return { performance, points, paretoPoints, worstGap, warnings, files };
}

const COMMON = [
  'inputs',
  'request',
  'request-copy',
  'plan',
  'problem',
  'mandate',
  'page-view',
  'aggregated',
  'summary',
];
const CHUNKS = ['chunks/levels', 'chunks/portfolios'];
const grid = { levels: 4, points: 4, chunkLevels: 2 };

describe.each([
  ['a single sweep', smallStudy({ grid }), studyFolder(), []],
  ['resampling', smallStudy({ grid, resample: { draws: 4 } }), studyFolder(), ['chunks/draws']],
  ['a chained backtest', walkStudy(CHAINED), folderWith(walkFiles()), ['earlier', 'steps', 'period']],
])('%s', async (_, study, baseDir, ownKinds) => {
  const finish = async (out, workers = 1) => outcomeOf(await runStudy(study, { baseDir, out, workers }));
  const expected = await finish(folderWith());
  const objects = await objectsOf(study, baseDir);
  const damageable = objects.filter(([key]) => isDamageable(key));
  const kinds = [...COMMON, ...CHUNKS, ...ownKinds];
  const damaged = (index, [key, bytes]) => {
    const others = damageable.filter(([other]) => other !== key);
    const [, other] = others.find(([other]) => kindOf(other) === kindOf(key)) ?? others[0];
    return [key, DAMAGES[index % DAMAGES.length][1](bytes, other)];
  };

  test('has no kind of object that is left untried', () => {
    expect(new Set(damageable.map(([key]) => kindOf(key)))).toEqual(new Set(kinds));
  });

  // The single sweep tries the kinds that all studies have, and the stress run tries them in each.
  const tried = cases({ quick: ownKinds.length > 0 ? ownKinds : kinds, full: kinds });

  test.each(tried)('heals when the run stopped just after it wrote %s, which is then damaged', async (kind) => {
    const ofKind = damageable.filter(([key]) => kindOf(key) === kind);
    const target = ofKind[ofKind.length >> 1];
    const before = objects.slice(0, objects.indexOf(target));
    const out = folderOf([...before, damaged(kinds.indexOf(kind) + ownKinds.length, target)]);
    expect(await finish(out)).toEqual(expected);
  });

  test('heals when a third of the objects are damaged, wherever the run stopped', async () => {
    for (const share of [0.4, 0.7, 1]) {
      const written = objects.slice(0, Math.ceil(share * objects.length));
      const spoilt = written.map((object, index) =>
        isDamageable(object[0]) && below(3) === 0 ? damaged(index, object) : object,
      );
      expect(await finish(folderOf(spoilt))).toEqual(expected);
    }
  });

  test('heals on worker threads when every object is damaged', async () => {
    const spoilt = objects.map((object, index) => (isDamageable(object[0]) ? damaged(index, object) : object));
    expect(await finish(folderOf(spoilt), 2)).toEqual(expected);
  });

  test.runIf(study.rebalance)('removes a damaged batch of attribution, which only a long backtest stores', async () => {
    const store = memoryStore();
    for (const [key, bytes] of objects) await store.put(key, bytes);
    const [, studyName, run] = objects.find(([key]) => key.startsWith('scratch/'))[0].split('/');
    const name = { study: studyName, run };
    const [intact, spoilt] = [0, 1].map((batch) => keys.attributionBatch(name, batch));
    await store.put(intact, encodeChecked(intact, []));
    await store.put(spoilt, encodeChecked(intact, []));
    await removeDamaged(store, name, spoilt);
    expect(await store.list(keys.attributionBatches(name))).toEqual(['0']);
  });

  test('heals when the portfolios of a planned sweep are missing', async () => {
    const firstLevels = objects.findIndex(([key]) => kindOf(key) === 'chunks/levels');
    const missing = objects.find(([key]) => kindOf(key) === 'chunks/portfolios');
    const kept = objects.slice(0, firstLevels).filter((object) => object !== missing);
    expect(await finish(folderOf(kept))).toEqual(expected);
  });
});

describe('a truncated summary.json', async () => {
  const run = (out, days) => runStudy(walkStudy(), { baseDir: folderWith(walkFiles({ days })), out });
  const whole = folderWith();
  const oldest = await run(whole, DAYS - 2);
  const older = await run(whole, DAYS - 1);
  const latest = await run(whole, DAYS);
  const summaryOf = (out, { summary }) => join(out, 'runs/walk', summary.run, 'summary.json');
  function truncated(result) {
    const out = folderWith();
    cpSync(whole, out, { recursive: true });
    truncateSync(summaryOf(out, result), 700);
    return out;
  }

  test('stops pick, which does not go back to an older run, until the study is run again', async () => {
    const out = truncated(latest);
    await expect(pickPortfolio({ out })).rejects.toThrow(`${latest.summary.run}/summary.json is damaged. Run,`);
    const again = await run(out, DAYS);
    expect(again.warnings.at(-1)).toMatch(/written again: .*summary\.json/);
    expect(outcomeOf(again)).toEqual(outcomeOf(latest));
    expect(await pickPortfolio({ out })).toEqual(await pickPortfolio({ out: whole }));
    const rows = [];
    const query = `SELECT epoch_ms(finished_at) AS finished FROM runs WHERE run = '${again.summary.run}'`;
    for await (const row of queryResults(query, { out })) rows.push(row);
    expect(rows).toEqual([{ finished: Date.parse(again.summary.finishedAt) }]);
  });

  test('leaves the tables to be queried', async () => {
    const rows = [];
    for await (const row of queryResults('SELECT run FROM latest_runs', { out: truncated(latest) })) rows.push(row);
    expect(rows).toEqual([{ run: latest.summary.run }]);
  });

  test('is kept by prune, beside the runs that can be read', async () => {
    const out = truncated(latest);
    const [{ kept, pruned }] = await pruneRuns({ out, keep: 1, yes: true });
    expect([kept, pruned]).toEqual([[latest.summary.run, older.summary.run], [oldest.summary.run]]);
    expect(existsSync(summaryOf(out, latest))).toBe(true);
  });

  test('is passed over in the sharing of sweeps', async () => {
    const out = truncated(older);
    rmSync(summaryOf(out, latest));
    const { summary } = await run(out, DAYS);
    expect(summary.sweeps[0].reusedFrom).toBe(oldest.summary.run);
    expect(readFileSync(summaryOf(out, older))).toHaveLength(700);
  });
});
