/** Every key of a problem that is given as arrays. One object may serve all the solvers, so it has the keys of each. */
import * as z from 'zod/mini';
import * as shared from '../schema/parts.ts';
import { isCostInput } from './cost-input.ts';
import { isFactorModel } from './covariance-input.ts';

/** The schema neither walks nor copies an array of figures. Its entries are checked as they enter the problem. */
const figures = z.optional(z.unknown());

const keys = <Shape extends z.core.$ZodLooseShape>(shape: Shape) => z.nullish(z.strictObject(shape));

/** A schema that accepts a value which `passes` as it is, and checks any other. */
const unless = (passes: (given: unknown) => boolean, schema: z.ZodMiniType) =>
  z.optional(
    z.pipe(
      z.transform((given) => (passes(given) ? undefined : given)),
      schema,
    ),
  );

/** An infinite term on its own side limits nothing. */
function orInfinite(terms: Readonly<Record<string, z.ZodMiniType>>) {
  const entries = Object.entries(terms).map(([key, term]) => {
    const noLimit = key.startsWith('min') ? -Infinity : Infinity;
    return [key, unless((given) => given === noLimit, term)] as const;
  });
  return Object.fromEntries(entries);
}

const limit = z.strictObject({
  name: z.nullish(z.string()),
  coefficients: figures,
  relativeTo: figures,
  ...orInfinite({ ...shared.range, ...shared.multiples }),
});

const portfolio = z.strictObject({
  utility: shared.utility,
  // `toChoices` refuses any other key of a target.
  target: z.optional(z.object({ ...shared.target, within: z.optional(z.object(shared.within)) })),
  ...shared.preference,
  ascent: keys({ ...shared.ascent, maxIterations: z.optional(shared.nonNegative), onIterate: z.optional(z.unknown()) }),
});

export const arraysSchema = z.strictObject({
  assets: figures,
  mean: figures,
  covariance: unless(
    (given) => !isFactorModel(given),
    keys({ loadings: figures, factorCovariance: figures, specificVariance: figures }),
  ),
  scenarios: figures,
  periodsPerYear: z.optional(shared.positive('Give a number above 0, such as 252.')),
  risk: keys(shared.risk),
  scores: z.nullish(z.record(z.string(), z.strictObject({ goal: z.enum(['max', 'min']), values: figures }))),
  weight: keys(shared.weight(z.unknown())),
  active: keys({ relativeTo: figures, ...orInfinite(shared.active) }),
  limits: z.nullish(z.array(limit)),
  holdings: figures,
  turnover: z.optional(shared.turnover),
  participation: z.optional(shared.participation),
  restrictions: z.nullish(z.array(z.nullish(z.string()), 'Give an array, with a label or null for each asset.')),
  gross: z.optional(shared.gross),
  positions: keys(shared.positions),
  net: shared.net,
  cash: keys(shared.cash),
  relax: z.nullish(z.array(z.string())),
  costs: unless(
    (given) => !isCostInput(given),
    keys({
      rate: figures,
      buy: figures,
      sell: figures,
      impact: figures,
      borrow: figures,
      horizon: z.optional(shared.positive('Give a number above 0, such as 0.5.')),
    }),
  ),
  liquidity: keys({
    volume: figures,
    fundValue: shared.positive("Give the fund's value, above 0."),
    volatility: figures,
  }),
  relativeTo: figures,
  reference: unless(
    (given) => given === 'equal',
    z.optional(z.strictObject({ weights: figures, values: figures, ...shared.reference })),
  ),
  riskFreeRate: z.nullish(z.number()),
  portfolios: z.nullish(z.record(z.string(), portfolio)),
  standardPortfolios: shared.standardPortfolios,
  grid: z.optional(z.strictObject(shared.grid)),
  tolerance: shared.tolerance,
});
