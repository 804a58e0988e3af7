/** Warnings of data that is allowed, but seldom meant. */
import type { Returns } from '../../market/estimate.ts';
import type { Panel } from '../../read/history.ts';
import { listed } from '../../words.ts';
import { daysBetween, longestUsualGap } from '../data/calendar.ts';
import { baseRows, rowsUpTo, seriesOf } from '../data/gaps.ts';
import type { Sample } from '../data/sample.ts';
import { LONGEST_TICK, startOfTick, suspectJumps } from './jumps.ts';

/** Rows without a move, at the end of the window, that suggest a vendor's padding of a dead asset. */
const STILL_ROWS = 20;
/** Changes in a series that has no memory, as returns have none, are correlated by -½ with the next. */
const REVERTING = { correlation: -0.35, fewestReturns: 30 };
/** A yearly volatility above this suggests returns in percent. */
const WILD_VOLATILITY = 1.5;

/** A fall to almost nothing keeps its decimals, so that it does not read as a total loss. */
function change(simple: number): string {
  const percent = simple < -0.99 ? Number((100 * simple).toFixed(6)) : Math.round(100 * simple);
  return `${simple > 0 ? '+' : ''}${percent}%`;
}

/** Describes the bad tick that ends on `date`, if there is one. */
function tickEndingOn(panel: Panel, asset: string, date: string | undefined): string | undefined {
  if (panel.kind !== 'prices' || date === undefined) return undefined;
  const prices = seriesOf(panel, panel.assets.indexOf(asset));
  const start = startOfTick(prices, rowsUpTo(panel, date) - 1);
  if (start === undefined) return undefined;
  return `${asset} (${change(prices[start] / prices[start - 1] - 1)} on ${panel.dates?.[start]})`;
}

function ofJumps(panel: Panel, assets: readonly string[], { returns, dates }: Sample): string[] {
  const splits: string[] = [];
  const ticks: string[] = [];
  for (const { kind, asset, period } of suspectJumps(returns)) {
    const row = period + baseRows(panel);
    const size = change(returns.values[asset * returns.periods + period]);
    const jump = `${assets[asset]} (${size} on ${dates?.[row] ?? `row ${row + 1}`})`;
    const tickBeforeWindow = period < LONGEST_TICK ? tickEndingOn(panel, assets[asset], dates?.[row]) : undefined;
    if (kind === 'tick') ticks.push(jump);
    else if (tickBeforeWindow) ticks.push(tickBeforeWindow);
    else splits.push(jump);
  }
  const notes: string[] = [];
  if (splits.length > 0)
    notes.push(
      `what looks like an unadjusted split: ${listed(splits)}. Unless the move was real, give ${panel.kind} adjusted for splits, or correct that row.`,
    );
  if (ticks.length > 0) {
    const cure =
      panel.kind === 'prices'
        ? 'Correct the price, or leave it blank.'
        : 'Correct the jump and the return that undoes it.';
    notes.push(
      `what looks like a bad tick, a price that jumps and comes straight back: ${listed(ticks)}. It distorts the mean and the risk. ${cure}`,
    );
  }
  return notes;
}

/** What is odd about one asset's returns. */
function symptomsOf(series: Float64Array, periodsPerYear: number) {
  const periods = series.length;
  let total = 0;
  let absoluteTotal = 0;
  let squares = 0;
  let laggedProducts = 0;
  let lastMove = -1;
  for (let t = 0; t < periods; t++) {
    total += series[t];
    absoluteTotal += Math.abs(series[t]);
    squares += series[t] * series[t];
    if (t > 0) laggedProducts += series[t] * series[t - 1];
    if (series[t] !== 0) lastMove = t;
  }
  return {
    isStill: lastMove < Math.max(0, periods - STILL_ROWS),
    isDoubling: total >= periods,
    isReverting: periods >= REVERTING.fewestReturns && laggedProducts < REVERTING.correlation * squares,
    isWild: (absoluteTotal / periods) * Math.sqrt(periodsPerYear) > WILD_VOLATILITY,
  };
}

function ofReturns(
  { kind }: Panel,
  assets: readonly string[],
  { periods, values }: Returns,
  periodsPerYear: number,
): string[] {
  const symptoms = assets.map((_, i) => symptomsOf(values.subarray(i * periods, (i + 1) * periods), periodsPerYear));
  const still = assets.filter((_, i) => symptoms[i].isStill);
  const doubling = assets.filter((_, i) => symptoms[i].isDoubling);
  const mostRevert = symptoms.filter(({ isReverting }) => isReverting).length > assets.length / 2;
  const mostAreWild = symptoms.filter(({ isWild }) => isWild).length > assets.length / 2;
  const notes: string[] = [];
  if (still.length > 0)
    notes.push(
      `the price of ${listed(still)} never moves, or has stopped moving. Unless it is cash, that understates its risk.`,
    );
  if (doubling.length > 0)
    notes.push(`the mean return of ${listed(doubling)} is 100% or more a row. Check the ${kind}.`);
  if (kind === 'prices' && mostRevert)
    notes.push('these prices behave like returns. If they are, give them as data.returns, as fractions around 0.');
  if (kind === 'returns' && mostAreWild)
    notes.push(
      'these returns mean a volatility of over 150% a year. If they are percentages, set data.returns.unit: percent.',
    );
  return notes;
}

function ofDates(dates: readonly string[] | undefined, asOf: string): string[] {
  if (!dates) return [];
  const usual = longestUsualGap(dates);
  const holes = dates.slice(1).flatMap((to, t) => (daysBetween(dates[t], to) > usual ? [`${dates[t]} to ${to}`] : []));
  const last = dates[dates.length - 1];
  const notes: string[] = [];
  if (holes.length > 0) notes.push(`rows seem to be missing from ${listed(holes)}. Each gap counts as one period.`);
  if (daysBetween(last, asOf) > usual) notes.push(`asOf is ${asOf}, but the last row up to then is of ${last}.`);
  return notes;
}

export function sampleWarnings(
  panel: Panel,
  assets: readonly string[],
  sample: Sample,
  asOf: string,
  periodsPerYear: number,
): string[] {
  const notes = [
    ...ofJumps(panel, assets, sample),
    ...ofReturns(panel, assets, sample.returns, periodsPerYear),
    ...ofDates(sample.dates, asOf),
  ];
  return notes.map((note) => `${panel.name}: ${note}`);
}

/** A long weekend. */
const FRESH_DAYS = 5;

/** `days` is the study's own limit. Without one, only a nightly run is expected to have fresh data. */
export function staleness({ name, dates }: Panel, today: string, nightly: boolean, days: number | undefined): string[] {
  if (!dates || dates.length < 2 || (days === undefined && !nightly)) return [];
  const last = dates[dates.length - 1];
  const usual = longestUsualGap(dates);
  const age = daysBetween(last, today);
  if (age <= (days ?? (usual > 10 ? usual : FRESH_DAYS))) return [];
  return [`${name}: the data is stale. Its last row is of ${last}, ${age} days ago. Check the feed that supplies it.`];
}
