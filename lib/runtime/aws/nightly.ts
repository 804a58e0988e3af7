/** A night: a message for each registered study, and then a run of each on the data that is there. */
import { isLatestOfDate } from '../../pipeline/reruns.ts';
import type { PendingRun } from '../../pipeline/start.ts';
import { announceStaleData } from './events.ts';
import type { Home } from './lambda.ts';
import { launch, relaunch } from './launch.ts';
import { describeRegisteredRun } from './registered-run.ts';
import { registeredStudies } from './registry.ts';
import { recordStaleData } from './stale-data.ts';
import { count, logger } from './telemetry.ts';

export async function startNight({ store, queue }: Home): Promise<void> {
  const studies = await registeredStudies(store);
  if (studies.length === 0) count('UpToDate');
  await queue.send(studies.map((study) => ({ kind: 'start-study', study })));
}

export async function startStudy(home: Home, name: string): Promise<void> {
  const pending = await describeRegisteredRun(home, name);
  if (!pending) return;
  const started = await launch(home, pending);
  if (!started && !(await isLatestOfDate(home.store, pending.name))) await relaunch(home, pending);
  logger.info(started ? 'Started' : 'The data is unchanged', { run: pending.name.run });
  if (pending.stale.length > 0) await reportStaleData(home, pending);
  else if (!started) count('UpToDate');
}

async function reportStaleData(home: Home, { name, stale }: PendingRun): Promise<void> {
  const reason = stale.join(' ');
  logger.error('The data is stale', { error: { message: reason } });
  count('StaleData');
  await recordStaleData(home.store, name.study, reason);
  await announceStaleData(home, name, reason);
}
