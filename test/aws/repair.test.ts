/** Damaged objects, through the real bundles and under the stack's own policies. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { resumeRun, stackStatus, submitStudy, unregisterStudy } from '../../lib/aws.ts';
import { runStudy } from '../../lib/index.ts';
import { keys } from '../../lib/pipeline/storage/keys.ts';
import { BucketStore } from '../../lib/runtime/aws/bucket.ts';
import { DATES } from '../support/accounts.ts';
import { cases } from '../support/cases.ts';
import { accountsOn, deskFiles, deskStudy } from '../support/cloud/desk.ts';
import { readFrom, tablesOf } from '../support/cloud/faults.ts';
import { allows } from '../support/cloud/gateway.ts';
import { CALM, startCloud } from '../support/cloud/harness.ts';
import { longTest } from '../support/long-test.ts';
import { folderWith, smallStudy, studyFolder } from '../support/results.ts';
import { trackerFiles, trackerStudy } from '../support/tracker.ts';
import { CHAINED, walkFiles, walkStudy } from '../support/walks.ts';

// One function at a time, so that damage done between two invocations is met by the next.
const cloud = await startCloud({ width: 1 });
const { s3, Bucket, invoke } = cloud;
Object.assign(process.env, cloud.env);
afterAll(() => cloud.stop());
beforeEach(() => {
  Object.assign(cloud, CALM, { invoke });
  cloud.logs.length = 0;
});

const statusOf = async (study) => (await stackStatus({ study })).runs[0];
const repairsOf = (study) =>
  cloud.invocations.filter(({ body }) => JSON.parse(body).kind === 'repair-run' && JSON.parse(body).study === study);

/** Cuts in half each object under the prefix whose key matches. */
async function truncate(Prefix, pattern) {
  const { Contents = [] } = await s3.listObjectsV2({ Bucket, Prefix });
  for (const { Key } of Contents.filter(({ Key }) => pattern.test(Key))) {
    const bytes = await readFrom(cloud)(Key);
    await s3.putObject({ Bucket, Key, Body: bytes.subarray(0, bytes.length >> 1) });
  }
}

/** `act` is given the kind of each message, before it is handled. */
function beforeEachMessage(act) {
  cloud.invoke = async (lambda, records) => {
    await act(JSON.parse(records[0].body).kind);
    return invoke(lambda, records);
  };
}

async function expectAsLocal(study, baseDir) {
  const { state, summary } = await statusOf(study.name);
  const local = await runStudy(study, { baseDir, out: folderWith() });
  expect([state, cloud.denied, cloud.metric('RunsFailed')]).toEqual(['complete', [], 0]);
  expect(summary.performance).toEqual(local.summary.performance);
  expect(await tablesOf(summary, readFrom(cloud))).toEqual(
    await tablesOf(local.summary, (key) => readFileSync(join(local.out, key))),
  );
}

test('a chained backtest heals by itself, though all its scratch but one copy of the request is damaged', async () => {
  const from = cases({ quick: '2025-11-01', full: undefined });
  const study = walkStudy({ ...CHAINED, rebalance: { every: 'month', from } });
  const baseDir = folderWith(walkFiles());
  let isDone = false;
  beforeEachMessage(async (kind) => {
    if (isDone || kind !== 'aggregate-run') return;
    isDone = true;
    await truncate('scratch/walk/', /(?<!request-copy)$/);
  });
  await cloud.drain(submitStudy(study, { baseDir }));
  expect(repairsOf('walk')).toHaveLength(1);
  await expectAsLocal(study, baseDir);
});

