/** What one attempt at a solve did. A certified result does not show it, since a fast method that fails gives way to a safe one. */
export class Counts {
  /** Directions that were priced over all the variables. */
  directions = 0;
  /** Those of them in which the rows were compressed. */
  sparseDirections = 0;
  /** Those that came from each of the fast forms of the KKT system. */
  rangeSpaceDirections = 0;
  factorDirections = 0;
  /** Those from the factor form over a working set of the rows. */
  workingRowsDirections = 0;
  /** Those from the factor form with a variable in its border. */
  borderDirections = 0;
  /** Directions with no curvature that the factor form followed. */
  factorSlides = 0;
  /** How often each fast form gave way to the null-space form. */
  rangeSpaceFailures = 0;
  factorFailures = 0;
  /** How often a residual was so large that the KKT system was factored afresh. */
  rebuilds = 0;
  /** Moves that were priced on a candidate list alone. */
  partiallyPricedMoves = 0;
  /** Major iterations of partial pricing that had to take some of their moves back. */
  iterationsCutBack = 0;
}
