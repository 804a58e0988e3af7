/** A rebalancing study's results out of sample. */
import { departuresOf } from '../../backtest/compliance.ts';
import type { History, Overview, Series } from '../overview.ts';
import { activeTable, delayNotes, downsideTable, riskNotes, ruinNotes } from '../record-notes.ts';
import { axis, Chart, inPercent, literal, lookOf, swatch } from './charts.ts';
import { el, note, section, table } from './dom.ts';
import { capitalised, figure, longDate, orDash, percent, type Words, whole } from './words.ts';

function drawdowns({ value }: Series): number[] {
  let peak = 1;
  return Array.from(value, (current) => {
    peak = Math.max(peak, current);
    return 100 * (current / peak - 1);
  });
}

export function record(overview: Overview, words: Words) {
  const { performance, history, study } = overview;
  const { dates, traded, series } = history;
  const names = performance.map(({ name }) => name);
  const named = (name: string) => el('span', {}, swatch(lookOf(name, names).colour), name);
  const plots = plotsOf(history, words).map((plot) => ({
    ...plot,
    chart: new Chart(`${plot.id}-chart`, `${plot.title} over time`),
  }));
  const element = section(
    'record',
    'What really happened',
    note(
      `Out of sample from ${longDate(traded[0])} to ${longDate(dates[dates.length - 1])}${study.costs ? ', after costs' : ', with no costs'}. Each portfolio is bought at the close and drifts until the next date. Rates are for ${words.per}.`,
    ),
    figuresTable(overview, words, named),
    ...[...delayNotes(study), ...ruinNotes(performance), ...riskNotes(study)].map(note),
    ...titledTable(downsideTable(performance, study, percent), named),
    ...titledTable(activeTable(performance, study, percent), named),
    ...departuresPart(overview, named),
    el(
      'div',
      { class: 'pairs' },
      ...plots.map(({ title, chart }) => el('div', {}, el('h3', {}, title), chart.element)),
    ),
    ...beatsPart(overview, named),
  );
  function draw(): void {
    for (const { chart, unit, x, y } of plots) {
      const traces = series.map((portfolio) => {
        const { colour, dash } = lookOf(portfolio.name, names);
        const line = { color: colour, dash, width: portfolio.name === 'reference' ? 2 : 1.4 };
        return {
          type: 'scatter',
          mode: x.length > 1 ? 'lines' : 'markers',
          name: literal(portfolio.name),
          x,
          y: y(portfolio),
          line,
          hovertemplate: '%{y:.2f}',
        };
      });
      chart.draw(traces, { xaxis: axis('Date', { type: 'date' }), yaxis: axis(unit), hovermode: 'x unified' });
    }
  }
  return { element, draw };
}

/** A portfolio's name, with its colour. */
type Label = (name: string) => HTMLElement;

function figuresTable({ performance, study }: Overview, words: Words, named: Label): HTMLElement {
  const scores = Object.keys(study.scores);
  const figures = performance.map((track) => [
    named(track.name),
    percent(track.annualReturn),
    orDash(track.volatility, percent),
    orDash(track.sharpeRatio, (ratio) => figure(Number(ratio.toFixed(2)))),
    percent(track.maxDrawdown),
    whole(track.turnover),
    orDash(track.trackingError, percent),
    ...(words.score === undefined ? [] : [orDash(track.meanScore, figure)]),
  ]);
  return table(
    [
      'Portfolio',
      'Return',
      'Volatility',
      'Sharpe ratio',
      'Largest drawdown',
      'Turnover',
      'Tracking error',
      ...scores.slice(0, 1).map((name) => `Mean ${name}`),
    ],
    figures,
  );
}

function titledTable({ title, header, rows }: ReturnType<typeof activeTable>, named: Label): HTMLElement[] {
  if (rows.length === 0) return [];
  const headings = header.map(capitalised);
  const cells = rows.map(([name, ...figures]) => [named(name), ...figures]);
  return [el('h3', {}, title), table(headings, cells)];
}

function departuresPart({ performance }: Overview, named: Label): HTMLElement[] {
  const departures = performance.flatMap(departuresOf).map(({ portfolio, what, dates: on }) => {
    return [named(portfolio), what, `${on.length}`, longDate(on[0]), longDate(on[on.length - 1])];
  });
  if (departures.length === 0) return [];
  return [
    el('h3', {}, 'Dates held, and breaches of the mandate'),
    table(['Portfolio', 'What happened', 'Dates', 'First', 'Last'], departures),
  ];
}

function beatsPart({ performance, study }: Overview, named: Label): HTMLElement[] {
  const scores = Object.keys(study.scores);
  const beats = performance.flatMap(({ name, beatReference: beat, beatOnAll }) =>
    beat
      ? [[named(name), ...['return', 'risk', ...scores].map((key) => whole(beat[key])), orDash(beatOnAll, whole)]]
      : [],
  );
  if (beats.length === 0) return [];
  return [
    el('h3', {}, 'Holding periods in which it really beat the reference'),
    table(['Portfolio', 'On return', 'On risk', ...scores.map((name) => `On ${name}`), 'On all at once'], beats),
  ];
}

function plotsOf({ dates, traded }: History, words: Words) {
  const plots = [
    {
      id: 'growth',
      title: 'Growth',
      unit: 'Value of 100 invested',
      x: [traded[0], ...dates],
      y: (portfolio: Series) => [100, ...inPercent(portfolio.value)],
    },
    { id: 'drawdown', title: 'Drawdown', unit: '% below the peak', x: dates, y: drawdowns },
    {
      id: 'turnover',
      title: 'Turnover',
      unit: '% traded at each date, one way',
      x: traded,
      y: (portfolio: Series) => inPercent(portfolio.turnover),
    },
  ];
  if (words.score === undefined) return plots;
  const y = (portfolio: Series) => [...portfolio.score];
  return [...plots, { id: 'score', title: words.score, unit: words.scoreAxis, x: dates, y }];
}
