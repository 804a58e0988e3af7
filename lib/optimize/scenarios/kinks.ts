/**
 * The scenarios of a penalty as the critical line meets them. Each is a row with a kink where its value is 0, and all that is kept
 * of it is its side of that kink, which is a limit that stops a move as any other does.
 *
 * A linear kink can hold the line: its row is then active, with a dual from 0 (it leaves upwards) to `slope` (downwards). The active
 * set counts that dual from the end that it is heading for, so that the usual ratio test sees it arrive. A squared kink holds nothing,
 * but crossing it changes Q by rank one.
 */
import { addScaled, largestMagnitude } from '../../linalg/vectors.ts';
import type { Program, Quadratic, Row } from '../program.ts';
import { HEAVY } from '../scales.ts';
import type { Claim } from './check.ts';
import { ScenarioMatrix } from './matrix.ts';
import { type Penalty, typicalDiagonal } from './penalty.ts';

const matrix = new ScenarioMatrix();

/** What the solves of one penalty share. */
interface Shared {
  /** A row's coefficients are written out only once it needs them. */
  readonly rows: readonly Row[];
  /** The scenarios with a return beyond HEAVY. */
  readonly steep: readonly number[];
  readonly diagonal: Float64Array;
}

const shared = new WeakMap<Penalty, Shared>();

function share(penalty: Penalty, owners: Int32Array): Shared {
  const { returns, offsets, freeThreshold } = penalty;
  const { periods, values } = returns;
  const rows = Array.from(offsets, (offset, t): Row => {
    let coefficients: Float64Array | undefined;
    return {
      get coefficients() {
        if (coefficients) return coefficients;
        coefficients = new Float64Array(owners.length + Number(freeThreshold)).fill(1);
        for (let j = 0; j < owners.length; j++) coefficients[j] = values[owners[j] * periods + t];
        return coefficients;
      },
      lower: -offset,
      upper: Infinity,
    };
  });
  const steep = new Set<number>();
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) > HEAVY) steep.add(i % periods);
  const diagonal = new Float64Array(owners.length + Number(freeThreshold));
  diagonal.set(typicalDiagonal(penalty, owners));
  return { rows, steep: [...steep], diagonal };
}

export class Kinks {
  readonly penalty: Penalty;
  /** With any threshold as its last variable, and a row for each scenario after its own. */
  readonly program: Program;
  /** The row of the first scenario. */
  readonly firstRow: number;
  readonly steepRows: readonly number[];
  /** 1 for a scenario below its kink. One that is on it counts as on the side that it would leave to. */
  readonly below: Uint8Array;

  private readonly listedBelow = new Set<number>();
  private readonly owners: Int32Array;
  private readonly weights: Float64Array;
  private readonly multiples: Float64Array;

  constructor(given: Program, penalty: Penalty) {
    const owners = given.quadratic.pieces?.owners ?? Int32Array.from(given.lower.keys());
    if (!shared.has(penalty)) shared.set(penalty, share(penalty, owners));
    const { rows, steep, diagonal } = shared.get(penalty) as Shared;
    matrix.load(penalty.returns);
    this.penalty = penalty;
    this.owners = owners;
    this.firstRow = given.rows.length;
    this.steepRows = steep.map((t) => this.firstRow + t);
    this.below = new Uint8Array(rows.length);
    this.weights = new Float64Array(penalty.returns.assets);
    this.multiples = new Float64Array(rows.length);
    this.program = {
      quadratic: this.quadratic(diagonal, given.quadratic.pieces),
      linear: this.widen(given.linear, 1),
      lower: this.widen(given.lower, -Infinity),
      upper: this.widen(given.upper, Infinity),
      rows: [...given.rows.map((row) => ({ ...row, coefficients: this.widen(row.coefficients, 0) })), ...rows],
    };
  }

  /** With an entry for the threshold, if that is a variable. */
  widen(vector: Float64Array, entry: number): Float64Array {
    if (!this.penalty.freeThreshold) return vector;
    const wide = new Float64Array(vector.length + 1).fill(entry);
    wide.set(vector);
    return wide;
  }

