/**
 * A format of positions files, written down as data. Ours are in ../formats, and a user's is the same in YAML.
 * See docs/positions.md#a-format-of-your-own.
 */
import * as z from 'zod';
import { quoteUnitOf } from '../../../cells/currency.ts';
import { ROLES } from '../options.ts';

/** A pattern is a regular expression that must match the whole text, in any letter case. */
export const compiled = (pattern: string) => new RegExp(`^(?:${pattern})$`, 'is');

function isPattern(pattern: string): boolean {
  try {
    return Boolean(new RegExp(pattern) && compiled(pattern));
  } catch {
    return false;
  }
}

const text = z.string().min(1);
const pattern = z
  .string()
  .refine(isPattern, 'This is no regular expression. Put \\ before a bracket, a star or a plus.');
const factor = z.number().positive();
const unit = text.refine((code) => quoteUnitOf(code), 'Give a code such as EUR or GBp.');

/** A column's name, or its spellings in order of preference. In "Value in {currency}", any currency will do. */
const names = z.union([text, z.array(text).min(1)], "Give a column's name, or a list of its spellings.");
/** `after` is for a column with no name of its own: it is the one to the right of the named one. */
const column = z.union(
  [...names.options, z.strictObject({ after: names })],
  "Give a column's name, a list, or { after: NAME }.",
);

/**
 * Beside the roles that `--read` can name:
 * - `asset`: of the columns listed, that with most of the market data's names is read.
 * - `valueCurrency`: the currency of the value, where `currency` is only that of the price.
 * - `localValue`: the value in the row's own currency, as "5000.00" or "USD 5000.00", or as "USD" with the figure in
 *   the next column, which has no name.
 */
export const FIELDS = ['asset', ...ROLES, 'valueCurrency', 'localValue', 'exchange'] as const;
export type Field = (typeof FIELDS)[number];

function anyOfKeys<Key extends string, Value extends z.ZodType>(keys: readonly Key[], value: Value) {
  const shape = Object.fromEntries(keys.map((key) => [key, value])) as Record<Key, Value>;
  return z.strictObject(shape).partial();
}

const rowRule = z.strictObject({
  /** All must match. `heading` is the last line above the row that has one cell, and `anyCell` any cell of the row. */
  when: anyOfKeys([...FIELDS, 'heading', 'anyCell'], pattern).optional(),
  /**
   * A `lot` repeats part of a position, as does a row whose `level` is Lot. A `cashSum` is all the cash, in the account's currency, and rows of `cash` in
   * its table are its parts. A `note` is not read. A row that is `refused` stops the reading.
   */
  is: z.enum(['position', 'lot', 'cash', 'cashSum', 'total', 'subtotal', 'note', 'refused']),
  /**
   * What takes the price to that of one unit held: 100 for an option, 0.01 for a bond. Of a list, the row's value must
   * show which one holds. With "column", the row must give it. Default: the column if there is one, and else 1.
   */
  multiplier: z
    .union([factor, z.array(factor).min(2), z.literal('column')], 'Give a number, a list of them, or column.')
    .optional(),
  /** Why the row is refused. */
  because: text.optional(),
  /** Otherwise a name that is in the market data is an asset, even where the rule says cash or total. */
  evenIfInMarketData: z.boolean().optional(),
  /** For cash with no value: the row's only figure is the amount, whichever column it is in. */
  amountInAnyColumn: z.boolean().optional(),
});

