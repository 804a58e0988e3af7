/** Named portfolios in memory, with no files and no threads. */
import { toDense } from '../../linalg/vectors.ts';
import type { Guarantee } from '../../scalarize/scalarize.ts';
import { type ArrayInput, toProblem } from '../arrays/arrays.ts';
import { vector } from '../arrays/numbers.ts';
import { riskBasisOf } from '../objectives/risk-target.ts';
import { type Figures, objectiveNames, type Relaxation } from '../problem/problem.ts';
import type { StandardPortfolio } from '../schema/parts.ts';
import type { Binding } from './binding.ts';
import { DEFAULT_PORTFOLIOS, type PortfolioEntries, type PortfolioInput, toChoices } from './choice.ts';
import { type Portfolio, type PortfolioStatus, type PositionsCost, solvePortfolio } from './portfolios.ts';
import { type ImpliedPreferences, impliedBy } from './preferences.ts';

export interface PortfolioFigures {
  readonly expectedReturn: number;
  /** The downside measure, where there is one. */
  readonly risk?: number;
  readonly variance: number;
  readonly volatility: number;
  /** The first score. */
  readonly score: number | null;
  readonly scores: Readonly<Record<string, number>>;
}

/** A named portfolio without its weights. The figures are null where there is no such portfolio. */
export type PortfolioSummary = { readonly [key in keyof PortfolioFigures]: PortfolioFigures[key] | null } & {
  readonly name: string;
  readonly utility: PortfolioInput['utility'] | null;
  /** The utility's weights, by objective. */
  readonly preferences: Readonly<Record<string, number>> | null;
  readonly status: PortfolioStatus;
  readonly note: string | null;
  readonly guarantee: Guarantee;
  /** The gains over the reference, by objective and in its units; `risk` is in the measure, by default variance. More is better. */
  readonly gains: Readonly<Record<string, number>> | null;
  readonly utilityValue: number | null;
  readonly gap: number | null;
  readonly iterations: number | null;
  /** The start that Algorithm 2 found. */
  readonly slater: PortfolioFigures | null;
  readonly returnBeforeCosts: number | null;
  /** The one-way turnover from the holdings. */
  readonly turnover: number | null;
  /** The volatility of the portfolio's own return. It differs from `volatility` where that is tracking error. */
  readonly totalVolatility: number | null;
  /** The constraints that the portfolio lies on. */
  readonly binding: readonly Binding[];
  /** The limits that were relaxed for this portfolio, if any were. */
  readonly relaxed?: readonly Relaxation[];
  /** With limits on positions: what they cost it, against the convex optimum. */
  readonly positions?: PositionsCost;
};

interface Warned {
  /** What there is to say of the input, such as a key that was ignored. Absent if there is nothing. */
  readonly warnings?: readonly string[];
}

const warned = (warnings: readonly string[]): Warned => (warnings.length > 0 ? { warnings } : {});

export type NamedPortfolio = PortfolioSummary & Warned & { readonly weights: Float64Array | null };

const NO_FIGURES = { expectedReturn: null, variance: null, volatility: null, score: null, scores: null };

export const showFigures = (
  scoreNames: readonly string[],
  { expectedReturn, risk, variance, scores }: Figures,
): PortfolioFigures => ({
  expectedReturn,
  ...(risk !== undefined && { risk }),
  variance,
  volatility: Math.sqrt(variance),
  score: scores[0] ?? null,
  scores: Object.fromEntries(scores.map((value, j) => [scoreNames[j], value])),
});

export function summarisePortfolio(objectives: readonly string[], portfolio: Portfolio): PortfolioSummary {
  const { name, preference, status, note, guarantee, figures, gains, utilityValue, gap, iterations, slater } =
    portfolio;
  const byName = (values: readonly number[]) => Object.fromEntries(values.map((value, j) => [objectives[j], value]));
  const shown = (values: Figures) => showFigures(objectives.slice(2), values);
  return {
    name,
    utility: preference?.utility ?? null,
    preferences: preference ? byName(preference.weights) : null,
    status,
    note,
    guarantee,
    ...(figures ? shown(figures) : NO_FIGURES),
    // A reference that is given by its downside risk has no known variance.
    ...(Number.isNaN(figures?.variance) && { variance: null, volatility: null }),
    gains: gains && byName(gains),
    utilityValue,
    gap,
    iterations,
    slater: slater && shown(slater),
    returnBeforeCosts: figures && figures.expectedReturn + portfolio.cost,
    turnover: portfolio.turnover,
    totalVolatility: portfolio.totalVariance === null ? null : Math.sqrt(portfolio.totalVariance),
    binding: portfolio.binding,
    ...(portfolio.relaxed && { relaxed: portfolio.relaxed }),
    ...(portfolio.positions && { positions: portfolio.positions }),
  };
}

interface WantedPortfolios {
  readonly portfolios?: PortfolioEntries;
  /** Which of the standard portfolios to add. Default: all that the measure of risk has. */
  readonly standardPortfolios?: readonly StandardPortfolio[];
}

/**
 * `reference`, `min-variance` and `max-sharpe`, with a downside measure `min-risk` and `max-ratio`, and then those asked for:
 * by default `nash`, `ces` and `leontief`. `standardPortfolios` narrows the standard ones.
 */
export function solvePortfolios(input: ArrayInput & WantedPortfolios): NamedPortfolio[] {
  const { problem, warnings } = toProblem(input);
  const objectives = objectiveNames(problem);
  const entries = input.portfolios ?? DEFAULT_PORTFOLIOS;
  return toChoices(entries, objectives, riskBasisOf(problem), input.standardPortfolios).map((choice) => {
    const portfolio = solvePortfolio(problem, choice);
    return {
      ...summarisePortfolio(objectives, portfolio),
      weights: portfolio.weights && toDense(portfolio.weights, problem.assets.length),
      ...warned(warnings),
    };
  });
}

/** For an efficient portfolio that beats the reference, the weights under which each utility would choose it. */
export function impliedPreferences(
  input: ArrayInput,
  weights: ArrayLike<number>,
  options: Pick<PortfolioInput, 'gains' | 'rho'> = {},
): ImpliedPreferences & Warned {
  const { problem, warnings } = toProblem(input);
  const implied = impliedBy(problem, vector(weights, problem.assets.length, 'weights'), options);
  return { ...implied, ...warned(warnings) };
}
