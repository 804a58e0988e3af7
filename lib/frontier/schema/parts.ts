/**
 * The keys that a study and a problem given as arrays have in common, for both of their schemas to spread.
 * They use `zod/mini` because `frontier-sweep/core` is bundled for browsers. A study's errors word most cures themselves.
 */
import * as z from 'zod/mini';
import { REFERENCE_METHODS } from '../../market/allocation/methods.ts';
import { DEFAULT_GRID, DOWNSIDE_MEASURES } from '../problem/problem.ts';

const described = <Schema extends z.ZodMiniType>(schema: Schema, description: string) =>
  schema.check(z.describe(description));
const optional = <Schema extends z.ZodMiniType>(schema: Schema, description: string) =>
  described(z.optional(schema), description);

export const nonNegative = z.number().check(z.gte(0, 'Give 0 or more.'));
export const positive = (cure?: string) => z.number(cure).check(z.gt(0, cure));
const fraction = (cure?: string) => z.number(cure).check(z.gt(0, cure), z.lt(1, cure));

function count(least: number) {
  const cure = `Give a whole number of ${least} or more.`;
  return z.int(cure).check(z.gte(least, cure));
}

export const range = { min: z.optional(z.number()), max: z.optional(z.number()) };

export const multiples = {
  minMultiple: optional(nonNegative, 'At least this many times the value of relativeTo.'),
  maxMultiple: optional(nonNegative, 'At most this many times the value of relativeTo.'),
};

export const active = {
  min: described(range.min, "The least of each asset's weight less the benchmark's."),
  max: described(range.max, "The most of each asset's weight less the benchmark's."),
  ...multiples,
};

/** `perAsset` takes one number, or whatever gives one for each asset. */
export const weight = <Output, Input>(perAsset: z.core.$ZodType<Output | number, Input>) => ({
  min: described(
    z._default(perAsset, 0),
    "Each asset's least weight, or a column of them. Below 0 allows short positions.",
  ),
  max: described(z._default(perAsset, 1), "Each asset's greatest weight, or a column of them."),
});

export const net = optional(z.number(), 'What the weights, with cash, add up to. Default 1; 0 is market-neutral.');
export const turnover = described(nonNegative, 'Of half the sum of |weight - holding|.');
export const participation = described(
  positive('Give a fraction above 0: a quarter of a day is 0.25.'),
  "Of a day's volume, as a fraction.",
);
export const gross = described(z.number(), 'Of the sum of |weight|.');

export const cash = {
  min: described(z._default(z.number(), 0), 'Its least weight. Below 0 allows borrowing.'),
  max: optional(z.number(), 'Its greatest weight. Default: 1.'),
};

const SIZE_CURE = 'Give a fraction of the portfolio, 0 or more: 0.5% is 0.005.';
const size = z.number(SIZE_CURE).check(z.gte(0, SIZE_CURE));

export const positions = {
  max: optional(count(1), 'The most assets held, long or short. Cash is not counted.'),
  minWeight: optional(size, 'An asset is held at this size or more, long or short, or not at all.'),
  minTrade: optional(size, 'An asset is traded by this much of the portfolio or more, or not at all.'),
  nodes: optional(count(0), 'The most nodes of branch and bound for each portfolio.'),
};

export const risk = {
  measure: optional(
    z.enum(['variance', ...DOWNSIDE_MEASURES]),
    "What is minimised. Default: variance. The others are worked out from the window's returns.",
  ),
  confidence: optional(
    fraction('Give a fraction between 0 and 1, such as 0.95.'),
    'For cvar: the share of the returns that lies outside the tail. Default 0.95.',
  ),
};

export const reference = {
  method: optional(
    z.enum(REFERENCE_METHODS, `Give one of ${REFERENCE_METHODS.join(', ')}.`),
    "Its weights are worked out from each date's covariance.",
  ),
  trackingError: optional(nonNegative, 'With risk.relativeTo: the tracking error that may be spent.'),
  risk: optional(
    nonNegative,
    'With risk.relativeTo and a downside risk.measure: how much of that measure may be spent.',
  ),
};

