/** One function, with a role and a log group of its own. */
import { Duration, RemovalPolicy, Validations } from 'aws-cdk-lib';
import { Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Architecture, Function as LambdaFunction, Runtime } from 'aws-cdk-lib/aws-lambda';
import { SqsEventSource } from 'aws-cdk-lib/aws-lambda-event-sources';
import { LogGroup, RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { codeOf } from './code.ts';

export interface WorkerProps {
  /** The file in functions/. */
  readonly entry: string;
  readonly queues: readonly IQueue[];
  readonly memory: number;
  readonly timeoutSeconds: number;
  readonly concurrency: number;
  readonly environment: Record<string, string>;
}

/** Left to itself, V8 keeps enlarging the young generation of a warm function, so its memory grows with the dates. */
const STEADY_HEAP = { NODE_OPTIONS: '--max-semi-space-size=8' };

export class Worker extends Construct {
  readonly function: LambdaFunction;
  readonly logs: LogGroup;

  constructor(scope: Construct, id: string, props: WorkerProps) {
    super(scope, id);
    const role = new Role(this, 'Role', { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
    this.logs = new LogGroup(this, 'Logs', {
      retention: RetentionDays.ONE_MONTH,
      removalPolicy: RemovalPolicy.DESTROY,
    });
    this.logs.grantWrite(role);
    this.function = new LambdaFunction(this, 'Function', {
      code: codeOf(props.entry),
      handler: 'index.handler',
      runtime: Runtime.NODEJS_24_X,
      architecture: Architecture.ARM_64,
      memorySize: props.memory,
      timeout: Duration.seconds(props.timeoutSeconds),
      environment: { ...props.environment, ...(props.entry === 'aggregator' && STEADY_HEAP) },
      role,
      logGroup: this.logs,
    });
    Validations.of(this.function).acknowledge({
      id: 'AwsSolutions-L1',
      reason: 'Node 24 is the version that the bundles are tested on.',
    });
    for (const queue of props.queues) {
      // One message at a time: each is sized to be worth an invocation, and a slow one must not starve another.
      this.function.addEventSource(
        new SqsEventSource(queue, { batchSize: 1, reportBatchItemFailures: true, maxConcurrency: props.concurrency }),
      );
    }
  }
}
