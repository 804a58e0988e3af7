/** A catalog that refuses, or that is left out, costs no results. */
import { afterAll, afterEach, expect, test } from 'vitest';
import { fetchRun, resumeRun, stackStatus, submitStudy } from '../../lib/aws.ts';
import { faultStudy } from '../support/cloud/faults.ts';
import { allows } from '../support/cloud/gateway.ts';
import { CALM, startCloud } from '../support/cloud/harness.ts';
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
