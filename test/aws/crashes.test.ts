/** Throttles and dead functions, through the real bundles on a simulated clock, and the alarms that tell of them. */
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
const alarm = (name) => cloud.stack.all('CloudWatch::Alarm').find(({ id }) => id.includes(name));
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

test.each([
  ['Crashes', 'Errors'],
  ['Throttles', 'Throttles'],
])('the alarm %s tells the topic of one event in any function', (name, metric) => {
  const { Metrics, Threshold, EvaluationPeriods, AlarmActions } = alarm(name);
  const watched = Metrics.flatMap(({ MetricStat }) => MetricStat?.Metric ?? []);
  expect(watched.map(({ MetricName, Dimensions }) => [MetricName, Dimensions[0].Value]).sort()).toEqual(
    cloud.lambdas.map(({ id }) => [metric, id]).sort(),
  );
  expect([Threshold, EvaluationPeriods, AlarmActions]).toEqual([1, 1, [cloud.stack.outputs.AlarmTopic]]);
});

/** Whether the alarm's own expression breaches in all its periods. Each hour gives the metrics that exist in it. */
function isQuiet(hours) {
  const { Metrics, Threshold, EvaluationPeriods } = alarm('QuietNight');
  const { Expression } = Metrics.find((metric) => metric.Expression);
  const evaluate = new Function('IF', 'FILL', '{ reports, counted }', `return ${Expression}`);
  const choose = (condition, yes, no) => (condition ? yes : no);
  const fill = (value, filler) => value ?? filler;
  const window = [...Array(EvaluationPeriods).fill({}), ...hours].slice(-EvaluationPeriods);
  return window.every((hour) => evaluate(choose, fill, hour) < Threshold);
}

test('the quiet-night alarm waits 26 hours from deployment, and a night with no study keeps it off', async () => {
  const idle = (hours) => Array(hours).fill({ reports: 60 });
  expect([0, 1, 25, 26].map((hours) => isQuiet(idle(hours)))).toEqual([false, false, false, true]);
  await cloud.drain(cloud.night());
  const night = { reports: 60, counted: cloud.metric('UpToDate') };
  expect(isQuiet([...idle(23), night, ...idle(23)])).toBe(false);
});
