/** The entry point of a worker thread. */
import { parentPort, workerData } from 'node:worker_threads';
import type { Message } from '../../pipeline/storage/queue.ts';
import { OwnLane } from './lane.ts';
import type { Reply } from './thread.ts';

const lane = new OwnLane(workerData);

// A thread may start before there is work, so it loads the solver meanwhile. A failure recurs with its first message.
import('../../pipeline/stages/solve.ts').catch(() => {});

parentPort?.on('message', async (message: Message) => {
  const reply: Reply = await lane.handle(message).then(
    (sent) => ({ sent }),
    (error: Error) => ({ error, fields: { ...error } }),
  );
  parentPort?.postMessage(reply);
});
