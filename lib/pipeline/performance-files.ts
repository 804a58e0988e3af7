/** A rebalancing run's out-of-sample tables, with a few periods in memory at a time. */
import type { SparseVector } from '../optimize/vectors.ts';
import { listed } from '../read/words.ts';
import { byAsset, type Held, hold, overAssets, type Period } from '../rebalance/drift.ts';
import { Tracker, type TrackRecord } from '../rebalance/track-record.ts';
import { standardOf, type Yardstick } from '../rebalance/wins.ts';
import type { Chronicle } from '../report/overview.ts';
import { scoresOf } from '../study/objectives.ts';
import { ParquetFile, writeTable } from '../tables/parquet.ts';
import { performanceRows, trackRecordRow } from '../tables/performance-rows.ts';
import { PERFORMANCE, TRACK_RECORDS } from '../tables/schema.ts';
import { keys } from './keys.ts';
import { neverInvested, neverInvestedWarnings } from './never-invested.ts';
import { readPortfolios, type StoredPortfolio, weightsOf } from './portfolio-json.ts';
import type { RunName, SweepName } from './queue.ts';
import { isSingle, type Request } from './scratch.ts';
import { load, type Open, readingAhead, type Store } from './store.ts';

interface Account {
  readonly tracker: Tracker;
  /** At the last close. */
  weights: SparseVector;
}

export async function writePerformance(
  store: Store,
  open: Open,
  name: RunName,
  request: Request,
  chronicle: Chronicle,
): Promise<{ performance: TrackRecord[]; warnings: string[] }> {
  const { study, dates } = request;
  const file = new ParquetFile(PERFORMANCE, await open(keys.table(PERFORMANCE, name, 'run')));
  const yardstick = yardstickOf(request);
  const uninvested = await neverInvested(store, name, dates);
  const hasRecord = ({ name: portfolio }: StoredPortfolio) =>
    !uninvested.has(portfolio) && !(portfolio === 'reference' && study.reference !== 'equal' && study.reference.values);
  const accounts = new Map<string, Account>();
  const delisted = new Set<string>();
  let benchmark: Held | undefined;

  const read = (asOf: string) => readDate(store, { ...name, asOf }, request);
  for await (const { asOf, period, portfolios, benchmarkWeights } of readingAhead(dates, read)) {
    benchmark = holdBenchmark(period, benchmark, benchmarkWeights);
    let standard = standardOf(yardstick, period, undefined, benchmark);
    // The reference comes first, and sets the standard for the rest.
    for (const stored of portfolios.filter(hasRecord)) {
      const { name: portfolio } = stored;
      const account = accounts.get(portfolio) ?? {
        tracker: new Tracker(yardstick, asOf),
        weights: period.opening as SparseVector,
      };
      accounts.set(portfolio, account);
      const target = account.tracker.ruined ? null : weightsOf(stored);
      const held = hold(period, account.weights, target && overAssets(period.assets, target));
      account.weights = held.weights;
      const tracked = account.tracker.add(held, period.dates, standard, target !== null);
      const days = { ...held, ...tracked, portfolio, dates: period.dates };
      if (portfolio === 'reference' && days.lived > 0) standard = standardOf(yardstick, period, held, benchmark);
      for (const i of held.delisted) delisted.add(`${period.assets[i]} (${period.dates[period.delisted[i]]})`);
      await file.append(performanceRows(asOf, days));
      if (isSingle(study, portfolio)) chronicle.add(asOf, days);
    }
  }
  await file.finish();

  const records = [...accounts].flatMap(([portfolio, { tracker }]) => tracker.record(portfolio) ?? []);
  const rows = records.map((record) => trackRecordRow(dates[dates.length - 1], yardstick.scores[0]?.name, record));
  await writeTable(TRACK_RECORDS, await open(keys.table(TRACK_RECORDS, name, 'run')), rows);
  const warnings = [
    delisted.size > 0 &&
      `Delisted while held, and turned into cash with a last return of ${study.rebalance?.delistingReturn} (rebalance.delistingReturn): ${listed([...delisted])}.`,
    ...ruinWarnings(records),
    ...neverInvestedWarnings(uninvested),
  ];
  return {
    performance: records.filter((own) => isSingle(study, own.name)),
    warnings: warnings.filter((text) => text !== false),
  };
}

const yardstickOf = ({ study, calendarTime = false }: Request): Yardstick => ({
  periodsPerYear: study.estimate.periodsPerYear ?? 1,
  calendarTime,
  riskFreeRate: study.riskFreeRate,
  scores: scoresOf(study),
  budget: study.reference === 'equal' ? undefined : study.reference.trackingError,
});

async function readDate(store: Store, sweep: SweepName, { study }: Request) {
  const [period, portfolios, plan] = await Promise.all([
    load(store, keys.period(sweep)),
    readPortfolios(store, sweep),
    study.risk.relativeTo === undefined ? undefined : load(store, keys.plan(sweep)),
  ]);
  const benchmarkWeights = plan?.benchmark && overAssets(period.assets, byAsset(plan.assets, plan.benchmark));
  return { asOf: sweep.asOf, period, portfolios, benchmarkWeights };
}

/** An index pays no costs. Through a date that has no estimate it drifts, as the portfolios do. */
function holdBenchmark(period: Period, before: Held | undefined, weights: SparseVector | undefined): Held | undefined {
  const start = weights ?? before?.weights;
  return start && hold(period, start, null);
}

function ruinWarnings(records: readonly TrackRecord[]): string[] {
  const ruined = records.filter(({ ruinedOn }) => ruinedOn);
  if (ruined.length === 0) return [];
  const names = listed(ruined.map(({ name, ruinedOn }) => `${name} (${ruinedOn})`));
  const comparison = ruined[0].name === 'reference' ? ' Nothing is compared with the reference after that.' : '';
  return [`${names} lost everything, so the value stays at 0 and the record ends there.${comparison}`];
}
