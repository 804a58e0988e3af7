/** Settings that make a small problem take the methods that are meant for large ones, and totals of what the solver then did. */
import { toProblem } from '../../lib/frontier/arrays/arrays.ts';
import { frontierOf } from '../../lib/frontier/arrays/frontier.ts';
import { Counts } from '../../lib/optimize/counts.ts';

export const RANGE_SPACE = { rangeFrom: -Infinity };

/** It needs a covariance that is given by its loadings. */
export const FACTOR_FORM = { factorFrom: -Infinity };

/** The candidate list is so short that major iterations are often cut back. The certificate takes both its ways to the exposures. */
export const PARTIAL_PRICING = { ...FACTOR_FORM, partialPricingFrom: 0, listSize: 5, gramFrom: 0.5 };

/** Any rows are compressed, however few and full, and a factor form keeps only a working set of them. */
export const SPARSE_ROWS = { ...FACTOR_FORM, sparseFrom: 0, sparseShare: 1, workingRowsFrom: 0 };

/** `counts` adds up every solve that is given `solver`. The certificate and the fallback settings would hide a faulty fast method. */
export function counting(settings = {}) {
  const counts = { ...new Counts(), solves: 0, fallbacks: 0 };
  const onAttempt = (attempt, ofAttempt) => {
    counts[attempt === 0 ? 'solves' : 'fallbacks']++;
    for (const [name, count] of Object.entries(ofAttempt)) counts[name] += count;
  };
  return { counts, solver: { settings, onAttempt } };
}

export function solveFrontierWith(input, solver) {
  const read = toProblem(input);
  return frontierOf({ ...read, problem: { ...read.problem, solver } }, input);
}
