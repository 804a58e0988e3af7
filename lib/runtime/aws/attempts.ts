/**
 * How often a message has really been tried. SQS also counts a delivery that Lambda throttled and no function saw, so
 * each redelivery that reaches a function leaves a mark. A first delivery leaves none, which keeps a healthy run cheap.
 */
import type { RunName } from '../../pipeline/storage/queue.ts';
import type { Store } from '../../pipeline/storage/store.ts';
import { cloudKeys, NO_RUN } from './layout.ts';

const MOST_ATTEMPTS = 5;
/** Fewer, since each costs a whole timeout. A death on the first delivery looks like a throttle, and comes on top. */
const MOST_DEATHS = 2;
const BEGUN = '.begun';

/** The record of one message: for each delivery, by its number, that it began and the error that ended it. */
export class Attempts {
  private readonly store: Store;
  private readonly prefix: string;

  constructor(store: Store, name: RunName | undefined, messageId: string) {
    this.store = store;
    this.prefix = cloudKeys.error(name ?? { study: NO_RUN, run: NO_RUN }, messageId);
  }

  /** Marks the delivery as begun, or answers false if the message has had all its attempts. */
  async begin(delivery: number): Promise<boolean> {
    if (delivery === 1) return true;
    const { begun, failed } = await this.read();
    const deaths = begun.filter((earlier) => earlier < delivery && !failed.includes(earlier)).length;
    if (deaths >= MOST_DEATHS || deaths + failed.length >= MOST_ATTEMPTS) return false;
    await this.store.put(`${this.prefix}${delivery}${BEGUN}`, Buffer.from(new Date().toISOString()));
    return true;
  }

  async fail(delivery: number, reason: string): Promise<void> {
    await this.store.put(`${this.prefix}${delivery}`, Buffer.from(reason));
  }

  /** Undefined if no attempt ended in one. */
  async lastError(): Promise<string | undefined> {
    const { failed } = await this.read();
    if (failed.length === 0) return undefined;
    const bytes = await this.store.get(`${this.prefix}${Math.max(...failed)}`);
    return bytes && Buffer.from(bytes).toString();
  }

  private async read(): Promise<{ begun: number[]; failed: number[] }> {
    const names = await this.store.list(this.prefix);
    return {
      begun: names.filter((name) => name.endsWith(BEGUN)).map((name) => Number.parseInt(name, 10)),
      failed: names.filter((name) => !name.endsWith(BEGUN)).map(Number),
    };
  }
}
