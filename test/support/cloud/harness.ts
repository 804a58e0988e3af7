/** A deployed stack on loopback. Queues, event sources, environment, policies and bundles all come from the template. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { S3 } from '@aws-sdk/client-s3';
import { SQS } from '@aws-sdk/client-sqs';
import { buildApp } from 'fauxqs';
import { cases } from '../cases.ts';
import { startGateway } from './gateway.ts';
import { ACCOUNT, REGION, resolved, templateIn } from './template.ts';

/** What a test may replace, to bring on faults. */
export const CALM = {
  /** For a request: nothing, a status, 'partly', 'kill before' or 'kill after'. */
  fault: (_call) => undefined,
  /** For a message: how many times it is handled, side by side. */
  copies: (_message) => 1,
  /** For a delivery: whether Lambda refuses it, so that SQS counts it and no function sees it. */
  throttles: (_message) => false,
  /** Which of this many waiting messages goes next. */
  pick: (_count) => 0,
  /** The seconds that an invocation is told it has. */
  seconds: (lambda) => lambda.Timeout,
};

/** Each message that is handled beside another costs a process, so `npm test` takes one at a time unless a test asks for more. */
const WIDTH = cases({ quick: 1, full: 2 });

/** Lambda drops a chain at about 16 invocations. A longer one than this fails the test. */
const LONGEST_CHAIN = 15;

