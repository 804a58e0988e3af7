import type { CheckedStretch } from './stretch/stretch.ts';

/** A point of a critical line that has been checked. Its vectors are good only until the next. */
export interface Node {
  readonly t: number;
  readonly x: Float64Array;
  /** x summed over each asset's pieces. */
  readonly summed: Float64Array;
  /** The rows'. */
  readonly duals: Float64Array;
  /** d'x */
  readonly linear: number;
  /** ½x'Qx + c'x + constant, or the penalty on scenarios. */
  readonly risk: number;
  /** At a blend b from the node before, the risk is (1 - b)²·its risk + 2b(1 - b)·cross + b²·risk. */
  readonly cross: number;
  /** How far the objective can be from its least value, as a share of its size. */
  readonly gap: number;
  /** Where it lies between the ends of a stretch. Those nodes come in order, from place 1, after the stretch's first. */
  readonly inside?: { readonly stretch: CheckedStretch; readonly place: number } | undefined;
}
