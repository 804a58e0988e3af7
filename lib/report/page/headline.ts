/** The portfolio that leads a date's estimates, and those in one sentence. */
import type { PortfolioSummary } from '../../frontier/portfolios/named.ts';
import { hasView } from '../../study/schema/view.ts';
import type { Sweep } from './sweep.ts';
import { orDash, percent } from './words.ts';

/** The statuses of a portfolio that was found as it was asked for. */
const FOUND: readonly PortfolioSummary['status'][] = ['optimal', 'reduced', 'bounded', 'resampled'];

/** The portfolio that stands for the study, or where that was not found, the first of a utility that was. */
export function leadOf({ portfolios, overview, words }: Sweep): PortfolioSummary | undefined {
  const found = portfolios.filter((portfolio) => FOUND.includes(portfolio.status) && words.riskOf(portfolio) !== null);
  return found.find(({ name }) => name === overview.lead) ?? found.find(({ utility }) => utility);
}

/** `objectives` is how many the study has. */
export function estimateHeadline(sweep: Sweep, lead: PortfolioSummary | undefined, objectives: number): string {
  const { words } = sweep;
  if (!lead) return withoutLead(sweep);
  if (!lead.utility || lead.status === 'resampled') return ofFigures(sweep, lead);
  if (lead.status !== 'optimal') return `${lead.name} is estimated to improve on the reference, and give up nothing`;
  if (words.hasBudget) return `${lead.name} is estimated to beat the reference within the ${words.riskName} budget`;
  const every = ['', '', 'both objectives', 'all three objectives'][objectives] ?? 'every objective';
  return `${lead.name} is estimated to beat the reference on ${every}`;
}

function withoutLead({ portfolios, overview, error }: Sweep): string {
  if (error) return 'This date could not be solved in full';
  const wanted = portfolios.find(({ name }) => name === overview.lead);
  return wanted?.note ?? 'The portfolios, beside the reference';
}

/** A portfolio with a target, of least risk or averaged over draws need not beat the reference. */
function ofFigures({ words, overview }: Sweep, lead: PortfolioSummary): string {
  const risk = `${words.riskName} of ${orDash(words.riskOf(lead), percent)} ${words.riskPer}`;
  if (!hasView(overview.study)) return `${lead.name} has an estimated ${risk}`;
  return `${lead.name} has an estimated return of ${orDash(lead.expectedReturn, percent)} ${words.per}, with ${risk}`;
}
