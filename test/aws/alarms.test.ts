/** The synthesized alarms, under a model of CloudWatch's rules for late and missing data. Times are in minutes. */
import { expect, test } from 'vitest';
import { isRaised } from '../support/cloud/alarm-model.ts';
import { resolved, templateIn } from '../support/cloud/template.ts';

const stack = resolved(await templateIn(process.env.FRONTIER_TEST_ASSEMBLY), 'queue');
const alarms = stack.all('CloudWatch::Alarm');
const alarm = (name) => alarms.find(({ id }) => id.includes(name));
const functions = stack.all('Lambda::Function').map(({ id }) => id);
/** The harness resolves a queue's name to its ARN. */
const queues = (pattern) => stack.all('SQS::Queue').flatMap(({ id }) => (pattern.test(id) ? stack.arn('sqs', id) : []));
const SERVICE = 'FrontierSweep';
const WAITING = 'ApproximateNumberOfMessagesVisible';
const HOUR = 60;

const EVENTS = [
  ['Crashes', 'Errors', functions],
  ['Throttles', 'Throttles', functions],
  ['DroppedInvocations', 'RecursiveInvocationsDropped', functions],
  ['DeadLetters', 'DeadLetters', [SERVICE]],
  ['DeadLetters', WAITING, queues(/DeadLetters/)],
  ['FailedRuns', 'RunsFailed', [SERVICE]],
  ['StaleData', 'StaleData', [SERVICE]],
  ['CatalogFailures', 'CatalogFailures', [SERVICE]],
];

test('every alarm is tested here, and tells the topic', () => {
  const tested = new Set([...EVENTS.map(([name]) => alarm(name)), alarm('QuietNight')]);
  expect(tested).toEqual(new Set(alarms));
  for (const { AlarmActions } of alarms) expect(AlarmActions).toEqual([stack.outputs.AlarmTopic]);
});

test.each(EVENTS)(
  '%s is raised by one %s that comes up to 30 minutes late, and then clears',
  (raised, name, sources) => {
    expect(sources.length).toBeGreaterThan(0);
    for (const of of sources) {
      // Healthy invocations and empty queues report 0, and those later points must not hide the event.
      const healthy = Array.from({ length: 90 }, (_, stamped) => ({ name, of, stamped, arrives: stamped, value: 0 }));
      for (const others of [[], healthy]) {
        for (const late of [0, 3, 15, 30]) {
          const samples = [...others, { name, of, stamped: 20, arrives: 20 + late, value: 1 }];
          const states = [19 + late, 21 + late, 60].map((now) => isRaised(alarm(raised), samples, now));
          expect(states, `${of}, ${late} minutes late`).toEqual([false, true, false]);
        }
      }
    }
  },
);

test('QuietNight waits 26 hours from deployment or the last good night, though every report is late', () => {
  const late = (name, of, stamped, value) => ({ name, of, stamped, arrives: stamped + 15, value });
  const [split] = queues(/Split(?!DeadLetters)/);
  const idle = Array.from({ length: 4 * 80 }, (_, quarter) => late(WAITING, split, 15 * quarter, 0));
  const statesAt = (hours, samples) => hours.map((hour) => isRaised(alarm('QuietNight'), samples, hour * HOUR));
  expect(statesAt([0, 1, 25, 26], idle)).toEqual([false, false, false, true]);
  // The second night ends an hour and a half later in the day than the first, and there is no third.
  const nights = [2.25, 27.75].map((hour) => late('UpToDate', SERVICE, hour * HOUR, 1));
  expect(statesAt([26, 27, 28, 29, 53, 54], [...idle, ...nights])).toEqual([false, false, false, false, false, true]);
});
