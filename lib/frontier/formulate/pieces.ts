/**
 * The program's variables. Turnover, costs and gross exposure have a kink at the holding or at 0, so each weight's range
 * is cut there into pieces, counted outwards from an origin:
 *
 *     weightᵢ = originᵢ + Σ z over the pieces of asset i
 *
 * Every figure is then linear in z. Filling the pieces out of order can only overstate one that is convex, so no optimum
 * gains by it. With no kinks, z is the weights. The origin is the holding, but for an outlier it is the weight at which
 * that adds no risk: its tiny departures from there then keep their digits.
 */

import { type SparseVector, sum, toSparse } from '../../linalg/vectors.ts';
import type { Polyhedron } from '../../optimize/feasible.ts';
import type { Quadratic, Row } from '../../optimize/program.ts';
import { DEFAULT_SETTINGS } from '../../optimize/settings.ts';
import { ZERO_TOLERANCE } from '../../optimize/tolerances.ts';
import { rowsOf } from '../constraints/feasible-set.ts';
import type { LimitRow } from '../constraints/kind.ts';
import { evaluate, type PiecewiseLinear, type Separable, slopeOf } from '../constraints/piecewise.ts';
import { fewOutliersOf } from '../problem/outliers.ts';
import { type Mandate, netOf } from '../problem/problem.ts';
import { type Axis, ontoAxis, toAxis, toGroupAxis } from './axis.ts';
import { cutRanges, type Kinks, type Piece } from './cuts.ts';

/** An axis over the pieces. A slope s has the coefficient (s - centre) / unit. */
export interface PieceAxis extends Axis {
  readonly centre: number;
}

export interface PieceConstraint extends LimitRow {
  readonly axis: PieceAxis;
}

/** Whether the solver would compress so many rows, if they were sparse. */
export const areMany = (rows: readonly unknown[]): boolean => rows.length >= DEFAULT_SETTINGS.sparseFrom;

export class Pieces {
  readonly origin: Float64Array;
  readonly polyhedron: Polyhedron;
  /** Constraint r is row r + 1 of the polyhedron, after the budget. */
  readonly constraints: readonly PieceConstraint[];

  private readonly mandate: Mandate;
  private readonly uncut: boolean;
  private readonly anchors: ReadonlyMap<number, number>;
  private readonly list: readonly Piece[];
  private readonly assetOf: Int32Array;
  /** What the variables add up to. */
  private readonly budget: number;

  /** `anchors` gives the origin of each outlier. */
  constructor(
    mandate: Mandate,
    kinks: Kinks = { atHoldings: false },
    anchors: ReadonlyMap<number, number> = new Map(),
  ) {
    const rows = rowsOf(mandate);
    const { uncut, origin, list, lower, upper } = cutRanges(mandate, rows, kinks, anchors);
    this.mandate = mandate;
    this.anchors = anchors;
    this.uncut = uncut;
    this.origin = origin;
    this.list = list;
    this.assetOf = Int32Array.from(list, ({ asset }) => asset);
    this.budget = netOf(mandate) - sum(origin);
    const axisOf = ({ figure }: LimitRow) => (areMany(rows) && this.groupAxis(figure)) || this.axis(figure);
    this.constraints = rows.map((row) => ({ ...row, axis: axisOf(row) }));
    const budgetRow = { coefficients: new Float64Array(list.length).fill(1), lower: this.budget, upper: this.budget };
    this.polyhedron = { lower, upper, rows: [budgetRow, ...this.constraints.map(toRow)] };
  }

  /** The outliers' origins, each at its asset's first piece. */
  get anchored(): SparseVector {
    const origins = new Float64Array(this.list.length);
    for (const asset of this.anchors.keys()) origins[this.assetOf.indexOf(asset)] = this.origin[asset];
    return toSparse(origins);
  }

  /** The figure as a linear function of z. A curve is taken as its chord over each piece. */
  axis(figure: Separable, goal: 'max' | 'min' = 'max'): PieceAxis {
    const { mandate, list, uncut } = this;
    const slopes = new Float64Array(list.length);
    for (let p = 0; p < list.length; p++) {
      const { asset, from, to } = list[p];
      const side = uncut || to >= from ? 1 : -1;
      slopes[p] = slopeOf(mandate, figure, asset, from, side, to);
    }
    const outliers = fewOutliersOf(figure.linear ?? new Float64Array());
    const { offset: centre, unit, coefficients } = toAxis(slopes, goal, (p) => outliers.has(list[p].asset));
    return { offset: evaluate(mandate, figure, this.origin) + centre * this.budget, unit, coefficients, centre };
  }

  /** Each piece gets its asset's entry. */
  spread(values: Float64Array): Float64Array {
    if (this.uncut) return values;
    const { assetOf } = this;
    const byPiece = new Float64Array(assetOf.length);
    for (let p = 0; p < assetOf.length; p++) byPiece[p] = values[assetOf[p]];
    return byPiece;
  }

