/** The way into each stage. A runtime acknowledges a message once this has returned. */

import type { Context, Delivery } from './context.ts';
import type { Part } from './storage/bands.ts';
import { keys } from './storage/keys.ts';
import { type Message, type MessageFor, type RunName, STAGE_OF, type SweepName } from './storage/queue.ts';

const runOf = ({ study, run }: RunName): RunName => ({ study, run });
const sweepOf = ({ study, run, asOf }: SweepName): SweepName => ({ study, run, asOf });

async function unlessComplete({ store }: Context, message: Message, work: () => Promise<void>): Promise<void> {
  const complete = () => store.has(keys.summary(message));
  if (await complete()) return;
  try {
    await work();
  } catch (error) {
    // A twin that completes the run may clear its scratch from under this one.
    if (!(await complete())) throw error;
  }
}

// Stages load on demand, so that a thread or function that only solves never loads the readers or the writers.

export const handleSplit = (context: Context, message: MessageFor<'split'>, delivery: Delivery) =>
  unlessComplete(context, message, async () => {
    if (message.kind === 'split-walk') {
      const { followChain } = await import('./stages/chain.ts');
      return followChain(context, runOf(message), delivery);
    }
    if (message.kind === 'split-accounts') {
      const { splitAccounts } = await import('./stages/split-accounts.ts');
      return splitAccounts(context, runOf(message));
    }
    const { splitRun, splitSweep } = await import('./stages/split.ts');
    return message.kind === 'split-run' ? splitRun(context, runOf(message)) : splitSweep(context, sweepOf(message));
  });

export const handleSolve = (context: Context, message: MessageFor<'solve'>, delivery: Delivery) =>
  unlessComplete(context, message, async () => {
    if (message.kind === 'solve-accounts') {
      const { solveAccounts } = await import('./stages/solve-accounts.ts');
      return solveAccounts(context, runOf(message), message, delivery);
    }
    const { solveChunk } = await import('./stages/solve.ts');
    const part = message.kind.slice('solve-'.length) as Part;
    await solveChunk(context, sweepOf(message), part, message, delivery);
  });

export const handleAggregate = (context: Context, message: MessageFor<'aggregate'>) =>
  unlessComplete(context, message, async () => {
    if (message.kind === 'aggregate-sweep') {
      const { aggregateSweep } = await import('./stages/aggregate-sweep.ts');
      return aggregateSweep(context, sweepOf(message));
    }
    if (message.kind === 'aggregate-accounts') {
      const { aggregateAccounts } = await import('./stages/aggregate-accounts.ts');
      return aggregateAccounts(context, runOf(message));
    }
    const { aggregateRun } = await import('./stages/aggregate-run.ts');
    return aggregateRun(context, runOf(message));
  });

/** For a runtime in which one process is every stage. */
export function handle(
  context: Context,
  message: Message,
  delivery: Delivery = { attempt: 1, spareMessages: Infinity, secondsLeft: () => Infinity },
): Promise<void> {
  const stage = STAGE_OF[message.kind];
  if (stage === 'split') return handleSplit(context, message as MessageFor<'split'>, delivery);
  if (stage === 'solve') return handleSolve(context, message as MessageFor<'solve'>, delivery);
  return handleAggregate(context, message as MessageFor<'aggregate'>);
}