export async function startCloud({ width = WIDTH } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'frontier-cloud-'));
  const assembly = process.env.FRONTIER_TEST_ASSEMBLY ?? join(folder, 'assembly');
  const template = await templateIn(assembly);
  const app = buildApp({ logger: false });
  await app.listen({ port: 0, host: '127.0.0.1' });
  const direct = `http://127.0.0.1:${app.server.address().port}`;
  const admin = {
    region: REGION,
    endpoint: direct,
    credentials: { accessKeyId: 'admin', secretAccessKey: 'test' },
    useQueueUrlAsEndpoint: false,
  };
  const s3 = new S3(admin);
  const sqs = new SQS(admin);
  const stack = resolved(template, direct);
  const children = new Map();
  /** Each body's place in the longest chain of invocations that has sent it. It is counted here, whatever the body says. */
  const depths = new Map();
  const cloud = {
    ...CALM,
    /** How many messages are handled at once. */
    width,
    s3,
    sqs,
    stack,
    template,
    folder,
    Bucket: stack.outputs.Bucket,
    calls: [],
    denied: [],
    logs: [],
    invocations: [],
    tableNames: new Set(stack.all('Glue::Table').map(({ TableInput }) => TableInput.Name)),
    partitions: new Map(),
    policies: new Map(),
    kill: (pid) => children.get(pid)?.kill('SIGKILL'),
    noteSent({ pid, input }) {
      const depth = (children.get(pid)?.depth ?? 0) + 1;
      for (const { MessageBody } of input.Entries ?? [input])
        depths.set(MessageBody, Math.max(depth, depths.get(MessageBody) ?? 1));
    },
    metric: (name) => cloud.logs.filter((line) => line._aws && line[name]).length,
  };
  const gateway = await startGateway(app.server.address().port, cloud);
  cloud.env = {
    AWS_ENDPOINT_URL: `http://127.0.0.1:${gateway.address().port}`,
    AWS_REGION: REGION,
    AWS_ACCESS_KEY_ID: stack.outputs.OperatorPolicy,
    AWS_SECRET_ACCESS_KEY: 'test',
    AWS_SESSION_TOKEN: '',
    AWS_PROFILE: '',
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_CONTAINER_CREDENTIALS_FULL_URI: '',
    AWS_CONTAINER_CREDENTIALS_RELATIVE_URI: '',
    AWS_WEB_IDENTITY_TOKEN_FILE: '',
    AWS_CONFIG_FILE: join(folder, 'none'),
    AWS_SHARED_CREDENTIALS_FILE: join(folder, 'none'),
  };

  await s3.createBucket({ Bucket: cloud.Bucket });
  for (const { id, VisibilityTimeout, RedrivePolicy } of stack.all('SQS::Queue')) {
    await sqs.createQueue({
      QueueName: id,
      Attributes: {
        VisibilityTimeout: `${VisibilityTimeout}`,
        ...(RedrivePolicy && { RedrivePolicy: JSON.stringify(RedrivePolicy) }),
      },
    });
  }
  for (const { id, Roles = [id], PolicyDocument } of [
    ...stack.all('IAM::Policy'),
    ...stack.all('IAM::ManagedPolicy'),
  ]) {
    for (const role of Roles)
      cloud.policies.set(role, [...(cloud.policies.get(role) ?? []), ...PolicyDocument.Statement]);
  }
  cloud.lambdas = stack.all('Lambda::Function').map((lambda) => ({
    ...lambda,
    name: lambda.id.replace(/^Sweep|Function.*$/g, ''),
    bundle: join(assembly, `asset.${lambda.Code.S3Key.replace('.zip', '')}`, 'index.js'),
    warm: [],
  }));
  const sources = stack.all('Lambda::EventSourceMapping').map(({ EventSourceArn, FunctionName }) => ({
    QueueUrl: `${direct}/${ACCOUNT}/${EventSourceArn.split(':').at(-1)}`,
    lambda: cloud.lambdas.find(({ id }) => id === FunctionName),
  }));

  function spawn(lambda) {
    // Node keys its cache by path, so that of the bundles lasts only as long as they do.
    const NODE_COMPILE_CACHE = process.env.NODE_COMPILE_CACHE && `${assembly}-compiled`;
    const env = { ...cloud.env, ...lambda.Environment.Variables, AWS_ACCESS_KEY_ID: lambda.Role, NODE_COMPILE_CACHE };
    const execArgv = [`--max-old-space-size=${Math.floor(0.9 * lambda.MemorySize)}`];
    const child = fork(new URL('./runtime.cjs', import.meta.url), [lambda.bundle], { env, execArgv, silent: true });
    children.set(child.pid, child);
    child.gone = once(child, 'exit').then(() => void children.delete(child.pid));
    for (const input of [child.stdout, child.stderr])
      createInterface({ input }).on('line', (line) =>
        cloud.logs.push(line.startsWith('{') ? JSON.parse(line) : { line }),
      );
    return child;
  }

  /** The ids of the records that failed, or undefined if the process died. */
  cloud.invoke = async (lambda, Records) => {
    const [{ body }] = Records;
    const depth = depths.get(body) ?? 1;
    if (depth > LONGEST_CHAIN) throw new Error(`Lambda may drop invocation ${depth} of a chain: ${body}`);
    const child = Object.assign(lambda.warm.pop() ?? spawn(lambda), { depth });
    child.send({ event: { Records }, seconds: cloud.seconds(lambda) });
    const [reply] = (await Promise.race([once(child, 'message'), child.gone])) ?? [];
    if (!reply) return undefined;
    lambda.warm.push(child);
    cloud.invocations.push({ name: lambda.name, body, depth, ...reply });
    if (reply.megabytes > lambda.MemorySize || reply.seconds > lambda.Timeout)
      throw new Error(`${lambda.name} passed its limits: ${JSON.stringify(reply)}`);
    return reply.batchItemFailures.map(({ itemIdentifier }) => itemIdentifier);
  };

  /** The event sources poll after every message. Through the SDK and a socket, that costs more than the mock's work. */
  async function askQueue(action, input) {
    const headers = { 'content-type': 'application/x-amz-json-1.0', 'x-amz-target': `AmazonSQS.${action}` };
    const { statusCode, body } = await app.inject({
      method: 'POST',
      url: '/',
      headers,
      payload: JSON.stringify(input),
    });
    if (statusCode !== 200) throw new Error(`The mock answered ${action} with ${statusCode}: ${body}`);
    return JSON.parse(body);
  }

  async function deliver({ QueueUrl, lambda, MessageId, ReceiptHandle, Body, Attributes }) {
    const record = { messageId: MessageId, receiptHandle: ReceiptHandle, body: Body, attributes: Attributes };
    const copies = cloud.throttles(Body) ? 0 : cloud.copies(Body);
    const [failed] = await Promise.all(Array.from({ length: copies }, () => cloud.invoke(lambda, [record])));
    // In place of waiting out the visibility timeout.
    if (failed?.length === 0) await askQueue('DeleteMessage', { QueueUrl, ReceiptHandle });
    else await askQueue('ChangeMessageVisibility', { QueueUrl, ReceiptHandle, VisibilityTimeout: 0 });
  }

  /** Runs the event sources until every queue is empty and `work`, if any, has settled. Returns what `work` gives. */
  cloud.drain = async (work) => {
    let working = true;
    const settled = Promise.allSettled([work]).then(() => {
      working = false;
    });
    const waiting = [];
    const running = new Set();
    // Two quiet rounds, since a receive is what moves a spent message to its dead-letter queue.
    for (let quiet = 0; quiet < 2; ) {
      const idle = !working && running.size === 0;
      await Promise.all(
        sources.map(async (source) => {
          const { Messages = [] } = await askQueue('ReceiveMessage', {
            QueueUrl: source.QueueUrl,
            MaxNumberOfMessages: 10,
            MessageSystemAttributeNames: ['ApproximateReceiveCount'],
          });
          waiting.push(...Messages.map((message) => ({ ...source, ...message })));
        }),
      );
      quiet = idle && waiting.length === 0 ? quiet + 1 : 0;
      while (waiting.length > 0 && running.size < cloud.width) {
        const delivery = deliver(waiting.splice(cloud.pick(waiting.length), 1)[0]).finally(() =>
          running.delete(delivery),
        );
        running.add(delivery);
      }
      if (running.size > 0) await Promise.race(running);
      else if (working) await Promise.race([settled, sleep(30)]);
    }
    return work;
  };

  /** Straight into the mock, for a test that needs so many objects that the SDK's signing would be most of its time. */
  cloud.putUnsigned = async (key, payload) => {
    const { statusCode } = await app.inject({ method: 'PUT', url: `/${cloud.Bucket}/${key}`, payload });
    if (statusCode !== 200) throw new Error(`The mock answered ${statusCode} for ${key}.`);
  };

  /** What the schedule does. */
  cloud.night = async () => {
    const [{ Target }] = stack.all('Scheduler::Schedule');
    await sqs.sendMessage({
      QueueUrl: `${direct}/${ACCOUNT}/${Target.Arn.split(':').at(-1)}`,
      MessageBody: Target.Input,
    });
  };
  /** Empties the bucket, the catalog and the records, which would otherwise slow a long series of runs. */
  cloud.forget = async () => {
    const { Bucket } = cloud;
    for (;;) {
      const { Contents = [] } = await s3.listObjectsV2({ Bucket });
      if (Contents.length === 0) break;
      await s3.deleteObjects({ Bucket, Delete: { Objects: Contents.map(({ Key }) => ({ Key })) } });
    }
    cloud.partitions.clear();
    depths.clear();
    for (const record of [cloud.calls, cloud.logs, cloud.invocations]) record.length = 0;
  };
  /** Ends every warm process. */
  cloud.chill = async () => {
    for (const lambda of cloud.lambdas) lambda.warm.length = 0;
    await Promise.all([...children.values()].map((child) => child.kill() && child.gone));
  };
  cloud.stop = async () => {
    await cloud.chill();
    gateway.closeAllConnections();
    gateway.close();
    await app.close();
    rmSync(folder, { recursive: true, force: true });
  };
  return cloud;
}
