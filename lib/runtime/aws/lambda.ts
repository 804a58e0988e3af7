/** Adapts a batch of SQS records to a stage. */

import { FrontierError, InputError, isLasting } from '../../errors.ts';
import { type Context, createContext, type Delivery, stopwatch, UnfinishedError } from '../../pipeline/context.ts';
import type { Stage } from '../../pipeline/storage/queue.ts';
import { Attempts, type Ending } from './attempts.ts';
import { bury } from './dead-letters.ts';
import { type Cloud, connect } from './deployment.ts';
import { announceFailure } from './events.ts';
import { recordFailure, runOf, stepOf } from './failures.ts';
import { following, LongChainError, spareMessagesOf } from './message-chain.ts';
import { type CloudMessage, parseMessage, stageOf } from './messages.ts';
import { withRepairs } from './repairs.ts';
import { type Deployment, deploymentFrom } from './settings.ts';
import { count, logger } from './telemetry.ts';
import { forAnyReader } from './withheld.ts';

export interface SqsRecord {
  readonly messageId: string;
  readonly receiptHandle: string;
  readonly body: string;
  readonly attributes: { readonly ApproximateReceiveCount: string };
}

export type Handler = (
  event: { readonly Records: readonly SqsRecord[] },
  invocation: { getRemainingTimeInMillis(): number },
) => Promise<{ batchItemFailures: { itemIdentifier: string }[] }>;

export type Home = Context & Cloud & { readonly deployment: Deployment };

export interface SqsDelivery extends Delivery {
  readonly messageId: string;
}

/** About ten seconds: far above the cost of loading a problem, and far below the timeout. */
const CHUNK_WORK = 1e10;
const FIRST_RETRY_SECONDS = 10;

/** Handles each record apart, and reports those that threw, so that only they come again. */
export function eachRecord(work: (home: Home, record: SqsRecord, secondsLeft: () => number) => Promise<void>): Handler {
  const deployment = deploymentFrom(process.env, 'variable');
  if (!deployment) throw new FrontierError("The function's environment does not name its bucket and queues.");
  const cloud = connect(deployment);
  const home = { ...createContext({ ...cloud, chunkWork: CHUNK_WORK }), ...cloud, deployment };
  return async ({ Records }, invocation) => {
    const secondsLeft = () => invocation.getRemainingTimeInMillis() / 1000;
    const batchItemFailures = [];
    for (const record of Records) {
      const message = parseMessage(record.body);
      logger.resetKeys();
      logger.appendKeys({
        messageId: record.messageId,
        delivery: Number(record.attributes.ApproximateReceiveCount),
        ...(message && { ...runOf(message), chunk: stepOf(message) }),
      });
      try {
        await work(home, record, secondsLeft);
      } catch (error) {
        if (error instanceof UnfinishedError) logger.info('Unfinished');
        else logger.error('Failed', error as Error);
        batchItemFailures.push({ itemIdentifier: record.messageId });
      }
    }
    return { batchItemFailures };
  };
}

export function stageHandler<M extends CloudMessage>(
  stage: Stage,
  work: (home: Home, message: M, delivery: SqsDelivery) => Promise<void>,
): Handler {
  return eachRecord(async (home, { body, messageId, receiptHandle, attributes }, secondsLeft) => {
    const message = parseMessage(body);
    const attempts = new Attempts(home.store, message && runOf(message), messageId);
    const received = Number(attributes.ApproximateReceiveCount);
    const elapsed = stopwatch();
    let attempt: number | undefined;
    try {
      attempt = await attempts.begin(received);
      if (attempt === undefined) return await bury(home, { body, messageId });
      logger.appendKeys({ attempt });
      if (!message || stageOf(message) !== stage)
        throw new FrontierError(`This is no message for the ${stage} stage: ${body.slice(0, 200)}`);
      const delivery = { messageId, attempt, spareMessages: spareMessagesOf(message), secondsLeft };
      await withRepairs(following(home, message), message, delivery, (next) => work(next, message as M, delivery));
      logger.info('Done', { seconds: elapsed() });
      if (stage === 'solve') count('ChunksSolved');
    } catch (error) {
      const reason = (error as Error).message;
      const deliverAgain = (ending: Ending, seconds: number) =>
        Promise.allSettled([
          attempts.end(received, ending, reason),
          home.queue.retryAfter(stage, receiptHandle, seconds),
        ]);
      if (error instanceof UnfinishedError) {
        await deliverAgain('unfinished', FIRST_RETRY_SECONDS);
        throw error;
      }
      const shown = await forAnyReader(home.store, message, error as Error);
      if (message && (isLasting(error) || error instanceof LongChainError)) {
        logger.error('The run has failed', shown);
        const cause = { reason, badInput: error instanceof InputError };
        if (await recordFailure(home.store, message, messageId, cause)) count('RunsFailed');
        await announceFailure(home, message, { ...cause, reason: shown.message });
        return;
      }
      count('Retries');
      await deliverAgain('failed', FIRST_RETRY_SECONDS * 2 ** ((attempt ?? 1) - 1));
      throw shown;
    }
  });
}
