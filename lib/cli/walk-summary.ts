/** What a rebalancing run adds to its summary. */

import { departuresOf } from '../backtest/compliance.ts';
import type { RunSummary, SweepSummary } from '../pipeline/outputs/summary.ts';
import { riskNotes, ruinNotes } from '../report/record-notes.ts';
import { objectivesOf } from '../study/schema/objectives.ts';
import { counted, field, figure, indented, orDash, percent } from './format.ts';

const MOST_FAILURES = 5;
const MOST_DEPARTURES = 30;

export function describeFailures(sweeps: readonly Pick<SweepSummary, 'asOf' | 'error'>[]): string[] {
  const failed = sweeps.filter(({ error }) => error !== null);
  if (failed.length === 0) return [];
  const more = failed.length - MOST_FAILURES;
  return [
    '',
    `${counted(failed.length, 'date')} of ${sweeps.length} cannot be solved in full. A portfolio with no new weights trades only to meet the mandate.`,
    ...failed.slice(-MOST_FAILURES).map(({ asOf, error }) => `  ${asOf}: ${error?.replaceAll('\n', '\n    ')}`),
    ...(more > 0 ? [`  and ${more} earlier. --json lists them all.`] : []),
  ];
}

export function describeDates({ sweeps, gridDrawnFrom }: RunSummary): string[] {
  const reused = sweeps.filter(({ reusedFrom }) => reusedFrom).length;
  return [
    field(
      'dates',
      `${sweeps.length}, from ${sweeps[0].asOf}${reused > 0 ? `; ${reused} shared with an earlier run` : ''}`,
    ),
    ...(gridDrawnFrom
      ? [field('holdings', `each portfolio's own; the grid is drawn from those of ${gridDrawnFrom}`)]
      : []),
  ];
}

export function describePerformance({ performance, study }: RunSummary): string[] {
  if (performance.length === 0) return [];
  const scores = Object.keys(study.scores);
  const objectives = objectivesOf(study);
  const whole = (share: number) => `${Math.round(100 * share)}%`;
  const figures = performance.map((own) => [
    own.name,
    orDash(own.annualReturn, percent),
    orDash(own.volatility, percent),
    orDash(own.sharpeRatio, (ratio) => ratio.toFixed(2)),
    orDash(own.maxDrawdown, percent),
    orDash(own.turnover, whole),
    orDash(own.trackingError, percent),
    ...(scores.length > 0 ? [orDash(own.meanScore, figure)] : []),
  ]);
  const beats = performance.flatMap(({ name, beatReference: beat, beatOnAll }) =>
    beat ? [[name, ...objectives.map((key) => whole(beat[key])), orDash(beatOnAll, whole)]] : [],
  );
  const isName = (column: number) => column === 0;
  return [
    '',
    `Out of sample, a ${study.estimate.periodsPerYear === 1 ? 'period' : 'year'}${study.costs ? ' and after costs' : ''}:`,
    ...indented(
      [
        ['portfolio', 'return', 'volatility', 'sharpe', 'drawdown', 'turnover', 'tracking', ...scores.slice(0, 1)],
        ...figures,
      ],
      isName,
    ),
    ...[...ruinNotes(performance), ...riskNotes(study)].map((text) => `  ${text}`),
    ...(beats.length > 0
      ? [
          '',
          'Holding periods in which it really beat the reference on:',
          ...indented([['portfolio', ...objectives, 'all'], ...beats], isName),
        ]
      : []),
    ...describeDepartures(performance),
  ];
}

function describeDepartures(performance: RunSummary['performance']): string[] {
  const departures = performance.flatMap(departuresOf);
  if (departures.length === 0) return [];
  const rows = departures.slice(0, MOST_DEPARTURES).map(({ portfolio, what, dates }) => {
    return [portfolio, what, `${dates.length}`, dates[0], dates[dates.length - 1]];
  });
  const more = departures.length - rows.length;
  return [
    '',
    'Dates held, and breaches of the mandate:',
    ...indented([['portfolio', 'what happened', 'dates', 'first', 'last'], ...rows], (column) => column !== 2),
    ...(more > 0 ? [`  and ${more} more. --json and the table limits list them all.`] : []),
  ];
}
