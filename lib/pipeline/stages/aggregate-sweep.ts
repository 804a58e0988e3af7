/** The aggregator, for one sweep: its chunks, or an earlier run's files, to its own files. */
import { FrontierError, lastingFailure } from '../../errors.ts';
import { objectiveNames } from '../../frontier/model/figures.ts';
import { summarisePortfolio } from '../../frontier/portfolios/named.ts';
import type { Portfolio } from '../../frontier/portfolios/portfolios.ts';
import { Sketch, viewSizeOf } from '../../report/sketch.ts';
import { assetRows, attributeRows } from '../../tables/asset-rows.ts';
import { writeTable } from '../../tables/parquet.ts';
import { ASSETS, ATTRIBUTES } from '../../tables/schema.ts';
import { listed } from '../../words.ts';
import { type Context, planOf, requestOf, stopwatch } from '../context.ts';
import { writeGrid } from '../outputs/grid-files.ts';
import { writeLimits, writePortfolios } from '../outputs/portfolio-files.ts';
import { readPortfolios } from '../outputs/portfolio-json.ts';
import type { SweepSummary } from '../outputs/summary.ts';
import { Tally } from '../outputs/tally.ts';
import { damagedAmong, digestOf, listOf, type RecordedFile, recordedIn } from '../storage/digests.ts';
import { keys } from '../storage/keys.ts';
import type { SweepName } from '../storage/queue.ts';
import { isSingle, type Reuse } from '../storage/scratch.ts';
import { load, loadBytes, type Store, save, severalAtOnce, uploading, type WrittenFile } from '../storage/store.ts';
import { itemsInOrder } from './chunks.ts';
import { fanInRun } from './fan-in.ts';

/** Of dropped assets and binding limits, for a date before the last. The tables have them all, and a long walk's summary stays small. */
const MOST_LISTED = 20;

export async function aggregateSweep(context: Context, sweep: SweepName): Promise<void> {
  const { store } = context;
  if (!(await store.has(keys.sweepSummary(sweep)))) {
    const elapsed = stopwatch();
    const {
      allowed,
      dropped,
      estimate,
      facts,
      warnings,
      fingerprint,
      reuse,
      seconds: split,
    } = await planOf(context, sweep);
    const files: WrittenFile[] = [];
    const { solve, notes, ...solved } = await (reuse
      ? copySolved(context, sweep, reuse, files)
      : writeSolved(context, sweep, files));
    await uploading(store, files, async (open) => {
      if (!facts) return;
      await writeTable(ASSETS, await open(keys.table(ASSETS, sweep, sweep.asOf)), [
        assetRows(sweep.asOf, facts, dropped),
      ]);
      await writeTable(
        ATTRIBUTES,
        await open(keys.table(ATTRIBUTES, sweep, sweep.asOf)),
        attributeRows(sweep.asOf, facts),
      );
    });
    const { dates } = await requestOf(context, sweep);
    const most = sweep.asOf === dates.at(-1) ? Infinity : MOST_LISTED;
    await save(store, keys.sweepSummary(sweep), {
      ...solved,
      portfolios: solved.portfolios.map((own) => ({ ...own, binding: own.binding.slice(0, most) })),
      assets: allowed,
      dropped: dropped.slice(0, most),
      estimate,
      warnings: [...warnings, ...notes],
      fingerprint,
      reusedFrom: reuse?.run ?? null,
      seconds: { split, solve, aggregate: elapsed() },
      ...listOf(files),
    });
  }
  await fanInRun(context, sweep);
}

async function writeSolved(context: Context, sweep: SweepName, files: WrittenFile[]) {
  const { study } = await requestOf(context, sweep);
  const plan = await planOf(context, sweep);
  const { outline } = plan;
  const labels = { asOf: sweep.asOf, assets: plan.assets, objectives: objectiveNames(plan) };
  const spent = { chunks: 0, solve: 0 };
  const newSketch = (of: typeof outline) => (study.output.report ? new Sketch(of, viewSizeOf(study)) : undefined);
  let sketch = newSketch(outline);
  let [tally, error] = [new Tally(), plan.error];
  try {
    const levels = itemsInOrder(context, sweep, 'levels', spent);
    if (outline)
      tally = await uploading(context.store, files, (open) =>
        writeGrid(open, sweep, { study, labels, outline, levels, sketch }),
      );
  } catch (thrown) {
    [error, sketch] = [lastingFailure(thrown), newSketch(null)];
  }
  const grid = (!error && outline?.grid) || null;

  const portfolios: Portfolio[] = [];
  for await (const portfolio of itemsInOrder(context, sweep, 'portfolios', spent)) portfolios.push(portfolio);
  const singles = portfolios.filter(({ name }) => isSingle(study, name));
  await uploading(context.store, files, async (open) => {
    await writePortfolios(open, sweep, labels, portfolios);
    const mandate = study.rebalance ? null : await load(context.store, keys.mandate(sweep));
    if (mandate) await writeLimits(open, sweep, mandate, portfolios);
    if (sketch) await (await open(keys.view(sweep)))(sketch.finish(labels, singles));
  });
  const failed = portfolios.filter(({ status }) => status === 'failed');
  if (failed.length > 0 && failed.length < portfolios.length)
    error = `${listed(failed.map(({ name }) => name))}: ${failed[0].note}`;
  const counts = tally.result();
  const gaps = portfolios.map(({ gap, preference }) => (preference?.method === 'projected-gradient' ? 0 : (gap ?? 0)));
  return {
    asOf: sweep.asOf,
    status: (error ? 'failed' : 'complete') as SweepSummary['status'],
    error,
    grid,
    ...spent,
    ...counts,
    worstGap: grid ? counts.worstGap : Math.max(0, ...gaps),
    portfolios: singles.map((own) => summarisePortfolio(labels.objectives, own)),
    notes: notesOn(portfolios),
  };
}

async function copySolved({ store }: Context, sweep: SweepName, { run, sweep: earlier }: Reuse, files: WrittenFile[]) {
  const rewritten = [ASSETS, ATTRIBUTES].map((table) => keys.table(table, { ...sweep, run }, sweep.asOf));
  const sources = recordedIn(earlier).filter(({ key }) => !rewritten.includes(key));
  files.push(...(await severalAtOnce(sources, (source) => copyFile(store, source, run, sweep))));
  const stored = await readPortfolios(store, sweep);
  const singles = stored.filter(({ name }) => earlier.portfolios.some((own) => own.name === name));
  const portfolios = singles.map(({ weights: _, startingWeights: __, ...summary }) => summary);
  return { ...earlier, portfolios, chunks: 0, solve: 0, notes: notesOn(stored) };
}

/** A file of the earlier run `run`, as the sweep's own. */
async function copyFile(store: Store, source: RecordedFile, run: string, sweep: SweepName): Promise<WrittenFile> {
  // The splitter checked it, but a run may be resumed long after that.
  if (!source.digest || (await damagedAmong(store, [source])).length > 0) {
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
    if (note && status !== 'failed') names.set(note, [...(names.get(note) ?? []), name]);
  return [...names].map(([note, own]) => `${listed(own)}: ${note}`);
}
