/** The named portfolio that stands for a study: grids are drawn from its holdings, and `pick` takes it by default. */
import type { Choice } from '../frontier/portfolios/choice.ts';

const MIN_VARIANCE_PLACE = 1;

/** Its place among the choices: the first that the study defines, or else `min-variance`. */
export function leadPortfolioOf(choices: readonly Choice[]): number {
  const firstDefined = choices.findIndex(({ preference, target }) => preference ?? target);
  return Math.max(MIN_VARIANCE_PLACE, firstDefined);
}
