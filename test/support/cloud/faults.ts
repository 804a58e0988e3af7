/** One seeded schedule of faults over a whole run, held against the same study run locally. */
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { submitStudy } from '../../../lib/aws.ts';
import { filesOf } from '../../../lib/pipeline/outputs/summary.ts';
import { CALM } from './harness.ts';

export const faultStudy = (name) => ({
  name,
  data: { prices: 'prices.csv', assets: 'assets.csv' },
  scores: { esg: { goal: 'max' } },
  grid: { levels: 12, points: 25, chunkLevels: 4 },
});

/** Every table's bytes but those of `runs` and `sweeps`, which say when and how it ran. `read` gives a key's bytes. */
export async function tablesOf(summary, read) {
  const keys = filesOf(summary).filter((key) => key.endsWith('.parquet') && !/^tables\/(runs|sweeps)\//.test(key));
  return Object.fromEntries(
    await Promise.all(
      keys.map(async (key) => [key.replace(/study=.*\//, ''), Buffer.from(await read(key)).toString('base64')]),
    ),
  );
}

export const readFrom = (cloud) => async (Key) =>
  (await cloud.s3.getObject({ Bucket: cloud.Bucket, Key })).Body.transformToByteArray();

/** The writes among which these schedules kill. Those with pruning kill among the calls on the `current_` tables. */
export const isNumbered = (call) => call.pid && call.writes && !call.resource.includes('/current_');

/** A calm run makes fewer writes than this, so twice as many seeds in a row kill before and after each one. */
export const WRITES = 50;

/** Even hundreds of seeds deliver each message once, which keeps the numbering of writes; odd ones deliver it twice. */
export async function runUnderFaults(cloud, seed, baseDir, expected, tally = {}) {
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
    if (!isNumbered(call) || writes++ !== (seed >> 1) % WRITES) return undefined;
    lostWitness = seed % 2 === 1 && call.resource.endsWith('summary.json');
    return seed % 2 === 0 ? 'kill before' : 'kill after';
  };
  Object.assign(cloud, {
    pick: draw,
    copies: () => copies,
    fault(call) {
      const fault = choose(call);
      if (fault) tally[fault] = (tally[fault] ?? 0) + 1;
      return fault;
    },
  });
  try {
    const study = faultStudy(`faults-${seed}`);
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
