/**
 * The last resort, where no settings give a certificate: the same program, stated so that rounding matters less.
 *
 * Rows may be all but dependent on the free variables, as the budget and a score are when those assets' scores agree to nine digits.
 * Their duals y are then huge and cancel, and their rounding hides the gradient. But Σ y·a is of order one on those variables. A multiple
 * of an equality may be added to any row, so that sum, computed with compensation, can take the place of one of the rows.
 */
import { compensatedDot } from '../linalg/compensated.ts';
import { addScaled, dot, largestMagnitude } from '../linalg/vectors.ts';
import type { Program, Row } from './program.ts';
import { HEAVY } from './scales.ts';
import { ROUNDING } from './tolerances.ts';

/** A program and a feasible point of it. */
export interface Statement {
  readonly program: Program;
  readonly start: Float64Array;
  /** Where its rows are not those that were given: turns their duals into the given rows'. */
  readonly toGivenDuals?: ((duals: Float64Array) => Float64Array) | undefined;
}

/** Of the rows' duals that a search passes, keeps those that are largest for the size of the objective. */
export class LargestDuals {
  readonly values: Float64Array;
  private largest = 0;

  constructor(rows: number) {
    this.values = new Float64Array(rows);
  }

  /** `duals` may go on past the program's rows. The objective grows with t. */
  note(duals: Float64Array, t: number): void {
    const { values } = this;
    const largest = largestMagnitude(duals, values.length) / (1 + t);
    if (!(largest > this.largest)) return;
    this.largest = largest;
    for (let r = 0; r < values.length; r++) values[r] = duals[r] / (1 + t);
  }
}

/** The other statements that are worth a try, given the largest duals of the searches that failed. */
export function restatements(given: Statement, duals: Float64Array): Statement[] {
  const { program } = given;
  const start = ontoRows(program, given.start);
  const hasMoved = start.some((value, j) => value !== given.start[j]);
  const combined = withRowsCombined({ program, start }, duals);
  return [...(combined ? [combined] : []), ...(hasMoved ? [{ program, start }] : [])];
}

/** Each pass over the rows undoes a little of the one before. */
const PASSES = 8;

/**
 * A start may miss a row by the zero tolerance, and a huge dual or coefficient makes much of that. This moves the variables that are
 * between their bounds onto each row that is missed by more than rounding, by Kaczmarz's method.
 */
function ontoRows({ lower, upper, rows }: Program, start: Float64Array): Float64Array {
  const x = start.slice();
  for (let pass = 0; pass < PASSES; pass++) {
    for (const row of rows) {
      const excess = excessOver(row, dot(row.coefficients, x));
      if (Math.abs(excess) <= Number.EPSILON) continue;
      const normal = row.coefficients.map((entry, j) => (x[j] > lower[j] && x[j] < upper[j] ? entry : 0));
      const squaredLength = dot(normal, normal);
      if (squaredLength === 0) continue;
      addScaled(x, -excess / squaredLength, normal);
      for (let j = 0; j < x.length; j++) x[j] = Math.min(upper[j], Math.max(lower[j], x[j]));
    }
  }
  return x;
}

/** How far a value lies above a row's upper limit, or, as a negative number, below its lower. */
const excessOver = ({ lower, upper }: Row, value: number) => value - Math.min(upper, Math.max(lower, value));

/** Undefined unless several duals are huge, and all their rows but one are equalities. */
function withRowsCombined({ program, start }: Statement, duals: Float64Array): Statement | undefined {
  const { rows } = program;
  const huge = Math.max(HEAVY, largestMagnitude(duals) / HEAVY);
  const cancelling = [...rows.keys()].filter((r) => Math.abs(duals[r]) > huge);
  const inequalities = cancelling.filter((r) => rows[r].lower !== rows[r].upper);
  if (cancelling.length < 2 || inequalities.length > 1) return undefined;
  const replaced = inequalities[0] ?? cancelling[cancelling.length - 1];
  // The new row's dual is then HEAVY, the most that counts as of order one, and its other coefficients are the less steep.
  const scale = Math.sign(duals[replaced]) / HEAVY;
  const multiples = duals.map((dual, r) => (cancelling.includes(r) ? scale * dual : 0));
  const combined = throughStart(combination(rows, multiples, replaced), start, ROUNDING * multiples[replaced]);
  return {
    program: { ...program, rows: rows.with(replaced, combined) },
    start,
    toGivenDuals: (own) => own.map((dual, r) => (r === replaced ? 0 : dual) + multiples[r] * own[replaced]),
  };
}

/** Σ multiple · row. Only the row that is `replaced` may lack a limit, and its multiple is above 0. */
function combination(rows: readonly Row[], multiples: Float64Array, replaced: number): Row {
  const sumOf = (entryOf: (row: Row) => number) => compensatedDot(rows.map(entryOf), multiples);
  const { coefficients, lower, upper } = rows[replaced];
  return {
    coefficients: coefficients.map((_, j) => sumOf((row) => row.coefficients[j])),
    lower: lower === -Infinity ? lower : sumOf((row) => row.lower),
    upper: upper === Infinity ? upper : sumOf((row) => row.upper),
  };
}

/** The multiples magnify the rounding by which the start meets the given rows. If it misses by no more, the limits move through it. */
function throughStart(row: Row, start: Float64Array, rounding: number): Row {
  const excess = excessOver(row, dot(row.coefficients, start));
  return Math.abs(excess) <= rounding ? { ...row, lower: row.lower + excess, upper: row.upper + excess } : row;
}
