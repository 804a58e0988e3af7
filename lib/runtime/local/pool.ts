/** The local queue, and the lanes that drain it. */

import { availableParallelism } from 'node:os';
import { accountsPlanOf, planOf, requestOf } from '../../pipeline/context.ts';
import { accountWork, workOf } from '../../pipeline/stages/chunk-size.ts';
import { preparedOf } from '../../pipeline/stages/prepared.ts';
import { type Message, type RunName, STAGE_OF, type Stage, type SweepName } from '../../pipeline/storage/queue.ts';
import type { Plan } from '../../pipeline/storage/scratch.ts';
import type { Lane, OwnLane, Place } from './lane.ts';
import { isSolve, type OnHandled, Overlap } from './overlap.ts';
import { ThreadLane } from './thread.ts';

/** In nanoseconds, like all work: what it costs a thread to load and warm up its code, with room to gain. */
const WORK_FOR_A_THREAD = 1e9;
/** Sampling and writing one point, in the same unit. */
const POINT_WORK = 1000;
/** Near a benchmark of this many assets a level has hundreds of corners, so a grid of this many levels pays for threads. */
const INDEX_STUDY = { assets: 1000, levels: 20 };

export interface PoolOptions {
  readonly place: Place;
  readonly sweeps: number;
  readonly hasAccounts: boolean;
  /** Undefined: as many as pay for themselves. */
  readonly workers: number | undefined;
  /** Whether this thread may solve and aggregate though there are workers. */
  readonly joinsIn: boolean;
  readonly onHandled: OnHandled;
}

export class Pool {
  private readonly mainLane: OwnLane;
  private readonly options: PoolOptions;
  private readonly waiting: Record<Stage, Message[]> = { split: [], solve: [], aggregate: [] };
  private readonly seen = new Set<string>();
  private readonly busy = new Map<Lane, Promise<void>>();
  private readonly failures: unknown[] = [];
  private readonly threads: ThreadLane[] = [];
  /** 1 leaves everything to this thread. */
  private width: number;

  constructor(mainLane: OwnLane, options: PoolOptions) {
    this.mainLane = mainLane;
    this.options = options;
    this.width = options.workers ?? 1;
  }

  /** Handles these messages and all that follow from them. Returns how many worker threads it started. */
  async drain(messages: readonly Message[]): Promise<number> {
    this.enqueue(messages);
    try {
      for (this.assign(); this.busy.size > 0; this.assign()) await Promise.race(this.busy.values());
    } finally {
      await Promise.all(this.threads.map((thread) => thread.close()));
    }
    if (this.failures.length > 0) throw this.failures[0];
    return this.threads.length;
  }

  private enqueue(messages: readonly Message[]): void {
    for (const message of messages) {
      // Two solvers that finish together both ask for the aggregation. A backtest sends the same message for each date.
      const text = JSON.stringify(message);
      if (message.kind !== 'split-walk' && this.seen.has(text)) continue;
      this.seen.add(text);
      const list = this.waiting[STAGE_OF[message.kind]];
      list.splice(placeInLine(list, message), 0, message);
    }
  }

  /** Later stages go first, so that few sweeps are under way at once. This thread splits: it has read the inputs. */
  private assign(): void {
    if (this.failures.length > 0) return;
    const { split, solve, aggregate } = this.waiting;
    for (const list of [aggregate, solve]) {
      while (list.length > 0) {
        const lane = this.idleLane();
        if (!lane) break;
        this.start(lane, list);
      }
    }
    if (split.length > 0 && solve.length + aggregate.length < this.width && !this.busy.has(this.mainLane))
      this.start(this.mainLane, split);
  }

  private idleLane(): Lane | undefined {
    if (this.width === 1) return this.busy.has(this.mainLane) ? undefined : this.mainLane;
    const idle = this.threads.find((thread) => !this.busy.has(thread));
    if (idle || this.threads.length >= this.width) return idle;
    this.threads.push(new ThreadLane(this.options.place));
    return this.threads.at(-1);
  }

  private start(lane: Lane, list: Message[]): void {
    const work = this.deliver(lane, list.shift() as Message)
      .catch((error) => void this.failures.push(error))
      .finally(() => this.busy.delete(lane));
    this.busy.set(lane, work);
  }

