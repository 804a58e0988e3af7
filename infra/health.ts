/** What the alarms on the functions and on the nights watch. */
import { Duration } from 'aws-cdk-lib';
import { type AlarmProps, type IMetric, MathExpression, TreatMissingData } from 'aws-cdk-lib/aws-cloudwatch';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { Worker } from './worker.ts';

export const MINUTE = Duration.minutes(1);
const HOUR = Duration.hours(1);

/** Lambda stamps an error with the start of its invocation, which may be this much earlier. */
const LONGEST_TIMEOUT_MINUTES = 15;
/** Allowed for any metric to reach CloudWatch. It is the longest that AWS documents, for a queue that has been idle. */
const METRIC_DELAY_MINUTES = 15;

/**
 * Raises an alarm on one event in a metric whose period is `MINUTE`. CloudWatch judges only the latest periods,
 * so these reach back to the oldest stamp that an event can arrive with, and one minute more.
 */
export const ON_ANY = {
  threshold: 1,
  datapointsToAlarm: 1,
  evaluationPeriods: LONGEST_TIMEOUT_MINUTES + METRIC_DELAY_MINUTES + 1,
  treatMissingData: TreatMissingData.NOT_BREACHING,
} satisfies Partial<AlarmProps>;

/** Minute by minute, whichever of them report. */
export function sumOf(metrics: readonly IMetric[], label: string): IMetric {
  const usingMetrics = Object.fromEntries(metrics.map((metric, place) => [`term${place}`, metric]));
  const terms = Object.keys(usingMetrics).map((name) => `FILL(${name}, 0)`);
  return new MathExpression({ expression: terms.join(' + '), usingMetrics, label, period: MINUTE });
}

type LambdaMetric = 'Errors' | 'Throttles' | 'RecursiveInvocationsDropped';

/** Over all the functions. A handler catches what a stage throws, so Lambda's `Errors` are crashes and timeouts. */
export function totalOf(workers: readonly Worker[], metricName: LambdaMetric): IMetric {
  const metrics = workers.map((worker) => worker.function.metric(metricName, { statistic: 'Sum' }));
  return sumOf(metrics, metricName);
}

/**
 * The hourly count, with 1 for each hour before the stack was deployed, so that those hours raise no alarm. They are the
 * hours in which its queue reports nothing: one that is polled, or that holds a message, reports all the time.
 */
export function sinceDeployment(counted: IMetric, queue: IQueue): IMetric {
  const reports = queue.metricApproximateNumberOfMessagesVisible({ statistic: 'SampleCount' });
  return new MathExpression({
    expression: 'IF(FILL(reports, 0) > 0, FILL(counted, 0), 1)',
    usingMetrics: { reports, counted },
    label: 'Up to date',
    period: HOUR,
  });
}
