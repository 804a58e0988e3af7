/**
 * The program's variables. Turnover, costs and gross exposure have a kink at the holding or at 0, so each weight's range
 * is cut there into pieces, counted outwards from an origin:
 *
 *     weightᵢ = originᵢ + Σ z over the pieces of asset i
 *
 * Every figure is then linear in z. Filling the pieces out of order can only overstate one that is convex, so no optimum
 * gains by it. With no kinks, z is the weights. The origin is the holding, but for an outlier it is the weight at which that adds no risk:
 * its tiny departures from there then keep their digits.
 */

import { type SparseVector, sum, toDense, toSparse } from '../../linalg/vectors.ts';
import type { Polyhedron } from '../../optimize/feasible.ts';
import type { Quadratic, Row } from '../../optimize/program.ts';
import { DUST } from '../../optimize/tolerances.ts';
import { type Axis, ontoAxis, toAxis } from './axis.ts';
import { fewOutliersOf } from './outliers.ts';
import { boundsOf, type Constraint, constraintsOf, evaluate, type PiecewiseLinear, slopeOf } from './piecewise.ts';
import type { Mandate } from './problem.ts';

/** An axis over the pieces. A slope s has the coefficient (s - centre) / unit. */
export interface PieceAxis extends Axis {
  readonly centre: number;
}

export class Pieces {
  readonly origin: Float64Array;
  readonly polyhedron: Polyhedron;
  /** Row r + 1 of the polyhedron, after the budget. */
  readonly constraints: readonly (Constraint & { readonly axis: PieceAxis })[];

  private readonly mandate: Mandate;
  private readonly plain: boolean;
  private readonly anchors: ReadonlyMap<number, number>;
  /** The piece runs from the weight `from` to the weight `to`, away from the origin. */
  private readonly list: { asset: number; from: number; to: number }[] = [];
  private readonly assetOf: Int32Array;
  /** What the variables add up to. */
  private readonly budget: number;

  /** `anchors` gives the origin of each outlier. */
  constructor(mandate: Mandate, costly = false, anchors: ReadonlyMap<number, number> = new Map()) {
    const { lower, upper } = boundsOf(mandate);
    const holdings = costly || mandate.turnover !== undefined ? mandate.holdings?.weights : undefined;
    const short = mandate.gross !== undefined && lower.some((least) => least < 0);
    this.mandate = mandate;
    this.anchors = anchors;
    this.plain = !holdings && !short && ![...anchors.values()].some(Boolean);
    this.origin = lower.map((least, i) =>
      this.plain ? 0 : Math.min(upper[i], Math.max(least, anchors.get(i) ?? holdings?.[i] ?? 0)),
    );
    this.origin.forEach((origin, asset) => {
      const ends =
        this.plain || lower[asset] === upper[asset]
          ? [upper[asset]]
          : [lower[asset], upper[asset]].filter((end) => end !== origin);
      const kinks = new Set([holdings?.[asset] ?? origin, short ? 0 : origin]);
      for (const end of ends) {
        const cuts = [...kinks].filter((kink) => (kink - origin) * (end - kink) > 0);
        cuts.sort((a, b) => Math.abs(a - origin) - Math.abs(b - origin));
        let from = origin;
        for (const to of [...cuts, end]) {
          this.list.push({ asset, from, to });
          from = to;
        }
      }
    });
    this.assetOf = Int32Array.from(this.list, ({ asset }) => asset);
    this.budget = 1 - sum(this.origin);
    this.constraints = constraintsOf(mandate).map((own) => ({ ...own, axis: this.axis(own.figure) }));
    const rows = this.constraints.map(
      ({ axis, base, min, max }): Row => ({
        coefficients: axis.coefficients,
        lower: ontoAxis(axis, base + min),
        upper: ontoAxis(axis, base + max),
      }),
    );
    this.polyhedron = {
      lower: this.plain ? lower : Float64Array.from(this.list, ({ from, to }) => Math.min(0, to - from)),
      upper: this.plain ? upper : Float64Array.from(this.list, ({ from, to }) => Math.max(0, to - from)),
      rows: [
        { coefficients: new Float64Array(this.list.length).fill(1), lower: this.budget, upper: this.budget },
        ...rows,
      ],
    };
  }