  private async deliver(lane: Lane, message: Message): Promise<void> {
    if (message.kind === 'split-sweep' && this.options.sweeps === 1) await this.startEarly(message);
    const sent = await lane.handle(message);
    this.options.onHandled(message, sent);
    if (message.kind === 'split-accounts' && sent.some(isSolve)) await this.widenForAccounts(message);
    const hasChunks = message.kind === 'split-sweep' && sent.some(isSolve);
    this.enqueue(hasChunks ? await this.afterSplit(message, sent) : sent);
  }

  /** Each thread reads the market data for itself before it solves an account. */
  private async widenForAccounts(name: RunName): Promise<void> {
    const { context } = this.mainLane;
    const plan = await accountsPlanOf(context, name);
    const reading = 1e9 * (await requestOf(context, name)).seconds;
    const thatPay = Math.floor((plan.count * accountWork(plan)) / (WORK_FOR_A_THREAD + reading));
    this.width = this.options.workers ?? Math.max(this.width, Math.min(availableParallelism(), thatPay));
  }

  /** Chooses the width. Returns the messages that are left for the queue. */
  private async afterSplit(sweep: SweepName, sent: Message[]): Promise<Message[]> {
    const { workers, sweeps, hasAccounts, joinsIn, onHandled } = this.options;
    const plan = await planOf(this.mainLane.context, sweep);
    const { work, items } = workOfRun(plan, sweeps);
    const thatPay = Math.min(availableParallelism(), items, Math.floor(work / WORK_FOR_A_THREAD));
    this.width = workers ?? Math.max(this.width, thatPay);
    const isLong = work >= WORK_FOR_A_THREAD || this.threads.length > 0;
    // While this thread solves, no worker is given more. A search for positions or a draw would keep them waiting too long.
    const hasLongItems = Boolean(plan.searchWork || plan.draws);
    const isAllTheWork = sweeps === 1 && !hasAccounts;
    if (!joinsIn || !isAllTheWork || this.width === 1 || !isLong || hasLongItems) return sent;
    this.startThreads(Math.min(this.width, sent.length) - 1);
    const following = await new Overlap(this.mainLane, this.threads, sent.filter(isSolve), onHandled).run(sweep);
    // What is left of the run is one message, which a worker would first have to load the code for.
    this.width = 1;
    return following;
  }

  /** An index study's outline takes a while. Threads that are sure to be needed load their code meanwhile. */
  private async startEarly(sweep: SweepName): Promise<void> {
    const width = Math.min(this.options.workers ?? 2, availableParallelism());
    if (width === 1) return;
    const prepared = await preparedOf(this.mainLane.context, sweep);
    const { risk, rebalance, output } = prepared.study;
    if (!risk?.relativeTo || rebalance || !output.grid) return;
    const { problem, assets, grid } = prepared.sweep(sweep.asOf);
    if (problem.scores.length === 0 || assets < INDEX_STUDY.assets || grid.levels < INDEX_STUDY.levels) return;
    this.width = Math.max(this.width, width);
    this.startThreads(this.options.joinsIn ? width - 1 : width);
  }

  private startThreads(count: number): void {
    while (this.threads.length < count) this.threads.push(new ThreadLane(this.options.place));
  }
}

/** Takes this sweep as typical. One sweep's aggregation cannot be shared, but those of several can. */
function workOfRun(plan: Plan, sweeps: number): { work: number; items: number } {
  const { outline, levelWork, choices } = plan;
  const draws = sweeps * (plan.draws?.count ?? 0);
  const { levels = 0, points = 0 } = outline?.grid ?? {};
  const items = sweeps * (levels + choices.length);
  const work = items * levelWork + (sweeps - 1) * levels * points * POINT_WORK + draws * workOf(plan, 'draws');
  return { work, items: items + draws };
}

/** Named portfolios take longest, so they go before their sweep's levels, and no thread is left alone with one at the end. */
function placeInLine(waiting: readonly Message[], message: Message): number {
  if (message.kind !== 'solve-portfolios') return waiting.length;
  const firstLevels = waiting.findIndex((other) => other.kind === 'solve-levels' && other.asOf === message.asOf);
  return firstLevels < 0 ? waiting.length : firstLevels;
}
