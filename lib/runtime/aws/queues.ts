/** The stages' SQS queues as one Queue. */
import { ChangeMessageVisibilityCommand, SendMessageBatchCommand, SQSClient } from '@aws-sdk/client-sqs';
import { FrontierError } from '../../errors.ts';
import type { Queue, Stage } from '../../pipeline/storage/queue.ts';
import { type Account, backOff, clientSettings } from './clients.ts';
import { type CloudMessage, stageOf } from './messages.ts';

const BATCH = 10;
const BATCHES_AT_ONCE = 8;
const ATTEMPTS = 6;

export class StageQueues implements Queue {
  private readonly client: SQSClient;
  private readonly urls: Readonly<Record<Stage, string>>;

  constructor(urls: Readonly<Record<Stage, string>>, account: Account = {}) {
    this.client = new SQSClient({ ...clientSettings(account), useQueueUrlAsEndpoint: false });
    this.urls = urls;
  }

  async send(messages: readonly CloudMessage[]): Promise<void> {
    const batches: CloudMessage[][] = [];
    for (const message of messages) {
      const last = batches.at(-1);
      if (last && last.length < BATCH && stageOf(last[0]) === stageOf(message)) last.push(message);
      else batches.push([message]);
    }
    while (batches.length > 0)
      await Promise.all(batches.splice(0, BATCHES_AT_ONCE).map((batch) => this.sendBatch(batch)));
  }

  /** Has a failed message delivered again after `seconds`, and not only when its long visibility timeout ends. */
  async retryAfter(stage: Stage, ReceiptHandle: string, seconds: number): Promise<void> {
    await this.client.send(
      new ChangeMessageVisibilityCommand({ QueueUrl: this.urls[stage], ReceiptHandle, VisibilityTimeout: seconds }),
    );
  }

  /** Some entries of a batch can fail though the request succeeds. */
  private async sendBatch(batch: readonly CloudMessage[]): Promise<void> {
    const QueueUrl = this.urls[stageOf(batch[0])];
    let Entries = batch.map((message, i) => ({ Id: `${i}`, MessageBody: JSON.stringify(message) }));
    for (let attempt = 1; ; attempt++) {
      const { Failed = [] } = await this.client.send(new SendMessageBatchCommand({ QueueUrl, Entries }));
      if (Failed.length === 0) return;
      if (attempt === ATTEMPTS) throw new FrontierError(`SQS refused ${Failed.length} messages: ${Failed[0].Code}.`);
      Entries = Entries.filter(({ Id }) => Failed.some((failed) => failed.Id === Id));
      await backOff(attempt);
    }
  }
}
