/** The top of the page: the named portfolios beside the reference. */
import type { PortfolioSummary } from '../../frontier/portfolios/named.ts';
import { lookOf, swatch } from './charts.ts';
import { el, note, table } from './dom.ts';
import type { Choice, Sweep } from './sweep.ts';
import { counted, figure, orDash, percent, whole } from './words.ts';

interface Objective {
  readonly label: string;
  readonly of: (own: PortfolioSummary) => number | null | undefined;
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

function objectivesOf({ words, overview }: Sweep): Objective[] {
  const inPoints = { format: percent, change: (value: number) => `${figure(100 * value)} pp` };
  return [
    { label: words.return, of: (own) => own.expectedReturn, ...inPoints, sign: 1 },
    { label: words.risk, of: (own) => own.volatility, ...inPoints, sign: -1, isBudget: words.hasBudget },
    ...Object.entries(overview.study.scores).map(
      ([name, { goal }]): Objective => ({
        label: name,
        of: (own) => own.scores?.[name],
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
  own: PortfolioSummary,
  reference: PortfolioSummary,
): HTMLElement | undefined {
  const [value, base] = [of(own), of(reference)];
  if (own === reference && isBudget) return el('span', { class: 'gain same' }, 'budget');
  if (own === reference || typeof value !== 'number' || typeof base !== 'number') return undefined;
  const by = Math.abs(value - base) <= ROUND_OFF * Math.max(1, Math.abs(base)) ? 0 : value - base;
  const verdict = by === 0 ? 'same' : sign * by > 0 ? 'better' : 'worse';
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
  const lead = portfolios.find(({ utility, status }) => utility && (status === 'optimal' || status === 'reduced'));
  const every = ['', '', 'both objectives', 'all three objectives'][objectives.length] ?? 'every objective';
  const claim = words.hasBudget
    ? 'is expected to beat the reference within the tracking error budget'
    : `is expected to beat the reference on ${every}`;
  const headline = lead
    ? `${lead.name} ${lead.status === 'optimal' ? claim : 'improves on the reference, and gives up nothing'}`
    : error
      ? 'This date could not be solved in full'
      : (portfolios.find(({ utility }) => utility)?.note ?? 'The portfolios, beside the reference');
  const tiles =
    lead &&
    objectives.map((own) =>
      el(
        'div',
        { class: 'tile' },
        el('span', {}, own.label),
        el('strong', {}, orDash(own.of(lead), own.format)),
        gain(own, lead, reference),
        el('small', {}, `${own.isBudget ? 'budget' : 'reference'} ${orDash(own.of(reference), own.format)}`),
      ),
    );

  const names = portfolios.map(({ name }) => name);
  const trades = portfolios.some(({ turnover }) => turnover !== null);
  const rank = ({ utility }: PortfolioSummary, i: number) => (i === 0 ? 0 : utility ? 1 : 2);
  const rows = [...portfolios.entries()]
    .sort(([i, a], [j, b]) => rank(a, i) - rank(b, j))
    .map(([portfolio, own]) => {
      const button = el(
        'button',
        { type: 'button', title: 'Show its holdings' },
        swatch(lookOf(own.name, names).colour),
        own.name,
      );
      button.addEventListener('click', () => choose({ portfolio }));
      return [
        el(
          'div',
          {},
          button,
          el('small', {}, [own.utility, STATUS[own.status] ?? own.status].filter(Boolean).join(', ')),
        ),
        ...objectives.map((objective) =>
          el('div', {}, orDash(objective.of(own), objective.format), gain(objective, own, reference)),
        ),
        `${sweep.weights.counts[portfolio] || '–'}`,
        ...(trades ? [orDash(own.turnover, whole)] : []),
      ];
    });
  const notes = new Set(
    portfolios.flatMap((own) => (own.note && own.status !== 'failed' && own.note !== headline ? [own.note] : [])),
  );
  const beaten = grid
    ? ` Of ${counted(paretoPoints, 'efficient portfolio')} on the grid, ${beatingPoints.toLocaleString('en')} beat the reference.`
    : '';
  return el(
    'section',
    { id: 'answer' },
    el('h2', { class: 'headline' }, headline),
    error && el('pre', { class: 'alert' }, error),
    tiles && el('div', { class: 'tiles' }, ...tiles),
    table(['Portfolio', ...objectives.map(({ label }) => label), 'Holdings', ...(trades ? ['Turnover'] : [])], rows),
    ...[...notes].map(note),
    note(`Estimates for ${words.per}, over ${counted(sweep.allowed, 'asset')}; pp is percentage points.${beaten}`),
  );
}
