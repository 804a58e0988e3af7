/** A study's objectives, and the portfolios that it names over them. */

import { type Choice, toChoices } from '../../frontier/portfolios/choice.ts';
import { objectiveNames, type Score } from '../../frontier/problem/problem.ts';
import type { Study } from './study.ts';

export const scoresOf = ({ scores }: Study): Pick<Score, 'name' | 'goal'>[] =>
  Object.entries(scores).map(([name, { goal }]) => ({ name, goal }));

export const objectivesOf = (study: Study): string[] => objectiveNames({ scores: scoresOf(study) });

export function choicesOf(study: Study): Choice[] {
  const { risk, reference } = study;
  const basis = {
    measure: risk.measure ?? 'variance',
    isRelative: risk.relativeTo !== undefined,
    hasReferenceWeights: reference === 'equal' || !reference.values,
  };
  return toChoices(study.portfolios, objectivesOf(study), basis, study.standardPortfolios);
}
