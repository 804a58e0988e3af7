/** A portfolio problem as a quadratic program, scaled to order one. */
import { InputError, SolverError } from '../../errors.ts';
import { dot, sum } from '../../linalg/vectors.ts';
import { type Covariance, multiplyCovariance, variances } from '../../market/covariance.ts';
import { CovarianceOperator } from '../../market/operator.ts';
import type { Program } from '../../optimize/program.ts';
import type { Certified, Outcome } from '../../optimize/solve.ts';
import { type Axis, precisionOf } from './axis.ts';
import { fewOutliersOf, medianSize, outliersOf } from './outliers.ts';
import { type PieceAxis, Pieces } from './pieces.ts';
import { returnOf } from './piecewise.ts';
import type { Problem } from './problem.ts';

export interface Formulation {
  /** Minimises risk, over the variables z of `pieces`. */
  readonly program: Program;
  readonly pieces: Pieces;
  /** variance = 2·varianceUnit · (½z'Qz + c'z + riskAtOrigin) */
  readonly varianceUnit: number;
  readonly riskAtOrigin: number;
  readonly expectedReturn: PieceAxis;
  readonly scores: readonly PieceAxis[];
}

/** Computes once for each problem, and keeps the result for as long as the problem is. */
export function perProblem<T>(compute: (problem: Problem) => T): (problem: Problem) => T {
  const known = new WeakMap<Problem, T>();
  return (problem) => {
    if (!known.has(problem)) known.set(problem, compute(problem));
    return known.get(problem) as T;
  };
}

/** A variance below this is the rounding of a constant return, and says nothing of the market's scale. */
const RISKLESS = 1e-14;

const scaledCovariances = new WeakMap<
  Covariance,
  { varianceUnit: number; outliers: ReadonlySet<number>; quadratic: CovarianceOperator }
>();

/** Problems that differ only in their holdings share the columns that have been computed. */
function scaled(covariance: Covariance) {
  let known = scaledCovariances.get(covariance);
  if (!known) {
    const own = variances(covariance);
    const outliers = outliersOf(own.map((variance) => (variance > RISKLESS ? variance : 0)));
    const typical = own.filter((_, asset) => !outliers.has(asset));
    const varianceUnit = sum(typical) / typical.length || 1;
    known = { varianceUnit, outliers, quadratic: new CovarianceOperator(covariance, 1 / varianceUnit, own) };
    scaledCovariances.set(covariance, known);
  }
  return known;
}

/** The same problem, for another thread or function, which then need not compute the same columns of the covariance. */
export const forSending = (problem: Problem): Problem => ({
  ...problem,
  covariance: scaled(problem.covariance).quadratic.withColumns(),
});

export const formulate = perProblem((problem): Formulation => {
  const { covariance, benchmark } = problem;
  const { varianceUnit, quadratic, outliers } = scaled(covariance);
  const anchors = new Map<number, number>();
  for (const asset of fewOutliersOf(problem.mean)) anchors.set(asset, 0);
  for (const asset of outliers) anchors.set(asset, benchmark?.[asset] ?? 0);
  const costly = problem.costs?.some((rate) => rate > 0);
  const pieces = new Pieces(problem, costly, anchors);
  const expectedReturn = pieces.axis(returnOf(problem));
  const scores = problem.scores.map(({ values, goal }) => pieces.axis({ linear: values }, goal));
  // ½(z + e)'Σ(z + e) = ½z'Σz + (Σe)'z + ½e'Σe
  const e = pieces.origin.map((origin, i) => origin - (benchmark?.[i] ?? 0));
  const pull = e.some(Boolean) ? multiplyCovariance(covariance, e).map((value) => value / varianceUnit) : e;
  const riskAtOrigin = dot(e, pull) / 2;
  return {
    program: {
      ...pieces.polyhedron,
      quadratic: pieces.quadratic(quadratic),
      linear: pieces.spread(pull),
      constant: riskAtOrigin,
      origin: pieces.anchored,
      precision: Math.max(
        ...[expectedReturn, ...scores].map(({ centre, unit }) => precisionOf({ offset: centre, unit })),
      ),
    },
    pieces,
    varianceUnit,
    riskAtOrigin,
    expectedReturn,
    scores,
  };
});

/** The linear term that rewards more of an axis. */
export const reward = ({ coefficients }: Axis): Float64Array => coefficients.map((value) => -value);

export function certified(problem: Problem | undefined, outcome: Outcome, subject: string): Certified {
  if (outcome.status === 'certified') return outcome;
  const worst = problem && worstOutlier(problem);
  if (worst) {
    throw new InputError(
      `${problem.assets[worst.asset]}: its ${worst.figure} is about ${worst.ratio.toExponential(0)} times that of the other assets, ` +
        `and no solution for ${subject} could be proved optimal beside it. Look for a bad price or value of that asset, or leave it out.`,
    );
  }
  throw new SolverError(
    `No solution for ${subject} passed its certificate (${outcome.reason}), so none is published. ` +
      'Look for assets or constraints that are almost, but not exactly, the same, and please report the study.',
  );
}

/** An outlier of up to this many times the rest is no likely reason for a failure. */
const HARMLESS = 1e6;

function worstOutlier({ covariance, mean, scores, limits }: Problem) {
  const figures = [
    { name: 'variance', values: variances(covariance) },
    { name: 'expected return', values: mean },
    ...scores,
    ...limits.map(({ name, coefficients }) => ({ name: `value in ${name}`, values: coefficients })),
  ];
  let worst: { asset: number; figure: string; ratio: number } | undefined;
  for (const { name, values } of figures) {
    const median = medianSize(values);
    for (const asset of outliersOf(values)) {
      const ratio = Math.abs(values[asset]) / median;
      if (ratio > (worst?.ratio ?? HARMLESS)) worst = { asset, figure: name, ratio };
    }
  }
  return worst;
}
