/** What a reader of the out-of-sample record must know, in the same words on the terminal and in the report. */
import type { TrackRecord } from '../backtest/track-record.ts';
import { budgetOf } from '../study/schema/budget.ts';
import type { Study } from '../study/schema/study.ts';

export const ruinNotes = (performance: readonly TrackRecord[]): string[] =>
  performance
    .filter(({ ruinedOn }) => ruinedOn)
    .map(({ name, ruinedOn }) => `${name} lost everything on ${ruinedOn}, and its record ends there.`);

/** What a win on risk means, where that is not the lower volatility. */
export function riskNotes(study: Study): string[] {
  const { relativeTo } = study.risk;
  if (relativeTo === undefined) return [];
  const bar = budgetOf(study) === undefined ? "below the reference's" : 'within the budget';
  return [`Tracking error is against ${relativeTo}, and wins on risk when it is ${bar}.`];
}
