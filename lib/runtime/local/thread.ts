/** A lane on a worker thread. */
import { once } from 'node:events';
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import { FrontierError, InputError, SolverError } from '../../errors.ts';
import type { Message } from '../../pipeline/storage/queue.ts';
import type { Lane, Place } from './lane.ts';

/** An error loses its class and its own fields between threads, so they travel beside it. */
export type Reply = { readonly sent: Message[] } | { readonly error: Error; readonly fields: object };

/** Left alone, V8 keeps enlarging the nursery of a busy thread, and a long backtest's memory would grow with it. */
const YOUNG_MEGABYTES = 24;

export class ThreadLane implements Lane {
  private readonly worker: Worker;
  private readonly stopped: Promise<never>;

  constructor(place: Place) {
    // The build puts worker.js beside every other file. The host's flags, such as --eval, are not for the worker.
    const entry = new URL(`./worker${extname(import.meta.url)}`, import.meta.url);
    this.worker = new Worker(entry, {
      workerData: place,
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MEGABYTES },
    });
    this.stopped = once(this.worker, 'exit').then(([code]) => {
      throw new FrontierError(`A worker thread stopped with code ${code}. Run the study again to resume.`);
    });
    this.stopped.catch(() => {});
  }

  async handle(message: Message): Promise<Message[]> {
    this.worker.postMessage(message);
    const [reply] = (await Promise.race([once(this.worker, 'message'), this.stopped])) as [Reply];
    if ('sent' in reply) return reply.sent;
    const error = Object.assign(reply.error, reply.fields);
    const candidates = [FrontierError, InputError, SolverError].map((type) => new type(error.message));
    throw candidates.find(({ name }) => name === error.name) ?? error;
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }
}
