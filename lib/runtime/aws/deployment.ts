/** A deployed stack, as a Store and a Queue. */
import { BucketStore } from './bucket.ts';
import type { Account } from './clients.ts';
import { StageQueues } from './queues.ts';
import type { Deployment } from './settings.ts';

export interface Cloud {
  readonly store: BucketStore;
  readonly queue: Pick<StageQueues, 'send' | 'retryAfter'>;
  readonly bucket: string;
  /** Undefined on a stack with no catalog. */
  readonly database: string | undefined;
}

export const connect = ({ bucket, split, solve, aggregate, database }: Deployment, account: Account = {}): Cloud => ({
  store: new BucketStore(bucket, account),
  queue: new StageQueues({ split, solve, aggregate }, account),
  bucket,
  database,
});

/** The same, but for how its queue sends. */
export function sendingBy<Home extends Cloud>(home: Home, send: Cloud['queue']['send']): Home {
  const queue: Cloud['queue'] = { send, retryAfter: (...request) => home.queue.retryAfter(...request) };
  return { ...home, queue };
}
