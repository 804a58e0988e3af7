/** The frontier under market impact and a limit on the score, with true figures at its corners and a proved bound. */
import { formulate } from '../../formulate/formulation.ts';
import type { Grid, Problem } from '../../problem/problem.ts';
import type { LineRequest } from '../line.ts';
import { firstSegmentOf } from '../mean-variance.ts';
import type { BoundedLine } from './bound.ts';
import { type Extent, extentAt, extentOf, traceChords } from './chord-line.ts';
import { sampleLine } from './sampled-line.ts';
import { withTrueFigures } from './true-figures.ts';

export type { Extent };

/** By Newton's method where that serves, and else by chords. `expected` is a guess at where the line goes. */
export function traceWithImpact(problem: Problem, request: LineRequest, expected: Extent): BoundedLine {
  return withTrueFigures(problem, sampleLine(problem, request) ?? traceChords(problem, request, expected));
}

/** The frontier with no limit on the score. `leastRisk` has the program's variables at its start. */
export function meanVarianceWithImpact(
  problem: Problem,
  grid: Grid,
): BoundedLine & { readonly leastRisk: Float64Array; readonly extent: Extent } {
  const { leastRisk } = firstSegmentOf(problem);
  const request = { limit: { kind: 'none' }, start: leastRisk, grid, subject: 'the mean-variance frontier' } as const;
  const line = traceWithImpact(problem, request, extentAt(problem, formulate(problem).pieces.weights(leastRisk)));
  return { ...line, leastRisk, extent: extentOf(problem, line) };
}
