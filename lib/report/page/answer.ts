/** The top of the page: the named portfolios beside the reference. */

import { CONVEX_GRID, describeCost, describeStatus } from '../../frontier/portfolios/cost-words.ts';
import type { PortfolioSummary } from '../../frontier/portfolios/named.ts';
import { hasView } from '../../study/schema/view.ts';
import { lookOf, swatch } from './charts.ts';
import { el, note, table } from './dom.ts';
import type { Choice, Sweep } from './sweep.ts';
import { counted, figure, orDash, percent, whole } from './words.ts';

interface Objective {
  readonly label: string;
  readonly of: (portfolio: PortfolioSummary) => number | null | undefined;
  readonly format: (value: number) => string;
  readonly change: (value: number) => string;
  /** 1 where more is better. */
  readonly sign: number;
  /** Whether the reference's figure is a budget. */
  readonly isBudget?: boolean;
}

/** A difference below this, or below this share of a larger figure, is round-off. */
const ROUND_OFF = 1e-9;

const STATUS: Partial<Record<PortfolioSummary['status'], string>> = { given: 'to be beaten', optimal: '' };

/** The statuses of a portfolio that improves on the reference. */
const LEADING: readonly PortfolioSummary['status'][] = ['optimal', 'reduced', 'bounded'];

const statusOf = ({ status, gap }: PortfolioSummary) => STATUS[status] ?? describeStatus(status, gap);

function objectivesOf({ words, overview }: Sweep): Objective[] {
  const inPoints = { format: percent, change: (value: number) => `${figure(100 * value)} pp` };
  const expectedReturn: Objective = {
    label: words.return,
    of: (portfolio) => portfolio.expectedReturn,
    ...inPoints,
    sign: 1,
  };
  return [
    ...(hasView(overview.study) ? [expectedReturn] : []),
    { label: words.risk, of: words.riskOf, ...inPoints, sign: -1, isBudget: words.hasBudget },
    ...Object.entries(overview.study.scores).map(
      ([name, { goal }]): Objective => ({
        label: name,
        of: (portfolio) => portfolio.scores?.[name],
        format: figure,
        change: figure,
        sign: goal === 'max' ? 1 : -1,
      }),
    ),
  ];
}

/** Better or worse is said by a word as well as by colour. */
function gain(
  { of, change, sign, isBudget }: Objective,
  portfolio: PortfolioSummary,
  reference: PortfolioSummary,
): HTMLElement | undefined {
  const value = of(portfolio);
  const base = of(reference);
  if (portfolio === reference && isBudget) return el('span', { class: 'gain same' }, 'budget');
  if (portfolio === reference || typeof value !== 'number' || typeof base !== 'number') return undefined;
  const by = Math.abs(value - base) <= ROUND_OFF * Math.max(1, Math.abs(base)) ? 0 : value - base;
  const direction = sign * by > 0 ? 'better' : 'worse';
  const verdict = by === 0 ? 'same' : direction;
  const wording = isBudget ? { same: 'at budget', better: 'under budget', worse: 'over budget' }[verdict] : verdict;
  return el(
    'span',
    { class: `gain ${verdict}` },
    by === 0 ? wording : `${by > 0 ? '+' : ''}${change(by)} `,
    by !== 0 && el('i', {}, wording),
  );
}

