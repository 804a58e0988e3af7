/** The tables that say where a named portfolio's figures come from. */
import { as_of, asset, double, orNull, portfolio, type Table, text } from './column.ts';

export const CONTRIBUTIONS = {
  name: 'contributions',
  row: "an asset's part of the figures of a named portfolio that is not one of a lattice",
  groupRows: 10_000,
  columns: {
    as_of,
    portfolio,
    asset,
    weight: double('fraction', 'A share of the portfolio. It is 0 for an asset that is only underweight, or is sold'),
    active_weight: orNull(
      double('fraction', 'Less its weight in `risk.relativeTo`, or else in the reference. Null if that has no weights'),
    ),
    risk: double("the measure's", "Its part of the portfolio's `risk`, by Euler's rule. Below 0 where it hedges"),
    expected_return: orNull(double('fraction a year', 'Its part of the return after costs. Null with no view')),
    score: orNull(double('score', 'Its weight times its first score')),
    trade: orNull(double('fraction', 'Its weight less its holding. Null with no holdings, and for the reference')),
  },
} as const satisfies Table;

export const FACTOR_EXPOSURES = {
  name: 'factor_exposures',
  row: 'a factor of the risk model, for a named portfolio that is not one of a lattice',
  groupRows: 10_000,
  columns: {
    as_of,
    portfolio,
    factor: text('As in `data.factorCovariance`, or `component 1` and so on. `(specific)` is what no factor explains'),
    exposure: orNull(
      double('as given', "Weights times loadings. A component's is a yearly volatility. Null for `(specific)`"),
    ),
    active_exposure: orNull(double('as given', 'The same of the active weights in `contributions`')),
    risk: double('fraction² a year', "Its part of the portfolio's `variance`, whatever `risk.measure` is"),
  },
} as const satisfies Table;
