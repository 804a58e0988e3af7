import { ROUTES } from '../../lib/optimize/tolerances.ts';

/** From now on, even the smallest problem is solved in the form that is meant for large ones, wherever that can be. */
export function forceRangeSpace() {
  ROUTES[0].rangeFrom = -Infinity;
}

/** The same for the factor form, which needs a covariance that is given by its loadings. */
export function forceFactorForm() {
  ROUTES[0].factorFrom = -Infinity;
}
