/** What becomes of a study's older runs once one is finished, or submitted again. A redelivery finishes what was cut short. */
import type { Delivery } from '../../pipeline/context.ts';
import { type FinishedRun, readSummary } from '../../pipeline/outputs/summary.ts';
import { pruneStudy, removeIfPruned } from '../../pipeline/prune.ts';
import { ignoreDamage } from '../../pipeline/storage/checksum.ts';
import { keys } from '../../pipeline/storage/keys.ts';
import type { RunName } from '../../pipeline/storage/queue.ts';
import { readRequest } from '../../pipeline/storage/request.ts';
import type { Store } from '../../pipeline/storage/store.ts';
import { partitionsOf } from './catalog.ts';
import { readCatalogFailure } from './catalog-failure.ts';
import type { Home } from './lambda.ts';
import { bucketArchive } from './prune.ts';
import { reportingFailure } from './publish.ts';
import { logger } from './telemetry.ts';

export async function retireOlderRuns(home: Home, name: RunName, delivery: Delivery): Promise<void> {
  const { store } = home;
  // It may have been pruned itself meanwhile.
  if (!(await store.has(keys.summary(name)))) return;
  // Athena still shows an older run, which must stay.
  if (await readCatalogFailure(store, name)) return;
  const partitions = partitionsOf(home.deployment);
  if (partitions && !(await reportingFailure(home, name, delivery, () => partitions.showLatest(store, name.study))))
    return;
  const keep = await keepRunsOf(store, name);
  if (keep === undefined) return;
  const { pruned, spared } = await pruneStudy(
    bucketArchive(store, partitions),
    name.study,
    { keep, yes: true },
    name.run,
  );
  logger.info('Pruned', { pruned, spared });
}

/** True if the run was pruned while its last step was under way. What that step wrote is then gone too. */
export async function undoIfPruned(home: Home, run: FinishedRun): Promise<boolean> {
  const partitions = partitionsOf(home.deployment);
  if (!(await removeIfPruned(bucketArchive(home.store, partitions), run))) return false;
  await partitions?.showLatest(home.store, run.study.name);
  logger.info('The run was pruned meanwhile');
  return true;
}

/** From the request while it lasts, since that is far smaller than the summary. */
async function keepRunsOf(store: Store, name: RunName): Promise<number | undefined> {
  const request = await readRequest(store, name).catch(ignoreDamage);
  const origin = request ?? (await readSummary(store, name));
  return origin?.study.output.keepRuns;
}
