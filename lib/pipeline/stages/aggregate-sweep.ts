/** The aggregator, for one sweep: its chunks, or an earlier run's files, to its own files. */

import { FrontierError, lastingFailure } from '../../errors.ts';
import type { Attributed } from '../../frontier/portfolios/attribution.ts';
import { summarisePortfolio } from '../../frontier/portfolios/named.ts';
import type { Portfolio } from '../../frontier/portfolios/portfolios.ts';
import { sweepView } from '../../report/sweep-view.ts';
import { assetRows, attributeRows } from '../../tables/asset-rows.ts';
import { writeTable } from '../../tables/parquet.ts';
import { ASSETS, ATTRIBUTES } from '../../tables/schema.ts';
import { listed } from '../../words.ts';
import { type Context, planOf, requestOf, stopwatch } from '../context.ts';
import { GridCounts } from '../outputs/grid-counts.ts';
import { type WrittenGrid, writeGrid } from '../outputs/grid-files.ts';
import { gridLayoutOf, labelsOf } from '../outputs/grid-layout.ts';
import { savePageView } from '../outputs/page-view.ts';
import { writeAttribution, writeConfidence, writeLimits, writePortfolios } from '../outputs/portfolio-files.ts';
import { readPortfolios } from '../outputs/portfolio-json.ts';
import type { SweepSummary } from '../outputs/summary.ts';
import { digestOf, listOf, type RecordedFile, recordedIn } from '../storage/digests.ts';
import { keys } from '../storage/keys.ts';
import type { SweepName } from '../storage/queue.ts';
import { isSingle, type Plan, type Reuse } from '../storage/scratch.ts';
import {
  load,
  loadBytes,
  type Open,
  type Store,
  save,
  severalAtOnce,
  uploading,
  type WrittenFile,
} from '../storage/store.ts';
import { aggregateDraws, OF_DRAWS } from './aggregate-draws.ts';
import { itemsInOrder } from './chunks.ts';
import { fanInRun } from './fan-in.ts';
import { isStillIntact } from './reuse.ts';

/** Of dropped assets and binding limits, for a date before the last. The tables have them all, and a long backtest's summary stays small. */
const MOST_LISTED = 20;

export async function aggregateSweep(context: Context, sweep: SweepName): Promise<void> {
  if (!(await context.store.has(keys.sweepSummary(sweep)))) await writeSweep(context, sweep);
  await fanInRun(context, sweep);
}

/** Its files, and then its summary. */
async function writeSweep(context: Context, sweep: SweepName): Promise<void> {
  const { store } = context;
  const elapsed = stopwatch();
  const plan = await planOf(context, sweep);
  const { reuse } = plan;
  const files: WrittenFile[] = [];
  const { solve, waited, notes, ...solved } = reuse
    ? await copySolved(context, sweep, reuse, files)
    : await writeSolved(context, sweep, files);
  await uploading(store, files, (open) => writeAssets(open, sweep, plan));
  await savePageView(context, sweep, solved.confidence);
  const { dates } = await requestOf(context, sweep);
  const most = sweep.asOf === dates.at(-1) ? Infinity : MOST_LISTED;
  await save(store, keys.sweepSummary(sweep), {
    ...solved,
    portfolios: solved.portfolios.map((portfolio) => ({ ...portfolio, binding: portfolio.binding.slice(0, most) })),
    assets: plan.allowed,
    dropped: plan.dropped.slice(0, most),
    estimate: plan.estimate,
    benchmarkCoverage: plan.benchmarkCoverage,
    warnings: [...plan.warnings, ...notes],
    fingerprint: plan.fingerprint,
    reusedFrom: reuse?.run ?? null,
    seconds: { split: plan.seconds, solve, aggregate: elapsed() - waited },
    ...listOf(files),
  });
}

async function writeAssets(open: Open, sweep: SweepName, { facts, dropped }: Plan): Promise<void> {
  if (!facts) return;
  const { asOf } = sweep;
  await writeTable(ASSETS, await open(keys.table(ASSETS, sweep, asOf)), [assetRows(asOf, facts, dropped)]);
  await writeTable(ATTRIBUTES, await open(keys.table(ATTRIBUTES, sweep, asOf)), attributeRows(asOf, facts));
}

