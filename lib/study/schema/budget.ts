/** A study's budget of risk against its benchmark. */
import type { Study } from './study.ts';

/** The tracking error, or the downside measure, that may be spent. In a sweep's figures it stands in for the reference's own. */
export const budgetOf = ({ reference }: Study): number | undefined =>
  reference === 'equal' ? undefined : (reference.trackingError ?? reference.risk);
