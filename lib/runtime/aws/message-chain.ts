/**
 * Lambda takes about 16 invocations in a row for a loop, and drops the next. So each message carries its depth in the chain
 * that led to it, and none is sent unless the run can end within the limit. A redelivery does not lengthen a chain.
 * AWS documents the count for each function. All functions are counted together here, which is stricter.
 */
import { FrontierError } from '../../errors.ts';
import { type Cloud, sendingBy } from './deployment.ts';
import type { CloudMessage } from './messages.ts';

/** Eight for a night's chained backtest, one for a solver to send on its rest, and six for a repair. */
const LONGEST_CHAIN = 15;
/** The longest repair: `repair-run`, and then the run again from `split-walk`. */
const REPAIR_MESSAGES = 6;

/** The messages in a row that may have to follow each kind, if nothing is sent on or repaired. */
const FOLLOWING: Readonly<Record<CloudMessage['kind'], number>> = {
  nightly: 7,
  'start-study': 6,
  'split-run': 5,
  'split-walk': 4,
  'split-sweep': 3,
  'split-accounts': 3,
  'solve-levels': 2,
  'solve-portfolios': 2,
  'solve-draws': 2,
  'solve-accounts': 2,
  'aggregate-sweep': 1,
  'aggregate-accounts': 1,
  'aggregate-run': 0,
  'catalog-run': 0,
  'follow-up-run': 0,
  // What follows depends on the damage, and is checked as it is sent.
  'repair-run': 1,
};

/** The run cannot end in this chain. Only repairs lead to that, and resuming starts a new chain. */
export class LongChainError extends FrontierError {
  override readonly name: string = 'LongChainError';
}

const roomAfter = ({ kind, depth = 1 }: CloudMessage) => LONGEST_CHAIN - depth - FOLLOWING[kind];

/** Room is kept back for a run's first repair. */
export function spareMessagesOf(message: CloudMessage): number {
  const reserved = message.repairs ? 0 : REPAIR_MESSAGES;
  return Math.max(0, roomAfter(message) - reserved);
}

/** Its queue sends messages as the next in the chain after `handled`. */
export function following<Home extends Cloud>(home: Home, handled: CloudMessage): Home {
  const depth = (handled.depth ?? 1) + 1;
  return sendingBy(home, async (messages) => {
    const next = messages.map((message) => ({ ...message, depth }));
    if (next.every((message) => roomAfter(message) >= 0)) return home.queue.send(next);
    const damaged = [handled, ...next].find((message) => message.kind === 'repair-run')?.key ?? 'An object';
    throw new LongChainError(
      `${damaged} is damaged, and earlier repairs have left too few of the ${LONGEST_CHAIN} messages that a run may send in a row. Resume the run to go on.`,
    );
  });
}
