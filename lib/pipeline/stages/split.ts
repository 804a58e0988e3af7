/** The splitter: a run into sweeps, and a sweep into chunks. It asks only for what is missing, which resumes a run. */

import { isChained } from '../../study/schedule.ts';
import { type Context, planOf, requestOf } from '../context.ts';
import { cut } from '../storage/bands.ts';
import { missingObject } from '../storage/checksum.ts';
import { keys } from '../storage/keys.ts';
import type { Message, RunName, SweepName } from '../storage/queue.ts';
import { sharesSweeps } from '../storage/scratch.ts';
import { itemsPerChunk } from './chunk-size.ts';
import { fanInRun, fanInSweep } from './fan-in.ts';
import { writePlan } from './plan.ts';
import { indexReusable } from './reuse.ts';

export async function splitRun(context: Context, name: RunName): Promise<void> {
  const { store, queue } = context;
  const { study } = await requestOf(context, name);
  if (sharesSweeps(study)) await indexReusable(context, name);
  const { dates: missing, accounts } = await fanInRun(context, name);
  const stepsTaken = isChained(study) ? new Set(await store.list(keys.steps(name))) : undefined;
  const ready = missing.filter((asOf) => !stepsTaken || stepsTaken.has(asOf));
  const messages = ready.map((asOf): Message => ({ kind: 'split-sweep', ...name, asOf }));
  if (ready.length < missing.length) messages.push({ kind: 'split-walk', ...name });
  if (accounts) messages.unshift({ kind: 'split-accounts', ...name });
  await queue.send(messages);
}

export async function splitSweep(context: Context, sweep: SweepName): Promise<void> {
  const { study } = await requestOf(context, sweep);
  if (!isChained(study) && !(await context.store.has(keys.plan(sweep)))) await writePlan(context, sweep);
  const plan = await planOf(context, sweep);
  const most = {
    levels: study.grid.chunkLevels ?? itemsPerChunk(plan, 'levels', context.chunkWork),
    portfolios: itemsPerChunk(plan, 'portfolios', context.chunkWork),
    draws: itemsPerChunk(plan, 'draws', context.chunkWork),
  };
  const missing = await fanInSweep(context, sweep);
  // A solver would start every portfolio of a chained date from the same holdings, so only the chain may solve them.
  if (isChained(study) && missing.some(({ part }) => part === 'portfolios'))
    throw missingObject(keys.allPortfolios(sweep, plan.choices.length));
  await context.queue.send(
    missing.flatMap(({ part, band }) =>
      cut(band, most[part]).map((chunk) => ({ kind: `solve-${part}` as const, ...sweep, ...chunk })),
    ),
  );
}
