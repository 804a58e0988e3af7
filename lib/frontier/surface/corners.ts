/** A certified path as corner portfolios, in the user's units. */

import {
  largestMagnitude,
  mergeSparse,
  SparseList,
  type SparseRows,
  type SparseVector,
  sparseDot,
  sparseRow,
  toDense,
} from '../../linalg/vectors.ts';
import type { Path } from '../../optimize/path.ts';
import type { Certified } from '../../optimize/solve.ts';
import type { Axis } from '../model/axis.ts';
import { formulate } from '../model/formulation.ts';
import type { Pieces } from '../model/pieces.ts';
import { costOf, evaluate } from '../model/piecewise.ts';
import type { Problem } from '../model/problem.ts';

/** Up to this t, a move that adds no more variance than rounding only raises return, so its start is dominated. */
const AT_REST = 1e-10;
/** Returns this near the highest tie with it. Rounding in the inputs must not buy a last digit with real variance. */
const TIED_RETURN = 1e-10;

/** An entry a corner, from least variance to highest return. Segment c runs from corner c to corner c + 1. */
export interface Corners {
  /** The corner minimises ½·variance - t·return for t from `from` to `until`. */
  readonly from: Float64Array;
  readonly until: Float64Array;
  /** After `cost`. */
  readonly expectedReturn: Float64Array;
  readonly cost: Float64Array;
  readonly variance: Float64Array;
  /** The middle coefficient of the segment's risk (see risk/segment.ts). For variance, the covariance of its two corners. */
  readonly cross: Float64Array;
  readonly scores: readonly Float64Array[];
  /** Return and the first score (NaN with none) on their axes, where small differences keep their digits. */
  readonly scaledReturn: Float64Array;
  readonly scaledScore: Float64Array;
  /** How many assets are held inside the segment. */
  readonly segmentHoldings: Int32Array;
  readonly gap: Float64Array;
}

/** A corner as the span of a path's nodes that share its weights x, or variables z. */
interface Span {
  readonly x: SparseVector;
  readonly z: SparseVector;
  readonly first: number;
  last: number;
}

export function toCorners(problem: Problem, traced: Certified): { corners: Corners; weights: SparseRows } {
  const { path, certificate } = traced;
  const { risk, pieces, expectedReturn, scores } = formulate(problem);
  const tUnit = risk.unit / expectedReturn.unit;
  const pathRisk = risk.along(traced);
  const addsNoRisk = (node: number) => pathRisk.at(node) - pathRisk.at(0) <= pathRisk.rounding;
  const { start, end } = efficientNodes(path, expectedReturn.coefficients, addsNoRisk);
  const spans = spansOf(path, pieces, start, end);

  const weights = new SparseList();
  for (const { x } of spans) weights.push(x);
  const column = (value: (span: Span, corner: number) => number) => Float64Array.from(spans.map(value));
  const along = (values: Float64Array) => column(({ x }) => sparseDot(x, values));
  const onAxis = (axis?: Axis) => column(({ z }) => (axis ? sparseDot(z, axis.coefficients) : Number.NaN));
  const cost = column(({ x }) =>
    problem.costs ? evaluate(problem, costOf(problem), toDense(x, problem.assets.length)) : 0,
  );
  const corners = {
    from: column(({ first }, corner) => (corner === 0 ? 0 : tUnit * path.t[first])),
    until: column(({ last }) => (last === end ? Infinity : tUnit * path.t[last])),
    expectedReturn: along(problem.mean).map((value, c) => value - cost[c]),
    cost,
    variance: column(({ last }) => Math.max(0, pathRisk.at(last))),
    cross: column(({ last }) => (last === end ? pathRisk.at(last) : pathRisk.cross(last))),
    scores: problem.scores.map(({ values }) => along(values)),
    scaledReturn: onAxis(expectedReturn),
    scaledScore: onAxis(scores[0]),
    segmentHoldings: Int32Array.from(spans.map(({ x }, c) => unionSize(x, spans[c + 1]?.x ?? x))),
    gap: column(({ first, last }) =>
      largestMagnitude(certificate.gaps.subarray(first, last === end ? undefined : last + 1)),
    ),
  };
  return { corners, weights: weights.finish() };
}

/** While x rests at a vertex only the duals change, so several nodes can make one corner. */
function spansOf(path: Path, pieces: Pieces, start: number, end: number): Span[] {
  const spans: Span[] = [];
  for (let node = start; node <= end; node++) {
    const z = sparseRow(path.x, node);
    const x = pieces.sparseWeights(z);
    const current = spans.at(-1);
    if (current && same(current.x, x)) current.last = node;
    else spans.push({ x, z, first: node, last: node });
  }
  // Every point names a corner and the next, so a level of one portfolio lists it twice.
  if (spans.length === 1) spans.push(spans[0]);
  return spans;
}

/** The first and last node that count. A huge return acts at a tiny t, so AT_REST shrinks with the returns of the assets that move. */
function efficientNodes(
  { t, x }: Path,
  returns: Float64Array,
  addsNoRisk: (node: number) => boolean,
): { start: number; end: number } {
  const move = (from: number, to: number) => {
    let gain = 0;
    let scale = 1;
    mergeSparse(sparseRow(x, from), sparseRow(x, to), (j, before, after) => {
      if (before === after) return;
      gain += returns[j] * (after - before);
      scale = Math.max(scale, Math.abs(returns[j]));
    });
    return { gain, scale };
  };
  const last = t.length - 1;
  let start = 0;
  while (start < last && t[start + 1] * move(0, start + 1).scale <= AT_REST && addsNoRisk(start + 1)) start++;
  let top = last;
  while (top > start && move(top - 1, last).gain <= TIED_RETURN) top--;
  return { start, end: t.findLastIndex((value) => value <= t[top]) };
}

function same(a: SparseVector, b: SparseVector): boolean {
  return (
    a.indices.length === b.indices.length &&
    a.values.every((value, i) => value === b.values[i] && a.indices[i] === b.indices[i])
  );
}

function unionSize(a: SparseVector, b: SparseVector): number {
  let size = 0;
  mergeSparse(a, b, () => size++);
  return size;
}
