/** A lane takes one message at a time, on this thread or on a worker, and returns the messages that follow from it. */
import { tracingChannel } from 'node:diagnostics_channel';
import { type Context, createContext } from '../../pipeline/context.ts';
import { handle } from '../../pipeline/handle.ts';
import { keys } from '../../pipeline/storage/keys.ts';
import type { Message, RunName } from '../../pipeline/storage/queue.ts';
import { FolderStore } from './folder.ts';

/** About a twentieth of a second: far above a chunk's overhead, and short enough to keep threads evenly loaded. */
const CHUNK_WORK = 5e7;

/** A backtest yields after each date, so that the threads are given its grid. */
const DATES_PER_MESSAGE = 1;

/** Tells a profiler, such as the benchmark's, when each message starts and ends. */
const handling = tracingChannel('frontier-sweep:message');

export interface Lane {
  handle(message: Message): Promise<Message[]>;
}

export interface Place {
  readonly out: string;
  readonly name: RunName;
}

export class OwnLane implements Lane {
  readonly store: FolderStore;
  readonly context: Context;
  private readonly outbox: Message[] = [];

  constructor({ out, name }: Place) {
    this.store = new FolderStore(out, keys.scratch(name));
    const send = async (messages: readonly Message[]) => {
      for (const message of messages) this.outbox.push(message);
    };
    this.context = createContext({
      store: this.store,
      queue: { send },
      chunkWork: CHUNK_WORK,
      datesPerMessage: DATES_PER_MESSAGE,
    });
  }

  async handle(message: Message, whenSolved?: Context['whenSolved']): Promise<Message[]> {
    await handling.tracePromise(() => handle({ ...this.context, whenSolved }, message), { kind: message.kind });
    return this.sent();
  }

  /** What was sent since the last call. */
  sent(): Message[] {
    return this.outbox.splice(0);
  }
}
