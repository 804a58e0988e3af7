/** The whole pipeline as one construct: bucket, queues, functions, schedule, catalog and alarms. */
import { CfnOutput, Duration, Names, RemovalPolicy, Stack, Tags, TimeZone, Token, Validations } from 'aws-cdk-lib';
import { type IManagedPolicy, ManagedPolicy, PermissionsBoundary, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import { BlockPublicAccess, Bucket, BucketEncryption, type IBucket } from 'aws-cdk-lib/aws-s3';
import { Schedule, ScheduleExpression, ScheduleTargetInput } from 'aws-cdk-lib/aws-scheduler';
import { SqsSendMessage } from 'aws-cdk-lib/aws-scheduler-targets';
import { type IQueue, Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import type { Stage } from '../lib/pipeline/storage/queue.ts';
import { type Deployment, PARTS } from '../lib/runtime/aws/settings.ts';
import { ACCESS, allow, grantAccess, QUERY_RESULTS } from './access.ts';
import { Catalog } from './catalog.ts';
import { Events } from './events.ts';
import { Monitoring } from './monitoring.ts';
import { type Settings, toSettings } from './settings.ts';
import { Worker, type WorkerProps } from './worker.ts';

export interface FrontierSweepProps extends Partial<Omit<Settings, 'stackName'>> {
  /** Used in place of a new bucket, as it is: it gets no lifecycle rule, policy or encryption. */
  readonly bucket?: IBucket;
  /** Encrypts the new bucket. With `bucket`, it is the key that the bucket already encrypts with. */
  readonly encryptionKey?: IKey;
  readonly tags?: Readonly<Record<string, string>>;
  /** Set on every role. */
  readonly permissionsBoundary?: IManagedPolicy;
}

/** For a function that never starts, or a backtest that never ends. SQS counts throttled deliveries, so the stages count their own attempts. */
const DELIVERIES = 20;
/** How long after its timeout a dead function's message comes back. A twin that a late start brings about does no harm. */
const GRACE_SECONDS = 30;
/** To enter a run in the catalog, and to prune one. */
const PARTITION_ACTIONS = ['glue:CreatePartition', 'glue:GetPartitions', 'glue:DeletePartition'];
const DEAD_LETTER_SECONDS = 30;

/** What sets one function apart from the others. */
interface WorkerRole extends Pick<WorkerProps, 'queues' | 'memory'> {
  readonly entry: keyof typeof ACCESS;
  readonly sendsTo: readonly IQueue[];
  readonly timeoutSeconds?: number;
  readonly concurrency?: number;
}

/** The parts of a deployment, by the names of the stack's outputs or of environment variables. */
function partsOf(deployment: Deployment, as: 'output' | 'variable'): Record<string, string> {
  const entries = Object.entries(PARTS).map(([part, names]) => [names[as], deployment[part as keyof Deployment]]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** The stack's name. A nested stack has none until it is deployed, so it is named by its place in the app. */
function nameOf(stack: Stack): string {
  if (!Token.isUnresolved(stack.stackName)) return stack.stackName;
  return Names.uniqueResourceName(stack, { maxLength: 64, separator: '-', allowedSpecialCharacters: '-' });
}

/** One to a stack: its outputs, which the commands read, have fixed names. */
export class FrontierSweep extends Construct {
  readonly bucket: IBucket;
  /** Undefined with `catalog: false`. */
  readonly catalog: Catalog | undefined;
  readonly monitoring: Monitoring;
  /** For people and jobs that submit, resume and fetch. */
  readonly operatorPolicy: ManagedPolicy;
  /** For whatever supplies the data of nightly studies. It can only write. */
  readonly feedPolicy: ManagedPolicy;
  /** For those who may see clients' accounts and orders. It reads all that an analyst does, and is attached in place of that policy. */
  readonly accountsPolicy: ManagedPolicy;

  constructor(scope: Construct, id: string, props: FrontierSweepProps = {}) {
    super(scope, id);
    const settings = toSettings(props);
    const stackName = nameOf(Stack.of(this));
    this.bucket = props.bucket
      ? this.adoptBucket(props.bucket, props.encryptionKey)
      : this.makeBucket(settings, props.encryptionKey);
    this.accountsPolicy = new ManagedPolicy(this, 'Accounts', {
      description: "Read the results of frontier-sweep, with clients' accounts and orders",
    });
    grantAccess(this.accountsPolicy, this.bucket, ACCESS.accounts);
    if (settings.catalog) {
      const { bucket, accountsPolicy } = this;
      this.catalog = new Catalog(this, 'Catalog', { bucket, accountsPolicy, name: stackName, ...settings });
    }
    const split = this.makeQueue('Split', settings);
    const solve = this.makeQueue('Solve', settings);
    const aggregate = this.makeQueue('Aggregate', settings);
    const deadLetters = [split, solve, aggregate].flatMap(({ deadLetterQueue }) => deadLetterQueue?.queue ?? []);
    const deployment: Deployment = {
      bucket: this.bucket.bucketName,
      split: split.queueUrl,
      solve: solve.queueUrl,
      aggregate: aggregate.queueUrl,
      database: this.catalog?.database,
    };
    const environment = { ...partsOf(deployment, 'variable'), POWERTOOLS_SERVICE_NAME: stackName };
    const workers = this.makeWorkers(settings, environment, { split, solve, aggregate }, deadLetters);

    new Schedule(this, 'Nightly', {
      description: 'Starts every registered study',
      schedule: ScheduleExpression.expression(settings.schedule, TimeZone.of(settings.timeZone)),
      target: new SqsSendMessage(split, {
        role: this.makeScheduleRole(),
        input: ScheduleTargetInput.fromObject({ kind: 'nightly' }),
      }),
    });
    this.monitoring = new Monitoring(this, 'Monitoring', {
      ...settings,
      service: stackName,
      queues: [split, solve, aggregate],
      deadLetters,
      workers,
    });
    new Events(this, 'Events', { bucketName: this.bucket.bucketName, topic: this.monitoring.topic, workers });

    this.feedPolicy = new ManagedPolicy(this, 'Feed', {
      description: 'Write the data of nightly studies of frontier-sweep',
    });
    grantAccess(this.feedPolicy, this.bucket, ACCESS.feed);
    this.operatorPolicy = this.makeOperatorPolicy([split, aggregate]);
    this.addOutputs(deployment);
    this.acknowledgeWildcards(workers);
    for (const [key, value] of Object.entries(props.tags ?? {})) Tags.of(this).add(key, value);
    if (props.permissionsBoundary) PermissionsBoundary.of(this).apply(props.permissionsBoundary);
  }

  /** CDK would make it outside this construct, where the tags and the boundary do not reach. */
  private makeScheduleRole(): Role {
    const conditions = { StringEquals: { 'aws:SourceAccount': Stack.of(this).account } };
    return new Role(this, 'NightlyRole', {
      assumedBy: new ServicePrincipal('scheduler.amazonaws.com', { conditions }),
    });
  }

  private makeWorkers(
    settings: Settings,
    environment: Record<string, string>,
    { split, solve, aggregate }: Record<Stage, Queue>,
    deadLetters: readonly IQueue[],
  ): Worker[] {
    const make = (id: string, { sendsTo, ...role }: WorkerRole) => {
      const worker = new Worker(this, id, { ...settings, environment, ...role });
      const queueArns = sendsTo.map(({ queueArn }) => queueArn);
      grantAccess(worker.function, this.bucket, ACCESS[role.entry]);
      allow(worker.function, ['sqs:SendMessage'], queueArns);
      return worker;
    };
    const splitter = make('Splitter', {
      entry: 'splitter',
      queues: [split],
      memory: settings.splitterMemory,
      sendsTo: [split, solve, aggregate],
    });
    const solver = make('Solver', {
      entry: 'solver',
      queues: [solve],
      memory: settings.solverMemory,
      sendsTo: [split, solve, aggregate],
    });
    const aggregator = make('Aggregator', {
      entry: 'aggregator',
      queues: [aggregate],
      memory: settings.aggregatorMemory,
      sendsTo: [split, aggregate],
    });
    if (this.catalog) allow(aggregator.function, PARTITION_ACTIONS, this.catalog.arns);
    const deadLetterHandler = make('DeadLetters', {
      entry: 'dead-letters',
      queues: deadLetters,
      memory: 256,
      timeoutSeconds: DEAD_LETTER_SECONDS,
      concurrency: 2,
      sendsTo: [],
    });
    return [splitter, solver, aggregator, deadLetterHandler];
  }

  private makeOperatorPolicy(sendsTo: readonly IQueue[]): ManagedPolicy {
    const policy = new ManagedPolicy(this, 'Operator', {
      description: 'Submit, resume and fetch runs of frontier-sweep',
    });
    const queueArns = sendsTo.map(({ queueArn }) => queueArn);
    grantAccess(policy, this.bucket, ACCESS.operator);
    allow(policy, ['sqs:SendMessage'], queueArns);
    if (this.catalog) allow(policy, PARTITION_ACTIONS, this.catalog.arns);
    allow(policy, ['cloudformation:DescribeStacks'], [Stack.of(this).stackId]);
    return policy;
  }

  private addOutputs(deployment: Deployment): void {
    const outputs = {
      ...partsOf(deployment, 'output'),
      Workgroup: this.catalog?.workgroup,
      AccountsWorkgroup: this.catalog?.accountsWorkgroup,
      AlarmTopic: this.monitoring.topic.topicArn,
      AnalystPolicy: this.catalog?.analystPolicy.managedPolicyArn,
      AccountsPolicy: this.accountsPolicy.managedPolicyArn,
      FeedPolicy: this.feedPolicy.managedPolicyArn,
      OperatorPolicy: this.operatorPolicy.managedPolicyArn,
    };
    for (const [name, value] of Object.entries(outputs)) {
      if (value) new CfnOutput(this, `${name}Output`, { key: name, value });
    }
  }

  private acknowledgeWildcards(workers: readonly Worker[]): void {
    const policies = [this.operatorPolicy, this.feedPolicy, this.accountsPolicy, this.catalog?.analystPolicy];
    for (const holder of [...workers, ...policies]) {
      if (!holder) continue;
      Validations.of(holder).acknowledge({
        id: 'AwsSolutions-IAM5',
        reason:
          "The wildcards stand for the names of studies, runs and tables, within this role's own prefixes. No action has one. Athena's two listings take no resource.",
      });
    }
  }

  /** The grants find the key on the bucket. */
  private adoptBucket(bucket: IBucket, encryptionKey: IKey | undefined): IBucket {
    if (!encryptionKey) return bucket;
    const { bucketArn, bucketName } = bucket;
    return Bucket.fromBucketAttributes(this, 'Bucket', { bucketArn, bucketName, encryptionKey });
  }

  private makeBucket({ scratchDays, oldVersionDays }: Settings, encryptionKey: IKey | undefined): Bucket {
    const expiring = (prefix: string, days: number) => ({
      prefix,
      expiration: Duration.days(days),
      noncurrentVersionExpiration: Duration.days(1),
    });
    const bucket = new Bucket(this, 'Bucket', {
      blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
      encryption: encryptionKey ? BucketEncryption.KMS : BucketEncryption.S3_MANAGED,
      encryptionKey,
      bucketKeyEnabled: encryptionKey && true,
      enforceSSL: true,
      versioned: true,
      removalPolicy: RemovalPolicy.RETAIN,
      lifecycleRules: [
        expiring('scratch/', scratchDays),
        ...Object.values(QUERY_RESULTS).map((prefix) => expiring(prefix, scratchDays)),
        expiring('failures/', 90),
        {
          noncurrentVersionExpiration: Duration.days(oldVersionDays),
          abortIncompleteMultipartUploadAfter: Duration.days(1),
          expiredObjectDeleteMarker: true,
        },
      ],
    });
    Validations.of(bucket).acknowledge({
      id: 'AwsSolutions-S1',
      reason:
        'Access logs would outnumber the results many times over. Turn on CloudTrail data events where an audit trail is needed.',
    });
    return bucket;
  }

  private makeQueue(stage: string, { timeoutSeconds }: Settings): Queue {
    const shared = (seconds: number) => ({
      encryption: QueueEncryption.SQS_MANAGED,
      enforceSSL: true,
      visibilityTimeout: Duration.seconds(seconds + GRACE_SECONDS),
    });
    const queue = new Queue(this, `${stage}DeadLetters`, {
      ...shared(DEAD_LETTER_SECONDS),
      retentionPeriod: Duration.days(14),
    });
    return new Queue(this, stage, {
      ...shared(timeoutSeconds),
      deadLetterQueue: { queue, maxReceiveCount: DELIVERIES },
    });
  }
}
