/** What the alarms on the functions and on the nights watch. */
import { Duration } from 'aws-cdk-lib';
import { type IMetric, MathExpression } from 'aws-cdk-lib/aws-cloudwatch';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { Worker } from './worker.ts';

const MINUTE = Duration.minutes(1);
const HOUR = Duration.hours(1);

/** Over all the functions. A handler catches what a stage throws, so Lambda's `Errors` are crashes and timeouts. */
export function totalOf(workers: readonly Worker[], metricName: 'Errors' | 'Throttles'): IMetric {
  const metrics = workers.map((worker) => worker.function.metric(metricName, { statistic: 'Sum' }));
  const usingMetrics = Object.fromEntries(metrics.map((metric, place) => [`worker${place}`, metric]));
  const terms = Object.keys(usingMetrics).map((name) => `FILL(${name}, 0)`);
  return new MathExpression({ expression: terms.join(' + '), usingMetrics, label: metricName, period: MINUTE });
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