  /** The outliers' origins, each at its asset's first piece. */
  get anchored(): SparseVector {
    const origins = new Float64Array(this.list.length);
    for (const asset of this.anchors.keys()) origins[this.assetOf.indexOf(asset)] = this.origin[asset];
    return toSparse(origins);
  }

  axis(own: PiecewiseLinear, goal: 'max' | 'min' = 'max'): PieceAxis {
    const { mandate, list, plain } = this;
    const slopes = new Float64Array(list.length);
    for (let p = 0; p < list.length; p++)
      slopes[p] = slopeOf(mandate, own, list[p].asset, list[p].from, plain || list[p].to >= list[p].from ? 1 : -1);
    const outliers = fewOutliersOf(own.linear ?? new Float64Array());
    const { offset: centre, unit, coefficients } = toAxis(slopes, goal, (p) => outliers.has(list[p].asset));
    return { offset: evaluate(mandate, own, this.origin) + centre * this.budget, unit, coefficients, centre };
  }

  /** Each piece gets its asset's entry. */
  spread(values: Float64Array): Float64Array {
    return this.plain ? values : Float64Array.from(this.assetOf, (asset) => values[asset]);
  }

  /** The reverse of `spread`. */
  gather(values: Float64Array): Float64Array {
    const own = new Float64Array(this.origin.length);
    for (let p = 0; p < values.length; p++) own[this.assetOf[p]] = values[p];
    return own;
  }

  quadratic(ofWeights: Quadratic): Quadratic {
    if (this.plain) return ofWeights;
    const { assetOf } = this;
    const [assets, product] = [new Int32Array(assetOf.length), new Float64Array(this.origin.length)];
    const nearest = (distances: Float64Array) => {
      const own = product.map(() => Infinity);
      for (let p = 0; p < assetOf.length; p++) own[assetOf[p]] = Math.min(own[assetOf[p]], Math.abs(distances[p]));
      return own;
    };
    return {
      diagonal: this.spread(ofWeights.diagonal),
      entry: (row, column) => ofWeights.entry(assetOf[row], assetOf[column]),
      multiply(indices, values, count, out, distances) {
        for (let i = 0; i < count; i++) assets[i] = assetOf[indices[i]];
        ofWeights.multiply(assets, values, count, product, distances && (() => nearest(distances())));
        for (let p = 0; p < out.length; p++) out[p] = product[assetOf[p]];
      },
      multiplyAfresh: (v) => {
        const weights = new Float64Array(this.origin.length);
        for (let p = 0; p < v.length; p++) weights[assetOf[p]] += v[p];
        return this.spread(ofWeights.multiplyAfresh(weights));
      },
    };
  }

  weights(z: Float64Array): Float64Array {
    if (this.plain) return z;
    const { list } = this;
    const x = this.origin.slice();
    for (let p = 0; p < z.length; p++) x[list[p].asset] += z[p];
    // h + (cap - h) can miss the cap by a digit, and a weight that is sold out must be 0.
    for (const { asset, from, to } of list) {
      const dust = this.anchors.has(asset)
        ? Number.EPSILON * (Math.abs(this.origin[asset]) + Math.abs(x[asset]))
        : DUST;
      if (Math.abs(x[asset]) <= dust) x[asset] = 0;
      else if (Math.abs(x[asset] - to) <= dust) x[asset] = to;
      else if (Math.abs(x[asset] - from) <= dust) x[asset] = from;
    }
    return x;
  }

  sparseWeights(z: SparseVector): SparseVector {
    return this.plain ? z : toSparse(this.weights(toDense(z, this.list.length)));
  }

  /** With the pieces filled in order. */
  variables(x: Float64Array): Float64Array {
    if (this.plain) return x;
    const { lower, upper } = this.polyhedron;
    return Float64Array.from(this.list, ({ asset, from }, p) =>
      Math.min(upper[p], Math.max(lower[p], x[asset] - from)),
    );
  }
}