export const grid = {
  levels: described(
    z._default(count(1), DEFAULT_GRID.levels),
    'Levels of the first score. Without a score there is one.',
  ),
  points: described(z._default(count(2), DEFAULT_GRID.points), 'Portfolios on each level.'),
  spacing: described(z._default(z.enum(['even', 'lambda']), DEFAULT_GRID.spacing), 'How levels and points are placed.'),
  maxVolatility: optional(
    positive('Give a number above 0, such as 0.03.'),
    'Only the part of the surface within this volatility, or tracking error: a fraction, such as 0.03.',
  ),
};

const TOLERANCE_CURE = 'Give a weight from 0 to below 1, such as 0.0001.';

export const tolerance = optional(
  z.number(TOLERANCE_CURE).check(z.gte(0, TOLERANCE_CURE), z.lt(1, TOLERANCE_CURE)),
  'Keep only the corners that give every weight to within this, such as 0.0001. Default 0: all.',
);

const STANDARD_PORTFOLIOS = ['min-variance', 'max-sharpe', 'min-risk', 'max-ratio'] as const;

export type StandardPortfolio = (typeof STANDARD_PORTFOLIOS)[number];

export const standardPortfolios = optional(
  z.array(z.enum(STANDARD_PORTFOLIOS), 'Give a list, such as [min-variance], or [] for none.'),
  'Which standard portfolios to add. Default: min-variance and max-sharpe, and with a downside risk.measure all four.',
);

export const ascent = {
  gamma: optional(fraction(), "Armijo's share. Default 0.5."),
  delta: optional(fraction(), 'What a refused step is multiplied by. Default 0.5.'),
  alpha0: optional(positive(), 'The first step tried. Default 1.'),
  tau: optional(positive(), 'A fixed step before projecting. Default: adaptive.'),
  logarithm: optional(z.boolean(), 'Ascend the logarithm of the utility. Default true.'),
  tolerance: optional(positive(), 'The gap at which to stop. Default 1e-6.'),
  maxIterations: optional(count(1).check(z.lte(1_000_000)), 'Default 50,000.'),
};

const figure = z.number('Give a number.');

export const target = {
  return: optional(figure, 'The least expected return. Risk is minimised.'),
  volatility: optional(figure, 'The most volatility, or tracking error. Return is maximised.'),
  trackingError: optional(figure, 'With risk.relativeTo, another word for volatility.'),
  risk: optional(figure, 'The most of a downside risk.measure. With variance, another word for volatility.'),
  score: optional(figure, 'The worst first score: a floor, or a ceiling where lower is better.'),
  relative: optional(z.boolean(), "true adds each figure to the reference's, but for those of within."),
};

const CAP_CURE = 'Give a fraction of 0 or more, such as 0.03.';
const TOTAL_CAP_CURE = 'Give a fraction of 0 or more, such as 0.15, or benchmark.';

/** The keys of a target's `within`. */
export const within = {
  totalVolatility: optional(
    z.union([z.number().check(z.gte(0, TOTAL_CAP_CURE)), z.literal('benchmark')], TOTAL_CAP_CURE),
    "The most volatility of the portfolio's own return. benchmark is that of risk.relativeTo, or else of the reference.",
  ),
  trackingError: optional(
    z.number(CAP_CURE).check(z.gte(0, CAP_CURE)),
    'The most tracking error against risk.relativeTo, or else against the reference.',
  ),
};

export const utility = z.optional(z.enum(['cobb-douglas', 'ces', 'leontief', 'linear']));

/** The keys of an entry of `portfolios` that go with its utility. */
export const preference = {
  weights: optional(
    z.record(z.string().check(z.minLength(1, 'It must not be empty.')), nonNegative),
    'For risk, return and each score. Default: 1/m each.',
  ),
  lattice: optional(count(1), 'In place of weights: a portfolio for each way to share this many parts.'),
  rho: optional(z.number().check(z.lte(1)), 'For ces: up to 1, but not 0. Default -0.5.'),
  kappa: optional(positive().check(z.lte(1)), 'For ces. Default 1.'),
  gains: z
    .optional(z.enum(['range', 'raw']))
    .check(z.meta({ default: 'range', description: 'range divides each gain by the most that it can be.' })),
  method: z.optional(z.enum(['exact', 'projected-gradient'])).check(z.meta({ default: 'exact' })),
};
