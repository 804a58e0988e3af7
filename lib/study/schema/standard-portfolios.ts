/** The keys that make no sense beside `standardPortfolios`, since it can leave a study with no portfolio to solve. */
import type { Refuse } from './risk-checks.ts';
import type { Study } from './study.ts';

const CURE = 'Name a portfolio in either.';

export function ofStandardPortfolios(study: Study, refuse: Refuse): void {
  if (study.standardPortfolios?.length !== 0) return;
  const entries = Object.values(study.portfolios);
  const need = entries.length === 0 && needForPortfolio(study);
  if (need) refuse('standardPortfolios', `is empty, and so is portfolios, ${need}. ${CURE}`);
  else if (study.resample && entries.every(({ lattice }) => lattice !== undefined))
    refuse('standardPortfolios', `is empty, and portfolios has no single portfolio for resample to draw. ${CURE}`);
}

/** Why the study cannot be of its grid alone, if it cannot. */
function needForPortfolio({ output, accounts, rebalance }: Study): string | undefined {
  if (!output.grid) return 'so with output.grid: false there is nothing to solve';
  if (accounts) return 'so the accounts have no portfolio to trade';
  return rebalance && 'so the backtest has no portfolio to hold';
}
