/**
 * With costs or a limit on trades, each date starts from what the one before has drifted to. The splitter follows that chain,
 * planning each date and solving its named portfolios, and sends it on to have its levels solved beside the others.
 */

import { knownAtNextSweep, openingBook, type Step } from '../../backtest/delay.ts';
import { byAsset, hold, NOTHING_HELD, overAssets } from '../../backtest/drift.ts';
import { execute, type Order, unsoldFor } from '../../backtest/execution.ts';
import { choicesOf } from '../../study/schema/objectives.ts';
import { type Context, type Delivery, planOf, requestOf, stopwatch, UnfinishedError } from '../context.ts';
import { readPortfolios, weightsOf } from '../outputs/portfolio-json.ts';
import { keys } from '../storage/keys.ts';
import type { RunName, SweepName } from '../storage/queue.ts';
import { load, save } from '../storage/store.ts';
import { writePlan } from './plan.ts';
import { preparedOf } from './prepared.ts';

/** Kept back for the last step's writes, and for sending what follows. */
const RESERVE_SECONDS = 20;
/** The spare messages that are left for a solver to send on the rest of its band. */
const SOLVER_MESSAGES = 1;

export async function followChain(
  context: Context,
  name: RunName,
  { spareMessages, secondsLeft }: Delivery,
): Promise<void> {
  const { store, queue, datesPerMessage } = context;
  const { dates } = await requestOf(context, name);
  const done = new Set(await store.list(keys.steps(name)));
  // A repair may have removed a step from among those that are done.
  const firstMissing = dates.findIndex((asOf) => !done.has(asOf));
  const first = firstMissing < 0 ? dates.length : firstMissing;
  const sendOn = (asOf: string) => queue.send([{ kind: 'split-sweep', ...name, asOf }]);
  // Whoever took that step may have died before sending it on.
  if (first > 0) await sendOn(dates[first - 1]);

  let next = first;
  let longest = 0;
  const goesOn = () => next - first < datesPerMessage && secondsLeft() > RESERVE_SECONDS + 2 * longest;
  for (; next < dates.length && (next === first || goesOn()); next++) {
    const elapsed = stopwatch();
    await step(context, { ...name, asOf: dates[next] }, dates[next - 1]);
    await sendOn(dates[next]);
    longest = Math.max(longest, elapsed());
  }
  if (next === dates.length) return;
  if (spareMessages > SOLVER_MESSAGES) return queue.send([{ kind: 'split-walk', ...name }]);
  throw new UnfinishedError(
    `The walk has done ${next} of ${dates.length} dates in the time that it may take. Resume the run to go on.`,
  );
}

async function step(context: Context, sweep: SweepName, previous: string | undefined): Promise<void> {
  const { store } = context;
  const period = (await preparedOf(context, sweep)).period(sweep.asOf);
  const choices = choicesOf((await requestOf(context, sweep)).study);
  const before: Step[] = previous
    ? await load(store, keys.step({ ...sweep, asOf: previous }))
    : choices.map(() => ({ ...openingBook(period), known: period.opening ?? NOTHING_HELD }));
  const starts = before.map(({ known, weights }) => known ?? weights);
  const holdings = starts.map((weights) => byAsset(period.assets, weights));
  if (!(await store.has(keys.plan(sweep)))) await writePlan(context, sweep, holdings);
  const mandate = await load(store, keys.mandate(sweep));
  const after = (await targetsOf(context, sweep)).map(({ weights, relaxed }, i): Step => {
    const target = weights && overAssets(period.assets, weights);
    const order = { target, mandate, relaxed, bound: choices[i].name !== 'reference' };
    const trade = execute(period, before[i], order);
    const unsold = unsoldFor(period, before[i], order, trade);
    const held = hold(period, before[i], trade.weights, unsold);
    const known = knownAtNextSweep(period, before[i], trade.weights, target ?? starts[i], unsold);
    return { weights: held.weights, claims: held.claims, ...(known && { known }) };
  });
  await save(store, keys.step(sweep), after);
}

interface Target extends Pick<Order, 'relaxed'> {
  readonly weights: Map<string, number> | null;
}

async function targetsOf(context: Context, sweep: SweepName): Promise<Target[]> {
  const { reuse, assets, choices } = await planOf(context, sweep);
  if (reuse) {
    const stored = await readPortfolios(context.store, { ...sweep, run: reuse.run });
    return stored.map((portfolio) => ({ weights: weightsOf(portfolio), relaxed: portfolio.relaxed }));
  }
  const { items } = await load(context.store, keys.allPortfolios(sweep, choices.length));
  return items.map(({ weights, relaxed }) => ({ weights: weights && byAsset(assets, weights), relaxed }));
}
