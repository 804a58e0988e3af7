/**
 * The constraints that an efficient portfolio lies on, and what each costs.
 *
 * The portfolio has the least risk for its return and scores. In that program a constraint's dual is the risk saved by
 * loosening it, and dividing by the dual of the return gives the return that could be had instead.
 */
import { FEASIBILITY, GAP } from '../../optimize/tolerances.ts';
import { formulate } from '../model/formulation.ts';
import type { PieceAxis } from '../model/pieces.ts';
import { boundsOf, evaluate, type PiecewiseLinear, returnOf, slopeOf } from '../model/piecewise.ts';
import type { Problem } from '../model/problem.ts';
import { gainSpace } from './gain-space.ts';

export interface Binding {
  /** In the study's words, such as "constraints.groups[0] (sector = Energy)". */
  readonly constraint: string;
  /** For a bound on one weight. */
  readonly asset: string | null;
  readonly side: 'min' | 'max';
  readonly limit: number;
  /** The variance saved for each unit that the limit is loosened, at the same return and scores. */
  readonly variancePrice: number;
  /** Or the expected return gained, at the same variance and scores. Null where return is not traded against risk. */
  readonly returnPrice: number | null;
}

/** Minimums of 0 are left out: they bind for every asset that is not held. Nor is a maximum of the whole budget listed. */
export function bindingAt(problem: Problem, x: Float64Array, leastRisk: boolean): Binding[] {
  const { pieces, varianceUnit, expectedReturn, scores } = formulate(problem);
  const { lower, upper } = boundsOf(problem);
  const sides = [
    ['min', -1],
    ['max', 1],
  ] as const;
  const rows = pieces.constraints.flatMap((own, r) => {
    const value = evaluate(problem, own.figure, x) - own.base;
    return sides.flatMap(([side, sign]) =>
      Math.abs(value - own[side]) <= FEASIBILITY * own.axis.unit ? [{ own, r, side, sign }] : [],
    );
  });
  const long = lower.every((least) => least >= 0);
  const stuck = new Set(problem.holdings?.stuck);
  const tradable = [...x.keys()].filter((i) => !stuck.has(i));
  const bounds = tradable.flatMap((i) =>
    sides.flatMap(([side, sign]) => {
      const limit = (sign > 0 ? upper : lower)[i];
      return limit !== 0 && !(long && sign > 0 && limit >= 1) && Math.abs(x[i] - limit) <= FEASIBILITY
        ? [{ i, side, sign, limit }]
        : [];
    }),
  );
  if (rows.length + bounds.length === 0) return [];

  const space = gainSpace(problem);
  const point = space.at(pieces.variables(x));
  const { duals, x: z } = leastRisk ? space.solve([], point.x) : space.efficientFrom(point);
  const returnDual = duals[pieces.constraints.length + 1] ?? 0;
  const priced = (dual: number) => ({
    variancePrice: 2 * varianceUnit * Math.max(0, dual),
    returnPrice: returnDual > GAP ? (expectedReturn.unit * Math.max(0, dual)) / returnDual : null,
  });

  const terms: { figure: PiecewiseLinear; axis: PieceAxis }[] = [
    ...pieces.constraints,
    { figure: returnOf(problem), axis: expectedReturn },
    ...problem.scores.map(({ values }, j) => ({ figure: { linear: values }, axis: scores[j] })),
  ];
  const gradient = pieces.gather(space.at(z).Qx.map((value, p) => value + space.program.linear[p]));
  /** The slope of the Lagrangian in a weight, just past its bound. */
  const slope = (i: number, limit: number, sign: number) =>
    terms.reduce(
      (total, { figure: own, axis }, r) =>
        total - ((duals[r + 1] ?? 0) * (slopeOf(problem, own, i, limit, sign) - axis.centre)) / axis.unit,
      gradient[i] - duals[0],
    );
  return [
    ...rows.map(({ own, r, side, sign }) => ({
      constraint: own.name,
      asset: null,
      side,
      limit: own[side],
      ...priced((-sign * duals[r + 1]) / own.axis.unit),
    })),
    ...bounds.map(({ i, side, sign, limit }) => ({
      constraint: 'constraints.weight',
      asset: problem.assets[i],
      side,
      limit,
      ...priced(-sign * slope(i, limit, sign)),
    })),
  ];
}
