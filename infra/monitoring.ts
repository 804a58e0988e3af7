/** The alarms, their topic, and the dashboard. */
import { Duration, Stack } from 'aws-cdk-lib';
import {
  Alarm,
  AlarmStatusWidget,
  ComparisonOperator,
  Dashboard,
  GraphWidget,
  type IMetric,
  LogQueryWidget,
  Metric,
  TreatMissingData,
} from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { METRIC_NAMESPACE, type Metric as MetricName } from '../lib/runtime/aws/settings.ts';
import { MINUTE, ON_ANY, sinceDeployment, sumOf, totalOf } from './health.ts';
import type { Settings } from './settings.ts';
import type { Worker } from './worker.ts';

export interface MonitoringProps extends Pick<Settings, 'alarmEmail' | 'catalog' | 'quietHours'> {
  readonly service: string;
  readonly queues: readonly IQueue[];
  readonly deadLetters: readonly IQueue[];
  readonly workers: readonly Worker[];
}

export class Monitoring extends Construct {
  readonly topic: Topic;
  private readonly service: string;

  constructor(scope: Construct, id: string, props: MonitoringProps) {
    super(scope, id);
    this.service = props.service;
    this.topic = this.makeTopic(props);
    const alarms = this.makeAlarms(props);
    for (const alarm of alarms) alarm.addAlarmAction(new SnsAction(this.topic));
    this.makeDashboard(props, alarms);
  }

  /** One of the counts that the functions log. */
  private count(metricName: MetricName, period = Duration.minutes(5)): Metric {
    const dimensionsMap = { service: this.service };
    return new Metric({ namespace: METRIC_NAMESPACE, metricName, dimensionsMap, statistic: 'Sum', period });
  }

  private makeTopic({ alarmEmail }: MonitoringProps): Topic {
    const topic = new Topic(this, 'Alarms', { enforceSSL: true });
    // Enforcing TLS replaces the topic's default policy, which is what would have let CloudWatch publish.
    topic.addToResourcePolicy(
      new PolicyStatement({
        principals: [new ServicePrincipal('cloudwatch.amazonaws.com')],
        actions: ['sns:Publish'],
        resources: [topic.topicArn],
        conditions: { StringEquals: { 'aws:SourceAccount': Stack.of(this).account } },
      }),
    );
    if (alarmEmail) topic.addSubscription(new EmailSubscription(alarmEmail));
    return topic;
  }

  private makeAlarms({ queues, workers, deadLetters, quietHours, catalog }: MonitoringProps): Alarm[] {
    const onAny = (name: string, metric: IMetric, alarmDescription: string) =>
      new Alarm(this, name, { metric, alarmDescription, ...ON_ANY });
    const logged = (metricName: MetricName) => this.count(metricName, MINUTE);
    // Those that were handled, and those that wait because their handler is failing too.
    const waiting = deadLetters.map((queue) => queue.metricApproximateNumberOfMessagesVisible());
    const dead = sumOf([logged('DeadLetters'), ...waiting], 'Dead letters');
    const alarms = [
      onAny('DeadLetters', dead, 'A message failed too often. "frontier status" gives the reason.'),
      onAny('FailedRuns', logged('RunsFailed'), 'A run failed. "frontier status" gives the reason.'),
      onAny('StaleData', logged('StaleData'), 'A nightly study has stale data. "frontier status" names it.'),
      onAny('Crashes', totalOf(workers, 'Errors'), 'A function crashed, or ran out of time or memory. See its log.'),
      onAny(
        'Throttles',
        totalOf(workers, 'Throttles'),
        "Lambda throttled a function. Lower the setting concurrency, or raise the account's quota.",
      ),
      onAny(
        'DroppedInvocations',
        totalOf(workers, 'RecursiveInvocationsDropped'),
        'Lambda took a chain of messages for a loop, and stopped it. "frontier resume" starts a new chain.',
      ),
      new Alarm(this, 'QuietNight', {
        metric: sinceDeployment(this.count('UpToDate', Duration.hours(1)), queues[0]),
        alarmDescription: `No run finished, or was found up to date, in ${quietHours} hours.`,
        threshold: 1,
        comparisonOperator: ComparisonOperator.LESS_THAN_THRESHOLD,
        evaluationPeriods: quietHours,
        treatMissingData: TreatMissingData.NOT_BREACHING,
      }),
    ];
    if (!catalog) return alarms;
    const notInCatalog = 'A run is complete, but Athena does not see it. "frontier status" gives the reason.';
    return [...alarms, onAny('CatalogFailures', logged('CatalogFailures'), notInCatalog)];
  }

  private makeDashboard({ queues, workers }: MonitoringProps, alarms: Alarm[]): void {
    const graph = (title: string, left: IMetric[]) => new GraphWidget({ title, left, width: 8 });
    const perWorker = (metric: (worker: Worker['function'], props: { label: string }) => IMetric) =>
      workers.map((worker) => metric(worker.function, { label: worker.node.id }));
    new Dashboard(this, 'Dashboard', {
      widgets: [
        [new AlarmStatusWidget({ alarms, width: 24 })],
        [
          graph('Runs', [this.count('RunsCompleted'), this.count('RunsFailed')]),
          graph('Chunks', [this.count('ChunksSolved'), this.count('Retries'), this.count('DeadLetters')]),
          graph(
            'Messages waiting',
            queues.map((queue) => queue.metricApproximateNumberOfMessagesVisible({ label: queue.node.id })),
          ),
        ],
        [
          graph(
            'Longest invocation',
            perWorker((worker, props) => worker.metricDuration({ ...props, statistic: 'Maximum' })),
          ),
          graph(
            'Crashes and timeouts',
            perWorker((worker, props) => worker.metricErrors(props)),
          ),
          graph(
            'Throttles',
            perWorker((worker, props) => worker.metricThrottles(props)),
          ),
        ],
        [
          new LogQueryWidget({
            title: 'Errors',
            width: 24,
            logGroupNames: workers.map(({ logs }) => logs.logGroupName),
            queryLines: ['filter level = "ERROR"', 'fields study, run, chunk, error.message', 'sort @timestamp desc'],
          }),
        ],
      ],
    });
  }
}
