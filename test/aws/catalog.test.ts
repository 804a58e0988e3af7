/** A catalog that refuses or is left out costs no results, and nor does a failure of the event or of pruning. */
import { afterAll, afterEach, describe, expect, test } from 'vitest';
import { fetchRun, resumeRun, stackStatus, submitStudy } from '../../lib/aws.ts';
import { faultStudy } from '../support/cloud/faults.ts';
import { allows } from '../support/cloud/gateway.ts';
import { CALM, startCloud } from '../support/cloud/harness.ts';
import { runsLeft } from '../support/cloud/prune-faults.ts';
import { longTest } from '../support/long-test.ts';
import { folderWith, frontier, studyFolder } from '../support/results.ts';

const cloud = await startCloud();
Object.assign(process.env, cloud.env);
afterAll(() => cloud.stop());
afterEach(() => {
  Object.assign(cloud, CALM);
  expect(cloud.denied.splice(0)).toEqual([]);
});

const baseDir = studyFolder();
const grid = { levels: 2, points: 3 };
const run = (name) => cloud.drain(submitStudy({ ...faultStudy(name), grid }, { baseDir, wait: true }));
const tablesIn = (study) => [...cloud.partitions.keys()].filter((key) => key.includes(`/${study}/`));

test('a run that Glue refuses is complete and can be fetched, and resume enters it later', async () => {
  const study = 'refused';
  cloud.fault = ({ service }) => (service === 'glue' ? 403 : undefined);
  const first = await run(study);
  expect(first).toMatchObject({ state: 'complete', failures: [] });
  expect(first.catalogFailure.reason).toMatch(/AccessDenied/);
  expect(['CatalogFailures', 'RunsFailed', 'Retries'].map(cloud.metric)).toEqual([1, 0, 0]);
  expect(cloud.stack.all('CloudWatch::Alarm').map(({ MetricName }) => MetricName)).toContain('CatalogFailures');
  expect((await fetchRun({ study, out: folderWith() })).points).toBe(6);
  expect((await frontier(baseDir, ['status'])).stdout).toMatch(/Athena does not see.*AccessDenied.*resume refused/s);

  const stillRefused = await cloud.drain(resumeRun({ study, wait: true }));
  expect(stillRefused.catalogFailure.at > first.catalogFailure.at).toBe(true);
  expect(tablesIn(study)).toEqual([]);

  cloud.fault = CALM.fault;
  expect(await cloud.drain(resumeRun({ study, wait: true }))).not.toHaveProperty('catalogFailure');
  expect(tablesIn(study)).toContain(`points/${study}/${first.run}`);
  expect(tablesIn(study).at(-1)).toBe(`runs/${study}/${first.run}`);
  expect((await stackStatus({ study })).runs[0]).not.toHaveProperty('catalogFailure');
});

describe('after a run that is to replace an earlier one', () => {
  const isEvent = ({ service }) => service === 'events';
  const isDeletion = ({ action, resource }) => action === 's3:DeleteObject' && !resource.includes('/failures/');
  const events = () => cloud.calls.filter(isEvent).map(({ input }) => JSON.parse(input.Entries[0].Detail));

  async function statusAfter(study, fault) {
    const submit = (points) =>
      submitStudy(
        { ...faultStudy(study), grid: { levels: 1, points }, output: { keepRuns: 1, report: false } },
        { baseDir },
      );
    await cloud.drain(submit(2));
    for (const record of [cloud.calls, cloud.logs]) record.length = 0;
    cloud.fault = fault;
    await cloud.drain(submit(3));
    cloud.fault = CALM.fault;
    expect(['DeadLetters', 'RunsFailed'].map(cloud.metric)).toEqual([1, 0]);
    const [status] = (await stackStatus({ study })).runs;
    expect(status).toMatchObject({ state: 'complete', failures: [] });
    return status;
  }

  async function expectResumeToMend({ study, run }) {
    const resumed = await cloud.drain(resumeRun({ study, wait: true }));
    expect([resumed.eventFailure, resumed.pruneFailure]).toEqual([undefined, undefined]);
    expect(await runsLeft(cloud, study)).toEqual([run]);
  }

  longTest('an event that is refused stops no pruning, and resume sends it', async () => {
    const status = await statusAfter('untold', (call) => (isEvent(call) ? 403 : undefined));
    expect(await runsLeft(cloud, 'untold')).toEqual([status.run]);
    expect([status.eventFailure.reason, status.pruneFailure]).toEqual([expect.stringMatching(/403/), undefined]);
    expect((await frontier(baseDir, ['status', 'untold'])).stdout).toMatch(/not have been sent.*403.*resume untold/s);
    cloud.calls.length = 0;
    await expectResumeToMend(status);
    expect(events()).toMatchObject([{ run: status.run, rerun: false }]);
  });

  test('a prune that is refused is tried five times and then by resume, and the event is sent once', async () => {
    const status = await statusAfter('unpruned', (call) => (isDeletion(call) ? 403 : undefined));
    expect([status.pruneFailure.reason, status.eventFailure]).toEqual([expect.stringMatching(/Denied/), undefined]);
    expect([cloud.metric('Retries'), (await runsLeft(cloud, 'unpruned')).length]).toEqual([5, 2]);
    await expectResumeToMend(status);
    expect(events()).toMatchObject([{ run: status.run }]);
  });

  longTest('a prune that kills its function each time is shown too', async () => {
    const status = await statusAfter('deadly', (call) => (isDeletion(call) ? 'kill before' : undefined));
    expect(status.pruneFailure.reason).toMatch(/out of time or memory/);
    await expectResumeToMend(status);
  });
});

test("the analysts' policy has what Athena's drivers call", () => {
  const { arn, outputs } = cloud.stack;
  const bucket = `arn:aws:s3:::${cloud.Bucket}`;
  const calls = [
    ['athena:ListDataCatalogs', '*'],
    ['athena:ListWorkGroups', '*'],
    ['athena:CreatePreparedStatement', arn('athena', 'workgroup/FrontierSweep')],
    ['athena:GetPreparedStatement', arn('athena', 'workgroup/FrontierSweep')],
    ['s3:ListBucketMultipartUploads', bucket],
    ['s3:ListMultipartUploadParts', `${bucket}/athena/result.csv`],
  ];
  const policy = cloud.policies.get(outputs.AnalystPolicy);
  expect(calls.filter(([action, resource]) => !allows(policy, { action, resource }))).toEqual([]);
});

test('a stack with no database runs, and never calls Glue', async () => {
  await cloud.chill();
  for (const lambda of cloud.lambdas) delete lambda.Environment.Variables.FRONTIER_DATABASE;
  delete cloud.stack.outputs.Database;
  cloud.calls.length = 0;
  const status = await run('uncatalogued');
  expect(status.state).toBe('complete');
  expect(status).not.toHaveProperty('catalogFailure');
  expect(cloud.calls.filter(({ service }) => service === 'glue')).toEqual([]);
});
