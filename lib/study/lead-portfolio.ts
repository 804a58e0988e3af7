/** The named portfolio that stands for a study: grids are drawn from its holdings, and `pick` takes it by default. */
import { type Choice, isLeastRisk } from '../frontier/portfolios/choice.ts';
import { choicesOf } from './schema/objectives.ts';
import type { Study } from './schema/study.ts';

/**
 * The index of the lead portfolio: the first that the study defines, or else the first that it has of `min-risk`, `min-variance`,
 * `max-ratio` and `max-sharpe`. A study of its grid alone has only the reference.
 */
export function leadPortfolioOf(choices: readonly Choice[]): number {
  const firstDefined = choices.findIndex(({ preference, target }) => preference ?? target);
  if (firstDefined >= 0) return firstDefined;
  const ofLeastRisk = choices.findLastIndex(isLeastRisk);
  return ofLeastRisk >= 0 ? ofLeastRisk : choices.length - 1;
}

export function leadNameOf(study: Study): string {
  const choices = choicesOf(study);
  return choices[leadPortfolioOf(choices)].name;
}

/** The portfolio that the study's accounts are solved for. */
export function accountChoiceOf(study: Study): Choice {
  const choices = choicesOf(study);
  return choices.find(({ name }) => name === study.accounts?.portfolio) ?? choices[leadPortfolioOf(choices)];
}
