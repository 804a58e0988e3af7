/** The aggregator, for the run: its performance, its report, its row in `runs`, and last of all summary.json. */

import { FrontierError } from '../../errors.ts';
import { Chronicle } from '../../report/history.ts';
import { withCovariance } from '../../study/data/estimators.ts';
import { leadNameOf } from '../../study/lead-portfolio.ts';
import { isChained } from '../../study/schedule.ts';
import { ParquetFile, writeTable } from '../../tables/parquet.ts';
import { RUNS, SWEEPS } from '../../tables/schema.ts';
import { type Context, requestOf } from '../context.ts';
import { writePerformance } from '../outputs/performance-files.ts';
import type { FinishedRun, RunSummary, SweepSummary } from '../outputs/summary.ts';
import { writeSummary } from '../outputs/summary-file.ts';
import { SweepTotals } from '../outputs/sweep-totals.ts';
import { writeVariants } from '../outputs/variants-file.ts';
import { listOf, recordedIn, storedDigest } from '../storage/digests.ts';
import { keys } from '../storage/keys.ts';
import type { RunName } from '../storage/queue.ts';
import type { AggregatedAccounts, Request } from '../storage/scratch.ts';
import {
  load,
  type Open,
  readingAhead,
  type Store,
  save,
  severalAtOnce,
  uploading,
  type WrittenFile,
} from '../storage/store.ts';
import { FORMAT_VERSION, VERSION } from '../version.ts';
import { withoutClients } from '../withheld.ts';

export async function aggregateRun(context: Context, name: RunName): Promise<void> {
  const { store } = context;
  const request = await requestOf(context, name);
  const accounts = request.accounts && (await load(store, keys.accounts.aggregated(name)));
  const files = accounts ? (recordedIn(accounts) as WrittenFile[]) : [];
  const chronicle = new Chronicle();
  const backtest =
    request.study.rebalance &&
    (await uploading(store, files, (open) => writePerformance(store, open, name, request, chronicle)));
  await uploading(store, files, (open) => writeVariants(open, name, request.study));
  const totals = new SweepTotals(request.study, request.dates, leadNameOf(request.study));
  for await (const sweep of sweepsOf(store, name, request)) totals.add(sweep);
  // Twins would disagree on the time, so the last files are made from whichever summary reached the store first.
  await save(store, keys.runSummary(name), withAccounts(summarise(name, request, totals, backtest), request, accounts));
  const agreed = await load(store, keys.runSummary(name));
  files.push(...(await writeFromSummary(store, name, request, agreed, totals, chronicle)));
  const summary = { ...agreed, ...listOf(files) };
  const finished = finishedRun(summary, totals);
  await context.publish?.(finished);
  if (await writeSummary(store, keys.summary(name), summary, sweepsOf(store, name, request)))
    context.completed?.(finished);
}

/** Read afresh for each file that is made from them, so that only a few are in memory at a time. */
const sweepsOf = (store: Store, name: RunName, { dates }: Request) =>
  readingAhead(dates, (asOf) => load(store, keys.sweepSummary({ ...name, asOf })));

function finishedRun({ sweeps: _, ...summary }: RunSummary, totals: SweepTotals): FinishedRun {
  totals.addPartitions(summary.files);
  return { ...summary, lastSweep: totals.last, partitions: [...totals.partitions] };
}

async function writeSweepsTable(open: Open, key: string, sweeps: AsyncIterable<SweepSummary>): Promise<void> {
  const file = new ParquetFile(SWEEPS, await open(key));
  for await (const sweep of sweeps) await file.append(sweepRow(sweep));
  await file.finish();
}

async function recordAsStored(store: Store, key: string): Promise<WrittenFile> {
  const digest = await storedDigest(store, key);
  if (!digest) throw new FrontierError(`${key} is missing: it expired or was removed. Run the study again.`);
  return { key, digest };
}