  /** A start for `program`: a free threshold is put at the quantile, where it is best. */
  startFrom(x: Float64Array): Float64Array {
    const { offsets, slope, freeThreshold } = this.penalty;
    if (!freeThreshold) return x;
    const values = this.rowValues(this.widen(x, 0)).map((value, t) => value + offsets[t]);
    return this.widen(x, -values.sort()[Math.min(values.length - 1, Math.floor(1 / slope))]);
  }

  /** The scenario rows' values at x, or their rates along it. The next call overwrites them. */
  rowValues(x: Float64Array): Float64Array {
    const { owners, weights } = this;
    weights.fill(0);
    for (let j = 0; j < owners.length; j++) weights[owners[j]] += x[j];
    const values = matrix.returnsOf(weights);
    const threshold = this.penalty.freeThreshold ? x[owners.length] : 0;
    if (threshold !== 0) for (let t = 0; t < values.length; t++) values[t] += threshold;
    return values;
  }

  /** Adds what the scenarios below their kinks give the gradient, beyond Qx. */
  addPull(gradient: Float64Array): void {
    const { below, multiples } = this;
    const { offsets, slope, squared } = this.penalty;
    for (let t = 0; t < below.length; t++) multiples[t] = below[t] * slope * (squared ? offsets[t] : -1);
    addScaled(gradient, 1, this.transposed(new Float64Array(gradient.length)));
  }

  changeSide(scenario: number): void {
    this.below[scenario] ^= 1;
    if (this.below[scenario]) this.listedBelow.add(scenario);
    else this.listedBelow.delete(scenario);
  }

  /** The scenarios' duals that may be above 0, up to `slope`, given the rows' as the active set counts them. */
  duals(rowDuals: Float64Array, activeRows: readonly number[]): Pick<Claim, 'scenarios' | 'duals'> {
    const { below, firstRow } = this;
    const { slope, squared } = this.penalty;
    const scenarios = squared ? [] : [...this.listedBelow];
    for (const row of activeRows) if (row >= firstRow && !below[row - firstRow]) scenarios.push(row - firstRow);
    return { scenarios, duals: scenarios.map((t) => below[t] * slope + rowDuals[firstRow + t]) };
  }

  /** out = Σ multiplesₜ · row t */
  private transposed(out: Float64Array): Float64Array {
    const { owners, multiples } = this;
    const sums = matrix.sumsOf(multiples);
    for (let j = 0; j < owners.length; j++) out[j] = sums[owners[j]];
    if (this.penalty.freeThreshold) out[owners.length] = multiples.reduce((total, value) => total + value, 0);
    return out;
  }

  /** For a squared penalty, slope · Σ rowₜrowₜ' over the scenarios that are below their kinks at the time. Else 0. */
  private quadratic(diagonal: Float64Array, pieces: Quadratic['pieces']): Quadratic {
    const { below, multiples, owners } = this;
    const { returns, slope, squared } = this.penalty;
    const { periods, values } = returns;
    const dense = new Float64Array(diagonal.length);
    const multiplyInto = (v: Float64Array, out: Float64Array) => {
      if (!squared || largestMagnitude(v) === 0) return out.fill(0);
      const rates = this.rowValues(v);
      for (let t = 0; t < periods; t++) multiples[t] = below[t] * slope * rates[t];
      return this.transposed(out);
    };
    return {
      diagonal,
      pieces,
      entry(row, column) {
        if (!squared) return 0;
        const first = owners[row] * periods;
        const second = owners[column] * periods;
        let total = 0;
        for (let t = 0; t < periods; t++) total += below[t] * values[first + t] * values[second + t];
        return slope * total;
      },
      multiply(indices, entries, count, out) {
        dense.fill(0);
        for (let i = 0; squared && i < count; i++) dense[indices[i]] += entries[i];
        multiplyInto(dense, out);
      },
      multiplyAfresh: (v) => multiplyInto(v, new Float64Array(v.length)),
    };
  }
}