longTest(
  "a night's longest chain is 15 invocations, with accounts, haste, throttles, retries and a repair",
  async () => {
    const rebalance = { dates: DATES.slice(-2) };
    const study = deskStudy('longest', { rebalance, grid: { levels: 3, points: 3, chunkLevels: 3 } });
    const { C0, C1, C2 } = accountsOn(0);
    const baseDir = folderWith({
      ...deskFiles({ C0, C1, C2 }),
      'exclusions.csv': 'account,column,value\nC0,asset,IVY\n',
    });
    study.accounts.settings = undefined;
    // The run is left for the night to start.
    await submitStudy(study, { baseDir, nightly: true });
    await cloud.sqs.purgeQueue({ QueueUrl: cloud.stack.outputs.SplitQueue });
    let deliveries = 0;
    let sends = 0;
    let isDone = false;
    cloud.seconds = ({ name, Timeout }) => (name === 'Aggregator' ? Timeout : 5);
    cloud.throttles = () => ++deliveries % 4 === 0;
    cloud.fault = ({ action }) => (action === 'sqs:SendMessage' && ++sends % 7 === 0 ? 403 : undefined);
    beforeEachMessage(async (kind) => {
      if (isDone || kind !== 'aggregate-run') return;
      isDone = true;
      await truncate('scratch/longest/', /\/(sweeps|steps|aggregated)\//);
    });
    await cloud.drain(cloud.night());
    await unregisterStudy('longest');
    const depths = cloud.invocations.filter(({ body }) => body.includes('longest')).map(({ depth }) => depth);
    expect(Math.max(...depths)).toBe(15);
    await expectAsLocal(study, baseDir);
  },
);

test('solvers have a damaged problem made again, and resume, submit and a night each restore summary.json', async () => {
  const study = smallStudy({ grid: { levels: 4, points: 4, chunkLevels: 2 } });
  const baseDir = studyFolder();
  let isDone = false;
  beforeEachMessage(async (kind) => {
    if (isDone || !kind.startsWith('solve-')) return;
    isDone = true;
    await truncate('scratch/small/', /problem$/);
  });
  await cloud.drain(submitStudy(study, { baseDir, nightly: true }));
  expect(repairsOf('small').length).toBeGreaterThan(0);
  await expectAsLocal(study, baseDir);

  for (const cure of [() => resumeRun({ study: 'small' }), () => submitStudy(study, { baseDir }), cloud.night]) {
    await truncate('runs/small/', /summary\.json$/);
    const { state, failures } = await statusOf('small');
    expect([state, failures[0].reason]).toEqual(['failed', expect.stringMatching(/summary\.json is damaged/)]);
    await cloud.drain(cure());
    await expectAsLocal(study, baseDir);
  }
});

test('a damaged input fails the run at once, and submitting it again replaces the input', async () => {
  const study = smallStudy({ name: 'input', grid: { levels: 2, points: 2 } });
  const baseDir = studyFolder();
  await submitStudy(study, { baseDir });
  await truncate('runs/input/', /inputs/);
  await cloud.drain();
  expect((await statusOf('input')).failures).toMatchObject([{ reason: expect.stringMatching(/inputs.* is damaged/) }]);
  await cloud.drain(submitStudy(study, { baseDir }));
  expect((await statusOf('input')).state).toBe('complete');
});

test('a store that damages a chunk each time ends in a failure, after three repairs', async () => {
  beforeEachMessage((kind) => kind === 'aggregate-sweep' && truncate('scratch/always/', /levels-/));
  const study = smallStudy({ name: 'always', grid: { levels: 2, points: 2 } });
  await cloud.drain(submitStudy(study, { baseDir: studyFolder() }));
  const { state, failures } = await statusOf('always');
  expect([state, failures[0].reason]).toEqual(['failed', expect.stringMatching(/levels-0-2 is damaged/)]);
  expect(repairsOf('always')).toHaveLength(3);
});

test.each([
  ['Aggregator', 's3:PutObject'],
  ['Aggregator', 's3:GetObject'],
  ['Splitter', 's3:GetObject'],
  ['Splitter', 's3:DeleteObject'],
])("the %s has %s on a long backtest's batches of attribution", (role, action) => {
  const [, statements] = [...cloud.policies].find(([name]) => name.includes(`${role}Role`));
  const resource = `arn:aws:s3:::${Bucket}/${keys.attributionBatch({ study: 'walk', run: 'first' }, 0)}`;
  expect(allows(statements, { action, resource })).toBe(true);
});

longTest('S3 copies the large fragments of an index into its files, once a damaged one is solved again', async () => {
  const study = trackerStudy('tracker');
  const baseDir = folderWith(trackerFiles(1100));
  let isDone = false;
  beforeEachMessage(async (kind) => {
    if (isDone || kind !== 'aggregate-sweep') return;
    isDone = true;
    await truncate('scratch/tracker/', /fragments\/1-json$/);
  });
  await cloud.drain(submitStudy(study, { baseDir }));
  expect(repairsOf('tracker')).toHaveLength(1);
  expect(cloud.calls.some(({ source }) => /fragments\/\d-json$/.test(source))).toBe(true);
  await expectAsLocal(study, baseDir);
});

test('an object is the same whichever of its sources are copied, and no part but the last is under 5 MiB', async () => {
  const store = new BucketStore(Bucket);
  const folder = 'runs/parts/1/inputs/';
  const upload = await store.open(`${folder}joined`);
  const all = [Buffer.from('head')];
  await upload.write(all[0]);
  // The second is copied once it has made up a part, and the third whole. The rest are too small.
  for (const [index, mebibytes] of [3, 7.5, 5.1, 5, 0.5, 4].entries()) {
    const bytes = Buffer.alloc(Math.floor(mebibytes * 2 ** 20), `source ${index}, of odd length`);
    all.push(bytes);
    await store.put(folder + index, bytes);
    await upload.append({ key: folder + index, bytes: bytes.length }, await store.stream(folder + index));
  }
  // The mock refuses small parts here, as S3 does.
  expect(await upload.commit()).toBe(true);
  expect(Buffer.concat(all).equals(await store.get(`${folder}joined`))).toBe(true);
  const copied = cloud.calls.filter(({ source }) => source?.includes(folder));
  expect(copied.map(({ source }) => source.at(-1))).toEqual(['1', '2']);
});
