/** The data's last date is always a sweep's, even where the study would not trade on it. */
import { beginsPeriod, countsRows, countUpTo, nextDateAfter, rowsIn } from '../backtest/dates.ts';
import type { Data } from '../study/data/universe.ts';

export function offScheduleWarnings(data: Data, asOf: string): string[] {
  const reason = whyOffSchedule(data, asOf);
  if (!reason) return [];
  const limit = data.study.constraints.turnover?.max;
  const effect =
    limit === undefined
      ? 'Following the list every night trades more often than the backtest does.'
      : `constraints.turnover (${limit}) applies afresh to each list, so following them every night can trade that much every night, where the backtest does so once a period.`;
  return [`${asOf} is off the study's schedule: ${reason}. ${effect} Trade only on the schedule to follow the study.`];
}

function whyOffSchedule({ study, market }: Data, asOf: string): string | undefined {
  const every = study.rebalance?.every;
  const rows = market.panel?.dates;
  if (every === undefined || !rows || asOf !== market.dates.at(-1)) return undefined;
  const row = countUpTo(rows, asOf);
  if (!countsRows(every)) {
    const next = rows[row] ?? nextDateAfter(rows);
    return beginsPeriod(next, asOf, every)
      ? undefined
      : `it rebalances at the end of each ${every}, which is still to come unless the market is closed until then`;
  }
  const previous = market.dates.at(-2);
  const passed = previous === undefined ? rowsIn(every) : row - countUpTo(rows, previous);
  return passed === rowsIn(every)
    ? undefined
    : `it rebalances every ${every}, and the count since ${previous} is ${passed}`;
}
