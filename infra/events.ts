/** The functions' events, and the one of them that goes to the alarms' topic. */
import { Stack } from 'aws-cdk-lib';
import { EventField, Rule, RuleTargetInput } from 'aws-cdk-lib/aws-events';
import { SnsTopic } from 'aws-cdk-lib/aws-events-targets';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import { Construct } from 'constructs';
import { EVENT_SOURCE, EVENT_TYPES } from '../lib/runtime/aws/event-names.ts';
import { allow } from './access.ts';
import type { Worker } from './worker.ts';

export interface EventsProps {
  readonly bucketName: string;
  readonly topic: ITopic;
  readonly workers: readonly Worker[];
}

export class Events extends Construct {
  constructor(scope: Construct, id: string, { bucketName, topic, workers }: EventsProps) {
    super(scope, id);
    const bus = Stack.of(this).formatArn({ service: 'events', resource: 'event-bus/default' });
    for (const worker of workers) allow(worker.function, ['events:PutEvents'], [bus]);

    // An alarm on a count cannot say which study it counted, and is silent on a second while it is raised.
    // The reason stays out of the text, since EventBridge does not escape the quotes that a file's name may hold.
    const study = EventField.fromPath('$.detail.study');
    const message = RuleTargetInput.fromText(
      `The data of the nightly study ${study} is stale. Check its feed. For the reason, run: frontier status ${study}`,
    );
    new Rule(this, 'StaleData', {
      description: 'Names each nightly study whose data is stale',
      eventPattern: { source: [EVENT_SOURCE], detailType: [EVENT_TYPES.stale], detail: { bucket: [bucketName] } },
      targets: [new SnsTopic(topic, { message })],
    });
  }
}
