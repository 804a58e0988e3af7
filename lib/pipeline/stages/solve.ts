/** The solver: a band of levels to their shares of the sweep's files, or a band of named portfolios or of draws. */

import { lastingFailure } from '../../errors.ts';
import { attributed } from '../../frontier/portfolios/attribution.ts';
import { failedPortfolio, solvePortfolio } from '../../frontier/portfolios/portfolios.ts';
import type { Problem } from '../../frontier/problem/problem.ts';
import { type Level, traceLevel } from '../../frontier/surface/level.ts';
import type { Outline } from '../../frontier/surface/outline.ts';
import { type Context, type Delivery, planOf, problemOf, requestOf } from '../context.ts';
import { encodeLevel } from '../outputs/encode-level.ts';
import { type GridLayout, gridLayoutOf } from '../outputs/grid-layout.ts';
import { type Band, bandsOf, type Part } from '../storage/bands.ts';
import { bytesInChunk } from '../storage/encoded-level.ts';
import { keys } from '../storage/keys.ts';
import type { SweepName } from '../storage/queue.ts';
import type { Item, Plan } from '../storage/scratch.ts';
import { fanInSweep } from './fan-in.ts';
import { type BandWork, solveBand } from './solve-band.ts';

type Solved = Item<Part> | string;

export async function solveChunk(
  context: Context,
  sweep: SweepName,
  part: Part,
  band: Band,
  delivery: Delivery,
): Promise<void> {
  const work: BandWork<Solved> = {
    done: bandsOf(part, await context.store.list(keys.chunks(sweep))),
    solver: () => solverOf(context, sweep, part),
    bytesOf: (item) => (typeof item !== 'string' && 'corners' in item ? bytesInChunk(item) : 0),
    keyOf: (solved) => keys.chunk(sweep, part, solved),
    messageFor: (rest) => ({ kind: `solve-${part}`, ...sweep, ...rest }),
  };
  await solveBand(context, work, band, delivery);
  await fanInSweep(context, sweep);
}

/** Solves an item by its index. */
async function solverOf(
  context: Context,
  sweep: SweepName,
  part: Part,
): Promise<(index: number) => Solved | Promise<Solved>> {
  if (part === 'draws') {
    const { drawSolver } = await import('./solve-draw.ts');
    return drawSolver(context, sweep);
  }
  const plan = await planOf(context, sweep);
  const problem = await problemOf(context, sweep);
  if (part === 'portfolios') return (index) => solveNamed(problem, plan, index);
  const layout = gridLayoutOf(sweep, await requestOf(context, sweep), plan) as GridLayout;
  return (index) => {
    const level = solveLevel(problem, plan, layout.outline, index);
    return typeof level === 'string' ? level : encodeLevel(context.store, layout, level);
  };
}

/** In a tolerant run, text says why the level could not be solved. */
function solveLevel(problem: Problem, { tolerant }: Plan, outline: Outline, index: number): Level | string {
  try {
    return traceLevel(problem, outline, index, { tolerance: outline.tolerance });
  } catch (error) {
    if (!tolerant) throw error;
    return lastingFailure(error);
  }
}

function solveNamed(problem: Problem, { choices, singles, tolerant }: Plan, index: number): Item<'portfolios'> {
  try {
    const portfolio = solvePortfolio(problem, choices[index]);
    return singles.includes(portfolio.name) ? attributed(problem, portfolio) : portfolio;
  } catch (error) {
    if (!tolerant) throw error;
    return failedPortfolio(choices[index], lastingFailure(error));
  }
}
