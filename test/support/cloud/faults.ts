/** Seeded schedules of faults over a whole run, held against the same study run locally. */
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { submitStudy } from '../../../lib/aws.ts';
import { runStudy } from '../../../lib/index.ts';
import { filesOf } from '../../../lib/pipeline/outputs/summary.ts';
import { trackerStudy } from '../tracker.ts';
import { deskStudy } from './desk.ts';
import { CALM } from './harness.ts';

export const faultStudy = (name) => ({
  name,
  data: { prices: 'prices.csv', assets: 'assets.csv' },
  scores: { esg: { goal: 'max' } },
  grid: { levels: 12, points: 25, chunkLevels: 4 },
});

/** JSON is hashed from after its run's id, since the same study may be run under two names. */
function hashOf(given, summary) {
  const bytes = Buffer.from(given);
  const id = summary ? bytes.indexOf(summary.run) : -1;
  return createHash('sha256')
    .update(id < 0 ? bytes : bytes.subarray(id + summary.run.length))
    .digest('hex');
}

/** The hash of every table but those of `runs` and `sweeps`, which say when and how it ran, the frontier's JSON and the accounts' files. `read` gives a key's bytes. */
export async function tablesOf(summary, read) {
  const keys = filesOf(summary).filter(
    (key) => /\.(parquet|csv)$|(accounts|frontier-.*)\.json$/.test(key) && !/^tables\/(runs|sweeps)\//.test(key),
  );
  return Object.fromEntries(
    await Promise.all(
      keys.map(async (key) => [
        key.replace(/study=.*\/|^runs\/.*\//, ''),
        hashOf(await read(key), key.endsWith('.json') ? summary : undefined),
      ]),
    ),
  );
}

export async function localTables(study, baseDir, out) {
  const { summary } = await runStudy(study, { baseDir, out });
  return tablesOf(summary, (key) => readFileSync(join(out, key)));
}

export const readFrom = (cloud) => async (Key) =>
  (await cloud.s3.getObject({ Bucket: cloud.Bucket, Key })).Body.transformToByteArray();

/** The writes among which these schedules kill. Those with pruning also kill among the marks of attempts and the calls on the `current_` tables. */
export const isNumbered = (call) => call.pid && call.writes && !/\/current_|\.begun$/.test(call.resource);

/** Throttles one delivery in five. */
export const throttling = (draw, tally) => () => {
  const isThrottled = draw(5) === 0;
  if (isThrottled) tally.throttle = (tally.throttle ?? 0) + 1;
  return isThrottled;
};

/** A calm run makes fewer writes than this, so twice as many seeds in a row kill before and after each one. */
export const WRITES = 50;

/** The same for a run of `deskStudy`. */
const ACCOUNT_WRITES = 64;

export const runUnderFaults = (cloud, seed, baseDir, expected, tally = {}) =>
  underFaults(cloud, seed, { study: faultStudy(`faults-${seed}`), baseDir, expected, mostWrites: WRITES }, tally);

/** Its levels are stored as fragments, which S3 copies. */
export const indexUnderFaults = (cloud, seed, baseDir, expected, tally = {}) =>
  underFaults(cloud, seed, { study: trackerStudy(`index-${seed}`), baseDir, expected, mostWrites: WRITES }, tally);

/** Each night has a `baseDir` and what is `expected`. The second has only new positions, and so shares the first one's sweep. */
export async function accountsUnderFaults(cloud, seed, nights, tally = {}) {
  for (const night of nights) {
    // A solver that is near its deadline hands on the rest of its band, which makes many chunks of the accounts.
    if (seed % 5 === 1) cloud.seconds = ({ name, Timeout }) => (name === 'Solver' ? 5 : Timeout);
    await underFaults(
      cloud,
      seed,
      { study: deskStudy(`accounts-${seed}`), ...night, mostWrites: ACCOUNT_WRITES },
      tally,
    );
  }
}

/** Even hundreds of seeds deliver each message once, which keeps the numbering of writes; odd ones deliver it twice. */
async function underFaults(cloud, seed, { study, baseDir, expected, mostWrites }, tally) {
  const draws = fc.sample(fc.nat(999), { seed, numRuns: 5000, unbiased: true });
  const draw = (count) => draws.pop() % count;
  const before = cloud.metric('RunsCompleted');
  const copies = 1 + (Math.floor(seed / 100) % 2);
  let writes = 0;
  let lostWitness = false;
  const choose = (call) => {
    if (!call.pid) return undefined;
    const lottery = draw(40);
    if (lottery < 2) return [500, 503][lottery];
    if (lottery < 5 && call.conditional) return 409;
    if (lottery < 12 && call.action === 'sqs:SendMessage') return 'partly';
    if (!isNumbered(call) || writes++ !== (seed >> 1) % mostWrites) return undefined;
    lostWitness = seed % 2 === 1 && call.resource.endsWith('summary.json');
    return seed % 2 === 0 ? 'kill before' : 'kill after';
  };
  Object.assign(cloud, {
    pick: draw,
    copies: () => copies,
    throttles: throttling(draw, tally),
    fault(call) {
      const fault = choose(call);
      if (fault) tally[fault] = (tally[fault] ?? 0) + 1;
      return fault;
    },
  });
  try {
    await cloud.drain(submitStudy(study, { baseDir }));
    const { state, summary } = await submitStudy(study, { baseDir });
    assert.equal(state, 'complete');
    assert.deepEqual(await tablesOf(summary, readFrom(cloud)), expected);
    // A process that is killed just after it writes summary.json cannot count the completion.
    assert.ok([1, lostWitness ? 0 : 1].includes(cloud.metric('RunsCompleted') - before), 'one completion');
    assert.deepEqual(cloud.denied, []);
  } finally {
    Object.assign(cloud, CALM);
  }
}
