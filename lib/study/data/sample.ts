/** The returns that an estimate is made from: a window of the history, with its gaps bridged. */
import { InputError } from '../../errors.ts';
import type { Returns } from '../../market/estimate.ts';
import type { Panel } from '../../read/history.ts';
import { listed } from '../../words.ts';
import { baseRows, FEWEST_RETURNS, type Policy, seriesOf, type Window } from './gaps.ts';

export interface Sample {
  readonly returns: Returns;
  /** The rows that were used. */
  readonly dates: readonly string[] | undefined;
  readonly warnings: string[];
}

/** `members` are places in the panel, of assets that can be used. */
export function sampleOf(panel: Panel, members: readonly number[], { start, end }: Window, policy: Policy): Sample {
  const series = members.map((asset) => seriesOf(panel, asset));
  const listing = series.reduce((latest, history) => Math.max(latest, history.findIndex(isKnown)), start);
  let rows = Array.from({ length: end - listing }, (_, t) => listing + t);
  if (policy.holidays === 'skip') rows = rows.filter((t) => series.every((history) => isKnown(history[t])));
  const periods = rows.length - baseRows(panel);
  if (periods < FEWEST_RETURNS)
    throw new InputError(
      `${panel.name}: the assets have too few dates in common. Give a longer history, or set gaps.holidays: carry.`,
    );

  const values = new Float64Array(members.length * periods);
  const carried: number[] = [];
  const writeReturns = panel.kind === 'prices' ? fromPrices : fromReturns;
  for (const [i, history] of series.entries()) {
    const hasGaps = writeReturns(history, rows, values.subarray(i * periods, (i + 1) * periods));
    if (hasGaps) carried.push(members[i]);
  }

  const notes: string[] = [];
  const skipped = end - listing - rows.length;
  if (listing > start) notes.push(`the window was shortened to ${periods} returns, from the last listing on.`);
  if (skipped > 0) notes.push(`${skipped} dates were skipped, on which some asset has no value.`);
  notes.push(...describeCarried(panel, carried, end - 1));
  const { dates } = panel;
  return {
    returns: { assets: members.length, periods, values },
    dates: dates && rows.map((t) => dates[t]),
    warnings: notes.map((note) => `${panel.name}: ${note}`),
  };
}

const isKnown = (value: number) => !Number.isNaN(value);

/** `carried` are the places of the assets that have gaps. */
function describeCarried(panel: Panel, carried: readonly number[], lastRow: number): string[] {
  if (carried.length === 0) return [];
  const names = (assets: readonly number[]) => listed(assets.map((asset) => panel.assets[asset]));
  const treatment = panel.kind === 'prices' ? 'the last price was carried over them' : 'count as 0';
  const notes = [`values are missing for ${names(carried)}, and ${treatment}.`];
  const stale = carried.filter((asset) => !isKnown(seriesOf(panel, asset)[lastRow]));
  if (stale.length > 0) notes.push(`the last row has no value for ${names(stale)}. Check that they still trade.`);
  return notes;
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
