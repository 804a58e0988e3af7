/**
 * What all the levels of a sweep share, found once: the range of scores, a start for each level, and the
 * mean-variance frontier. With it a level depends on nothing but its number, however the sweep is cut into chunks.
 */
import { InputError } from '../../errors.ts';
import { extent, toSparse } from '../../linalg/vectors.ts';
import type { End } from '../../optimize/face.ts';
import { upToRisk } from '../../optimize/path.ts';
import { tracePath } from '../../optimize/solve.ts';
import { FEASIBILITY } from '../../optimize/tolerances.ts';
import type { Units } from '../formulate/axis.ts';
import { certified } from '../formulate/certified.ts';
import { referenceFigures } from '../formulate/figures.ts';
import { formulate, reward, riskCeiling } from '../formulate/formulation.ts';
import type { Figures, Grid, Problem } from '../problem/problem.ts';
import { type Boundary, type Edge, EdgeRecorder, toBoundary } from './boundary.ts';
import { allCorners, type Corners } from './corners.ts';
import { gridFrontierOf } from './grid-frontier.ts';
import type { Extent } from './impact/impact-line.ts';
import { firstSegmentOf } from './mean-variance.ts';

export interface Outline {
  readonly grid: Grid;
  /** How near to each weight the corners that a level keeps must come. 0 keeps them all. */
  readonly tolerance: number;
  /** Each level's score, on its axis. */
  readonly targets: Float64Array;
  readonly boundary: Boundary;
  /** Where the boundary ends, if a level lies there and no limit on risk cuts it short. */
  readonly worst: End | null;
  readonly best: End | null;
  /** The frontier with no limit on the score. */
  readonly meanVariance: Corners;
  /** Under market impact, where that frontier goes: a level's first guess at where it will. */
  readonly extent?: Extent | undefined;
  /** An estimate of the nanoseconds that the mean-variance frontier took. */
  readonly work: number;
  readonly units: { readonly risk: number; readonly expectedReturn: Units; readonly scores: readonly Units[] };
  readonly reference: Figures;
}

export function outlineSurface(problem: Problem, asked: Grid, tolerance = 0): Outline {
  const { program, risk, expectedReturn, scores } = formulate(problem);
  const { points, spacing, maxVolatility } = asked;
  const score = scores.at(0);
  const grid = { levels: score ? asked.levels : 1, points, spacing, ...(maxVolatility && { maxVolatility }) };

  const line = gridFrontierOf(problem, grid, tolerance);
  const meanVariance = allCorners(line);
  checkWithinReach(problem, meanVariance, maxVolatility);

  const edge = (d: Float64Array): Edge => {
    const newRecorder = () =>
      upToRisk(riskCeiling(problem, maxVolatility), new EdgeRecorder(maxVolatility !== undefined));
    const outcome = tracePath(program, { d, start: line.leastRisk, newRecorder });
    return certified(problem, outcome, 'the range of scores').result;
  };
  const below = score && spacing === 'lambda' ? edge(score.coefficients) : undefined;
  const above = score && edge(reward(score));
  const fromWorst = below?.points.toReversed() ?? [];
  const toBest = above?.points ?? [toSparse(line.leastRisk)];
  const boundary = toBoundary([...fromWorst, ...toBest], score?.coefficients);

  const best = boundary.scores[boundary.scores.length - 1];
  const worst = score && spacing === 'even' ? Math.min(best, extent(meanVariance.scaledScore).min) : boundary.scores[0];
  const { offset, unit } = expectedReturn;
  return {
    grid,
    tolerance,
    targets: evenTargets(worst, best, grid.levels),
    boundary,
    worst: below?.end ?? null,
    best: above?.end ?? null,
    meanVariance,
    ...(line.extent && { extent: line.extent }),
    work: line.work,
    units: {
      risk: risk.unit,
      expectedReturn: { offset, unit },
      scores: scores.map(({ offset, unit }) => ({ offset, unit })),
    },
    reference: referenceFigures(problem),
  };
}

/** Solves for the least risk alone, and throws if that is above the limit. */
export function checkMaxVolatility(problem: Problem, maxVolatility: number): void {
  checkWithinReach(problem, firstSegmentOf(problem).corners, maxVolatility);
}

function checkWithinReach({ benchmark }: Problem, { variance }: Corners, maxVolatility = Infinity): void {
  const least = Math.sqrt(variance[0]);
  if (least <= maxVolatility * (1 + FEASIBILITY)) return;
  throw new InputError(
    `grid.maxVolatility is ${maxVolatility}, but the least ${benchmark ? 'tracking error' : 'volatility'} that the mandate ` +
      `allows is ${Number(least.toPrecision(6))}. Raise it, or loosen the mandate.`,
  );
}

function evenTargets(worst: number, best: number, levels: number): Float64Array {
  return Float64Array.from({ length: levels }, (_, level) => {
    const share = level / Math.max(1, levels - 1);
    return Math.min(best, (1 - share) * worst + share * best);
  });
}