async function writeSolved(context: Context, sweep: SweepName, files: WrittenFile[]) {
  const request = await requestOf(context, sweep);
  const { study } = request;
  const plan = await planOf(context, sweep);
  const labels = labelsOf(sweep, study, plan);
  const layout = gridLayoutOf(sweep, request, plan);
  const spent = { chunks: 0, solve: 0, waited: 0 };
  let writtenGrid: WrittenGrid = { counts: new GridCounts(), views: [] };
  let { error } = plan;
  try {
    const levels = itemsInOrder(context, sweep, 'levels', spent);
    if (layout) writtenGrid = await writeGrid(context.store, files, layout, levels);
  } catch (thrown) {
    error = lastingFailure(thrown);
  }
  const grid = layout && !error ? layout.outline.grid : null;

  const portfolios: Attributed[] = [];
  for await (const portfolio of itemsInOrder(context, sweep, 'portfolios', spent)) portfolios.push(portfolio);
  const resampled = await aggregateDraws(context, sweep, portfolios, spent);
  const means = resampled?.portfolios ?? [];
  const singles = portfolios.filter(({ name }) => isSingle(study, name)).concat(means);
  const written = portfolios.concat(means);
  await uploading(context.store, files, async (open) => {
    await writePortfolios(open, sweep, labels, written);
    await writeAttribution(open, sweep, singles);
    if (resampled) await writeConfidence(open, sweep, resampled.confidence);
    const mandate = study.rebalance ? null : await load(context.store, keys.mandate(sweep));
    if (mandate) await writeLimits(open, sweep, mandate, written);
    if (study.output.report) await (await open(keys.view(sweep)))(sweepView(study, labels, writtenGrid.views, singles));
  });
  const failed = portfolios.filter(({ status }) => status === 'failed');
  if (failed.length > 0 && failed.length < portfolios.length)
    error = `${listed(failed.map(({ name }) => name))}: ${failed[0].note}`;
  const counts = writtenGrid.counts.result();
  return {
    asOf: sweep.asOf,
    status: (error ? 'failed' : 'complete') as SweepSummary['status'],
    error,
    grid,
    ...spent,
    ...counts,
    worstGap: grid ? counts.worstGap : Math.max(0, ...portfolios.map(certifiedGap)),
    portfolios: singles.map((portfolio) => summarisePortfolio(labels.objectives, portfolio)),
    ...(resampled && { confidence: resampled.confidence }),
    // A study with no view on returns needs no warning that it has no max-sharpe.
    notes: notesOn(portfolios.filter(({ noView, status }) => !(noView && status === 'no-excess-return'))).concat(
      resampled?.warnings ?? [],
    ),
  };
}

/** The gap of an ascent, or of a search for positions, is no certificate's. Each stands beside its portfolio. */
function certifiedGap({ gap, preference, positions }: Portfolio): number {
  return preference?.method === 'projected-gradient' || positions ? 0 : (gap ?? 0);
}

async function copySolved({ store }: Context, sweep: SweepName, reuse: Reuse, files: WrittenFile[]) {
  const { run, sweep: original } = reuse;
  const rewritten = [ASSETS, ATTRIBUTES].map((table) => keys.table(table, { ...sweep, run }, sweep.asOf));
  const sources = recordedIn(original).filter(({ key }) => !rewritten.includes(key));
  files.push(...(await severalAtOnce(sources, (source) => copyFile(store, source, reuse, sweep))));
  const stored = await readPortfolios(store, sweep);
  const singles = stored.filter(({ name }) => original.portfolios.some((single) => single.name === name));
  const portfolios = singles.map(({ weights: _, startingWeights: __, ...summary }) => summary);
  const ofDraws = original.warnings.filter((warning) => warning.startsWith(OF_DRAWS));
  return { ...original, portfolios, chunks: 0, solve: 0, waited: 0, notes: notesOn(stored).concat(ofDraws) };
}

/** A file of the earlier run, as the sweep's own. */
async function copyFile(store: Store, source: RecordedFile, reuse: Reuse, sweep: SweepName): Promise<WrittenFile> {
  const { run } = reuse;
  if (!source.digest || !(await isStillIntact(store, reuse, source))) {
    throw new FrontierError(
      `${source.key}, which this run was to share, has been removed or damaged. Delete ${keys.scratch(sweep)} and run the study again.`,
    );
  }
  const key = source.key.replace(new RegExp(`${run}/(?!.*${run}/)`), `${sweep.run}/`);
  if (!key.endsWith('.json')) {
    await store.copy(source.key, key);
    return { key, digest: source.digest };
  }
  const given = await loadBytes(store, source.key);
  const bytes = Buffer.from(given.buffer, given.byteOffset, given.length);
  // Every id has the same length, and this one comes before any of the user's text but the study's name.
  bytes.write(`"run":"${sweep.run}"`, bytes.indexOf(`"run":"${run}"`));
  await store.put(key, bytes);
  return { key, digest: digestOf(bytes) };
}

/** Portfolios with the same note share one warning. A failure is the sweep's error instead. */
function notesOn(portfolios: readonly Pick<Portfolio, 'name' | 'note' | 'status'>[]): string[] {
  const names = new Map<string, string[]>();
  for (const { name, note, status } of portfolios)
    if (note && status !== 'failed' && status !== 'resampled') names.set(note, [...(names.get(note) ?? []), name]);
  return [...names].map(([note, sharing]) => `${listed(sharing)}: ${note}`);
}
