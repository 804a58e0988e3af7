/** Warnings of data that is allowed, but seldom meant. */
import type { Panel } from '../../read/history.ts';
import { listed } from '../../words.ts';
import { daysBetween, longestUsualGap } from '../data/calendar.ts';
import { leadOf, rowsUpTo, type Sample, seriesOf } from '../data/gaps.ts';
import { LONGEST_TICK, startOfTick, suspectJumps } from './jumps.ts';

/** Rows without a move, at the end of the window, that suggest a vendor's padding of a dead asset. */
const STILL_ROWS = 20;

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

function describeJumps(panel: Panel, assets: readonly string[], { returns, dates }: Pick<Sample, 'returns' | 'dates'>) {
  const splits: string[] = [];
  const ticks: string[] = [];
  for (const { kind, asset, period } of suspectJumps(returns)) {
    const row = period + leadOf(panel);
    const size = change(returns.values[asset * returns.periods + period]);
    const jump = `${assets[asset]} (${size} on ${dates?.[row] ?? `row ${row + 1}`})`;
    const earlierTick = period < LONGEST_TICK ? tickEndingOn(panel, assets[asset], dates?.[row]) : undefined;
    if (kind === 'tick') ticks.push(jump);
    else if (earlierTick) ticks.push(earlierTick);
    else splits.push(jump);
  }
  return { splits, ticks };
}

export function doubtsAbout(
  panel: Panel,
  assets: readonly string[],
  { returns, dates }: Sample,
  asOf: string,
  periodsPerYear: number,
): string[] {
  const { name, kind } = panel;
  const { periods, values } = returns;
  const found = { still: [] as string[], doubling: [] as string[] };
  let [reverting, wild] = [0, 0];
  assets.forEach((asset, i) => {
    const own = values.subarray(i * periods, (i + 1) * periods);
    let [total, size, squares, products, lastMove] = [0, 0, 0, 0, -1];
    for (let t = 0; t < periods; t++) {
      total += own[t];
      size += Math.abs(own[t]);
      squares += own[t] * own[t];
      if (t > 0) products += own[t] * own[t - 1];
      if (own[t] !== 0) lastMove = t;
    }
    if (lastMove < Math.max(0, periods - STILL_ROWS)) found.still.push(asset);
    if (total >= periods) found.doubling.push(asset);
    // Changes in a series that has no memory, as returns have none, are correlated by -½ with the next.
    if (periods >= 30 && products < -0.35 * squares) reverting++;
    if ((size / periods) * Math.sqrt(periodsPerYear) > 1.5) wild++;
  });
  const { splits, ticks } = describeJumps(panel, assets, { returns, dates });
  const most = (count: number) => count > assets.length / 2;
  const warnings = [
    splits.length > 0 &&
      `what looks like an unadjusted split: ${listed(splits)}. Unless the move was real, give ${kind} adjusted for splits, or correct that row.`,
    ticks.length > 0 &&
      `what looks like a bad tick, a price that jumps and comes straight back: ${listed(ticks)}. It distorts the mean and the risk. ` +
        (kind === 'prices'
          ? 'Correct the price, or leave it blank.'
          : 'Correct the jump and the return that undoes it.'),
    found.still.length > 0 &&
      `the price of ${listed(found.still)} never moves, or has stopped moving. Unless it is cash, that understates its risk.`,
    found.doubling.length > 0 &&
      `the mean return of ${listed(found.doubling)} is 100% or more a row. Check the ${kind}.`,
    kind === 'prices' &&
      most(reverting) &&
      'these prices behave like returns. If they are, give them as data.returns, as fractions around 0.',
    kind === 'returns' &&
      most(wild) &&
      'these returns mean a volatility of over 150% a year. If they are percentages, set data.returns.unit: percent.',
  ];
  if (dates) {
    const usual = longestUsualGap(dates);
    const holes = dates
      .slice(1)
      .flatMap((to, t) => (daysBetween(dates[t], to) > usual ? [`${dates[t]} to ${to}`] : []));
    const last = dates[dates.length - 1];
    warnings.push(
      holes.length > 0 && `rows seem to be missing from ${listed(holes)}. Each gap counts as one period.`,
      daysBetween(last, asOf) > usual && `asOf is ${asOf}, but the last row up to then is of ${last}.`,
    );
  }
  return warnings.flatMap((text) => (text ? [`${name}: ${text}`] : []));
}

/** A long weekend. */
const FRESH_DAYS = 5;

/** `days` is the study's own limit. Without one, only a nightly run is expected to have fresh data. */
export function staleness({ name, dates }: Panel, today: string, nightly: boolean, days: number | undefined): string[] {
  if (!dates || dates.length < 2 || (days === undefined && !nightly)) return [];
  const [last, usual] = [dates[dates.length - 1], longestUsualGap(dates)];
  const age = daysBetween(last, today);
  if (age <= (days ?? (usual > 10 ? usual : FRESH_DAYS))) return [];
  return [`${name}: the data is stale. Its last row is of ${last}, ${age} days ago. Check the feed that supplies it.`];
}
