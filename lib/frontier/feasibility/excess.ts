/**
 * The portfolio that is least beyond the limits of one name, in total: a linear program.
 *
 * As in formulate/pieces.ts, each weight's range is cut into pieces, here also at the edges of the bands that are relaxed, so that
 * the excess over a band is linear too. Each side of another limit that is relaxed gets a variable for its excess.
 */
import { dot, largestMagnitude, sum } from '../../linalg/vectors.ts';
import { type Row, scaledIdentity } from '../../optimize/program.ts';
import { solveProgram } from '../../optimize/solve.ts';
import { assetBoundsOf, boundsOf, exemptFrom, rowsOf } from '../constraints/feasible-set.ts';
import type { AssetBounds, LimitRow } from '../constraints/kind.ts';
import { isNamedBy, widened } from '../constraints/loosen.ts';
import { evaluate, slopeOf } from '../constraints/piecewise.ts';
import { toAxis, toGroupAxis } from '../formulate/axis.ts';
import { certified } from '../formulate/certified.ts';
import { areMany } from '../formulate/pieces.ts';
import { type Mandate, netOf } from '../problem/problem.ts';
import { search } from './conflict.ts';

/** How far the limits of one name may be exceeded: each of them, and all of them together. */
export interface Allowance {
  readonly name: string;
  readonly each: number;
  readonly total: number;
}

export interface Excess {
  readonly weights: Float64Array;
  readonly total: number;
  /** The size of the limits' coefficients, to which a tolerance is relative. */
  readonly unit: number;
}

/** A piece of a weight's range. It leaves `from` upwards (direction 1) or downwards (-1), and its variable runs from 0 to `length`. */
interface Piece {
  readonly asset: number;
  readonly from: number;
  readonly direction: number;
  readonly length: number;
}

interface Ranges {
  readonly origin: Float64Array;
  readonly pieces: readonly Piece[];
}

/** The variable for the excess over the maximum (direction 1) or under the minimum (-1) of a constraint. */
interface Overrun {
  readonly constraint: LimitRow;
  readonly direction: number;
  readonly allowance: Allowance;
  readonly unit: number;
}

/** constant + unit · coefficients'z */
interface Total {
  readonly constant: number;
  readonly unit: number;
  readonly coefficients: Float64Array;
}

/** Undefined where no excess of up to `each` over the limits of this name will do, with the others within what is `allowed`. */
export function leastExcess(
  mandate: Mandate,
  name: string,
  allowed: readonly Allowance[],
  each = Infinity,
): Excess | undefined {
  const allowances = [...allowed, { name, each, total: Infinity }];
  const ranges = rangesOf(mandate, allowances);
  if (!ranges) return undefined;
  const program = new ExcessProgram(mandate, ranges, allowances);
  const polyhedron = { ...program.bounds(), rows: program.rows() };
  const start = search(polyhedron);
  if (!start) return undefined;
  const { constant, unit, coefficients } = program.totalOf(name);
  const goal = { quadratic: scaledIdentity(start.length, 0), linear: coefficients };
  const outcome = solveProgram({ ...polyhedron, ...goal }, start);
  const { x } = certified(undefined, outcome, `the least by which ${name} must give way`).result;
  return { weights: program.weights(x), total: constant + unit * dot(coefficients, x), unit };
}

/** Undefined where some asset is left with no range. */
function rangesOf(mandate: Mandate, allowances: readonly Allowance[]): Ranges | undefined {
  const widest = allowances.reduce((wide, { name, each }) => widened(wide, [name], each), mandate);
  const { lower, upper } = boundsOf(widest);
  if (lower.some((least, asset) => least > upper[asset])) return undefined;
  const bands = assetBoundsOf(mandate).filter((band) => allowances.some(({ name }) => name === band.name));
  const holdings = mandate.holdings?.weights ?? new Float64Array(lower.length);
  const tradedFrom = rowsOf(mandate).flatMap(({ figure }) => figure.from ?? []);
  const origin = holdings.map((held, asset) => Math.min(upper[asset], Math.max(lower[asset], held)));
  const pieces: Piece[] = [];
  for (const [asset, start] of origin.entries()) {
    const kinks = [
      0,
      ...tradedFrom.map((from) => from[asset]),
      ...bands.flatMap((band) => [band.lower[asset], band.upper[asset]]),
    ];
    pieces.push(...piecesBetween(asset, start, lower[asset], kinks));
    pieces.push(...piecesBetween(asset, start, upper[asset], kinks));
    // So that the program has a variable even where every weight is fixed.
    if (lower[asset] === upper[asset]) pieces.push({ asset, from: start, direction: 1, length: 0 });
  }
  return { origin, pieces };
}

function piecesBetween(asset: number, origin: number, end: number, kinks: readonly number[]): Piece[] {
  if (end === origin) return [];
  const direction = Math.sign(end - origin);
  const inside = [...new Set(kinks)].filter((kink) => direction * (kink - origin) > 0 && direction * (end - kink) > 0);
  const stops = [origin, ...inside.sort((a, b) => direction * (a - b)), end];
  return stops.slice(1).map((to, i) => ({ asset, from: stops[i], direction, length: Math.abs(to - stops[i]) }));
}

