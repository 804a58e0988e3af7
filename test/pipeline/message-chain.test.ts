/** The real stages under the stack's rules for chains of messages and for repairs, over a store and a queue in memory. */
import { afterAll, expect, test } from 'vitest';
import { seededRandom } from '../../lib/example/random.ts';
import { createContext, UnfinishedError } from '../../lib/pipeline/context.ts';
import { handle } from '../../lib/pipeline/handle.ts';
import { describeRun, startRun } from '../../lib/pipeline/start.ts';
import { keys } from '../../lib/pipeline/storage/keys.ts';
import { save } from '../../lib/pipeline/storage/store.ts';
import { following, LongChainError, spareMessagesOf } from '../../lib/runtime/aws/message-chain.ts';
import { repairRun, withRepairs } from '../../lib/runtime/aws/repairs.ts';
import { logger } from '../../lib/runtime/aws/telemetry.ts';
import { loadStudy } from '../../lib/runtime/local/load.ts';
import { DATES, positionsText, studyWith } from '../support/accounts.ts';
import { cases } from '../support/cases.ts';
import { memoryStore } from '../support/memory-store.ts';

const level = logger.getLevelName();
logger.setLogLevel('SILENT');
afterAll(() => logger.setLogLevel(level));

const book = Object.fromEntries(Array.from({ length: 9 }, (_, i) => [`C${i}`, { OAK: 90 + i, CASH: 5000 }]));
const { study, inputs } = await loadStudy(
  studyWith({
    rebalance: { dates: DATES.slice(-3) },
    grid: { levels: 5, points: 2, chunkLevels: 5 },
    output: { report: false },
    accounts: { positions: { text: positionsText(book) } },
  }),
);
const pending = await describeRun(study, inputs, new Date());
const HURRIED = () => ({ attempt: 1, secondsLeft: () => 0 });

/** Handles all that follows a `split-run` at this depth, and returns the greatest depth, which it counts for itself. */
async function drain(store, start, { pick = (_count) => 0, delivery = HURRIED, isDamaging = (_kind) => false } = {}) {
  const waiting = [];
  let depth = start - 1;
  let longest = 0;
  let redeliveries = 0;
  const send = async (messages) => void waiting.push(...messages.map((message) => ({ message, depth: depth + 1 })));
  const home = createContext({ store, queue: { send }, chunkWork: Infinity });
  await startRun(following(home, { kind: 'start-study', depth }), pending);
  while (waiting.length > 0) {
    const [taken] = waiting.splice(pick(waiting.length), 1);
    const { message } = taken;
    ({ depth } = taken);
    longest = Math.max(longest, depth);
    if (isDamaging(message.kind)) damage(store);
    const given = { ...delivery(), spareMessages: spareMessagesOf(message) };
    const stage = message.kind === 'repair-run' ? repairRun : handle;
    try {
      await withRepairs(following(home, message), message, given, (next) => stage(next, message, given));
    } catch (error) {
      // A missing object or chunk is waited for, as long as there is another message that may make it again.
      const isMissing = error.isMissing || / is missing\./.test(error.message);
      const comesAgain = error instanceof UnfinishedError || (isMissing && waiting.length > 0);
      if (!comesAgain || ++redeliveries > 1000) throw error;
      waiting.push(taken);
    }
  }
  return longest;
}

/** All the work of the sweeps, so that the run must start again from its first date. */
function damage({ objects }) {
  for (const [key, bytes] of objects) {
    if (/^scratch.*\/(sweeps|steps|aggregated)\//.test(key)) objects.set(key, bytes.subarray(1));
  }
}

/** Before each of the first so many tries at the last step. */
function atLastStep(times) {
  let done = 0;
  return (kind) => kind === 'aggregate-run' && done++ < times;
}

const isComplete = (store) => store.has(keys.summary(pending.name));
/** After `nightly` and `start-study`. */
const OF_NIGHT = 3;

test.each([
  [8, 'with time enough', { delivery: () => ({ attempt: 1, secondsLeft: () => 900 }) }],
  [9, 'if each function has time for one item', {}],
  [15, 'if all is then repaired too', { isDamaging: atLastStep(1) }],
])('a nightly chained backtest with accounts takes %i messages in a row %s', async (longest, _, options) => {
  const store = memoryStore();
  expect(await drain(store, OF_NIGHT, options)).toBe(longest);
  expect(await isComplete(store)).toBe(true);
});

test('a second such repair is refused, and a new chain completes the run', async () => {
  const store = memoryStore();
  const error = await drain(store, OF_NIGHT, { isDamaging: atLastStep(2) }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(LongChainError);
  expect(error.message).toMatch(/^scratch.* is damaged.*Resume the run/);
  expect(await drain(store, 2)).toBeLessThanOrEqual(15);
  expect(await isComplete(store)).toBe(true);
});

test('a report of an object that another repair has removed starts no second chain', async () => {
  const store = memoryStore();
  const sent = [];
  const home = createContext({ store, queue: { send: async (messages) => void sent.push(...messages) }, chunkWork: 1 });
  const failed = { kind: 'aggregate-run', ...pending.name };
  const report = { ...failed, kind: 'repair-run', key: keys.runSummary(failed), isMissing: false, failed };
  await repairRun(home, report, { attempt: 1 });
  expect(sent).toEqual([]);
  await save(store, report.key, {});
  await repairRun(home, report, { attempt: 1 });
  expect(sent).toEqual([failed]);
});

test('in any order, with any retries and deadlines, a run with one repair ends within 15', async () => {
  const random = seededRandom(34);
  const below = (count) => Math.floor(random.between(0, count));
  const delivery = () => ({ attempt: 1 + below(2), secondsLeft: () => (below(3) === 0 ? 900 : 0) });
  for (let round = 0; round < cases({ quick: 2, full: 25 }); round++) {
    const store = memoryStore();
    const longest = await drain(store, 2 + below(2), { pick: below, delivery, isDamaging: atLastStep(1) });
    expect(longest).toBeLessThanOrEqual(15);
    expect(await isComplete(store)).toBe(true);
  }
});
