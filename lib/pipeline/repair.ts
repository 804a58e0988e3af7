/**
 * Repairs a run by taking it back to where a kill could have left it, so that resuming makes again whatever was damaged.
 * A stage skips its work if its last object exists. So that object is removed too, and first, with anything damaged that comes before it.
 */

import { isChained } from '../study/schedule.ts';
import { RUNS, SWEEPS } from '../tables/schema.ts';
import { hasDamagedSummary } from './outputs/summary.ts';
import { bandsOf, type Part } from './storage/bands.ts';
import { ignoreDamage, missingObject } from './storage/checksum.ts';
import { storedFragmentsOf } from './storage/encoded-level.ts';
import { isFragmentIntact } from './storage/fragments.ts';
import { keys } from './storage/keys.ts';
import type { RunName, SweepName } from './storage/queue.ts';
import { readRequest } from './storage/request.ts';
import type { Chunk } from './storage/scratch.ts';
import { isDamaged, type Key, load, type Store, severalAtOnce } from './storage/store.ts';

/** In a row. One repair finds all the damage that there is, so a store that needs more is damaging what it is given. */
export const MOST_REPAIRS = 3;

/** Whether the object must be made again. */
type IsLost = (key: string) => Promise<boolean>;

interface SweepDamage {
  /** The objects to remove, in that order. */
  readonly keys: readonly string[];
  /** The chain of dates must pass through this one again. */
  readonly losesStep: boolean;
}

/**
 * Checks every scratch object that the run may yet read, and removes the damaged ones. The caller then resumes the run.
 * `reported` is the key that a stage could not read, which counts as damaged even if it is missing.
 */
export async function removeDamaged(store: Store, name: RunName, reported: string): Promise<void> {
  const request = await readRequest(store, name);
  if (!request) throw missingObject(keys.request(name));
  const isLost: IsLost = async (key) => (key === reported && !(await store.has(key))) || isDamaged(store, key);

  const sweeps = request.dates.map((asOf) => ({ ...name, asOf }));
  const damage = await severalAtOnce(sweeps, (sweep) => damageIn(store, sweep, reported, isLost));
  const firstLostStep = damage.findIndex(({ losesStep }) => losesStep);
  if (isChained(request.study) && firstLostStep >= 0) {
    for (const sweep of sweeps.slice(firstLostStep).reverse()) await store.remove(keys.step(sweep));
  }
  for (const key of damage.flatMap((sweep) => sweep.keys)) await store.remove(key);
  if (request.accounts)
    for (const key of await damageInAccounts(store, name, reported, isLost)) await store.remove(key);
  const batches = keys.attributionBatches(name);
  const ofRun = [
    keys.earlier(name),
    keys.runSummary(name),
    ...(await store.list(batches)).map((file) => batches + file),
  ];
  for (const key of await lostAmong(ofRun, isLost)) await store.remove(key);
}

/** Makes a run unfinished again if its summary.json is damaged, and says whether it did. The caller then resumes the run. */
export async function reopenIfDamaged(store: Store, name: RunName): Promise<boolean> {
  if (!(await hasDamagedSummary(store, name))) return false;
  // These hold the summary's times. It goes last, so that an interruption here leaves the damage to be found again.
  const timed = [keys.table(RUNS, name, 'run'), keys.table(SWEEPS, name, 'run'), keys.report(name)];
  for (const key of [...timed, keys.summary(name)]) await store.remove(key);
  return true;
}

async function damageIn(store: Store, sweep: SweepName, reported: string, isLost: IsLost): Promise<SweepDamage> {
  const folder = keys.chunks(sweep);
  const names = await store.list(folder);
  if (reported.startsWith(folder)) names.push(reported.slice(folder.length));
  const chunksOf = (part: Part) => bandsOf(part, names).map((band) => keys.chunk(sweep, part, band));
  const plan = keys.plan(sweep);
  const summary = keys.sweepSummary(sweep);

  // The splitter solves the named portfolios of a chained date, or records that they failed, as it plans.
  const ofPlan = await lostAmong([plan, keys.period(sweep), keys.mandate(sweep), ...chunksOf('portfolios')], isLost);
  const isStepLost = await isLost(keys.step(sweep));
  const hasSummary = await store.has(summary);
  const ofAggregator = await lostAmong([keys.pageView(sweep)], isLost);
  const isAggregated = hasSummary && ofAggregator.length === 0 && !(await isLost(summary));
  // Its problem and its other chunks, which are large, will not be read again.
  if (isAggregated && ofPlan.length === 0) return { keys: [], losesStep: isStepLost };

  ofPlan.push(...(await lostAmong([keys.problem(sweep)], isLost)));
  const ofSolvers = await lostAmong(chunksOf('draws'), isLost);
  ofSolvers.push(...(await damageInLevels(store, chunksOf('levels') as Key<Chunk<'levels'>>[], isLost)));
  const lastObjects = [...(hasSummary ? [summary] : []), ...(ofPlan.length > 0 ? [plan] : [])];
  return {
    keys: [...new Set([...lastObjects, ...ofAggregator, ...ofPlan, ...ofSolvers])],
    losesStep: isStepLost || ofPlan.length > 0,
  };
}

/** The chunks that are lost or have lost a fragment, and after them those fragments. */
async function damageInLevels(store: Store, chunks: Key<Chunk<'levels'>>[], isLost: IsLost): Promise<string[]> {
  const lostChunks = new Set(await lostAmong(chunks, isLost));
  const lostFragments: string[] = [];
  for (const key of chunks) {
    // A twin of this repair may have removed it since.
    const chunk = await load(store, key).catch(ignoreDamage);
    const levels = chunk?.items.filter((level) => typeof level !== 'string') ?? [];
    for (const fragment of levels.flatMap(storedFragmentsOf)) {
      if (await isFragmentIntact(store, fragment)) continue;
      lostChunks.add(key);
      lostFragments.push(fragment.key);
    }
  }
  return [...lostChunks, ...lostFragments];
}

/** The objects to remove, in that order. */
async function damageInAccounts(store: Store, name: RunName, reported: string, isLost: IsLost): Promise<string[]> {
  const aggregated = keys.accounts.aggregated(name);
  if ((await store.has(aggregated)) && !(await isLost(aggregated))) return [];
  const lostUnder = async (folder: string) => {
    const stored = (await store.list(folder)).map((file) => folder + file);
    return lostAmong(reported.startsWith(folder) ? [...stored, reported] : stored, isLost);
  };
  const plan = keys.accounts.plan(name);
  const batches = await lostUnder(keys.accounts.batches(name));
  const losesPlan = batches.length > 0 || (await isLost(plan));
  return [aggregated, ...(losesPlan ? [plan] : []), ...batches, ...(await lostUnder(keys.accounts.chunks(name)))];
}

/** One at a time, since chunks are large. */
async function lostAmong(candidates: readonly string[], isLost: IsLost): Promise<string[]> {
  const lost: string[] = [];
  for (const key of candidates) if (await isLost(key)) lost.push(key);
  return lost;
}
