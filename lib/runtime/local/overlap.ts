/**
 * A run's only sweep, aggregated while it is solved. Worker threads take its chunks in order. This thread writes each to the files as
 * it comes, and solves one itself whenever the next is not there yet. So no core waits for the files at the end, and one thread
 * fewer has to compile the solver.
 */
import { setImmediate } from 'node:timers/promises';
import type { Part } from '../../pipeline/storage/bands.ts';
import { type Message, type MessageFor, STAGE_OF, type SweepName } from '../../pipeline/storage/queue.ts';
import type { Lane, OwnLane } from './lane.ts';

type Solve = MessageFor<'solve'>;
export type OnHandled = (message: Message, sent: readonly Message[]) => void;

export const isSolve = (message: Message): message is Solve => STAGE_OF[message.kind] === 'solve';

/** Neither solving nor the folder yields to the event loop, and a worker gets more only once its answer is heard. */
const hearWorkers = () => setImmediate();

export class Overlap {
  private readonly mainLane: OwnLane;
  private readonly onHandled: OnHandled;
  private readonly waiting: Solve[];
  private readonly underWay = new Map<Solve, Promise<void>>();
  /** How many messages each worker has. */
  private readonly inHand: Map<Lane, number>;
  private readonly failures: unknown[] = [];
  private isOver = false;

  /** Named portfolios take longest, so they go before the levels. */
  constructor(mainLane: OwnLane, workers: readonly Lane[], messages: readonly Solve[], onHandled: OnHandled) {
    const isNamed = ({ kind }: Solve) => Number(kind === 'solve-portfolios');
    this.mainLane = mainLane;
    this.onHandled = onHandled;
    this.waiting = messages.toSorted((a, b) => isNamed(b) - isNamed(a));
    this.inHand = new Map(workers.map((worker) => [worker, 0]));
  }

  /** Returns the messages that follow from the sweep's aggregation. */
  async run({ study, run, asOf }: SweepName): Promise<Message[]> {
    const aggregate: Message = { kind: 'aggregate-sweep', study, run, asOf };
    let sent: Message[] = [];
    this.feedWorkers();
    try {
      sent = await this.mainLane.handle(aggregate, (part, index) => this.whenSolved(part, index));
    } catch (error) {
      this.failures.push(error);
    }
    this.isOver = true;
    await Promise.all(this.underWay.values());
    if (this.failures.length > 0) throw this.failures[0];
    this.onHandled(aggregate, sent);
    return sent;
  }

  /** After a failure the item stays missing, which ends the aggregation. */
  private async whenSolved(part: Part, index: number): Promise<void> {
    const holdsIt = ({ kind, from, to }: Solve) => kind === `solve-${part}` && from <= index && index < to;
    await hearWorkers();
    while (this.failures.length === 0 && ([...this.underWay.keys()].some(holdsIt) || this.waiting.some(holdsIt))) {
      const next = this.waiting.shift();
      await (next ? this.start(this.mainLane, next) : Promise.race(this.underWay.values()));
      await hearWorkers();
    }
  }

  /** While enough is left for all, each worker has a second message in hand, since this thread may be busy when it has done the first. */
  private feedWorkers(): void {
    const { inHand, waiting } = this;
    if (this.isOver || this.failures.length > 0) return;
    for (const [worker, count] of inHand)
      if (count === 0 && waiting.length > 0) this.start(worker, waiting.shift() as Solve);
    for (const [worker, count] of inHand)
      if (count === 1 && waiting.length > inHand.size) this.start(worker, waiting.shift() as Solve);
  }

  private start(lane: Lane, message: Solve): Promise<void> {
    const work = this.deliver(lane, message)
      .catch((error) => void this.failures.push(error))
      .finally(() => {
        this.underWay.delete(message);
        this.count(lane, -1);
        this.feedWorkers();
      });
    this.underWay.set(message, work);
    this.count(lane, 1);
    return work;
  }

  private count(lane: Lane, change: number): void {
    const count = this.inHand.get(lane);
    if (count !== undefined) this.inHand.set(lane, count + change);
  }

  /** What a solver leaves of its band goes first. Its call for the aggregation is answered already. */
  private async deliver(lane: Lane, message: Solve): Promise<void> {
    const sent = await lane.handle(message);
    this.waiting.unshift(...sent.filter(isSolve));
    this.onHandled(message, sent);
  }
}
