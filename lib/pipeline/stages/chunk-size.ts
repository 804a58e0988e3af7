/** What levels, named portfolios, draws and accounts cost, and so how many of them go in a chunk. */
import type { Outline } from '../../frontier/surface/outline.ts';
import { TRADE_BYTES } from '../storage/account-chunk.ts';
import type { Part } from '../storage/bands.ts';
import { POINT_BYTES } from '../storage/encoded-level.ts';
import type { AccountsPlan, Plan } from '../storage/scratch.ts';

/** A solver and the aggregator each hold a few copies of a chunk. A chunk ends with the level that reaches this. */
export const CHUNK_BYTES = 32 * 2 ** 20;

/** What a named portfolio costs, in levels. */
const LEVELS_PER_PORTFOLIO = 4;
/** In nanoseconds: what the smallest draw costs, and what each asset and row adds to its estimate. */
const DRAW_WORK = 2e6;
const OBSERVATION_WORK = 30;
/** In Parquet and in JSON together. */
const WEIGHT_BYTES = 36;
/** A corner's figures, in JSON. */
const CORNER_BYTES = 200;
/** The share of an index study's weights that a usual tolerance keeps. The solver counts the true bytes. */
const KEPT_BY_THINNING = 0.1;

/** In nanoseconds: what the smallest account costs, and what each asset adds to it. */
const ACCOUNT_WORK = 2e6;
const ACCOUNT_ASSET_WORK = 2e4;
/** Every solver lists the chunks, so with no bound on their number the time would grow with its square. */
const MOST_ACCOUNT_CHUNKS = 200;
/** Well under `CHUNK_BYTES`, so that a run's memory is nearly the same for any number of accounts. */
const ACCOUNT_CHUNK_BYTES = 16 * 2 ** 20;

/** Of one account, in nanoseconds. */
export const accountWork = ({ assets }: AccountsPlan) => ACCOUNT_WORK + ACCOUNT_ASSET_WORK * assets;

export function accountsPerChunk(plan: AccountsPlan, chunkWork: number): number {
  const byWork = Math.max(chunkWork / accountWork(plan), plan.count / MOST_ACCOUNT_CHUNKS);
  const byBytes = ACCOUNT_CHUNK_BYTES / (TRADE_BYTES * plan.assets);
  return Math.max(1, Math.floor(Math.min(byWork, byBytes)));
}

export function itemsPerChunk(plan: Plan, part: Part, chunkWork: number): number {
  const itemWork = workOf(plan, part);
  const byWork = chunkWork / Math.max(1, itemWork);
  const byBytes = part === 'levels' && plan.outline ? CHUNK_BYTES / expectedBytes(plan.outline) : Infinity;
  return Math.max(1, Math.floor(Math.min(byWork, byBytes)));
}

/** Of one item, in nanoseconds. */
export function workOf(plan: Plan, part: Part): number {
  if (part === 'levels') return plan.levelWork;
  const portfolioWork = LEVELS_PER_PORTFOLIO * plan.levelWork + (plan.searchWork ?? 0);
  if (part === 'portfolios') return portfolioWork;
  if (!plan.draws) return 0;
  const observations = plan.assets.length * (plan.estimate?.returns ?? 0);
  return DRAW_WORK + OBSERVATION_WORK * observations + plan.draws.choices.length * portfolioWork;
}

/**
 * What a level is encoded to, taking the mean-variance frontier as typical. Large fragments are no part of the chunk, but
 * counting them also bounds the time that it spends on encoding.
 */
function expectedBytes({ meanVariance: { holdings }, grid, tolerance }: Outline): number {
  const weights = holdings.reduce((total, count) => total + count, 0);
  const kept = tolerance > 0 ? KEPT_BY_THINNING : 1;
  return kept * (WEIGHT_BYTES * weights + CORNER_BYTES * holdings.length) + POINT_BYTES * grid.points;
}
