/** The tables of a sweep's grid. */
import { as_of, asset, double, flag, int, orNull, type Table, text, weight } from './column.ts';

const level = int('index', 'The level of the first score, from 0');
const point = int('index', 'The index on the level, from 0');

export const POINTS = {
  name: 'points',
  row: 'a grid cell',
  groupRows: 10_000,
  columns: {
    as_of,
    level,
    point,
    target_score: orNull(double('score', "The level's floor or ceiling (`even`) or exact score (`lambda`)")),
    lambda: double(
      'fraction',
      'The point minimises λ·½·risk - (1 - λ)·return on its level, within any `grid.maxVolatility`',
    ),
    expected_return: double('fraction a year', "μ'x less costs"),
    return_before_costs: double('fraction a year', "μ'x alone"),
    variance: double(
      'fraction² a year',
      "x'Σx, with no half. With `risk.relativeTo`, x is the weights less the benchmark's",
    ),
    volatility: double('fraction a year', 'The square root of `variance`: tracking error, with `risk.relativeTo`'),
    score: orNull(double('score', 'The first score, in its own units and sign')),
    holdings: int('count', 'How many weights are not 0'),
    efficient: flag('No feasible portfolio dominates the point'),
    repeated: flag('An earlier cell has the same objective values'),
    beats_reference: flag('No worse than the reference on any objective, every score included, and better on one'),
    gap: double('relative', "The certificate's relative residual"),
    corner: int(
      'index',
      'The point lies between this corner of its level and the next. With `output.tolerance`, their blend gives each weight to within it, and the figures here stay exact',
    ),
    blend: double('fraction', 'The share of the next corner, from 0 to 1'),
    risk: double("the measure's", 'The measure that is minimised: `variance`, unless `risk.measure` names another'),
  },
} as const satisfies Table;

export const CORNERS = {
  name: 'corners',
  row: 'a non-zero weight of a corner portfolio',
  groupRows: 200_000,
  columns: {
    as_of,
    level,
    corner: int(
      'index',
      'From 0, the least risk, to the highest return. With `output.tolerance`, only those that are kept count',
    ),
    asset,
    weight,
  },
} as const satisfies Table;

export const WEIGHTS = {
  name: 'weights',
  row: 'a non-zero weight of a point, to within any `output.tolerance`',
  groupRows: 100_000,
  columns: { as_of, level, point, asset, weight },
} as const satisfies Table;

export const CORNER_SCORES = {
  name: 'corner_scores',
  row: 'a score of a corner portfolio',
  groupRows: 10_000,
  columns: {
    as_of,
    level,
    corner: CORNERS.columns.corner,
    objective: text("The score's name in the study"),
    value: double(
      'score',
      "In the score's own units. A point's is the blend of its two corners', nearly so with `output.tolerance`",
    ),
  },
} as const satisfies Table;
