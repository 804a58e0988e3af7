/** A study's market data, and the mean and covariance that it gives on a date. */
import { InputError } from '../../errors.ts';
import { sum } from '../../linalg/vectors.ts';
import { type Covariance, variances } from '../../market/covariance.ts';
import { impliedMean, type Returns, sampleCovariance } from '../../market/estimate.ts';
import type { AssetTable } from '../../read/assets.ts';
import type { Panel } from '../../read/history.ts';
import { scheduleOf } from '../schedule.ts';
import type { Study } from '../schema/study.ts';
import { doubtsAbout } from '../warnings/market-data.ts';
import { isUsualCalendar, periodsPerYearOf, usualGap } from './calendar.ts';
import { covarianceBy, type Estimate, meanBy, RISK_AVERSION, withDefaults } from './estimators.ts';
import type { Files } from './files.ts';
import { type Dropped, type Policy, rowsUpTo, type Sample, sampleOf, unusable, windowOf } from './gaps.ts';
import { placesIn, type RiskModel, readRiskModel } from './risk-model.ts';

export interface Moments {
  readonly mean: Float64Array;
  readonly covariance: Covariance;
  readonly estimate: Estimate;
}

export interface Market {
  readonly name: string;
  readonly assets: readonly string[];
  readonly panel: Panel | undefined;
  /** The study's keys whose defaults depend on the data. */
  readonly settled: { asOf: string; estimate: Study['estimate'] & { periodsPerYear: number }; gaps: Policy };
  /** Each sweep's, oldest first. */
  readonly dates: string[];
  readonly warnings: string[];
  /** The assets whose history does not allow an estimate on this date. */
  unusable(asOf: string): Dropped[];
  /** `benchmark` is asked for only by the implied mean. */
  moments(assets: readonly string[], asOf: string, benchmark: () => Float64Array, warnings: string[]): Moments;
}

/** A week of trading days, which covers most holidays. */
const DAILY_CARRY = 5;
/** The fewest days between rows that are a month apart. */
const MONTH_DAYS = 27;
/** Fewer dates that keep no usual calendar are more likely misread than meant. */
const FEWEST_IRREGULAR = 30;
/** A supplied model whose variances are this many times off the history's is likely in other units. */
const OTHER_UNITS = 8;

const NEARLY_ALL = 0.9;
const MANY_ASSETS = 300;

export async function readMarket(study: Study, files: Files, facts: () => AssetTable, today: string): Promise<Market> {
  const kind = study.data.prices ? 'prices' : study.data.returns && 'returns';
  const panel = kind && (await files.history(`data.${kind}`, { kind }, await files.namesIn('data.assets')));
  const model = await readRiskModel(study, files, facts, panel?.assets);
  const { name, assets: all } = panel ?? (model as RiskModel);
  const end = study.asOf ?? panel?.dates?.at(-1) ?? today;
  const { dates, warnings: ofDates } =
    study.rebalance && panel ? scheduleOf(study, panel, end) : { dates: [end], warnings: [] };
  const settled = { asOf: end, ...settle(study, panel, dates[0]) };
  const { window: size, mean: method = { column: 'mean' }, riskAversion = RISK_AVERSION } = settled.estimate;
  const orderMatters = panel && !panel.dates && (panel.kind === 'prices' || size !== undefined);
  const placesOf = placesIn(all);
  // Beside a history, what the user supplies is yearly already. With none, it is per period.
  const supplied = panel ? 1 : settled.estimate.periodsPerYear;

  function covarianceOf(
    assets: readonly string[],
    returns: Returns | undefined,
    periodsPerYear: number,
    warnings: string[],
  ) {
    if (model) {
      const estimate = model.over(assets, supplied);
      const ratio = returns ? sum(variances(estimate)) / sum(variances(sampleCovariance(returns, periodsPerYear))) : 1;
      if (ratio > OTHER_UNITS || ratio < 1 / OTHER_UNITS)
        warnings.push(
          `${model.name}: its variances are ${ratio.toPrecision(2)} times those of ${name}. Give them as fractions, in the units of the results.`,
        );
      return { by: model.kind, estimate, shrinkage: undefined };
    }
    const { periods } = returns as Returns;
    const by = study.estimate.covariance ?? (assets.length >= periods ? 'ledoit-wolf' : 'sample');
    const found = covarianceBy(by, returns as Returns, periodsPerYear, settled.estimate);
    if (assets.length >= periods && by !== 'factor' && !(Number(found.shrinkage) > 1e-6)) {
      warnings.push(
        `${name}: with ${assets.length} assets and ${periods} returns the ${by} covariance is singular, ` +
          'so it understates the risk of the safest portfolios. Use a longer history, or ledoit-wolf.',
      );
    }
    if (by === 'ledoit-wolf' && Number(found.shrinkage) > NEARLY_ALL && assets.length > MANY_ASSETS) {
      warnings.push(
        `${name}: ledoit-wolf keeps under a tenth of the sample covariance, so all assets look alike, and the safest portfolios hold ` +
          'nearly all of them, which is slow. A few extreme returns can cause that. Look for them, or use estimate.covariance: factor.',
      );
    }
    return { by, ...found };
  }

  function forecasts(column: string, assets: readonly string[], warnings: string[]): Float64Array {
    const values = facts().required(column, assets, 'estimate.mean');
    if (panel && values.filter((value) => Math.abs(value) > 1).length > assets.length / 2)
      warnings.push(
        `estimate.mean: most forecasts in ${column} are beyond ±100%. Give fractions, or write them with a percent sign.`,
      );
    return values.map((value) => supplied * value);
  }

  return {
    name,
    assets: all,
    panel,
    settled,
    dates,
    warnings: [
      ...ofDates,
      ...(model?.warnings ?? []),
      ...(orderMatters ? [`${name}: there is no date column, so the first row is taken as the oldest.`] : []),
    ],
    unusable: (asOf) => (panel ? unusable(panel, windowOf(panel, asOf, size), settled.gaps) : []),
    moments(assets, asOf, benchmark, warnings) {
      const sample = panel && sampleOf(panel, placesOf(assets), windowOf(panel, asOf, size), settled.gaps);
      const isCounted = settled.estimate.inferPeriods && sample !== undefined;
      const periodsPerYear = isCounted
        ? periodsOfSample(panel as Panel, sample, warnings)
        : settled.estimate.periodsPerYear;
      if (sample) warnings.push(...sample.warnings, ...doubtsAbout(panel, assets, sample, asOf, periodsPerYear));
      const risk = covarianceOf(assets, sample?.returns, periodsPerYear, warnings);
      const { estimate: mean, shrinkage }: { estimate: Float64Array; shrinkage?: number } =
        typeof method === 'object'
          ? { estimate: forecasts(method.column, assets, warnings) }
          : method === 'implied'
            ? { estimate: impliedMean(risk.estimate, benchmark(), riskAversion, study.riskFreeRate) }
            : meanBy(method, sample?.returns as Returns, periodsPerYear, settled.estimate);
      if (shrinkage === 1)
        warnings.push(
          'estimate.mean: the sample means differ by no more than their noise, so james-stein makes them all equal.',
        );
      const wrong = variances(risk.estimate).findIndex((variance, i) => !Number.isFinite(variance + mean[i]));
      if (wrong >= 0)
        throw new InputError(
          `${name}: the mean or variance of ${assets[wrong]} is too large to compute. Check its figures.`,
        );
      const estimate: Estimate = {
        mean: typeof method === 'object' ? 'given' : method,
        covariance: risk.by,
        shrinkage: risk.shrinkage ?? null,
        meanShrinkage: shrinkage ?? null,
        periodsPerYear,
        returns: sample?.returns.periods ?? null,
        from: sample?.dates?.[0] ?? null,
        to: sample?.dates?.at(-1) ?? null,
      };
      return { mean, covariance: risk.estimate, estimate };
    },
  };
}

