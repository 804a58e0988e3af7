import { SparseList, type SparseRows } from '../linalg/vectors.ts';
import { type ActiveSet, FREE, LOWER } from './active-set.ts';
import { DUST } from './tolerances.ts';

/** The minimisers of ½x'Qx + (c + t·d)'x at the nodes of a critical line. Between two nodes everything is linear. */
export interface Path {
  /** Never falling. Equal at both ends of a slide. */
  readonly t: readonly number[];
  readonly x: SparseRows;
  /** The rows' duals at each node. */
  readonly duals: readonly (readonly number[])[];
  /** For a path that holds for all larger t: the rates of the rows' duals past the last node, where x rests. */
  readonly ray?: Float64Array;
}

export class PathRecorder {
  private readonly set: ActiveSet;
  private readonly t: number[] = [];
  private readonly x = new SparseList();
  private readonly duals: number[][] = [];

  constructor(set: ActiveSet) {
    this.set = set;
  }

  record(t: number): void {
    const { value, lower, upper, dual, variables } = this.set;
    for (let j = 0; j < variables; j++) {
      let clean = value[j];
      if (clean === 0) continue;
      if (clean - lower[j] <= DUST || upper[j] - clean <= DUST) {
        const side = this.set.tightSide(j);
        if (side !== FREE) clean = side === LOWER ? lower[j] : upper[j];
      }
      if (clean !== 0) this.x.add(j, clean);
    }
    this.x.close();
    this.t.push(t);
    const duals: number[] = [];
    for (let r = variables; r < dual.length; r++) duals.push(dual[r]);
    this.duals.push(duals);
  }

  finish(ray?: Float64Array): Path {
    return { t: this.t, x: this.x.finish(), duals: this.duals, ...(ray && { ray }) };
  }
}
