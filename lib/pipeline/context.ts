/** What a stage works with. A thread, or a warm function, keeps one context from message to message. */

import { FrontierError, InputError } from '../errors.ts';
import type { Problem } from '../frontier/problem/problem.ts';
import type { Prepared } from '../study/prepare.ts';
import type { AccountInput } from '../trading/accounts/input.ts';
import type { AccountList } from '../trading/accounts/list.ts';
import type { TradingDay } from '../trading/day.ts';
import type { FinishedRun } from './outputs/summary.ts';
import type { Part } from './storage/bands.ts';
import { missingObject } from './storage/checksum.ts';
import { keys } from './storage/keys.ts';
import type { Queue, RunName, SweepName } from './storage/queue.ts';
import { readRequest } from './storage/request.ts';
import type { AccountsPlan, Plan, Request, Reuse } from './storage/scratch.ts';
import { load, type Store } from './storage/store.ts';
import { VERSION } from './version.ts';

/** The value last asked for. One is enough, since work comes sweep by sweep, and it keeps memory bounded. */
export class Latest<T> {
  private entry: { key: string; value: T } | undefined;

  async get(key: string, make: () => T | Promise<T>): Promise<T> {
    if (this.entry?.key === key) return this.entry.value;
    this.entry = undefined;
    const value = await make();
    this.entry = { key, value };
    return value;
  }

  /** The value if it is at hand. It is then forgotten. */
  take(key: string): T | undefined {
    const { entry } = this;
    this.entry = undefined;
    return entry?.key === key ? entry.value : undefined;
  }
}

export interface Settings {
  readonly store: Store;
  readonly queue: Queue;
  /** The nanoseconds that a chunk should take, by the splitter's estimate. */
  readonly chunkWork: number;
  /** The most dates that one message follows the chain for. Default: as many as there is time for. */
  readonly datesPerMessage?: number;
  /** Called once a run's files are all written, before summary.json is. It may be called again. */
  readonly publish?: (run: FinishedRun) => Promise<void>;
  /** Called by the one aggregator that writes summary.json. */
  readonly completed?: (run: FinishedRun) => void;
  /** Where a sweep is aggregated while it is solved. It resolves once the item at this index is stored, or never will be. */
  readonly whenSolved?: ((part: Part, index: number) => Promise<void>) | undefined;
}

export interface Delivery {
  /** 1, and one more for each earlier delivery that a function began, and then failed or died in. */
  readonly attempt: number;
  /** How many more times in a row the work may be sent on in a new message. Lambda stops a long chain of messages. */
  readonly spareMessages: number;
  secondsLeft(): number;
}

/** A stage has stored part of its work, and may not send on the rest. It goes on when the same message is delivered again. */
export class UnfinishedError extends FrontierError {
  override readonly name: string = 'UnfinishedError';
}

export interface Context extends Settings {
  readonly datesPerMessage: number;
  /** The sweeps of earlier runs, by fingerprint. */
  readonly reusable: Latest<Record<string, Reuse>>;
  readonly request: Latest<Request>;
  readonly prepared: Latest<Prepared>;
  readonly plan: Latest<Plan>;
  /** The solver keeps covariance columns for as long as it is given the same object. */
  readonly problem: Latest<Problem>;
  readonly day: Latest<TradingDay>;
  /** Left by whoever started the run, for a splitter that shares the context. */
  readonly accountList: Latest<AccountList>;
  readonly accountBatch: Latest<AccountInput[]>;
}

export function createContext(settings: Settings): Context {
  return {
    datesPerMessage: Infinity,
    ...settings,
    reusable: new Latest(),
    request: new Latest(),
    prepared: new Latest(),
    plan: new Latest(),
    problem: new Latest(),
    day: new Latest(),
    accountList: new Latest(),
    accountBatch: new Latest(),
  };
}

export const requestOf = ({ request, store }: Context, name: RunName) =>
  request.get(keys.request(name), async () => {
    const stored = await readRequest(store, name);
    if (!stored) throw missingObject(keys.request(name));
    if (stored.engineVersion === VERSION) return stored;
    throw new InputError(
      `Run ${name.run} was started by version ${stored.engineVersion}, but this is ${VERSION}. Bring the command and the stack to one version, and submit it again.`,
    );
  });

export const planOf = ({ plan, store }: Context, sweep: SweepName) =>
  plan.get(keys.plan(sweep), () => load(store, keys.plan(sweep)));

export const problemOf = ({ problem, store }: Context, sweep: SweepName) =>
  problem.get(keys.problem(sweep), () => load(store, keys.problem(sweep)));

export const accountsPlanOf = ({ store }: Context, name: RunName): Promise<AccountsPlan> =>
  load(store, keys.accounts.plan(name));

/** Returns the seconds since it was called. */
export function stopwatch(): () => number {
  const start = performance.now();
  return () => (performance.now() - start) / 1000;
}
