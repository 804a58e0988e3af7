/** The tables of what a sweep knew of each asset. */
import { as_of, asset, double, orNull, type Table, text } from './column.ts';

export const ASSETS = {
  name: 'assets',
  row: 'an asset of the market data, on a date',
  groupRows: 10_000,
  columns: {
    as_of,
    asset,
    dropped: orNull(text('Why it may not be held. The figures are then null, unless a benchmark holds it')),
    expected_return: orNull(double('fraction a year', 'Its estimate, before costs')),
    volatility: orNull(double('fraction a year', 'Its estimate')),
    score: orNull(double('score', 'The first score, with what `missing` has filled in')),
    min_weight: orNull(double('fraction', 'Its least weight')),
    max_weight: orNull(double('fraction', 'Its greatest weight')),
  },
} as const satisfies Table;

export const ATTRIBUTES = {
  name: 'attributes',
  row: 'a cell of `data.assets` that is not blank, or a dated value or a score from elsewhere as it was known',
  groupRows: 10_000,
  columns: {
    as_of,
    asset,
    attribute: text("The column's or the score's name, such as `sector`"),
    label: text('The value as text'),
    number: orNull(double('as given', 'The value, if the whole column is of numbers')),
  },
} as const satisfies Table;