  /** The reverse of `spread`. */
  gather(values: Float64Array): Float64Array {
    const byAsset = new Float64Array(this.origin.length);
    for (let p = 0; p < values.length; p++) byAsset[this.assetOf[p]] = values[p];
    return byAsset;
  }

  /** P'QP, where Q is over the weights and P adds up each asset's pieces. */
  quadratic(ofWeights: Quadratic): Quadratic {
    if (this.uncut) return ofWeights;
    const { assetOf } = this;
    const product = new Float64Array(this.origin.length);
    const assets = new Int32Array(product.length);
    const totals = new Float64Array(product.length);
    const indexOfAsset = new Int32Array(product.length).fill(-1);
    const nearest = (distances: Float64Array) => this.leastByAsset(distances);
    return {
      diagonal: this.spread(ofWeights.diagonal),
      pieces: { owners: assetOf, ofAssets: ofWeights },
      entry: (row, column) => ofWeights.entry(assetOf[row], assetOf[column]),
      multiply(indices, values, count, out, distances) {
        // However many of an asset's pieces are named, the product names the asset once.
        let named = 0;
        for (let i = 0; i < count; i++) {
          const asset = assetOf[indices[i]];
          if (indexOfAsset[asset] < 0) {
            indexOfAsset[asset] = named;
            assets[named] = asset;
            totals[named++] = 0;
          }
          totals[indexOfAsset[asset]] += values[i];
        }
        for (let i = 0; i < named; i++) indexOfAsset[assets[i]] = -1;
        ofWeights.multiply(assets, totals, named, product, distances && (() => nearest(distances())));
        for (let p = 0; p < out.length; p++) out[p] = product[assetOf[p]];
      },
      multiplyAfresh: (v) =>
        this.spread(ofWeights.multiplyAfresh(this.addByAsset(new Float64Array(product.length), v))),
    };
  }

  /** For each asset, how near to 0 or a bound its weight is put on it. Undefined where z is the weights. */
  get zeroTolerance(): Float64Array | undefined {
    return this.uncut ? undefined : this.origin.map((_, asset) => this.zeroToleranceOf(asset));
  }

  /** A weight within rounding of 0 or of a piece's end is put there. */
  weights(z: Float64Array): Float64Array {
    if (this.uncut) return z;
    const x = this.addByAsset(this.origin.slice(), z);
    // h + (cap - h) can miss the cap by a digit, and a weight that is sold out must be 0.
    for (const { asset, from, to } of this.list) {
      const tolerance = this.zeroToleranceOf(asset);
      if (Math.abs(x[asset]) <= tolerance) x[asset] = 0;
      else if (Math.abs(x[asset] - to) <= tolerance) x[asset] = to;
      else if (Math.abs(x[asset] - from) <= tolerance) x[asset] = from;
    }
    return x;
  }

  /** The reverse of `weights`, with the pieces filled in order. */
  variables(x: Float64Array): Float64Array {
    if (this.uncut) return x;
    const { lower, upper } = this.polyhedron;
    const z = new Float64Array(this.list.length);
    for (let p = 0; p < z.length; p++) {
      const { asset, from } = this.list[p];
      z[p] = Math.min(upper[p], Math.max(lower[p], x[asset] - from));
    }
    return z;
  }

  /** The variables of the same weights, with no asset both bought and sold. */
  inOrder(z: Float64Array): Float64Array {
    return this.uncut ? z : this.variables(this.addByAsset(this.origin.slice(), z));
  }

  private groupAxis(figure: PiecewiseLinear): PieceAxis | undefined {
    const axis = figure.linear && !figure.traded && !figure.gross && toGroupAxis(figure.linear);
    if (!axis) return undefined;
    const offset = evaluate(this.mandate, figure, this.origin);
    return { offset, unit: axis.unit, coefficients: this.spread(axis.coefficients), centre: 0 };
  }

  private zeroToleranceOf(asset: number): number {
    return this.anchors.has(asset) ? 2 * Number.EPSILON * Math.abs(this.origin[asset]) : ZERO_TOLERANCE;
  }

  private addByAsset(totals: Float64Array, values: Float64Array): Float64Array {
    const { assetOf } = this;
    for (let p = 0; p < values.length; p++) totals[assetOf[p]] += values[p];
    return totals;
  }

  /** The least magnitude among each asset's pieces. */
  private leastByAsset(values: Float64Array): Float64Array {
    const { assetOf } = this;
    const least = new Float64Array(this.origin.length).fill(Infinity);
    for (let p = 0; p < assetOf.length; p++) least[assetOf[p]] = Math.min(least[assetOf[p]], Math.abs(values[p]));
    return least;
  }
}

function toRow({ axis, base, min, max }: PieceConstraint): Row {
  return { coefficients: axis.coefficients, lower: ontoAxis(axis, base + min), upper: ontoAxis(axis, base + max) };
}