/** The report, and the run's rows in `sweeps` and `runs`. */
async function writeFromSummary(
  store: Store,
  name: RunName,
  request: Request,
  summary: RunSummary,
  totals: SweepTotals,
  chronicle: Chronicle,
): Promise<WrittenFile[]> {
  const written: string[] = [];
  if (summary.study.output.report) {
    const { writeReport } = await import('../outputs/report-file.ts');
    await writeReport(store, name, summary, totals, chronicle.history());
    written.push(keys.report(name));
  }
  const sweepsKey = keys.table(SWEEPS, name, 'run');
  const runsKey = keys.table(RUNS, name, 'run');
  await uploading(store, [], (open) => writeSweepsTable(open, sweepsKey, sweepsOf(store, name, request)));
  await uploading(store, [], async (open) =>
    writeTable(RUNS, await open(runsKey), [{ rows: 1, columns: runRow(summary, request.dates) }]),
  );
  written.push(sweepsKey, runsKey);
  // These hold times, so one that an earlier attempt left is kept, and recorded as it stands.
  return severalAtOnce(written, (key) => recordAsStored(store, key));
}

/** Without its sweeps, and without the run's own files, some of which are made from it. */
function summarise(
  name: RunName,
  { study, givenStudy, inputs, read, warnings, startedAt, seconds }: Request,
  totals: SweepTotals,
  backtest: Pick<RunSummary, 'performance' | 'warnings'> | undefined,
): RunSummary {
  return {
    formatVersion: FORMAT_VERSION,
    status: totals.isPartial ? 'partial' : 'complete',
    run: name.run,
    engineVersion: VERSION,
    startedAt,
    finishedAt: new Date().toISOString(),
    study: withoutClients(withCovariance(study, totals.estimates)),
    givenStudy: withoutClients(givenStudy),
    inputs,
    read,
    warnings: [...new Set([...warnings, ...(backtest?.warnings ?? []), ...totals.warnings.list()])],
    points: totals.points,
    paretoPoints: totals.paretoPoints,
    worstGap: totals.worstGap,
    returnBound: totals.returnBound,
    seconds: { read: seconds, ...totals.seconds },
    gridDrawnFrom: isChained(study) && study.output.grid ? leadNameOf(study) : null,
    benchmarkCoverage: totals.benchmarkCoverage,
    performance: backtest?.performance ?? [],
    files: [],
    sweeps: [],
  };
}

function withAccounts(summary: RunSummary, request: Request, accounts: AggregatedAccounts | undefined): RunSummary {
  if (!accounts || !request.accounts) return summary;
  const { counts, warnings } = accounts;
  const seconds = { ...summary.seconds };
  for (const stage of ['split', 'solve', 'aggregate'] as const) seconds[stage] += accounts.seconds[stage];
  return {
    ...summary,
    status: counts.failed > 0 ? 'partial' : summary.status,
    warnings: [...summary.warnings, ...warnings],
    seconds,
    accounts: { asOf: request.dates[request.dates.length - 1], ...counts, sha256: request.accounts.sha256 },
  };
}

function runRow(summary: RunSummary, dates: readonly string[]) {
  return {
    status: summary.status,
    started_at: summary.startedAt,
    finished_at: summary.finishedAt,
    first_as_of: dates[0],
    last_as_of: dates[dates.length - 1],
    sweeps: dates.length,
    points: summary.points,
    pareto_points: summary.paretoPoints,
    worst_gap: summary.worstGap,
    warnings: summary.warnings.length,
    engine_version: summary.engineVersion,
    format_version: summary.formatVersion,
  };
}

const sweepRow = (sweep: SweepSummary) => ({
  rows: 1,
  columns: {
    as_of: sweep.asOf,
    status: sweep.status,
    error: sweep.error,
    assets: sweep.assets,
    points: sweep.points,
    pareto_points: sweep.paretoPoints,
    worst_gap: sweep.worstGap,
    reused_from: sweep.reusedFrom,
    benchmark_coverage: sweep.benchmarkCoverage ?? null,
    return_bound: sweep.returnBound ?? null,
  },
});
