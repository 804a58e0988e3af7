/**
 * How often a message has really been tried. SQS also counts a delivery that Lambda throttled and no function saw, so each
 * delivery that reaches a function leaves a mark. One that began, and left no word of how it ended, has died.
 */
import type { RunName } from '../../pipeline/storage/queue.ts';
import type { Store } from '../../pipeline/storage/store.ts';
import { cloudKeys, NO_RUN } from './layout.ts';

const MOST_ATTEMPTS = 5;
/** Fewer, since each costs a whole timeout. */
const MOST_DEATHS = 3;

/** `unfinished`: it stored part of its work, and asked to be delivered again. That uses up no attempt. */
export type Ending = 'failed' | 'unfinished';
type Mark = Ending | 'begun';

/** The deliveries, by their numbers, that were marked in each way, and those that died. */
type History = Record<Mark | 'died', number[]>;

/** The record of one message. Its deliveries are numbered by SQS's receive count. */
export class Attempts {
  private readonly store: Store;
  private readonly prefix: string;

  constructor(store: Store, name: RunName | undefined, messageId: string) {
    this.store = store;
    this.prefix = cloudKeys.error(name ?? { study: NO_RUN, run: NO_RUN }, messageId);
  }

  /** Marks the delivery as begun, and gives the number of its attempt. Undefined if the message has had them all. */
  async begin(delivery: number): Promise<number | undefined> {
    const { died, failed } = delivery === 1 ? { died: [], failed: [] } : await this.read(delivery);
    const spent = died.length + failed.length;
    if (died.length >= MOST_DEATHS || spent >= MOST_ATTEMPTS) return undefined;
    await this.store.put(this.keyOf(delivery, 'begun'), new Uint8Array());
    return spent + 1;
  }

  async end(delivery: number, ending: Ending, reason: string): Promise<void> {
    await this.store.put(this.keyOf(delivery, ending), Buffer.from(reason));
  }

  /** Why the message was given up: the error that it last met, or else whether that was for the functions that it killed. */
  async outcome(): Promise<{ lastError: string | undefined; isDeadly: boolean }> {
    const { begun, unfinished, failed, died } = await this.read(Infinity);
    const isDeadly = died.length >= MOST_DEATHS;
    const last = Math.max(...begun);
    let key: string | undefined;
    if (unfinished.includes(last)) key = this.keyOf(last, 'unfinished');
    else if (failed.length > 0) key = this.keyOf(Math.max(...failed), 'failed');
    const bytes = key && (await this.store.get(key));
    return { lastError: bytes ? Buffer.from(bytes).toString() : undefined, isDeadly };
  }

  private keyOf(delivery: number, mark: Mark): string {
    return `${this.prefix}${delivery}.${mark}`;
  }

  private async read(before: number): Promise<History> {
    const names = await this.store.list(this.prefix);
    const marked = (mark: Mark) =>
      names
        .filter((name) => name.endsWith(`.${mark}`))
        .map((name) => Number.parseInt(name, 10))
        .filter((delivery) => delivery < before);
    const history = { begun: marked('begun'), failed: marked('failed'), unfinished: marked('unfinished') };
    const ended = [...history.failed, ...history.unfinished];
    return { ...history, died: history.begun.filter((delivery) => !ended.includes(delivery)) };
  }
}