const table = z.strictObject({
  /** Of several kinds of table of cash, only the first that the file has is read. Default: positions. */
  holds: z.enum(['positions', 'cash', 'nothing']).optional(),
  /** The name of its section, in a format that has `sections`. */
  section: pattern.optional(),
  /** The table is recognised by a header that has all of these columns. */
  header: z.array(names).optional(),
  columns: anyOfKeys(FIELDS, column).optional(),
  /** Columns whose quantities are added to the shares, such as those that are pledged. Each must be there. */
  moreShares: z.array(text).optional(),
  /** The columns that it is refused without, beside the asset and the first of shares, value and weight. */
  needs: z.array(z.enum(FIELDS)).optional(),
  /** For figures whose cell and header give no currency. Default: that of the row. */
  currency: z.strictObject({ price: unit.optional(), value: unit.optional() }).optional(),
  /** Of weights with no percent sign. Default: percent if the header says so. */
  weightUnit: z.enum(['percent', 'fraction']).optional(),
  /** The first rule that fits a row holds. A row that none fits is a position if it has no type, and else refused. */
  rows: z.array(rowRule).optional(),
  /** The line above the header names the account: the pattern's first group that matches, or else all of it. */
  accountAbove: pattern.optional(),
  /** A heading inside the table that names the account of the rows below it. */
  accountHeading: pattern.optional(),
  /** A total in a foreign currency is followed by the same in the account's, and the two give the rate. */
  ratesFromTotals: z.boolean().optional(),
  /** A second such table is another view of the same holdings, so the user must choose one. */
  once: z.boolean().optional(),
});

const place = z.int().min(1).max(2);

export const formatSchema = z
  .strictObject({
    /** As `--read format` and the reading name it. */
    name: text,
    /** What the layout rests on. */
    source: text.optional(),
    /** For figures such as 1,234 where no other figure of the table shows the mark. Default: ".". */
    decimal: z.enum(['.', ',']).optional(),
    /** For a file whose lines start with two cells: the name of their section and their kind, in either order. */
    sections: z
      .strictObject({ nameCell: place, header: pattern, data: pattern, total: pattern.optional(), note: pattern })
      .optional(),
    /** Without `sections`, whether a line that is all words starts a table that is not read. Default: false. */
    hasOtherTables: z.boolean().optional(),
    /** The first cell of lines that only frame the tables. */
    frame: pattern.optional(),
    tables: z.array(table).min(1),
    /** Cells outside the tables that label the cell to their right. Cash and totals are in the currency of the values. */
    labels: z.array(z.strictObject({ label: pattern, is: z.enum(['cash', 'total', 'accountCurrency']) })).optional(),
    /** The date of the holdings: the pattern's first group, in a line whose cells are joined by spaces. */
    date: z.strictObject({ line: pattern, order: z.enum(['dmy', 'mdy', 'ymd']).optional() }).optional(),
  })
  .superRefine(({ tables, sections }, context) => {
    const fault = (path: (string | number)[], message: string) => context.addIssue({ code: 'custom', path, message });
    if (!tables.some(({ holds = 'positions' }) => holds === 'positions'))
      fault(['tables'], 'One table must hold positions.');
    for (const [i, { holds = 'positions', section, header, columns = {}, needs = [], rows = [] }] of tables.entries()) {
      const at = (...path: (string | number)[]) => ['tables', i, ...path];
      if (sections && !section) fault(at('section'), "Give the name of the table's section.");
      if (!sections && section) fault(at('section'), 'The format has no sections. Declare them, or leave this out.');
      if (!sections && !header?.length) fault(at('header'), 'List the columns that the table is recognised by.');
      if (holds === 'positions' && !(columns.asset && (columns.shares ?? columns.value ?? columns.weight)))
        fault(at('columns'), 'Give the column of the asset, and one of shares, value and weight.');
      if (holds === 'cash' && !columns.value) fault(at('columns'), 'Give the column of the value.');
      for (const field of needs.filter((needed) => !columns[needed]))
        fault(at('needs'), `${field} is not among the table's columns.`);
      for (const [j, rule] of rows.entries()) {
        const tested = FIELDS.filter((field) => rule.when?.[field] !== undefined);
        for (const field of tested.filter((candidate) => !columns[candidate]))
          fault(at('rows', j, 'when', field), `${field} is not among the table's columns.`);
        if (rule.is === 'cashSum' && holds !== 'cash')
          fault(at('rows', j, 'is'), 'Only a table of cash has a cashSum.');
        if (holds === 'cash' && ['position', 'lot', 'total', 'subtotal'].includes(rule.is))
          fault(at('rows', j, 'is'), 'A row of a table of cash is cash, cashSum, note or refused.');
      }
    }
  });

export type Format = z.infer<typeof formatSchema>;
export type TableFormat = z.infer<typeof table>;
export type RowRule = z.infer<typeof rowRule>;
export type ColumnNames = z.infer<typeof names>;
export type ColumnFormat = z.infer<typeof column>;
