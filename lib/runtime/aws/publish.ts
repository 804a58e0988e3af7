/** Shows a run to Athena. Whatever Glue answers, the run completes: the catalog's failure is reported apart. */
import type { Delivery } from '../../pipeline/context.ts';
import { type FinishedRun, filesOf, readSummary } from '../../pipeline/outputs/summary.ts';
import type { RunName } from '../../pipeline/storage/queue.ts';
import { RERUNS } from '../../tables/schema.ts';
import { enterInCatalog, enterPartition } from './catalog.ts';
import { clearCatalogFailures, recordCatalogFailure } from './catalog-failure.ts';
import type { Home } from './lambda.ts';
import { count, logger } from './telemetry.ts';

/** An outage is waited out for this many attempts, which leaves some to spare before a dead letter. */
const PATIENT_ATTEMPTS = 3;
/** Answers that another attempt would not change. */
const REFUSAL = /AccessDenied|EntityNotFound|InvalidInput|GlueEncryption|ResourceNumberLimitExceeded/;

export async function publish(home: Home, finished: FinishedRun, delivery: Delivery): Promise<void> {
  const name = { study: finished.study.name, run: finished.run };
  await reportingFailure(home, name, delivery, () => enterInCatalog(home.deployment, name, finished.partitions));
}

/** For a complete run that was submitted again or resumed: enters whatever Glue lacks, its reruns included. */
export async function publishAgain(home: Home, name: RunName, delivery: Delivery): Promise<void> {
  const summary = await readSummary(home.store, name);
  if (!summary) return;
  const entered = await reportingFailure(home, name, delivery, async () => {
    await enterPartition(home.deployment, RERUNS, name);
    await enterInCatalog(home.deployment, name, filesOf(summary));
  });
  if (entered) await clearCatalogFailures(home.store, name);
}

/** Says whether `enter` succeeded. */
export async function reportingFailure(
  { store }: Home,
  name: RunName,
  { attempt }: Delivery,
  enter: () => Promise<void>,
): Promise<boolean> {
  try {
    await enter();
    return true;
  } catch (thrown) {
    const error = thrown as Error;
    if (!REFUSAL.test(error.name) && attempt < PATIENT_ATTEMPTS) throw error;
    logger.error('The run is not in the catalog', error);
    count('CatalogFailures');
    await recordCatalogFailure(store, name, error);
    return false;
  }
}
