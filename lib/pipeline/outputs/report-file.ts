/** A run's report, from its summary and its sweeps' views. */
import type { History } from '../../report/history.ts';
import { writeHtml } from '../../report/html.ts';
import type { Overview } from '../../report/overview.ts';
import { keys } from '../storage/keys.ts';
import type { RunName } from '../storage/queue.ts';
import { load, readingAhead, type Store, uploading } from '../storage/store.ts';
import type { RunSummary } from './summary.ts';
import type { SweepTotals } from './sweep-totals.ts';

const MOST_WARNINGS = 100;
const LONGEST_ERROR = 1500;

export async function writeReport(
  store: Store,
  name: RunName,
  summary: Omit<RunSummary, 'sweeps'>,
  totals: SweepTotals,
  history: History,
): Promise<void> {
  const { run, engineVersion, study, inputs, read, warnings, worstGap, gridDrawnFrom, performance } = summary;
  const sweeps = totals.shown;
  const hashes = read.flatMap(({ key }) => {
    const files = inputs.filter((input) => input.key === key);
    return files.length === 1 ? files : [];
  });
  const more = warnings.length - MOST_WARNINGS;
  const overview: Overview = {
    run,
    engineVersion,
    study,
    lead: totals.lead,
    read,
    worstGap,
    returnBound: totals.returnBound,
    gridDrawnFrom,
    benchmarkCoverage: totals.benchmarkCoverage,
    performance,
    history,
    inputs: hashes,
    warnings: more > 0 ? [...warnings.slice(0, MOST_WARNINGS), `summary.json has ${more} more.`] : warnings,
    dates: totals.count,
    failed: totals.failed,
    sweeps: sweeps.map((sweep) => ({ ...sweep, error: sweep.error?.slice(0, LONGEST_ERROR) ?? null })),
  };
  const views = readingAhead(sweeps, ({ asOf }) => load(store, keys.pageView({ ...name, asOf })));
  await uploading(store, [], async (open) => writeHtml(await open(keys.report(name)), overview, views));
}
