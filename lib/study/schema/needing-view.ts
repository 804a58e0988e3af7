/** Which of a study's portfolios need a view on returns. It loads the solver, and so is apart from view.ts, which the report's page loads. */
import { riskLimitOf } from '../../frontier/objectives/risk-target.ts';
import { isLeastRisk } from '../../frontier/portfolios/choice.ts';
import type { Study } from './study.ts';

/** Each portfolio that the study asks for and that cannot be chosen without expected returns, as an error would name it. */
export function needingView({ portfolios, standardPortfolios = [] }: Study): string[] {
  const ratios = standardPortfolios.filter((name) => !isLeastRisk({ name }));
  const own = Object.keys(portfolios).filter((name) => {
    const { target } = portfolios[name];
    return !target || (target.return ?? riskLimitOf(target)) !== undefined;
  });
  return [...own.map((name) => `portfolios.${name}`), ...ratios.map((name) => `${name} in standardPortfolios`)];
}
