/** The dates on which a study rebalances. */

import { periodEnds } from '../backtest/dates.ts';
import { InputError } from '../errors.ts';
import type { Panel } from '../read/history.ts';
import { listed } from '../words.ts';
import { daysBetween, longestUsualGap } from './data/calendar.ts';
import { FEWEST_RETURNS, leadOf, rowsUpTo } from './data/gaps.ts';
import type { Study } from './schema/study.ts';

/** With no window and no `from`, the history that the first estimate waits for. */
const FIRST_DAYS = 365;

/** Whether each date depends on the one before, through the holdings. */
export const isChained = ({ rebalance, costs, constraints }: Study) =>
  Boolean(rebalance && (costs || constraints.turnover));

export function scheduleOf(
  { rebalance, estimate }: Study,
  panel: Panel,
  asOf: string,
): { dates: string[]; warnings: string[] } {
  const { every = 'day', dates: given, from = '', to = asOf } = rebalance ?? {};
  const all = panel.dates?.slice(0, rowsUpTo(panel, asOf));
  if (!all) throw new InputError(`${panel.name}: rebalance needs dates, but it has none. Add a column of them.`);
  const within = (date: string) => date >= from && date <= to;
  const rowOn = (date: string) => all[Math.min(all.length, rowsUpTo(panel, date)) - 1];
  const usualGap = longestUsualGap(all);
  const isCovered = (date: string) => rowOn(date) && date <= asOf && daysBetween(rowOn(date), date) <= usualGap;
  const outside = given?.filter((date) => !within(date) || !isCovered(date)) ?? [];
  const asked = given
    ? [...new Set(given.filter((date) => !outside.includes(date)).map(rowOn))].sort()
    : periodEnds(all, every).filter(within);

  const needed = estimate.window ?? FEWEST_RETURNS;
  const waits = !given && !from && !estimate.window;
  const dates = asked.filter(
    (date) => rowsUpTo(panel, date) - leadOf(panel) >= needed && !(waits && daysBetween(all[0], date) < FIRST_DAYS),
  );
  const history = waits ? 'a year of history' : `${needed} returns`;
  if (dates.length === 0) {
    throw new InputError(
      `rebalance: none of its dates lies in ${panel.name} (${panel.dates?.[0]} to ${panel.dates?.at(-1)}) with ${history} up to it. ` +
        'Give a longer history, or change estimate.window, rebalance.from or rebalance.to.',
    );
  }
  const early = given || from ? asked.slice(0, asked.length - dates.length) : [];
  const warnings = [
    outside.length > 0 && `rebalance.dates: skipped ${listed(outside)}, outside the data or the span of the study.`,
    early.length > 0 &&
      `rebalance: skipped ${listed(early, 3)}, with fewer than ${history} up to then. It starts on ${dates[0]}.`,
  ];
  return { dates, warnings: warnings.filter((text) => text !== false) };
}
