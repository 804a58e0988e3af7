/** The entry point of a worker thread. */

import { parentPort, workerData } from 'node:worker_threads';
import type { Message } from '../../pipeline/storage/queue.ts';
import { OwnLane } from './lane.ts';
import type { Reply } from './thread.ts';
import type { VariantJob } from './variant-job.ts';

let lane: OwnLane | undefined;

async function work(message: Message | VariantJob): Promise<unknown> {
  if (message.kind === 'run-variant') {
    const { study, inputs, parsed, options } = message;
    const { runLoaded } = await import('./run.ts');
    return runLoaded({ study, inputs: Object.assign(inputs, { parsed }) }, options);
  }
  lane ??= new OwnLane(workerData);
  return lane.handle(message);
}

// A thread may start before there is work, so it loads the solver meanwhile. A failure recurs with its first message.
import('../../pipeline/stages/solve.ts').catch(() => {});

async function answer(message: Message | VariantJob): Promise<void> {
  const reply: Reply = await work(message).then(
    (result) => ({ result }),
    (error: Error) => ({ error, fields: { ...error } }),
  );
  parentPort?.postMessage(reply);
}

let answered = Promise.resolve();
parentPort?.on('message', (message: Message | VariantJob) => {
  answered = answered.then(() => answer(message));
});