export function answer(sweep: Sweep, choose: (choice: Choice) => void): HTMLElement {
  const { portfolios, words, error, grid, beatingPoints, paretoPoints } = sweep;
  const [reference] = portfolios;
  const objectives = objectivesOf(sweep);
  const lead = portfolios.find(({ utility, status }) => utility && LEADING.includes(status));
  const headline = headlineOf(sweep, lead, objectives.length);
  const tiles =
    lead &&
    objectives.map((objective) =>
      el(
        'div',
        { class: 'tile' },
        el('span', {}, objective.label),
        el('strong', {}, orDash(objective.of(lead), objective.format)),
        gain(objective, lead, reference),
        el(
          'small',
          {},
          `${objective.isBudget ? 'budget' : 'reference'} ${orDash(objective.of(reference), objective.format)}`,
        ),
      ),
    );

  const notes = new Set(
    portfolios.flatMap((portfolio) =>
      portfolio.note && portfolio.status !== 'failed' && portfolio.note !== headline ? [portfolio.note] : [],
    ),
  );
  const riskSpan = words.riskPer === words.per ? '' : `, but ${words.riskName} for ${words.riskPer}`;
  const beaten =
    grid && hasView(sweep.overview.study)
      ? ` Of ${counted(paretoPoints, 'efficient portfolio')} on the grid, ${beatingPoints.toLocaleString('en')} beat the reference.`
      : '';
  return el(
    'section',
    { id: 'answer' },
    el('h2', { class: 'headline' }, headline),
    error && el('pre', { class: 'alert' }, error),
    tiles && el('div', { class: 'tiles' }, ...tiles),
    comparison(sweep, objectives, choose),
    ...[...notes].map(note),
    ...positionNotes(sweep).map(note),
    note(
      `Estimates for ${words.per}${riskSpan}, over ${counted(sweep.allowed, 'asset')}; pp is percentage points.${beaten}`,
    ),
  );
}

function positionNotes({ portfolios, overview, grid }: Sweep): string[] {
  const { risk, constraints } = overview.study;
  const tracks = risk.relativeTo !== undefined;
  const costs = portfolios.flatMap(({ name, status, positions }) =>
    positions ? [`Within the limits on positions, ${name} has ${describeCost(positions, status, tracks)}.`] : [],
  );
  return grid && constraints.positions ? [...costs, CONVEX_GRID] : costs;
}

function headlineOf(
  { portfolios, words, error }: Sweep,
  lead: PortfolioSummary | undefined,
  objectives: number,
): string {
  if (!lead) {
    if (error) return 'This date could not be solved in full';
    return portfolios.find(({ utility }) => utility)?.note ?? 'The portfolios, beside the reference';
  }
  if (lead.status !== 'optimal') return `${lead.name} improves on the reference, and gives up nothing`;
  if (words.hasBudget) return `${lead.name} is expected to beat the reference within the ${words.riskName} budget`;
  const every = ['', '', 'both objectives', 'all three objectives'][objectives] ?? 'every objective';
  return `${lead.name} is expected to beat the reference on ${every}`;
}

/** A row for each portfolio: the reference, then those of a utility, then the rest. */
function comparison(sweep: Sweep, objectives: readonly Objective[], choose: (choice: Choice) => void): HTMLElement {
  const { portfolios } = sweep;
  const [reference] = portfolios;
  const names = portfolios.map(({ name }) => name);
  const trades = portfolios.some(({ turnover }) => turnover !== null);
  const rank = ({ utility }: PortfolioSummary, i: number) => {
    if (i === 0) return 0;
    return utility ? 1 : 2;
  };
  const rows = [...portfolios.entries()]
    .sort(([i, a], [j, b]) => rank(a, i) - rank(b, j))
    .map(([place, portfolio]) => {
      const button = el(
        'button',
        { type: 'button', title: 'Show its holdings' },
        swatch(lookOf(portfolio.name, names).colour),
        portfolio.name,
      );
      button.addEventListener('click', () => choose({ portfolio: place }));
      return [
        el('div', {}, button, el('small', {}, [portfolio.utility, statusOf(portfolio)].filter(Boolean).join(', '))),
        ...objectives.map((objective) =>
          el('div', {}, orDash(objective.of(portfolio), objective.format), gain(objective, portfolio, reference)),
        ),
        `${sweep.weights.counts[place] || '–'}`,
        ...(trades ? [orDash(portfolio.turnover, whole)] : []),
      ];
    });
  return table(
    ['Portfolio', ...objectives.map(({ label }) => label), 'Holdings', ...(trades ? ['Turnover'] : [])],
    rows,
  );
}
