/** Throttles and dead functions, through the real bundles on a simulated clock. */
import { afterAll, afterEach, expect, test } from 'vitest';
import { stackStatus, submitStudy } from '../../lib/aws.ts';
import { drainInAccount } from '../support/cloud/account.ts';
import { faultStudy } from '../support/cloud/faults.ts';
import { CALM, startCloud } from '../support/cloud/harness.ts';
import { studyFolder } from '../support/results.ts';

const MINUTE = 60;
const cloud = await startCloud();
Object.assign(process.env, cloud.env);
afterAll(() => cloud.stop());
afterEach(() => {
  Object.assign(cloud, CALM);
  expect(cloud.denied.splice(0)).toEqual([]);
  cloud.logs.length = 0;
});

const baseDir = studyFolder();
const submit = (name, chunkLevels = 12) =>
  submitStudy({ ...faultStudy(name), grid: { levels: 12, points: 5, chunkLevels } }, { baseDir });
const statusOf = async (study) => (await stackStatus({ study })).runs[0];
let setbacks = 0;
const writesPlan = ({ writes, resource }) => writes && resource.endsWith('/plan');

test('a first run in an account of 10 functions is never throttled', async () => {
  await submit('first', 1);
  const { throttles, seconds } = await drainInAccount(cloud);
  expect(throttles).toBe(0);
  expect(seconds).toBeLessThan(3 * MINUTE);
  expect((await statusOf('first')).state).toBe('complete');
  const stages = cloud.stack.all('Lambda::EventSourceMapping').filter((source) => !source.id.includes('DeadLetters'));
  expect(stages.reduce((total, source) => total + source.ScalingConfig.MaximumConcurrency, 0)).toBeLessThanOrEqual(10);
});

test('with 50 functions a stage it is throttled, and still completes', async () => {
  await submit('crowded', 1);
  const { throttles, seconds } = await drainInAccount(cloud, { concurrency: 50 });
  expect(throttles).toBeGreaterThan(0);
  // The solvers' throttles cost one wait of 15.5 minutes, and the aggregator's another.
  expect(seconds).toBeLessThan((2 * 15.5 + 3) * MINUTE);
  expect((await statusOf('crowded')).state).toBe('complete');
});

test('a message that was throttled eight times still has its five attempts', async () => {
  await submit('starved');
  let refusals = 0;
  cloud.fault = (call) => (call.action === 'sqs:SendMessage' && refusals++ < 4 ? 403 : undefined);
  const { throttles } = await drainInAccount(cloud, { room: (seconds) => (seconds < 120 * MINUTE ? 0 : 10) });
  expect([throttles, cloud.metric('Retries'), cloud.metric('DeadLetters')]).toEqual([8, 4, 0]);
  expect((await statusOf('starved')).state).toBe('complete');
});

test.each([
  ['throttled', 1, { throttles: (body) => body.includes('solve-levels') && ++setbacks <= 3 }],
  [
    'killed',
    1 + 8,
    { fault: ({ resource }) => (/levels-0-16$/.test(resource) && ++setbacks ? 'kill before' : undefined) },
  ],
])('a band whose solver is %s is then solved in %i invocations', async (name, invocations, faults) => {
  setbacks = 0;
  cloud.invocations.length = 0;
  Object.assign(cloud, faults);
  await cloud.drain(
    submitStudy({ ...faultStudy(name), grid: { levels: 16, points: 2, chunkLevels: 16 } }, { baseDir }),
  );
  expect(setbacks).toBeGreaterThan(0);
  expect(cloud.invocations.filter(({ body }) => body.includes('solve-levels'))).toHaveLength(invocations);
  expect((await statusOf(name)).state).toBe('complete');
});

test('a message that no function takes in 20 deliveries fails its run, and is not called a crash', async () => {
  let throttles = 0;
  cloud.throttles = () => ++throttles <= 20;
  await cloud.drain(submit('untaken'));
  expect((await statusOf('untaken')).failures).toMatchObject([{ reason: expect.stringMatching(/did not start/) }]);
});

test('a function that always dies fails its run within 50 minutes', async () => {
  await submit('dying');
  cloud.fault = (call) => (writesPlan(call) ? 'kill before' : undefined);
  const { deaths, seconds } = await drainInAccount(cloud);
  expect(deaths).toBe(3);
  expect(seconds).toBeLessThan(50 * MINUTE);
  expect(await statusOf('dying')).toMatchObject({
    state: 'failed',
    failures: [{ reason: expect.stringMatching(/out of time or memory/) }],
  });
  expect([cloud.metric('DeadLetters'), cloud.metric('RunsFailed')]).toEqual([1, 1]);
});

test('a night with no study counts as up to date', async () => {
  await cloud.drain(cloud.night());
  expect(cloud.metric('UpToDate')).toBe(1);
});
