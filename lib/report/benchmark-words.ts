/** What a reader must know of a study whose risk is against a benchmark, alike on the terminal and in the report. */
import { objectiveNames } from '../frontier/problem/problem.ts';
import { budgetOf } from '../study/schema/budget.ts';
import type { Study } from '../study/schema/study.ts';
import { hasView } from '../study/schema/view.ts';

const referenceIsBenchmark = ({ reference, risk }: Study): boolean =>
  reference !== 'equal' && risk.relativeTo !== undefined && reference.column === risk.relativeTo;

/** A benchmark has no risk against itself. Unless a budget stands in, there is nothing to win on risk, nor on every objective at once. */
export const canWinOnRisk = (study: Study): boolean => !referenceIsBenchmark(study) || budgetOf(study) !== undefined;

export function objectivesToWin(study: Study): string[] {
  const scores = Object.keys(study.scores).map((name) => ({ name }));
  return objectiveNames({ scores }).filter((objective) => objective !== 'risk' || canWinOnRisk(study));
}

/** Without this, a backtest's benchmark seems to trail itself. */
export function benchmarkCostNotes(study: Study): string[] {
  if (!referenceIsBenchmark(study) || !study.costs) return [];
  return [
    'The reference is the benchmark with costs. Excess return and tracking error are against the benchmark without them.',
  ];
}

/** The standard portfolios keep their names against a benchmark, where they mean something else. */
export function standardNameNotes(study: Study): string[] {
  if (study.risk.relativeTo === undefined) return [];
  const has = (name: 'min-variance' | 'max-sharpe') => study.standardPortfolios?.includes(name) ?? true;
  const hasRatio = hasView(study) && has('max-sharpe');
  if (!has('min-variance'))
    return hasRatio ? ['Against the benchmark, max-sharpe seeks the highest information ratio.'] : [];
  const ofRatio = hasRatio ? ', and max-sharpe the highest information ratio' : '';
  return [`Against the benchmark, min-variance seeks the least tracking error${ofRatio}.`];
}
