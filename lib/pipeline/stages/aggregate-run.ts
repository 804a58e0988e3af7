/** The aggregator, for the run: its performance, its report, its row in `runs`, and last of all summary.json. */
import { Chronicle } from '../../report/overview.ts';
import { withCovariance } from '../../study/data/estimators.ts';
import { leadPortfolioOf } from '../../study/lead-portfolio.ts';
import { isChained } from '../../study/schedule.ts';
import { choicesOf } from '../../study/schema/objectives.ts';
import { writeTable } from '../../tables/parquet.ts';
import { RUNS, SWEEPS } from '../../tables/schema.ts';
import { type Context, requestOf } from '../context.ts';
import { writePerformance } from '../outputs/performance-files.ts';
import { type RunSummary, type SweepSummary, warningsOf } from '../outputs/summary.ts';
import { digestOf, listOf } from '../storage/digests.ts';
import { keys } from '../storage/keys.ts';
import type { RunName } from '../storage/queue.ts';
import type { Request } from '../storage/scratch.ts';
import { load, loadBytes, type Store, save, severalAtOnce, uploading, type WrittenFile } from '../storage/store.ts';
import { FORMAT_VERSION, VERSION } from '../version.ts';

export async function aggregateRun(context: Context, name: RunName): Promise<void> {
  const { store } = context;
  const request = await requestOf(context, name);
  const files: WrittenFile[] = [];
  const chronicle = new Chronicle();
  const backtest =
    request.study.rebalance &&
    (await uploading(store, files, (open) => writePerformance(store, open, name, request, chronicle)));
  const sweeps = await severalAtOnce(request.dates, (asOf) => load(store, keys.sweepSummary({ ...name, asOf })));
  // Twins would disagree on the time, so the last files are made from whichever summary reached the store first.
  await save(store, keys.runSummary(name), summarise(name, request, sweeps, backtest));
  const agreed = await load(store, keys.runSummary(name));
  files.push(...(await writeFromSummary(store, name, agreed, chronicle)));
  const summary = { ...agreed, ...listOf(files) };
  await context.publish?.(summary);
  if (await store.put(keys.summary(name), Buffer.from(`${JSON.stringify(summary, null, 2)}\n`)))
    context.completed?.(summary);
}

/** The report, and the run's rows in `sweeps` and `runs`. */
async function writeFromSummary(
  store: Store,
  name: RunName,
  summary: RunSummary,
  chronicle: Chronicle,
): Promise<WrittenFile[]> {
  const written: string[] = [];
  if (summary.study.output.report) {
    const { writeReport } = await import('../outputs/report-file.ts');
    await writeReport(store, name, summary, chronicle.history());
    written.push(keys.report(name));
  }
  const sweepsKey = keys.table(SWEEPS, name, 'run');
  const runsKey = keys.table(RUNS, name, 'run');
  await uploading(store, [], async (open) => writeTable(SWEEPS, await open(sweepsKey), summary.sweeps.map(sweepRow)));
  await uploading(store, [], async (open) =>
    writeTable(RUNS, await open(runsKey), [{ rows: 1, columns: runRow(summary) }]),
  );
  written.push(sweepsKey, runsKey);
  // These hold times, so one that an earlier attempt left is kept, and recorded as it stands.
  return severalAtOnce(written, async (key) => ({ key, digest: digestOf(await loadBytes(store, key)) }));
}

/** Without the run's own files, some of which are made from it. */
function summarise(
  name: RunName,
  { study, givenStudy, inputs, read, warnings, startedAt, seconds }: Request,
  sweeps: readonly SweepSummary[],
  backtest: Pick<RunSummary, 'performance' | 'warnings'> | undefined,
): RunSummary {
  const total = (part: (sweep: SweepSummary) => number) => sweeps.reduce((sum, sweep) => sum + part(sweep), 0);
  const choices = choicesOf(study);
  return {
    formatVersion: FORMAT_VERSION,
    status: sweeps.some(({ status }) => status === 'failed') ? 'partial' : 'complete',
    run: name.run,
    engineVersion: VERSION,
    startedAt,
    finishedAt: new Date().toISOString(),
    study: withCovariance(
      study,
      sweeps.map(({ estimate }) => estimate),
    ),
    givenStudy,
    inputs,
    read,
    warnings: [...new Set([...warnings, ...(backtest?.warnings ?? []), ...warningsOf(sweeps)])],
    points: total((sweep) => sweep.points),
    paretoPoints: total((sweep) => sweep.paretoPoints),
    worstGap: sweeps.reduce((worst, sweep) => Math.max(worst, sweep.worstGap), 0),
    seconds: {
      read: seconds,
      split: total(({ seconds }) => seconds.split),
      solve: total(({ seconds }) => seconds.solve),
      aggregate: total(({ seconds }) => seconds.aggregate),
    },
    gridDrawnFrom: isChained(study) && study.output.grid ? choices[leadPortfolioOf(choices)].name : null,
    performance: backtest?.performance ?? [],
    files: [],
    sweeps,
  };
}

function runRow({ sweeps, ...summary }: RunSummary) {
  return {
    status: summary.status,
    started_at: summary.startedAt,
    finished_at: summary.finishedAt,
    first_as_of: sweeps[0].asOf,
    last_as_of: sweeps[sweeps.length - 1].asOf,
    sweeps: sweeps.length,
    points: summary.points,
    pareto_points: summary.paretoPoints,
    worst_gap: summary.worstGap,
    warnings: summary.warnings.length,
    engine_version: summary.engineVersion,
    format_version: summary.formatVersion,
  };
}

const sweepRow = ({ asOf, status, error, assets, points, paretoPoints, worstGap, reusedFrom }: SweepSummary) => ({
  rows: 1,
  columns: {
    as_of: asOf,
    status,
    error,
    assets,
    points,
    pareto_points: paretoPoints,
    worst_gap: worstGap,
    reused_from: reusedFrom,
  },
});
