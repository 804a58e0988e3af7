/**
 * A penalty on T scenarios, which a program may add to its objective. With w the variables summed by asset, scenario t has the value
 *
 *     vₜ = Σ returns[a, t]·wₐ + offsetₜ + ν
 *
 * and costs  slope·max(-vₜ, 0)  or, if squared,  ½·slope·min(vₜ, 0)².  The threshold ν is 0, unless it is free: then it is one more
 * variable, with a cost of 1, and the least of the whole over ν is Rockafellar and Uryasev's CVaR.
 */

export interface ScenarioReturns {
  readonly assets: number;
  readonly periods: number;
  /** An asset after an asset, of order one. */
  readonly values: Float64Array;
}

export interface Penalty {
  readonly returns: ScenarioReturns;
  readonly offsets: Float64Array;
  readonly slope: number;
  readonly squared: boolean;
  readonly freeThreshold: boolean;
}
