/** The study file's keys, defined once for validation, for the types and for study.schema.json. */

import * as z from 'zod';
import { INTERVALS, type RowInterval } from '../../backtest/dates.ts';
import { DEFAULT_PORTFOLIOS } from '../../frontier/portfolios/choice.ts';
import * as shared from '../../frontier/schema/parts.ts';
import { REFERENCE_METHODS } from '../../market/allocation/methods.ts';
import { accounts } from './accounts.ts';
import { attribution } from './attribution.ts';
import { confirmed } from './confirmed.ts';
import { costs, liquidity } from './costs.ts';
import { currency } from './currency.ts';
import { count, data, gaps, scores, text } from './data.ts';
import { constraints, estimate, risk } from './mandate.ts';
import { portfolio } from './portfolio.ts';
import { relax } from './relax.ts';
import { resample } from './resample.ts';
import { variant, vary } from './vary.ts';

/** Windows cannot make folders of the first kinds, and query engines read a partition called null as no value. */
const RESERVED_NAME = /^((con|prn|aux|nul|com\d|lpt\d)(\..*)?|null)$/i;

const name = z
  .string()
  .regex(
    /^[A-Za-z0-9]([A-Za-z0-9._-]{0,62}[A-Za-z0-9])?$/,
    'It names folders, so use 1 to 64 letters, digits, "-", "_" or ".", with a letter or digit at each end.',
  )
  .refine((value) => !RESERVED_NAME.test(value), 'File systems or query engines reserve that word. Choose another.');

const grid = z.strictObject({
  ...shared.grid,
  chunkLevels: count(1).optional().describe('Levels in one chunk of work. Default: sized by estimated work.'),
});

const reference = z.union(
  [
    z.literal('equal'),
    z.strictObject({
      column: text.optional().describe('A column of data.assets that holds its weights.'),
      ...shared.reference,
      values: z
        .record(text, z.number())
        .optional()
        .describe(
          'Its variance (with a downside risk.measure, its risk), return and each score, in the units of the results.',
        ),
    }),
  ],
  `Give equal, { column: NAME }, { values: ... } or { method: NAME }, where the methods are ${REFERENCE_METHODS.join(', ')}.`,
);

const day = z.iso.date('Give a date of the calendar as YYYY-MM-DD.');

/** A checked study has every interval as text, which is the type that programs were written against. */
const rowsInWords = z.string().regex(/^[1-9]\d* rows$/) as unknown as z.ZodType<RowInterval, RowInterval>;

const rebalance = z.strictObject({
  every: z
    .union(
      [
        z.enum(INTERVALS),
        rowsInWords,
        z
          .int()
          .min(1)
          .transform((rows): RowInterval => `${rows} rows`),
      ],
      `Give one of ${INTERVALS.join(', ')}, or a whole number of rows.`,
    )
    .optional()
    .describe("On each one's last date in the data, or a number of rows."),
  delay: z.int().min(0).optional().describe("The rows that pass between a sweep's data and its trades. Default 0."),
  dates: z.array(day).min(1).optional().describe('In place of every. Each stands for the last row up to it.'),
  from: day.optional().describe('Default: as soon as estimate.window is full or, with none, after a year.'),
  to: day.optional().describe('Where the sweeps and the performance end. Default: asOf.'),
  delistingReturn: z.number().min(-1).default(0).describe('The last return of an asset that is delisted while held.'),
});

const output = z.strictObject({
  grid: z.boolean().default(true).describe('false solves only the named portfolios.'),
  report: z.boolean().default(true).describe('false leaves out report.html.'),
  weights: z.boolean().default(false).describe("Also write every point's weights as a table."),
  tolerance: shared.tolerance,
  json: z.enum(['all', 'last', 'none']).optional().describe('Which sweeps get their frontier as JSON. Default all.'),
  keepRuns: z
    .int()
    .min(1)
    .optional()
    .describe("Once a run is finished, delete all but this many of the study's latest. Default: keep all."),
});

export const studySchema = z
  .strictObject({
    $schema: z.string().optional().describe('For editors. It has no effect on the study.'),
    name: name.describe('Names the folders and the partition that hold the results.'),
    strict: z.boolean().optional().describe('true makes an error of each warning that could change an order.'),
    confirmed: confirmed.optional().describe('What looks like a mistake and is none. It draws no warning or error.'),
    currency: currency.optional().describe('For assets that are quoted in several currencies, or in pence.'),
    data: data.describe('Input files, relative to the study. Give one of prices, returns and covariance.'),
    scores: scores.prefault({}).describe("The first is the grid's third axis. With none, there are two objectives."),
    asOf: day
      .optional()
      .describe('Later rows are not used. Default: the last date in the data, or today with no dates.'),
    namesAsOf: day.optional().describe("With renames: the date whose names the study's views, screens and groups use."),
    gaps: gaps.prefault({}).describe('What is done where prices or returns are missing.'),
    estimate: estimate.prefault({}),
    holdings: text.optional().describe("A column of today's weights."),
    constraints: constraints.prefault({}),
    relax: relax.optional(),
    costs: costs.optional(),
    liquidity: liquidity.optional().describe("Volumes and the fund's size, for market impact and shares of volume."),
    risk: risk.prefault({}),
    reference: reference.default('equal').describe('What the named portfolios must beat.'),
    riskFreeRate: z
      .number()
      .default(0)
      .describe('For max-sharpe and constraints.cash: a fraction, in the units of expected_return.'),
    portfolios: z
      .record(text, portfolio)
      .prefault(DEFAULT_PORTFOLIOS)
      .describe('Portfolios of greatest utility or with a target, by name.'),
    standardPortfolios: shared.standardPortfolios,
    grid: grid.prefault({}),
    rebalance: rebalance.optional().describe('Walks forward through history, with a sweep on each date.'),
    attribution: attribution.optional().describe("The groups by which a backtest's excess return is split."),
    resample: resample.optional(),
    accounts: accounts.optional(),
    output: output.prefault({}),
    vary: vary.optional(),
    variant: variant.optional(),
  })
  .transform(({ $schema: _, ...study }) => study);

/** A study as users write it. */
export type StudyInput = z.input<typeof studySchema>;

/** Plain JSON, with every default that does not depend on the data. The order of `scores` matters. */
export type Study = z.output<typeof studySchema>;

export function studyJsonSchema(): z.core.JSONSchema.BaseSchema {
  return { title: 'frontier-sweep study', ...z.toJSONSchema(studySchema, { io: 'input', target: 'draft-7' }) };
}

/** What a study with `vary` needs before its variants can be made. */
export const setSchema = z.looseObject({ name, vary });
