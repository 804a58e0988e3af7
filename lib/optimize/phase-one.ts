/** Programs that have an obvious start, and whose optimum meets a polyhedron's rows if any point does. Their rows are its rows, in order. */
import { dot, largestMagnitude } from '../linalg/vectors.ts';
import { GOLDEN } from './product.ts';
import { type Polyhedron, type Program, type Quadratic, type Row, scaledIdentity } from './program.ts';

export interface PhaseOne {
  /** Its variables are the polyhedron's, and then the artificial ones. */
  readonly program: Program;
  readonly start: Float64Array;
}

/** What must be added to a row's value at x to bring it within its limits. */
export function shortfallOf({ coefficients, lower, upper }: Row, x: Float64Array): number {
  const value = dot(coefficients, x);
  return Math.min(upper, Math.max(lower, value)) - value;
}

/** Each row gets two variables that make up any shortfall or excess, and their sum is minimised. `origin` is within the bounds. */
export function withElasticRows(polyhedron: Polyhedron, origin: Float64Array): PhaseOne {
  const { rows } = polyhedron;
  const n = origin.length;
  const start = widened(origin, 2 * rows.length, 0);
  const elastic = rows.map((row, r) => {
    const shortfall = shortfallOf(row, origin);
    start.set([Math.max(0, shortfall), Math.max(0, -shortfall)], n + 2 * r);
    const coefficients = widened(row.coefficients, 2 * rows.length, 0);
    coefficients.set([1, -1], n + 2 * r);
    return { ...row, coefficients };
  });
  return { program: minimisingArtificials(polyhedron, elastic, 2 * rows.length), start };
}

/**
 * One variable makes up every shortfall at once. As it falls to 0 the rows come back to their places together, and only those
 * that block the way are ever active. Each starts a different distance inside its limits, so that no two block at once.
 */
export function withOneArtificial(polyhedron: Polyhedron, origin: Float64Array): PhaseOne {
  const { rows } = polyhedron;
  const shifts = Float64Array.from(rows, (row, r) => {
    const shortfall = shortfallOf(row, origin);
    const room = Math.max(0, Math.min(Math.abs(shortfall), row.upper - row.lower));
    return shortfall + Math.sign(shortfall) * room * (0.25 + 0.5 * ((r * GOLDEN) % 1));
  });
  const largest = largestMagnitude(shifts);
  const shifted = rows.map((row, r) => ({
    ...row,
    coefficients: widened(row.coefficients, 1, shifts[r] / (largest || 1)),
  }));
  const program = minimisingArtificials(polyhedron, shifted, 1);
  return { program: { ...program, upper: widened(polyhedron.upper, 1, largest) }, start: widened(origin, 1, largest) };
}

/** The constraints of `withOneArtificial`, and the objective of the program that they came from. */
export function withObjectiveOf({ quadratic, linear }: Program, constraints: Program): Program {
  return { ...constraints, quadratic: withIdleVariable(quadratic), linear: widened(linear, 1, 0) };
}

/** Q with a last row and column of zeros. The new variable is an asset of its own. */
function withIdleVariable(quadratic: Quadratic): Quadratic {
  const { diagonal, lowRank, pieces } = quadratic;
  const idle = diagonal.length;
  const others = new Int32Array(idle);
  const ofOthers = new Float64Array(idle);
  return {
    diagonal: widened(diagonal, 1, 0),
    lowRank: lowRank && {
      ...lowRank,
      specific: widened(lowRank.specific, 1, 0),
      loadings: widened(lowRank.loadings, lowRank.factors, 0),
    },
    pieces: pieces && {
      owners: Int32Array.from([...pieces.owners, pieces.ofAssets.diagonal.length]),
      ofAssets: withIdleVariable(pieces.ofAssets),
    },
    entry: (row, column) => (row === idle || column === idle ? 0 : quadratic.entry(row, column)),
    multiply(indices, values, count, out, distances) {
      let named = 0;
      for (let i = 0; i < count; i++) {
        if (indices[i] === idle) continue;
        others[named] = indices[i];
        ofOthers[named++] = values[i];
      }
      quadratic.multiply(others, ofOthers, named, out.subarray(0, idle), distances);
      out[idle] = 0;
    },
    multiplyAfresh: (v) => widened(quadratic.multiplyAfresh(v.subarray(0, idle)), 1, 0),
  };
}

function minimisingArtificials({ lower, upper }: Polyhedron, rows: readonly Row[], artificials: number): Program {
  return {
    quadratic: scaledIdentity(lower.length + artificials, 0),
    linear: widened(new Float64Array(lower.length), artificials, 1),
    lower: widened(lower, artificials, 0),
    upper: widened(upper, artificials, Infinity),
    rows,
  };
}

function widened(head: Float64Array, count: number, value: number): Float64Array {
  const wide = new Float64Array(head.length + count).fill(value, head.length);
  wide.set(head);
  return wide;
}