/** The linear program. Its variables are the pieces, and then the overruns. */
class ExcessProgram {
  private readonly mandate: Mandate;
  private readonly origin: Float64Array;
  private readonly pieces: readonly Piece[];
  private readonly allowances: readonly Allowance[];
  private readonly constraints: readonly LimitRow[];
  private readonly overruns: readonly Overrun[];

  constructor(mandate: Mandate, { origin, pieces }: Ranges, allowances: readonly Allowance[]) {
    this.mandate = mandate;
    this.origin = origin;
    this.pieces = pieces;
    this.allowances = allowances;
    this.constraints = rowsOf(mandate).filter(({ min, max }) => min > -Infinity || max < Infinity);
    this.overruns = allowances.flatMap((allowance) => this.overrunsOf(allowance));
  }

  bounds(): { lower: Float64Array; upper: Float64Array } {
    const upper = this.vector(
      ({ length }) => length,
      ({ allowance, unit }) => allowance.each / unit,
    );
    return { lower: new Float64Array(upper.length), upper };
  }

  rows(): Row[] {
    const budget = this.budget();
    const rows = [{ coefficients: this.vector(({ direction }) => direction), lower: budget, upper: budget }];
    const totals = this.allowances.filter(({ total }) => total < Infinity).map((allowance) => this.totalRow(allowance));
    return [...rows, ...this.constraints.flatMap((constraint) => this.rowsOf(constraint)), ...totals];
  }

  totalOf(name: string): Total {
    const band = assetBoundsOf(this.mandate).find((candidate) => candidate.name === name);
    if (band) return this.totalOver(band);
    const isNamed = ({ allowance }: Overrun) => allowance.name === name;
    const coefficients = this.vector(
      () => 0,
      (overrun) => Number(isNamed(overrun)),
    );
    return { constant: 0, unit: this.overruns.find(isNamed)?.unit ?? 1, coefficients };
  }

  weights(z: Float64Array): Float64Array {
    const weights = this.origin.slice();
    for (const [index, { asset, direction }] of this.pieces.entries()) weights[asset] += direction * z[index];
    return weights;
  }

  private budget(): number {
    return netOf(this.mandate) - sum(this.origin);
  }

  private vector(ofPiece: (piece: Piece, index: number) => number, ofOverrun = (_: Overrun) => 0): Float64Array {
    return Float64Array.from([...this.pieces.map(ofPiece), ...this.overruns.map(ofOverrun)]);
  }

  private slopesOf({ figure }: LimitRow): Float64Array {
    return Float64Array.from(this.pieces, ({ asset, from, direction }) =>
      slopeOf(this.mandate, figure, asset, from, direction),
    );
  }

  private overrunsOf(allowance: Allowance): Overrun[] {
    const named = this.constraints.filter(({ name }) => isNamedBy(allowance.name, name));
    const unit = largestMagnitude(Float64Array.from(named, (constraint) => toAxis(this.slopesOf(constraint)).unit));
    return named.flatMap((constraint) => {
      const directions = [-1, 1].filter((side) => Number.isFinite(side > 0 ? constraint.max : constraint.min));
      return directions.map((direction) => ({ constraint, direction, allowance, unit }));
    });
  }

  /** One row for a constraint that stands, and one for each side of a constraint that is relaxed. */
  private rowsOf(constraint: LimitRow): Row[] {
    const { figure, base, min, max } = constraint;
    const slopes = this.slopesOf(constraint);
    const axis = (areMany(this.constraints) && toGroupAxis(slopes)) || toAxis(slopes);
    const atOrigin = evaluate(this.mandate, figure, this.origin) + axis.offset * this.budget();
    const lower = (base + min - atOrigin) / axis.unit;
    const upper = (base + max - atOrigin) / axis.unit;
    const ofPiece = ({ direction }: Piece, index: number) => direction * axis.coefficients[index];
    const overruns = this.overruns.filter((overrun) => overrun.constraint === constraint);
    if (overruns.length === 0) return [{ coefficients: this.vector(ofPiece), lower, upper }];
    return overruns.map((overrun) => {
      const { direction, unit } = overrun;
      const coefficients = this.vector(ofPiece, (other) => (other === overrun ? (-direction * unit) / axis.unit : 0));
      return direction > 0 ? { coefficients, lower: -Infinity, upper } : { coefficients, lower, upper: Infinity };
    });
  }

  private totalRow({ name, total }: Allowance): Row {
    const { constant, unit, coefficients } = this.totalOf(name);
    return { coefficients, lower: -Infinity, upper: (total - constant) / unit };
  }

  private totalOver(band: AssetBounds): Total {
    const { lower, upper, unitsPerWeight } = band;
    const exempt = exemptFrom(this.mandate, band);
    const scales = this.origin.map((_, asset) => (exempt.has(asset) ? 0 : (unitsPerWeight?.[asset] ?? 1)));
    const unit = largestMagnitude(scales) || 1;
    const atOrigin = this.origin.map(
      (weight, asset) => scales[asset] * (Math.max(0, weight - upper[asset]) + Math.max(0, lower[asset] - weight)),
    );
    const coefficients = this.vector(({ asset, from, direction }) => {
      const sideOf = (edge: number) => Math.sign(from - edge) || direction;
      const slope = Number(sideOf(upper[asset]) > 0) - Number(sideOf(lower[asset]) < 0);
      return (direction * slope * scales[asset]) / unit;
    });
    return { constant: sum(atOrigin), unit, coefficients };
  }
}