/** From the rows that this sweep uses, and so from none after its date. */
function periodsOfSample(panel: Panel, { dates = [] }: Sample, warnings: string[]): number {
  const spanned = rowsUpTo(panel, dates[dates.length - 1]) - rowsUpTo(panel, dates[0]) + 1;
  if (!isUsualCalendar(dates))
    warnings.push(
      `${panel.name}: the dates keep no one calendar, so periods a year are the rows over the time that they span. ` +
        'If that is wrong, set estimate.periodsPerYear.',
    );
  return periodsPerYearOf(dates, { skipped: dates.length < spanned, returns: panel.kind === 'returns' });
}

/** From the first sweep's window, so that later rows cannot change it. */
function settle({ estimate, gaps }: Study, panel: Panel | undefined, first: string): Omit<Market['settled'], 'asOf'> {
  const window = panel && windowOf(panel, first, estimate.window);
  const dates = panel?.dates?.slice(window?.start, window?.end);
  const infers = panel && dates && (estimate.inferPeriods || estimate.periodsPerYear === undefined);
  const periods = infers
    ? { periodsPerYear: periodsOfWindow(panel, dates, estimate.periodsPerYear), inferPeriods: true as const }
    : { periodsPerYear: estimate.periodsPerYear ?? 1 };
  return {
    estimate: { ...(panel && { mean: 'sample' }), ...withDefaults(estimate), ...periods },
    gaps: { ...gaps, carry: gaps.carry ?? (panel?.kind === 'prices' ? carryOf(dates) : 0) },
  };
}

/** `stated` is what a run found before, unless the user has changed it. */
function periodsOfWindow({ name, kind }: Panel, dates: readonly string[], stated: number | undefined): number {
  if (dates.length < FEWEST_IRREGULAR && !isUsualCalendar(dates))
    throw new InputError(
      `${name}: the dates are not daily, weekly, monthly, quarterly or yearly. Set estimate.periodsPerYear.`,
    );
  const inferred = periodsPerYearOf(dates, { returns: kind === 'returns' });
  if (stated !== undefined && stated !== inferred)
    throw new InputError(
      `estimate.periodsPerYear is ${stated}, but estimate.inferPeriods finds ${inferred} in ${name}. Remove one of them.`,
    );
  return inferred;
}

function carryOf(dates: readonly string[] | undefined): number {
  if (!dates) return 1;
  const gap = usualGap(dates);
  if (gap === 1) return DAILY_CARRY;
  // A holiday does not cost a price a whole month.
  return gap >= MONTH_DAYS ? 0 : 1;
}
