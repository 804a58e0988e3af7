/** Finds the cells of a grid that repeat the objective values of one before them. */
import { ROUNDING } from '../../optimize/tolerances.ts';
import type { Units } from '../formulate/axis.ts';
import type { Outline } from './outline.ts';

/** Objective values this close, as a share of their range, are the same value reached on two paths. */
export const SAME_OBJECTIVE = 1e-10;
/** Buckets are this many tolerances wide, so that a value is seldom near enough to an edge to need two look-ups. */
const BUCKET = 64;

export const tolerance = ({ offset, unit }: Units) => SAME_OBJECTIVE * Math.abs(unit) + ROUNDING * Math.abs(offset);

/** An outlier makes values so large that a fixed tolerance is below their rounding. On a log scale it is a share of them. */
function compressed(value: number, tolerance: number): number {
  const knee = tolerance / ROUNDING;
  const size = Math.abs(value);
  return size <= knee ? value : Math.sign(value) * knee * (1 + Math.log(size / knee));
}

interface ObjectiveValues {
  readonly expectedReturn: Float64Array;
  readonly risk: Float64Array;
  readonly score: Float64Array | null;
}

/** The distinct cells of a grid so far: a chained hash table, keyed by return. */
export class Repeats {
  private readonly returnTolerance: number;
  private readonly riskTolerance: number;
  private readonly scoreTolerance: number;
  /** Entries count from 1, so that 0 ends a chain. */
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly values: Float64Array;
  private count = 0;

  constructor({ grid, units }: Outline) {
    const cells = grid.levels * grid.points;
    this.returnTolerance = tolerance(units.expectedReturn);
    this.riskTolerance = SAME_OBJECTIVE * units.risk;
    this.scoreTolerance = units.scores.length > 0 ? tolerance(units.scores[0]) : 0;
    this.heads = new Int32Array(2 ** Math.ceil(Math.log2(cells + 1)));
    this.next = new Int32Array(cells + 1);
    this.values = new Float64Array(3 * (cells + 1));
  }

  /** 1 for each of a level's points that repeats an earlier cell. Give it the levels in order. */
  among({ expectedReturn, risk, score }: ObjectiveValues): Uint8Array {
    const repeated = new Uint8Array(risk.length);
    for (let p = 0; p < risk.length; p++) repeated[p] = Number(this.seen(expectedReturn[p], risk[p], score?.[p] ?? 0));
    return repeated;
  }

  /** Whether an earlier cell had these values. If not, they are remembered. */
  private seen(trueReturn: number, trueRisk: number, trueScore: number): boolean {
    const expectedReturn = compressed(trueReturn, this.returnTolerance);
    const risk = compressed(trueRisk, this.riskTolerance);
    const score = compressed(trueScore, this.scoreTolerance);
    const position = expectedReturn / (BUCKET * this.returnTolerance);
    const low = Math.floor(position - 1 / BUCKET);
    const high = Math.floor(position + 1 / BUCKET);
    for (let bucket = low; bucket <= high; bucket++) {
      for (let entry = this.heads[this.slot(bucket)]; entry !== 0; entry = this.next[entry]) {
        if (
          Math.abs(this.values[3 * entry] - expectedReturn) <= this.returnTolerance &&
          Math.abs(this.values[3 * entry + 1] - risk) <= this.riskTolerance &&
          Math.abs(this.values[3 * entry + 2] - score) <= this.scoreTolerance
        ) {
          return true;
        }
      }
    }
    const entry = ++this.count;
    const slot = this.slot(Math.floor(position));
    this.values[3 * entry] = expectedReturn;
    this.values[3 * entry + 1] = risk;
    this.values[3 * entry + 2] = score;
    this.next[entry] = this.heads[slot];
    this.heads[slot] = entry;
    return false;
  }

  private slot(bucket: number): number {
    return (Math.imul(bucket | 0, 0x9e3779b1) >>> 8) & (this.heads.length - 1);
  }
}
