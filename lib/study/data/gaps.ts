/** Which assets have enough history on a date, and their returns. Nothing here looks past that date. */

import { countUpTo } from '../../backtest/dates.ts';
import { InputError } from '../../errors.ts';
import type { Returns } from '../../market/estimate.ts';
import type { Panel } from '../../read/history.ts';
import { listed } from '../../words.ts';
import type { Study } from '../schema/study.ts';

export interface Dropped {
  readonly asset: string;
  readonly reason: string;
}

export type Policy = Study['gaps'] & { readonly carry: number };

/** A sample covariance divides by T - 1. */
export const FEWEST_RETURNS = 2;

/** Rows `start` up to, not including, `end`. */
export interface Window {
  readonly start: number;
  readonly end: number;
}

/** Prices need one row more than the returns that they give. */
export const leadOf = ({ kind }: Panel) => (kind === 'prices' ? 1 : 0);

export const seriesOf = ({ values, rows }: Panel, asset: number) => values.subarray(asset * rows, (asset + 1) * rows);

export const rowsUpTo = ({ dates, rows }: Panel, asOf: string) => (dates ? countUpTo(dates, asOf) : rows);

export function windowOf(panel: Panel, asOf: string, size: number | undefined): Window {
  const end = rowsUpTo(panel, asOf);
  const available = Math.max(0, end - leadOf(panel));
  if (available < (size ?? FEWEST_RETURNS)) {
    const need = size ? `estimate.window is ${size}` : `an estimate needs at least ${FEWEST_RETURNS}`;
    const cures = [end < panel.rows && 'set a later asOf', size && 'lower estimate.window'].filter(Boolean);
    throw new InputError(
      `${panel.name}: there are too few returns. It gives ${available}${panel.dates ? ` up to ${asOf}` : ''}, but ${need}. ` +
        `${['Give a longer history', ...cures].join(', or ')}.`,
    );
  }
  return { start: end - (size ?? available) - leadOf(panel), end };
}

/** Why an asset cannot be used, with the key of the policy that says what then happens. */
function flawOf(panel: Panel, asset: number, { start, end }: Window, policy: Policy) {
  const series = seriesOf(panel, asset);
  const when = (t: number) => panel.dates?.[t] ?? `row ${t + 1}`;
  const what = panel.kind === 'prices' ? 'price' : 'return';
  let last = start - 1;
  while (last >= 0 && Number.isNaN(series[last])) last--;
  let first = last < 0 ? -1 : 0;
  let hole: { key: 'longGap'; reason: string } | undefined;
  for (let t = start; t < end; t++) {
    if (Number.isNaN(series[t])) continue;
    if (what === 'price' && series[t] <= 0) return { reason: `its price is ${series[t]} on ${when(t)}` };
    if (first < 0) first = t;
    else if (t > start && t - last - 1 > policy.carry)
      hole ??= {
        key: 'longGap',
        reason: `no ${what} from ${when(last + 1)} to ${when(t - 1)}, a gap longer than gaps.carry`,
      };
    last = t;
  }
  if (last < 0) return { key: 'lateListing' as const, reason: `not listed: it has no ${what} up to ${when(end - 1)}` };
  if (end - 1 - last > policy.carry)
    return { key: 'delisting' as const, reason: `delisted: its last ${what} is of ${when(last)}` };
  if (first > start && (policy.lateListing !== 'shorten' || end - first - leadOf(panel) < FEWEST_RETURNS))
    return {
      key: 'lateListing' as const,
      reason: `listed late: its first ${what} is of ${when(first)}, and the window starts on ${when(start)}`,
    };
  return hole;
}

export function unusable(panel: Panel, window: Window, policy: Policy): Dropped[] {
  return panel.assets.flatMap((asset, i) => {
    const flaw = flawOf(panel, i, window, policy);
    if (flaw?.key && policy[flaw.key] === 'error')
      throw new InputError(`${panel.name}: ${asset}: ${flaw.reason}. Fill that in, or set gaps.${flaw.key}: drop.`);
    return flaw ? [{ asset, reason: flaw.reason }] : [];
  });
}

export interface Sample {
  readonly returns: Returns;
  /** The rows that were used. */
  readonly dates: readonly string[] | undefined;
  readonly warnings: string[];
}

/** `members` are places in the panel, of assets that can be used. */
export function sampleOf(panel: Panel, members: readonly number[], { start, end }: Window, policy: Policy): Sample {
  const series = members.map((asset) => seriesOf(panel, asset));
  const listing = series.reduce(
    (latest, own) =>
      Math.max(
        latest,
        own.findIndex((value) => !Number.isNaN(value)),
      ),
    start,
  );
  let rows = Array.from({ length: end - listing }, (_, t) => listing + t);
  if (policy.holidays === 'skip') rows = rows.filter((t) => series.every((own) => !Number.isNaN(own[t])));
  const lead = leadOf(panel);
  const periods = rows.length - lead;
  if (periods < FEWEST_RETURNS)
    throw new InputError(
      `${panel.name}: the assets have too few dates in common. Give a longer history, or set gaps.holidays: carry.`,
    );

  const values = new Float64Array(members.length * periods);
  const carried: number[] = [];
  series.forEach((own, i) => {
    const out = values.subarray(i * periods, (i + 1) * periods);
    if ((lead ? fromPrices : fromReturns)(own, rows, out)) carried.push(members[i]);
  });

  const names = (assets: readonly number[]) => listed(assets.map((asset) => panel.assets[asset]));
  const stale = carried.filter((asset) => Number.isNaN(seriesOf(panel, asset)[end - 1]));
  const warnings = [
    listing > start && `the window was shortened to ${periods} returns, from the last listing on.`,
    rows.length < end - listing &&
      `${end - listing - rows.length} dates were skipped, on which some asset has no value.`,
    carried.length > 0 &&
      `values are missing for ${names(carried)}, and ${lead ? 'the last price was carried over them' : 'count as 0'}.`,
    stale.length > 0 && `the last row has no value for ${names(stale)}. Check that they still trade.`,
  ].flatMap((text) => (text ? [`${panel.name}: ${text}`] : []));
  const { dates } = panel;
  return { returns: { assets: members.length, periods, values }, dates: dates && rows.map((t) => dates[t]), warnings };
}

/** Says whether any price was missing. */
function fromPrices(prices: Float64Array, rows: readonly number[], out: Float64Array): boolean {
  let last = prices.subarray(0, rows[0] + 1).findLast((price) => price > 0) ?? Number.NaN;
  let missing = Number.isNaN(prices[rows[0]]);
  for (let t = 1; t < rows.length; t++) {
    const price = prices[rows[t]];
    if (Number.isNaN(price)) missing = true;
    else {
      out[t - 1] = price / last - 1;
      last = price;
    }
  }
  return missing;
}

/** The return of a row that is skipped compounds into the next. */
function fromReturns(returns: Float64Array, rows: readonly number[], out: Float64Array): boolean {
  let missing = false;
  for (let t = 0; t < rows.length; t++) {
    missing ||= Number.isNaN(returns[rows[t]]);
    out[t] = returns[rows[t]] || 0;
    for (let row = rows[t - 1] + 1; row < rows[t]; row++) out[t] = (1 + out[t]) * (1 + (returns[row] || 0)) - 1;
  }
  return missing;
}
