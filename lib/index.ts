/** The public library. */

export type { TrackRecord } from './backtest/track-record.ts';
export { FrontierError, InfeasibleError, InputError, SolverError } from './errors.ts';
export type { ProblemInput } from './frontier/model/arrays.ts';
export type { Grid } from './frontier/model/problem.ts';
export type { Binding } from './frontier/portfolios/binding.ts';
export type { PortfolioInput } from './frontier/portfolios/choice.ts';
export {
  impliedPreferences,
  type NamedPortfolio,
  type PortfolioSummary,
  solvePortfolios,
} from './frontier/portfolios/named.ts';
export type { ImpliedPreferences } from './frontier/portfolios/preferences.ts';
export {
  type Frontier,
  type FrontierCorner,
  type FrontierInput,
  type FrontierPoint,
  solveFrontier,
} from './frontier/surface/frontier.ts';
export type { RunSummary, SweepSummary } from './pipeline/outputs/summary.ts';
export type { Picked } from './pipeline/pick.ts';
export { checkStudy, type StudyCheck } from './runtime/local/check.ts';
export { type PickOptions, pickPortfolio } from './runtime/local/pick.ts';
export type { Progress } from './runtime/local/progress.ts';
export { type QueryOptions, queryResults } from './runtime/local/query.ts';
export { type RunOptions, type RunResult, runStudy } from './runtime/local/run.ts';
export { type Ascent, type AscentOptions, ascend } from './scalarize/ascent.ts';
export { type ImpliedWeights, impliedWeights } from './scalarize/converse.ts';
export { type CustomUtility, customUtility } from './scalarize/custom.ts';
export type { MultiObjective, Objective } from './scalarize/problem.ts';
export { type Guarantee, type Scalarized, type ScalarizeOptions, scalarize } from './scalarize/scalarize.ts';
export { box, type ConvexSet, cappedSimplex, polyhedron, simplex } from './scalarize/sets.ts';
export { findSlaterPoint, type Slater } from './scalarize/slater.ts';
export { ces, cobbDouglas, compromise, leontief, linear, type Utility } from './scalarize/utility.ts';
export type { Study, StudyInput } from './study/schema/study.ts';
export type { Trade, TradeList } from './trading/trade-list.ts';
