/**
 * A way to hold the KKT system of the free variables F and the active rows A, and to solve it for a change d of the linear term:
 *
 *     [ Q_FF  -A_F' ] [ p ]   [ -d_F ]
 *     [ A_F     0   ] [ y ] = [   0  ]
 *
 * p is the rate of the free variables, y that of the active rows' duals, and Qp + d - A'y that of the bounds' duals.
 */

/** How values and duals change along a move. Both list the bounds, then the rows. */
export interface Rates {
  readonly value: Float64Array;
  readonly dual: Float64Array;
  /** ‖p‖∞. At a vertex it is 0, and only the duals change. */
  step: number;
  /** How far the rates miss the system, in the units of a dual. */
  residual: number;
}

export interface KktForm {
  /** The free variables are free[0 .. size). */
  readonly free: Int32Array;
  readonly size: number;
  readonly active: readonly number[];
  /** Whether the last release opened a direction with no curvature. Only `slide` and adding a constraint may follow. */
  readonly flat: boolean;
  /** Whether it is backward stable. If not, its residual must be held below the noise by which ties are told. */
  readonly stable: boolean;
  /** Changes since it was factored afresh. */
  readonly updates: number;

  /** False, with nothing changed, if this form cannot hold the variable. */
  freeVariable(variable: number): boolean;
  fixVariable(variable: number): void;
  activateRow(row: number): void;
  releaseRow(row: number): void;
  /** How far the row is from depending on the active ones. */
  independence(row: number): number;
  /** The rates as the linear term grows by d. p is exactly 0 if d is only `noise` away from the rows' span. */
  respond(d: Float64Array, noise: number, out: Rates): void;
  /** The rates along a unit p with Ap = 0 and Qp ≈ 0, when `flat`. */
  slide(out: Rates): void;
}
