/** The public declarations of release 0.1.0, with the types that they refer to. Never edit this file. */
import type * as z from 'zod';
export declare class FrontierError extends Error {
  readonly name: string;
}
export declare class InfeasibleError extends InputError {
  readonly name: string;
  readonly conflict: readonly string[];
  constructor(message: string, conflict: readonly string[]);
}
export declare class InputError extends FrontierError {
  readonly name: string;
}
export declare class SolverError extends FrontierError {
  readonly name: string;
}
export interface ProblemInput {
  readonly assets?: readonly string[];
  readonly mean: ArrayLike<number>;
  readonly covariance: readonly ArrayLike<number>[];
  readonly scores?: Readonly<
    Record<
      string,
      {
        readonly goal: 'max' | 'min';
        readonly values: ArrayLike<number>;
      }
    >
  >;
  readonly weight?: {
    readonly min?: PerAsset;
    readonly max?: PerAsset;
  };
  readonly limits?: readonly {
    readonly name?: string;
    readonly coefficients: ArrayLike<number>;
    readonly min?: number;
    readonly max?: number;
  }[];
  readonly holdings?: ArrayLike<number>;
  readonly turnover?: number;
  readonly gross?: number;
  readonly costs?: PerAsset;
  readonly relativeTo?: ArrayLike<number>;
  readonly reference?:
    | 'equal'
    | {
        readonly weights: ArrayLike<number>;
        readonly trackingError?: number;
      }
    | {
        readonly values: Readonly<Record<string, number>>;
      };
  readonly riskFreeRate?: number;
}
export interface Binding {
  readonly constraint: string;
  readonly asset: string | null;
  readonly side: 'min' | 'max';
  readonly limit: number;
  readonly variancePrice: number;
  readonly returnPrice: number | null;
}
export interface PortfolioInput {
  readonly utility: 'cobb-douglas' | 'ces' | 'leontief' | 'linear';
  readonly weights?: Readonly<Record<string, number>> | undefined;
  readonly lattice?: number | undefined;
  readonly rho?: number | undefined;
  readonly kappa?: number | undefined;
  readonly gains?: 'range' | 'raw' | undefined;
  readonly method?: 'exact' | 'projected-gradient' | undefined;
  readonly ascent?: AscentOptions | undefined;
}
export interface Frontier {
  readonly assets: readonly string[];
  readonly grid: Grid;
  readonly points: readonly FrontierPoint[];
  readonly warnings: readonly string[];
  weights(point: Pick<FrontierPoint, 'level' | 'corner' | 'blend'>): Float64Array;
  corners(level: number): FrontierCorner[];
}
export interface FrontierCorner {
  readonly expectedReturn: number;
  readonly variance: number;
  readonly score: number | null;
  readonly weights: Float64Array;
}
export interface FrontierInput extends ProblemInput {
  readonly grid?: Partial<Grid>;
}
export interface FrontierPoint {
  readonly level: number;
  readonly point: number;
  readonly targetScore: number | null;
  readonly lambda: number;
  readonly expectedReturn: number;
  readonly returnBeforeCosts: number;
  readonly variance: number;
  readonly volatility: number;
  readonly score: number | null;
  readonly holdings: number;
  readonly efficient: boolean;
  readonly repeated: boolean;
  readonly beatsReference: boolean;
  readonly gap: number;
  readonly corner: number;
  readonly blend: number;
}
export declare function solveFrontier(input: FrontierInput): Frontier;
export declare function impliedPreferences(
  input: ProblemInput,
  weights: ArrayLike<number>,
  options?: Pick<PortfolioInput, 'gains' | 'rho'>,
): ImpliedPreferences;
export type NamedPortfolio = PortfolioSummary & {
  readonly weights: Float64Array | null;
};
export type PortfolioSummary = {
  readonly [key in keyof PortfolioFigures]: PortfolioFigures[key] | null;
} & {
  readonly name: string;
  readonly utility: PortfolioInput['utility'] | null;
  readonly preferences: Readonly<Record<string, number>> | null;
  readonly status: PortfolioStatus;
  readonly note: string | null;
  readonly guarantee: Guarantee;
  readonly gains: Readonly<Record<string, number>> | null;
  readonly utilityValue: number | null;
  readonly gap: number | null;
  readonly iterations: number | null;
  readonly slater: PortfolioFigures | null;
  readonly returnBeforeCosts: number | null;
  readonly turnover: number | null;
  readonly totalVolatility: number | null;
  readonly binding: readonly Binding[];
};
export declare function solvePortfolios(
  input: ProblemInput & {
    readonly portfolios?: Readonly<Record<string, PortfolioInput>>;
  },
): NamedPortfolio[];
export type ImpliedPreferences =
  | {
      readonly status: 'implied';
      readonly portfolios: Readonly<Record<PortfolioInput['utility'], PortfolioInput>>;
    }
  | {
      readonly status: 'infeasible' | 'no-gain' | 'dominated';
    };
export interface Grid {
  readonly levels: number;
  readonly points: number;
  readonly spacing: 'even' | 'lambda';
}
export interface Picked extends PortfolioFigures {
  readonly study: string;
  readonly run: string;
  readonly asOf: string;
  readonly portfolio: string | null;
  readonly weights: Readonly<Record<string, number>>;
  readonly gap: number | null;
  readonly implied: ImpliedPreferences;
  readonly tradeList: TradeList | null;
  readonly warnings: readonly string[];
}
export interface RunSummary {
  readonly formatVersion: 1;
  readonly status: 'complete' | 'partial';
  readonly run: string;
  readonly engineVersion: string;
  readonly startedAt: string;
  readonly finishedAt: string;
  readonly study: Study & {
    readonly asOf: string;
  };
  readonly inputs: readonly InputHash[];
  readonly read: readonly FileRead[];
  readonly warnings: readonly string[];
  readonly points: number;
  readonly paretoPoints: number;
  readonly worstGap: number;
  readonly seconds: StageSeconds & {
    readonly read: number;
  };
  readonly gridDrawnFrom: string | null;
  readonly performance: readonly TrackRecord[];
  readonly files: readonly string[];
  readonly sweeps: readonly SweepSummary[];
}
export interface SweepSummary {
  readonly asOf: string;
  readonly status: 'complete' | 'failed';
  readonly error: string | null;
  readonly assets: number;
  readonly dropped: readonly Dropped[];
  readonly estimate: Estimate | null;
  readonly grid: Grid | null;
  readonly chunks: number;
  readonly corners: number;
  readonly points: number;
  readonly efficientPoints: number;
  readonly paretoPoints: number;
  readonly beatingPoints: number;
  readonly portfolios: readonly PortfolioSummary[];
  readonly worstGap: number;
  readonly expectedReturn: Range | null;
  readonly volatility: Range | null;
  readonly score: Range | null;
  readonly warnings: readonly string[];
  readonly fingerprint: string | null;
  readonly reusedFrom: string | null;
  readonly seconds: StageSeconds;
  readonly files: readonly string[];
}
export interface TrackRecord {
  readonly name: string;
  readonly annualReturn: number;
  readonly volatility: number | null;
  readonly sharpeRatio: number | null;
  readonly maxDrawdown: number;
  readonly turnover: number;
  readonly cost: number;
  readonly meanScore: number | null;
  readonly trackingError: number | null;
  readonly beatReference: Readonly<Record<string, number>> | null;
  readonly beatOnAll: number | null;
  readonly heldThrough: number;
}
export declare function checkStudy(source: string | StudyInput, options?: LoadOptions): Promise<StudyCheck>;
export interface StudyCheck {
  readonly study: Study;
  readonly read: FileRead[];
  readonly sweeps: SweepCheck[];
  readonly points: number;
  readonly warnings: string[];
}
export interface PickOptions extends Wish, RunChoice {
  readonly out?: string | undefined;
  readonly holdings?: string | undefined;
  readonly read?: ReadOptions | undefined;
}
export declare function pickPortfolio(options?: PickOptions): Promise<Picked>;
export interface Progress {
  readonly sweeps: number;
  readonly sweepsDone: number;
  readonly levels: number;
  readonly levelsDone: number;
}
export interface QueryOptions {
  readonly out?: string | undefined;
}
export declare function queryResults(sql: string, options?: QueryOptions): AsyncGenerator<Record<string, unknown>>;
export interface RunOptions extends LoadOptions {
  readonly out?: string | undefined;
  readonly workers?: number | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}
export interface RunResult {
  readonly summary: RunSummary;
  readonly warnings: readonly string[];
  readonly out: string;
  readonly folder: string;
  readonly reused: boolean;
  readonly threads: number;
}
export declare function runStudy(source: string | StudyInput, options?: RunOptions): Promise<RunResult>;
export interface Ascent {
  readonly status: 'optimal' | 'iteration-limit' | 'stalled';
  readonly x: Float64Array;
  readonly gains: number[];
  readonly value: number;
  readonly gap: number;
  readonly iterations: number;
}
export interface AscentOptions {
  readonly gamma?: number | undefined;
  readonly delta?: number | undefined;
  readonly alpha0?: number | undefined;
  readonly tau?: number | undefined;
  readonly logarithm?: boolean | undefined;
  readonly tolerance?: number | undefined;
  readonly maxIterations?: number | undefined;
  readonly onIterate?: ((iterate: { x: Float64Array; gains: number[]; value: number }) => void) | undefined;
}
export declare function ascend(
  problem: MultiObjective,
  utility: Utility,
  start: ArrayLike<number>,
  options?: AscentOptions,
): Ascent;
export interface ImpliedWeights {
  readonly cobbDouglas: number[];
  readonly ces: number[];
  readonly linear: number[];
  readonly leontief: number[];
}
export declare function impliedWeights(
  gains: readonly number[],
  prices: readonly number[],
  rho?: number,
): ImpliedWeights;
export interface CustomUtility {
  readonly name?: string;
  readonly size: number;
  readonly barrier: boolean;
  readonly monotonicity: Monotonicity;
  value(gains: Gains): number;
  gradient(gains: Gains): ArrayLike<number>;
}
export declare function customUtility(own: CustomUtility): SmoothUtility;
export interface MultiObjective {
  readonly objectives: readonly Objective[];
  readonly set: ConvexSet;
  readonly reference: readonly number[];
}
export interface Objective {
  value(x: Float64Array): number;
  gradient(x: Float64Array): ArrayLike<number>;
}
export type Guarantee = 'pareto' | 'weakly-pareto' | 'none';
export type Scalarized =
  | {
      readonly status: Ascent['status'] | 'reduced' | 'reference-efficient';
      readonly x: Float64Array;
      readonly gains: number[];
      readonly value: number;
      readonly gap: number;
      readonly iterations: number;
      readonly guarantee: Guarantee;
      readonly start: Float64Array;
      readonly stuck: number[];
    }
  | {
      readonly status: 'reference-unattainable';
      readonly clash: number[];
    };
export interface ScalarizeOptions extends AscentOptions {
  readonly method?: 'projected-gradient' | 'decomposition';
}
export declare function scalarize(problem: MultiObjective, utility: Utility, options?: ScalarizeOptions): Scalarized;
export declare function box(lower: Numbers, upper: Numbers): ConvexSet;
export interface ConvexSet {
  readonly size: number;
  project(x: Float64Array): ArrayLike<number>;
  support?(direction: Float64Array): number;
}
export declare function cappedSimplex(lower: Numbers, upper: Numbers, total?: number): ConvexSet;
export declare function polyhedron(
  lower: Numbers,
  upper: Numbers,
  rows: readonly {
    coefficients: Numbers;
    min?: number;
    max?: number;
  }[],
): ConvexSet;
export declare const simplex: (size: number, total?: number) => ConvexSet;
export declare function findSlaterPoint(problem: MultiObjective): Slater;
export type Slater =
  | {
      readonly status: 'slater' | 'reduced' | 'reference-efficient';
      readonly x: Float64Array;
      readonly stuck: number[];
    }
  | {
      readonly status: 'reference-unattainable';
      readonly clash: number[];
    };
export declare function ces(
  weights: readonly number[],
  {
    rho,
    kappa,
  }: {
    rho: number;
    kappa?: number;
  },
): SmoothUtility;
export declare function cobbDouglas(weights: readonly number[]): SmoothUtility;
export declare function compromise(weights: readonly number[], p: number): SmoothUtility;
export declare function leontief(weights: readonly number[]): LeontiefUtility;
export declare const linear: (weights: readonly number[]) => SmoothUtility;
export type Utility = SmoothUtility | LeontiefUtility;
export type Study = z.output<typeof studySchema>;
export type StudyInput = z.input<typeof studySchema>;
export interface Trade {
  readonly asset: string;
  readonly side: 'buy' | 'sell' | 'hold';
  readonly shares: number;
  readonly price: number;
  readonly value: number;
  readonly sharesBefore: number;
  readonly sharesAfter: number;
  readonly targetWeight: number;
  readonly weightAfter: number;
}
export interface TradeList {
  readonly trades: readonly Trade[];
  readonly value: number;
  readonly cost: number;
  readonly cashLeft: number;
  readonly turnover: number;
  readonly rounded: PortfolioFigures;
  readonly moved: PortfolioFigures;
  readonly breaches: readonly {
    readonly constraint: string;
    readonly by: number;
  }[];
}
export declare function fetchRun(
  options?: RunChoice &
    StackOptions & {
      readonly out?: string | undefined;
    },
): Promise<RunSummary>;
export declare function resumeRun(options?: RunChoice & WaitOptions): Promise<RunStatus>;
export interface StackStatus {
  readonly runs: readonly RunStatus[];
  readonly nightly: readonly {
    readonly study: string;
    readonly failures: readonly Failure[];
  }[];
}
export interface SubmitOptions extends WaitOptions, LoadOptions {
  readonly nightly?: boolean | undefined;
}
export interface Submitted extends RunStatus {
  readonly warnings: readonly string[];
  readonly nightlyInputs: readonly string[];
}
export declare function stackStatus(options?: RunChoice & StackOptions): Promise<StackStatus>;
export declare function submitStudy(source: string | StudyInput, options?: SubmitOptions): Promise<Submitted>;
export declare const unregisterStudy: (study: string, options?: StackOptions) => Promise<void>;
export interface WaitOptions extends StackOptions {
  readonly wait?: boolean | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}
export interface Failure {
  readonly at: string;
  readonly step: string;
  readonly reason: string;
  readonly badInput: boolean;
}
export interface StackOptions extends Account {
  readonly stack?: string | undefined;
  readonly outputs?: string | undefined;
}
export interface RunStatus extends RunName {
  readonly state: 'running' | 'complete' | 'failed' | 'expired';
  readonly progress: Progress | null;
  readonly failures: readonly Failure[];
  readonly summary: RunSummary | null;
}
export interface RunChoice {
  readonly study?: string | undefined;
  readonly run?: string | undefined;
}
type PerAsset = number | ArrayLike<number>;
interface PortfolioFigures {
  readonly expectedReturn: number;
  readonly variance: number;
  readonly volatility: number;
  readonly score: number | null;
  readonly scores: Readonly<Record<string, number>>;
}
type PortfolioStatus =
  | Maximum['status']
  | 'given'
  | 'reduced'
  | 'reference-efficient'
  | 'reference-unattainable'
  | 'no-excess-return'
  | 'failed';
interface InputHash {
  readonly key: string;
  readonly name: string;
  readonly bytes: number;
  readonly sha256: string;
}
interface FileRead {
  readonly key: string;
  readonly name: string;
  readonly rows: number;
  readonly assets: number;
  readonly from: string | null;
  readonly to: string | null;
  readonly notes: readonly string[];
}
interface StageSeconds {
  readonly split: number;
  readonly solve: number;
  readonly aggregate: number;
}
interface Dropped {
  readonly asset: string;
  readonly reason: string;
}
interface Estimate {
  readonly mean: Extract<Settings['mean'], string> | 'given';
  readonly covariance: NonNullable<Settings['covariance']> | 'given' | 'given-factors';
  readonly shrinkage: number | null;
  readonly meanShrinkage: number | null;
  readonly periodsPerYear: number;
  readonly returns: number | null;
  readonly from: string | null;
  readonly to: string | null;
}
interface Range {
  readonly min: number;
  readonly max: number;
}
interface LoadOptions {
  readonly baseDir?: string | undefined;
}
interface SweepCheck {
  readonly asOf: string;
  readonly assets: number;
  readonly dropped: Dropped[];
  readonly estimate: Estimate | null;
  readonly grid: Grid | null;
  readonly error: string | null;
  readonly warnings: string[];
}
interface Wish extends Target, Money {
  readonly asOf?: string | undefined;
  readonly portfolio?: string | undefined;
  readonly fromHoldings?: boolean | undefined;
}
interface ReadOptions {
  readonly sheet?: string | number | undefined;
  readonly encoding?: string | undefined;
  readonly separator?: string | undefined;
  readonly decimal?: '.' | ',' | undefined;
  readonly firstLine?: number | undefined;
  readonly lastLine?: number | undefined;
  readonly layout?: 'wide' | 'long' | 'transposed' | undefined;
  readonly dateColumn?: string | false | undefined;
  readonly dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
  readonly assetColumn?: string | undefined;
  readonly column?: string | undefined;
  readonly unit?: 'percent' | 'fraction' | undefined;
  readonly missingValues?: readonly (string | number)[] | undefined;
  readonly nonPositive?: 'error' | 'drop' | 'missing' | undefined;
}
type Monotonicity = 'strict' | 'strict-inside' | 'weak';
type Gains = ArrayLike<number>;
interface SmoothUtility extends Shared {
  readonly smooth: true;
  log(gains: Gains): number;
  logGradient(gains: Gains): number[];
  logHessian(gains: Gains): number[][];
}
type Numbers = ArrayLike<number>;
interface LeontiefUtility extends Shared {
  readonly smooth: false;
  readonly weights: readonly number[];
}
declare const studySchema: z.ZodPipe<
  z.ZodObject<
    {
      $schema: z.ZodOptional<z.ZodString>;
      name: z.ZodString;
      data: z.ZodObject<
        {
          prices: z.ZodOptional<
            z.ZodPipe<
              z.ZodUnion<
                readonly [
                  z.ZodString,
                  z.ZodObject<
                    {
                      path: z.ZodNonOptional<z.ZodOptional<z.ZodString>>;
                      sheet: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodInt]>>;
                      encoding: z.ZodOptional<z.ZodString>;
                      separator: z.ZodOptional<z.ZodString>;
                      decimal: z.ZodOptional<
                        z.ZodEnum<{
                          ',': ',';
                          '.': '.';
                        }>
                      >;
                      firstLine: z.ZodOptional<z.ZodInt>;
                      lastLine: z.ZodOptional<z.ZodInt>;
                      layout: z.ZodOptional<
                        z.ZodEnum<{
                          long: 'long';
                          transposed: 'transposed';
                          wide: 'wide';
                        }>
                      >;
                      dateColumn: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodLiteral<false>]>>;
                      dateOrder: z.ZodOptional<
                        z.ZodEnum<{
                          dmy: 'dmy';
                          mdy: 'mdy';
                          ymd: 'ymd';
                        }>
                      >;
                      assetColumn: z.ZodOptional<z.ZodString>;
                      column: z.ZodOptional<z.ZodString>;
                      unit: z.ZodOptional<
                        z.ZodEnum<{
                          fraction: 'fraction';
                          percent: 'percent';
                        }>
                      >;
                      missingValues: z.ZodOptional<z.ZodArray<z.ZodUnion<readonly [z.ZodString, z.ZodNumber]>>>;
                      nonPositive: z.ZodOptional<
                        z.ZodEnum<{
                          drop: 'drop';
                          error: 'error';
                          missing: 'missing';
                        }>
                      >;
                    },
                    z.core.$strict
                  >,
                ]
              >,
              z.ZodTransform<
                {
                  path: string;
                  sheet?: string | number | undefined;
                  encoding?: string | undefined;
                  separator?: string | undefined;
                  decimal?: ',' | '.' | undefined;
                  firstLine?: number | undefined;
                  lastLine?: number | undefined;
                  layout?: 'long' | 'transposed' | 'wide' | undefined;
                  dateColumn?: string | false | undefined;
                  dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                  assetColumn?: string | undefined;
                  column?: string | undefined;
                  unit?: 'fraction' | 'percent' | undefined;
                  missingValues?: (string | number)[] | undefined;
                  nonPositive?: 'drop' | 'error' | 'missing' | undefined;
                },
                | string
                | {
                    path: string;
                    sheet?: string | number | undefined;
                    encoding?: string | undefined;
                    separator?: string | undefined;
                    decimal?: ',' | '.' | undefined;
                    firstLine?: number | undefined;
                    lastLine?: number | undefined;
                    layout?: 'long' | 'transposed' | 'wide' | undefined;
                    dateColumn?: string | false | undefined;
                    dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                    assetColumn?: string | undefined;
                    column?: string | undefined;
                    unit?: 'fraction' | 'percent' | undefined;
                    missingValues?: (string | number)[] | undefined;
                    nonPositive?: 'drop' | 'error' | 'missing' | undefined;
                  }
              >
            >
          >;
          returns: z.ZodOptional<
            z.ZodPipe<
              z.ZodUnion<
                readonly [
                  z.ZodString,
                  z.ZodObject<
                    {
                      path: z.ZodNonOptional<z.ZodOptional<z.ZodString>>;
                      sheet: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodInt]>>;
                      encoding: z.ZodOptional<z.ZodString>;
                      separator: z.ZodOptional<z.ZodString>;
                      decimal: z.ZodOptional<
                        z.ZodEnum<{
                          ',': ',';
                          '.': '.';
                        }>
                      >;
                      firstLine: z.ZodOptional<z.ZodInt>;
                      lastLine: z.ZodOptional<z.ZodInt>;
                      layout: z.ZodOptional<
                        z.ZodEnum<{
                          long: 'long';
                          transposed: 'transposed';
                          wide: 'wide';
                        }>
                      >;
                      dateColumn: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodLiteral<false>]>>;
                      dateOrder: z.ZodOptional<
                        z.ZodEnum<{
                          dmy: 'dmy';
                          mdy: 'mdy';
                          ymd: 'ymd';
                        }>
                      >;
                      assetColumn: z.ZodOptional<z.ZodString>;
                      column: z.ZodOptional<z.ZodString>;
                      unit: z.ZodOptional<
                        z.ZodEnum<{
                          fraction: 'fraction';
                          percent: 'percent';
                        }>
                      >;
                      missingValues: z.ZodOptional<z.ZodArray<z.ZodUnion<readonly [z.ZodString, z.ZodNumber]>>>;
                      nonPositive: z.ZodOptional<
                        z.ZodEnum<{
                          drop: 'drop';
                          error: 'error';
                          missing: 'missing';
                        }>
                      >;
                    },
                    z.core.$strict
                  >,
                ]
              >,
              z.ZodTransform<
                {
                  path: string;
                  sheet?: string | number | undefined;
                  encoding?: string | undefined;
                  separator?: string | undefined;
                  decimal?: ',' | '.' | undefined;
                  firstLine?: number | undefined;
                  lastLine?: number | undefined;
                  layout?: 'long' | 'transposed' | 'wide' | undefined;
                  dateColumn?: string | false | undefined;
                  dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                  assetColumn?: string | undefined;
                  column?: string | undefined;
                  unit?: 'fraction' | 'percent' | undefined;
                  missingValues?: (string | number)[] | undefined;
                  nonPositive?: 'drop' | 'error' | 'missing' | undefined;
                },
                | string
                | {
                    path: string;
                    sheet?: string | number | undefined;
                    encoding?: string | undefined;
                    separator?: string | undefined;
                    decimal?: ',' | '.' | undefined;
                    firstLine?: number | undefined;
                    lastLine?: number | undefined;
                    layout?: 'long' | 'transposed' | 'wide' | undefined;
                    dateColumn?: string | false | undefined;
                    dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                    assetColumn?: string | undefined;
                    column?: string | undefined;
                    unit?: 'fraction' | 'percent' | undefined;
                    missingValues?: (string | number)[] | undefined;
                    nonPositive?: 'drop' | 'error' | 'missing' | undefined;
                  }
              >
            >
          >;
          covariance: z.ZodOptional<
            z.ZodPipe<
              z.ZodUnion<
                readonly [
                  z.ZodString,
                  z.ZodObject<
                    {
                      path: z.ZodNonOptional<z.ZodOptional<z.ZodString>>;
                      sheet: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodInt]>>;
                      encoding: z.ZodOptional<z.ZodString>;
                      separator: z.ZodOptional<z.ZodString>;
                      decimal: z.ZodOptional<
                        z.ZodEnum<{
                          ',': ',';
                          '.': '.';
                        }>
                      >;
                      firstLine: z.ZodOptional<z.ZodInt>;
                      lastLine: z.ZodOptional<z.ZodInt>;
                      layout: z.ZodOptional<
                        z.ZodEnum<{
                          long: 'long';
                          transposed: 'transposed';
                          wide: 'wide';
                        }>
                      >;
                      dateColumn: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodLiteral<false>]>>;
                      dateOrder: z.ZodOptional<
                        z.ZodEnum<{
                          dmy: 'dmy';
                          mdy: 'mdy';
                          ymd: 'ymd';
                        }>
                      >;
                      assetColumn: z.ZodOptional<z.ZodString>;
                      column: z.ZodOptional<z.ZodString>;
                      unit: z.ZodOptional<
                        z.ZodEnum<{
                          fraction: 'fraction';
                          percent: 'percent';
                        }>
                      >;
                      missingValues: z.ZodOptional<z.ZodArray<z.ZodUnion<readonly [z.ZodString, z.ZodNumber]>>>;
                      nonPositive: z.ZodOptional<
                        z.ZodEnum<{
                          drop: 'drop';
                          error: 'error';
                          missing: 'missing';
                        }>
                      >;
                    },
                    z.core.$strict
                  >,
                ]
              >,
              z.ZodTransform<
                {
                  path: string;
                  sheet?: string | number | undefined;
                  encoding?: string | undefined;
                  separator?: string | undefined;
                  decimal?: ',' | '.' | undefined;
                  firstLine?: number | undefined;
                  lastLine?: number | undefined;
                  layout?: 'long' | 'transposed' | 'wide' | undefined;
                  dateColumn?: string | false | undefined;
                  dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                  assetColumn?: string | undefined;
                  column?: string | undefined;
                  unit?: 'fraction' | 'percent' | undefined;
                  missingValues?: (string | number)[] | undefined;
                  nonPositive?: 'drop' | 'error' | 'missing' | undefined;
                },
                | string
                | {
                    path: string;
                    sheet?: string | number | undefined;
                    encoding?: string | undefined;
                    separator?: string | undefined;
                    decimal?: ',' | '.' | undefined;
                    firstLine?: number | undefined;
                    lastLine?: number | undefined;
                    layout?: 'long' | 'transposed' | 'wide' | undefined;
                    dateColumn?: string | false | undefined;
                    dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                    assetColumn?: string | undefined;
                    column?: string | undefined;
                    unit?: 'fraction' | 'percent' | undefined;
                    missingValues?: (string | number)[] | undefined;
                    nonPositive?: 'drop' | 'error' | 'missing' | undefined;
                  }
              >
            >
          >;
          loadings: z.ZodOptional<
            z.ZodPipe<
              z.ZodUnion<
                readonly [
                  z.ZodString,
                  z.ZodObject<
                    {
                      path: z.ZodNonOptional<z.ZodOptional<z.ZodString>>;
                      sheet: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodInt]>>;
                      encoding: z.ZodOptional<z.ZodString>;
                      separator: z.ZodOptional<z.ZodString>;
                      decimal: z.ZodOptional<
                        z.ZodEnum<{
                          ',': ',';
                          '.': '.';
                        }>
                      >;
                      firstLine: z.ZodOptional<z.ZodInt>;
                      lastLine: z.ZodOptional<z.ZodInt>;
                      layout: z.ZodOptional<
                        z.ZodEnum<{
                          long: 'long';
                          transposed: 'transposed';
                          wide: 'wide';
                        }>
                      >;
                      dateColumn: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodLiteral<false>]>>;
                      dateOrder: z.ZodOptional<
                        z.ZodEnum<{
                          dmy: 'dmy';
                          mdy: 'mdy';
                          ymd: 'ymd';
                        }>
                      >;
                      assetColumn: z.ZodOptional<z.ZodString>;
                      column: z.ZodOptional<z.ZodString>;
                      unit: z.ZodOptional<
                        z.ZodEnum<{
                          fraction: 'fraction';
                          percent: 'percent';
                        }>
                      >;
                      missingValues: z.ZodOptional<z.ZodArray<z.ZodUnion<readonly [z.ZodString, z.ZodNumber]>>>;
                      nonPositive: z.ZodOptional<
                        z.ZodEnum<{
                          drop: 'drop';
                          error: 'error';
                          missing: 'missing';
                        }>
                      >;
                    },
                    z.core.$strict
                  >,
                ]
              >,
              z.ZodTransform<
                {
                  path: string;
                  sheet?: string | number | undefined;
                  encoding?: string | undefined;
                  separator?: string | undefined;
                  decimal?: ',' | '.' | undefined;
                  firstLine?: number | undefined;
                  lastLine?: number | undefined;
                  layout?: 'long' | 'transposed' | 'wide' | undefined;
                  dateColumn?: string | false | undefined;
                  dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                  assetColumn?: string | undefined;
                  column?: string | undefined;
                  unit?: 'fraction' | 'percent' | undefined;
                  missingValues?: (string | number)[] | undefined;
                  nonPositive?: 'drop' | 'error' | 'missing' | undefined;
                },
                | string
                | {
                    path: string;
                    sheet?: string | number | undefined;
                    encoding?: string | undefined;
                    separator?: string | undefined;
                    decimal?: ',' | '.' | undefined;
                    firstLine?: number | undefined;
                    lastLine?: number | undefined;
                    layout?: 'long' | 'transposed' | 'wide' | undefined;
                    dateColumn?: string | false | undefined;
                    dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                    assetColumn?: string | undefined;
                    column?: string | undefined;
                    unit?: 'fraction' | 'percent' | undefined;
                    missingValues?: (string | number)[] | undefined;
                    nonPositive?: 'drop' | 'error' | 'missing' | undefined;
                  }
              >
            >
          >;
          factorCovariance: z.ZodOptional<
            z.ZodPipe<
              z.ZodUnion<
                readonly [
                  z.ZodString,
                  z.ZodObject<
                    {
                      path: z.ZodNonOptional<z.ZodOptional<z.ZodString>>;
                      sheet: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodInt]>>;
                      encoding: z.ZodOptional<z.ZodString>;
                      separator: z.ZodOptional<z.ZodString>;
                      decimal: z.ZodOptional<
                        z.ZodEnum<{
                          ',': ',';
                          '.': '.';
                        }>
                      >;
                      firstLine: z.ZodOptional<z.ZodInt>;
                      lastLine: z.ZodOptional<z.ZodInt>;
                      layout: z.ZodOptional<
                        z.ZodEnum<{
                          long: 'long';
                          transposed: 'transposed';
                          wide: 'wide';
                        }>
                      >;
                      dateColumn: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodLiteral<false>]>>;
                      dateOrder: z.ZodOptional<
                        z.ZodEnum<{
                          dmy: 'dmy';
                          mdy: 'mdy';
                          ymd: 'ymd';
                        }>
                      >;
                      assetColumn: z.ZodOptional<z.ZodString>;
                      column: z.ZodOptional<z.ZodString>;
                      unit: z.ZodOptional<
                        z.ZodEnum<{
                          fraction: 'fraction';
                          percent: 'percent';
                        }>
                      >;
                      missingValues: z.ZodOptional<z.ZodArray<z.ZodUnion<readonly [z.ZodString, z.ZodNumber]>>>;
                      nonPositive: z.ZodOptional<
                        z.ZodEnum<{
                          drop: 'drop';
                          error: 'error';
                          missing: 'missing';
                        }>
                      >;
                    },
                    z.core.$strict
                  >,
                ]
              >,
              z.ZodTransform<
                {
                  path: string;
                  sheet?: string | number | undefined;
                  encoding?: string | undefined;
                  separator?: string | undefined;
                  decimal?: ',' | '.' | undefined;
                  firstLine?: number | undefined;
                  lastLine?: number | undefined;
                  layout?: 'long' | 'transposed' | 'wide' | undefined;
                  dateColumn?: string | false | undefined;
                  dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                  assetColumn?: string | undefined;
                  column?: string | undefined;
                  unit?: 'fraction' | 'percent' | undefined;
                  missingValues?: (string | number)[] | undefined;
                  nonPositive?: 'drop' | 'error' | 'missing' | undefined;
                },
                | string
                | {
                    path: string;
                    sheet?: string | number | undefined;
                    encoding?: string | undefined;
                    separator?: string | undefined;
                    decimal?: ',' | '.' | undefined;
                    firstLine?: number | undefined;
                    lastLine?: number | undefined;
                    layout?: 'long' | 'transposed' | 'wide' | undefined;
                    dateColumn?: string | false | undefined;
                    dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                    assetColumn?: string | undefined;
                    column?: string | undefined;
                    unit?: 'fraction' | 'percent' | undefined;
                    missingValues?: (string | number)[] | undefined;
                    nonPositive?: 'drop' | 'error' | 'missing' | undefined;
                  }
              >
            >
          >;
          benchmark: z.ZodOptional<
            z.ZodPipe<
              z.ZodUnion<
                readonly [
                  z.ZodString,
                  z.ZodObject<
                    {
                      path: z.ZodNonOptional<z.ZodOptional<z.ZodString>>;
                      sheet: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodInt]>>;
                      encoding: z.ZodOptional<z.ZodString>;
                      separator: z.ZodOptional<z.ZodString>;
                      decimal: z.ZodOptional<
                        z.ZodEnum<{
                          ',': ',';
                          '.': '.';
                        }>
                      >;
                      firstLine: z.ZodOptional<z.ZodInt>;
                      lastLine: z.ZodOptional<z.ZodInt>;
                      layout: z.ZodOptional<
                        z.ZodEnum<{
                          long: 'long';
                          transposed: 'transposed';
                          wide: 'wide';
                        }>
                      >;
                      dateColumn: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodLiteral<false>]>>;
                      dateOrder: z.ZodOptional<
                        z.ZodEnum<{
                          dmy: 'dmy';
                          mdy: 'mdy';
                          ymd: 'ymd';
                        }>
                      >;
                      assetColumn: z.ZodOptional<z.ZodString>;
                      column: z.ZodOptional<z.ZodString>;
                      unit: z.ZodOptional<
                        z.ZodEnum<{
                          fraction: 'fraction';
                          percent: 'percent';
                        }>
                      >;
                      missingValues: z.ZodOptional<z.ZodArray<z.ZodUnion<readonly [z.ZodString, z.ZodNumber]>>>;
                      nonPositive: z.ZodOptional<
                        z.ZodEnum<{
                          drop: 'drop';
                          error: 'error';
                          missing: 'missing';
                        }>
                      >;
                    },
                    z.core.$strict
                  >,
                ]
              >,
              z.ZodTransform<
                {
                  path: string;
                  sheet?: string | number | undefined;
                  encoding?: string | undefined;
                  separator?: string | undefined;
                  decimal?: ',' | '.' | undefined;
                  firstLine?: number | undefined;
                  lastLine?: number | undefined;
                  layout?: 'long' | 'transposed' | 'wide' | undefined;
                  dateColumn?: string | false | undefined;
                  dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                  assetColumn?: string | undefined;
                  column?: string | undefined;
                  unit?: 'fraction' | 'percent' | undefined;
                  missingValues?: (string | number)[] | undefined;
                  nonPositive?: 'drop' | 'error' | 'missing' | undefined;
                },
                | string
                | {
                    path: string;
                    sheet?: string | number | undefined;
                    encoding?: string | undefined;
                    separator?: string | undefined;
                    decimal?: ',' | '.' | undefined;
                    firstLine?: number | undefined;
                    lastLine?: number | undefined;
                    layout?: 'long' | 'transposed' | 'wide' | undefined;
                    dateColumn?: string | false | undefined;
                    dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                    assetColumn?: string | undefined;
                    column?: string | undefined;
                    unit?: 'fraction' | 'percent' | undefined;
                    missingValues?: (string | number)[] | undefined;
                    nonPositive?: 'drop' | 'error' | 'missing' | undefined;
                  }
              >
            >
          >;
          assets: z.ZodOptional<
            z.ZodPipe<
              z.ZodUnion<
                readonly [
                  z.ZodString,
                  z.ZodObject<
                    {
                      path: z.ZodNonOptional<z.ZodOptional<z.ZodString>>;
                      sheet: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodInt]>>;
                      encoding: z.ZodOptional<z.ZodString>;
                      separator: z.ZodOptional<z.ZodString>;
                      decimal: z.ZodOptional<
                        z.ZodEnum<{
                          ',': ',';
                          '.': '.';
                        }>
                      >;
                      firstLine: z.ZodOptional<z.ZodInt>;
                      lastLine: z.ZodOptional<z.ZodInt>;
                      layout: z.ZodOptional<
                        z.ZodEnum<{
                          long: 'long';
                          transposed: 'transposed';
                          wide: 'wide';
                        }>
                      >;
                      dateColumn: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodLiteral<false>]>>;
                      dateOrder: z.ZodOptional<
                        z.ZodEnum<{
                          dmy: 'dmy';
                          mdy: 'mdy';
                          ymd: 'ymd';
                        }>
                      >;
                      assetColumn: z.ZodOptional<z.ZodString>;
                      column: z.ZodOptional<z.ZodString>;
                      unit: z.ZodOptional<
                        z.ZodEnum<{
                          fraction: 'fraction';
                          percent: 'percent';
                        }>
                      >;
                      missingValues: z.ZodOptional<z.ZodArray<z.ZodUnion<readonly [z.ZodString, z.ZodNumber]>>>;
                      nonPositive: z.ZodOptional<
                        z.ZodEnum<{
                          drop: 'drop';
                          error: 'error';
                          missing: 'missing';
                        }>
                      >;
                    },
                    z.core.$strict
                  >,
                ]
              >,
              z.ZodTransform<
                {
                  path: string;
                  sheet?: string | number | undefined;
                  encoding?: string | undefined;
                  separator?: string | undefined;
                  decimal?: ',' | '.' | undefined;
                  firstLine?: number | undefined;
                  lastLine?: number | undefined;
                  layout?: 'long' | 'transposed' | 'wide' | undefined;
                  dateColumn?: string | false | undefined;
                  dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                  assetColumn?: string | undefined;
                  column?: string | undefined;
                  unit?: 'fraction' | 'percent' | undefined;
                  missingValues?: (string | number)[] | undefined;
                  nonPositive?: 'drop' | 'error' | 'missing' | undefined;
                },
                | string
                | {
                    path: string;
                    sheet?: string | number | undefined;
                    encoding?: string | undefined;
                    separator?: string | undefined;
                    decimal?: ',' | '.' | undefined;
                    firstLine?: number | undefined;
                    lastLine?: number | undefined;
                    layout?: 'long' | 'transposed' | 'wide' | undefined;
                    dateColumn?: string | false | undefined;
                    dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                    assetColumn?: string | undefined;
                    column?: string | undefined;
                    unit?: 'fraction' | 'percent' | undefined;
                    missingValues?: (string | number)[] | undefined;
                    nonPositive?: 'drop' | 'error' | 'missing' | undefined;
                  }
              >
            >
          >;
        },
        z.core.$strict
      >;
      scores: z.ZodPrefault<
        z.ZodPipe<
          z.ZodRecord<
            z.ZodString,
            z.ZodObject<
              {
                goal: z.ZodEnum<{
                  max: 'max';
                  min: 'min';
                }>;
                column: z.ZodOptional<z.ZodString>;
                history: z.ZodOptional<
                  z.ZodPipe<
                    z.ZodUnion<
                      readonly [
                        z.ZodString,
                        z.ZodObject<
                          {
                            path: z.ZodNonOptional<z.ZodOptional<z.ZodString>>;
                            sheet: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodInt]>>;
                            encoding: z.ZodOptional<z.ZodString>;
                            separator: z.ZodOptional<z.ZodString>;
                            decimal: z.ZodOptional<
                              z.ZodEnum<{
                                ',': ',';
                                '.': '.';
                              }>
                            >;
                            firstLine: z.ZodOptional<z.ZodInt>;
                            lastLine: z.ZodOptional<z.ZodInt>;
                            layout: z.ZodOptional<
                              z.ZodEnum<{
                                long: 'long';
                                transposed: 'transposed';
                                wide: 'wide';
                              }>
                            >;
                            dateColumn: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodLiteral<false>]>>;
                            dateOrder: z.ZodOptional<
                              z.ZodEnum<{
                                dmy: 'dmy';
                                mdy: 'mdy';
                                ymd: 'ymd';
                              }>
                            >;
                            assetColumn: z.ZodOptional<z.ZodString>;
                            column: z.ZodOptional<z.ZodString>;
                            unit: z.ZodOptional<
                              z.ZodEnum<{
                                fraction: 'fraction';
                                percent: 'percent';
                              }>
                            >;
                            missingValues: z.ZodOptional<z.ZodArray<z.ZodUnion<readonly [z.ZodString, z.ZodNumber]>>>;
                            nonPositive: z.ZodOptional<
                              z.ZodEnum<{
                                drop: 'drop';
                                error: 'error';
                                missing: 'missing';
                              }>
                            >;
                          },
                          z.core.$strict
                        >,
                      ]
                    >,
                    z.ZodTransform<
                      {
                        path: string;
                        sheet?: string | number | undefined;
                        encoding?: string | undefined;
                        separator?: string | undefined;
                        decimal?: ',' | '.' | undefined;
                        firstLine?: number | undefined;
                        lastLine?: number | undefined;
                        layout?: 'long' | 'transposed' | 'wide' | undefined;
                        dateColumn?: string | false | undefined;
                        dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                        assetColumn?: string | undefined;
                        column?: string | undefined;
                        unit?: 'fraction' | 'percent' | undefined;
                        missingValues?: (string | number)[] | undefined;
                        nonPositive?: 'drop' | 'error' | 'missing' | undefined;
                      },
                      | string
                      | {
                          path: string;
                          sheet?: string | number | undefined;
                          encoding?: string | undefined;
                          separator?: string | undefined;
                          decimal?: ',' | '.' | undefined;
                          firstLine?: number | undefined;
                          lastLine?: number | undefined;
                          layout?: 'long' | 'transposed' | 'wide' | undefined;
                          dateColumn?: string | false | undefined;
                          dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                          assetColumn?: string | undefined;
                          column?: string | undefined;
                          unit?: 'fraction' | 'percent' | undefined;
                          missingValues?: (string | number)[] | undefined;
                          nonPositive?: 'drop' | 'error' | 'missing' | undefined;
                        }
                    >
                  >
                >;
                lag: z.ZodOptional<z.ZodInt>;
                missing: z.ZodDefault<
                  z.ZodUnion<
                    readonly [
                      z.ZodEnum<{
                        drop: 'drop';
                        error: 'error';
                        median: 'median';
                        worst: 'worst';
                      }>,
                      z.ZodObject<
                        {
                          median: z.ZodString;
                        },
                        z.core.$strict
                      >,
                    ]
                  >
                >;
                scale: z.ZodOptional<
                  z.ZodUnion<
                    readonly [
                      z.ZodEnum<{
                        'CCC-AAA': 'CCC-AAA';
                        'D-A+': 'D-A+';
                      }>,
                      z.ZodArray<z.ZodString>,
                      z.ZodRecord<z.ZodString, z.ZodNumber>,
                    ]
                  >
                >;
              },
              z.core.$strict
            >
          >,
          z.ZodTransform<
            {
              [k: string]: {
                goal: 'max' | 'min';
                history?:
                  | {
                      path: string;
                      sheet?: string | number | undefined;
                      encoding?: string | undefined;
                      separator?: string | undefined;
                      decimal?: ',' | '.' | undefined;
                      firstLine?: number | undefined;
                      lastLine?: number | undefined;
                      layout?: 'long' | 'transposed' | 'wide' | undefined;
                      dateColumn?: string | false | undefined;
                      dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                      assetColumn?: string | undefined;
                      column?: string | undefined;
                      unit?: 'fraction' | 'percent' | undefined;
                      missingValues?: (string | number)[] | undefined;
                      nonPositive?: 'drop' | 'error' | 'missing' | undefined;
                    }
                  | undefined;
                lag?: number | undefined;
                missing:
                  | 'drop'
                  | 'error'
                  | 'median'
                  | 'worst'
                  | {
                      median: string;
                    };
                scale?: 'CCC-AAA' | 'D-A+' | string[] | Record<string, number> | undefined;
                column: string;
              };
            },
            Record<
              string,
              {
                goal: 'max' | 'min';
                column?: string | undefined;
                history?:
                  | {
                      path: string;
                      sheet?: string | number | undefined;
                      encoding?: string | undefined;
                      separator?: string | undefined;
                      decimal?: ',' | '.' | undefined;
                      firstLine?: number | undefined;
                      lastLine?: number | undefined;
                      layout?: 'long' | 'transposed' | 'wide' | undefined;
                      dateColumn?: string | false | undefined;
                      dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                      assetColumn?: string | undefined;
                      column?: string | undefined;
                      unit?: 'fraction' | 'percent' | undefined;
                      missingValues?: (string | number)[] | undefined;
                      nonPositive?: 'drop' | 'error' | 'missing' | undefined;
                    }
                  | undefined;
                lag?: number | undefined;
                missing:
                  | 'drop'
                  | 'error'
                  | 'median'
                  | 'worst'
                  | {
                      median: string;
                    };
                scale?: 'CCC-AAA' | 'D-A+' | string[] | Record<string, number> | undefined;
              }
            >
          >
        >
      >;
      asOf: z.ZodOptional<z.ZodISODate>;
      gaps: z.ZodPrefault<
        z.ZodObject<
          {
            carry: z.ZodOptional<z.ZodInt>;
            longGap: z.ZodDefault<
              z.ZodEnum<{
                drop: 'drop';
                error: 'error';
              }>
            >;
            lateListing: z.ZodDefault<
              z.ZodEnum<{
                drop: 'drop';
                error: 'error';
                shorten: 'shorten';
              }>
            >;
            delisting: z.ZodDefault<
              z.ZodEnum<{
                drop: 'drop';
                error: 'error';
              }>
            >;
            holidays: z.ZodDefault<
              z.ZodEnum<{
                carry: 'carry';
                skip: 'skip';
              }>
            >;
            staleDays: z.ZodOptional<z.ZodInt>;
          },
          z.core.$strict
        >
      >;
      estimate: z.ZodPrefault<
        z.ZodObject<
          {
            window: z.ZodOptional<z.ZodInt>;
            periodsPerYear: z.ZodOptional<z.ZodNumber>;
            mean: z.ZodOptional<
              z.ZodUnion<
                readonly [
                  z.ZodEnum<{
                    ewma: 'ewma';
                    implied: 'implied';
                    'james-stein': 'james-stein';
                    sample: 'sample';
                  }>,
                  z.ZodObject<
                    {
                      column: z.ZodString;
                    },
                    z.core.$strict
                  >,
                ]
              >
            >;
            covariance: z.ZodOptional<
              z.ZodEnum<{
                'constant-correlation': 'constant-correlation';
                ewma: 'ewma';
                factor: 'factor';
                'ledoit-wolf': 'ledoit-wolf';
                sample: 'sample';
              }>
            >;
            halfLife: z.ZodOptional<z.ZodNumber>;
            factors: z.ZodOptional<z.ZodInt>;
            benchmark: z.ZodOptional<z.ZodString>;
            riskAversion: z.ZodOptional<z.ZodNumber>;
          },
          z.core.$strict
        >
      >;
      holdings: z.ZodOptional<z.ZodString>;
      constraints: z.ZodPrefault<
        z.ZodObject<
          {
            weight: z.ZodPrefault<
              z.ZodObject<
                {
                  min: z.ZodDefault<z.ZodUnion<readonly [z.ZodNumber, z.ZodString]>>;
                  max: z.ZodDefault<z.ZodUnion<readonly [z.ZodNumber, z.ZodString]>>;
                },
                z.core.$strict
              >
            >;
            groups: z.ZodOptional<
              z.ZodArray<
                z.ZodObject<
                  {
                    min: z.ZodOptional<z.ZodNumber>;
                    max: z.ZodOptional<z.ZodNumber>;
                    column: z.ZodString;
                    value: z.ZodOptional<
                      z.ZodPipe<
                        z.ZodUnion<readonly [z.ZodString, z.ZodNumber, z.ZodBoolean]>,
                        z.ZodTransform<string, string | number | boolean>
                      >
                    >;
                    relativeTo: z.ZodOptional<z.ZodString>;
                  },
                  z.core.$strict
                >
              >
            >;
            exposures: z.ZodOptional<
              z.ZodArray<
                z.ZodObject<
                  {
                    min: z.ZodOptional<z.ZodNumber>;
                    max: z.ZodOptional<z.ZodNumber>;
                    column: z.ZodString;
                    relativeTo: z.ZodOptional<z.ZodString>;
                  },
                  z.core.$strict
                >
              >
            >;
            screens: z.ZodOptional<
              z.ZodArray<
                z.ZodObject<
                  {
                    min: z.ZodOptional<z.ZodNumber>;
                    max: z.ZodOptional<z.ZodNumber>;
                    column: z.ZodString;
                    include: z.ZodOptional<
                      z.ZodArray<
                        z.ZodPipe<
                          z.ZodUnion<readonly [z.ZodString, z.ZodNumber, z.ZodBoolean]>,
                          z.ZodTransform<string, string | number | boolean>
                        >
                      >
                    >;
                    exclude: z.ZodOptional<
                      z.ZodArray<
                        z.ZodPipe<
                          z.ZodUnion<readonly [z.ZodString, z.ZodNumber, z.ZodBoolean]>,
                          z.ZodTransform<string, string | number | boolean>
                        >
                      >
                    >;
                    missing: z.ZodDefault<
                      z.ZodEnum<{
                        drop: 'drop';
                        error: 'error';
                        keep: 'keep';
                      }>
                    >;
                  },
                  z.core.$strict
                >
              >
            >;
            turnover: z.ZodOptional<
              z.ZodObject<
                {
                  max: z.ZodNumber;
                },
                z.core.$strict
              >
            >;
            gross: z.ZodOptional<
              z.ZodObject<
                {
                  max: z.ZodNumber;
                },
                z.core.$strict
              >
            >;
          },
          z.core.$strict
        >
      >;
      costs: z.ZodOptional<
        z.ZodObject<
          {
            rate: z.ZodUnion<readonly [z.ZodNumber, z.ZodString]>;
            horizon: z.ZodDefault<z.ZodNumber>;
          },
          z.core.$strict
        >
      >;
      risk: z.ZodPrefault<
        z.ZodObject<
          {
            relativeTo: z.ZodOptional<z.ZodString>;
          },
          z.core.$strict
        >
      >;
      reference: z.ZodDefault<
        z.ZodUnion<
          readonly [
            z.ZodLiteral<'equal'>,
            z.ZodObject<
              {
                column: z.ZodOptional<z.ZodString>;
                trackingError: z.ZodOptional<z.ZodNumber>;
                values: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodNumber>>;
              },
              z.core.$strict
            >,
          ]
        >
      >;
      riskFreeRate: z.ZodDefault<z.ZodNumber>;
      portfolios: z.ZodPrefault<
        z.ZodRecord<
          z.ZodString,
          z.ZodPipe<
            z.ZodObject<
              {
                utility: z.ZodEnum<{
                  ces: 'ces';
                  'cobb-douglas': 'cobb-douglas';
                  leontief: 'leontief';
                  linear: 'linear';
                }>;
                weights: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodNumber>>;
                lattice: z.ZodOptional<z.ZodInt>;
                rho: z.ZodOptional<z.ZodNumber>;
                kappa: z.ZodOptional<z.ZodNumber>;
                gains: z.ZodDefault<
                  z.ZodEnum<{
                    range: 'range';
                    raw: 'raw';
                  }>
                >;
                method: z.ZodDefault<
                  z.ZodEnum<{
                    exact: 'exact';
                    'projected-gradient': 'projected-gradient';
                  }>
                >;
                ascent: z.ZodOptional<
                  z.ZodObject<
                    {
                      gamma: z.ZodOptional<z.ZodNumber>;
                      delta: z.ZodOptional<z.ZodNumber>;
                      alpha0: z.ZodOptional<z.ZodNumber>;
                      tau: z.ZodOptional<z.ZodNumber>;
                      logarithm: z.ZodOptional<z.ZodBoolean>;
                      tolerance: z.ZodOptional<z.ZodNumber>;
                      maxIterations: z.ZodOptional<z.ZodInt>;
                    },
                    z.core.$strict
                  >
                >;
              },
              z.core.$strict
            >,
            z.ZodTransform<
              {
                utility: 'ces' | 'cobb-douglas' | 'leontief' | 'linear';
                weights?: Record<string, number> | undefined;
                lattice?: number | undefined;
                gains: 'range' | 'raw';
                method: 'exact' | 'projected-gradient';
                ascent?:
                  | {
                      gamma?: number | undefined;
                      delta?: number | undefined;
                      alpha0?: number | undefined;
                      tau?: number | undefined;
                      logarithm?: boolean | undefined;
                      tolerance?: number | undefined;
                      maxIterations?: number | undefined;
                    }
                  | undefined;
                rho: number | undefined;
                kappa: number | undefined;
              },
              {
                utility: 'ces' | 'cobb-douglas' | 'leontief' | 'linear';
                weights?: Record<string, number> | undefined;
                lattice?: number | undefined;
                rho?: number | undefined;
                kappa?: number | undefined;
                gains: 'range' | 'raw';
                method: 'exact' | 'projected-gradient';
                ascent?:
                  | {
                      gamma?: number | undefined;
                      delta?: number | undefined;
                      alpha0?: number | undefined;
                      tau?: number | undefined;
                      logarithm?: boolean | undefined;
                      tolerance?: number | undefined;
                      maxIterations?: number | undefined;
                    }
                  | undefined;
              }
            >
          >
        >
      >;
      grid: z.ZodPrefault<
        z.ZodObject<
          {
            levels: z.ZodDefault<z.ZodInt>;
            points: z.ZodDefault<z.ZodInt>;
            spacing: z.ZodDefault<
              z.ZodEnum<{
                even: 'even';
                lambda: 'lambda';
              }>
            >;
            chunkLevels: z.ZodOptional<z.ZodInt>;
          },
          z.core.$strict
        >
      >;
      rebalance: z.ZodOptional<
        z.ZodObject<
          {
            every: z.ZodOptional<
              z.ZodEnum<{
                day: 'day';
                month: 'month';
                quarter: 'quarter';
                week: 'week';
              }>
            >;
            dates: z.ZodOptional<z.ZodArray<z.ZodISODate>>;
            from: z.ZodOptional<z.ZodISODate>;
            to: z.ZodOptional<z.ZodISODate>;
            delistingReturn: z.ZodDefault<z.ZodNumber>;
          },
          z.core.$strict
        >
      >;
      output: z.ZodPrefault<
        z.ZodObject<
          {
            grid: z.ZodDefault<z.ZodBoolean>;
            report: z.ZodDefault<z.ZodBoolean>;
            weights: z.ZodDefault<z.ZodBoolean>;
          },
          z.core.$strict
        >
      >;
    },
    z.core.$strict
  >,
  z.ZodTransform<
    {
      name: string;
      data: {
        prices?:
          | {
              path: string;
              sheet?: string | number | undefined;
              encoding?: string | undefined;
              separator?: string | undefined;
              decimal?: ',' | '.' | undefined;
              firstLine?: number | undefined;
              lastLine?: number | undefined;
              layout?: 'long' | 'transposed' | 'wide' | undefined;
              dateColumn?: string | false | undefined;
              dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
              assetColumn?: string | undefined;
              column?: string | undefined;
              unit?: 'fraction' | 'percent' | undefined;
              missingValues?: (string | number)[] | undefined;
              nonPositive?: 'drop' | 'error' | 'missing' | undefined;
            }
          | undefined;
        returns?:
          | {
              path: string;
              sheet?: string | number | undefined;
              encoding?: string | undefined;
              separator?: string | undefined;
              decimal?: ',' | '.' | undefined;
              firstLine?: number | undefined;
              lastLine?: number | undefined;
              layout?: 'long' | 'transposed' | 'wide' | undefined;
              dateColumn?: string | false | undefined;
              dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
              assetColumn?: string | undefined;
              column?: string | undefined;
              unit?: 'fraction' | 'percent' | undefined;
              missingValues?: (string | number)[] | undefined;
              nonPositive?: 'drop' | 'error' | 'missing' | undefined;
            }
          | undefined;
        covariance?:
          | {
              path: string;
              sheet?: string | number | undefined;
              encoding?: string | undefined;
              separator?: string | undefined;
              decimal?: ',' | '.' | undefined;
              firstLine?: number | undefined;
              lastLine?: number | undefined;
              layout?: 'long' | 'transposed' | 'wide' | undefined;
              dateColumn?: string | false | undefined;
              dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
              assetColumn?: string | undefined;
              column?: string | undefined;
              unit?: 'fraction' | 'percent' | undefined;
              missingValues?: (string | number)[] | undefined;
              nonPositive?: 'drop' | 'error' | 'missing' | undefined;
            }
          | undefined;
        loadings?:
          | {
              path: string;
              sheet?: string | number | undefined;
              encoding?: string | undefined;
              separator?: string | undefined;
              decimal?: ',' | '.' | undefined;
              firstLine?: number | undefined;
              lastLine?: number | undefined;
              layout?: 'long' | 'transposed' | 'wide' | undefined;
              dateColumn?: string | false | undefined;
              dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
              assetColumn?: string | undefined;
              column?: string | undefined;
              unit?: 'fraction' | 'percent' | undefined;
              missingValues?: (string | number)[] | undefined;
              nonPositive?: 'drop' | 'error' | 'missing' | undefined;
            }
          | undefined;
        factorCovariance?:
          | {
              path: string;
              sheet?: string | number | undefined;
              encoding?: string | undefined;
              separator?: string | undefined;
              decimal?: ',' | '.' | undefined;
              firstLine?: number | undefined;
              lastLine?: number | undefined;
              layout?: 'long' | 'transposed' | 'wide' | undefined;
              dateColumn?: string | false | undefined;
              dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
              assetColumn?: string | undefined;
              column?: string | undefined;
              unit?: 'fraction' | 'percent' | undefined;
              missingValues?: (string | number)[] | undefined;
              nonPositive?: 'drop' | 'error' | 'missing' | undefined;
            }
          | undefined;
        benchmark?:
          | {
              path: string;
              sheet?: string | number | undefined;
              encoding?: string | undefined;
              separator?: string | undefined;
              decimal?: ',' | '.' | undefined;
              firstLine?: number | undefined;
              lastLine?: number | undefined;
              layout?: 'long' | 'transposed' | 'wide' | undefined;
              dateColumn?: string | false | undefined;
              dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
              assetColumn?: string | undefined;
              column?: string | undefined;
              unit?: 'fraction' | 'percent' | undefined;
              missingValues?: (string | number)[] | undefined;
              nonPositive?: 'drop' | 'error' | 'missing' | undefined;
            }
          | undefined;
        assets?:
          | {
              path: string;
              sheet?: string | number | undefined;
              encoding?: string | undefined;
              separator?: string | undefined;
              decimal?: ',' | '.' | undefined;
              firstLine?: number | undefined;
              lastLine?: number | undefined;
              layout?: 'long' | 'transposed' | 'wide' | undefined;
              dateColumn?: string | false | undefined;
              dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
              assetColumn?: string | undefined;
              column?: string | undefined;
              unit?: 'fraction' | 'percent' | undefined;
              missingValues?: (string | number)[] | undefined;
              nonPositive?: 'drop' | 'error' | 'missing' | undefined;
            }
          | undefined;
      };
      scores: {
        [k: string]: {
          goal: 'max' | 'min';
          history?:
            | {
                path: string;
                sheet?: string | number | undefined;
                encoding?: string | undefined;
                separator?: string | undefined;
                decimal?: ',' | '.' | undefined;
                firstLine?: number | undefined;
                lastLine?: number | undefined;
                layout?: 'long' | 'transposed' | 'wide' | undefined;
                dateColumn?: string | false | undefined;
                dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                assetColumn?: string | undefined;
                column?: string | undefined;
                unit?: 'fraction' | 'percent' | undefined;
                missingValues?: (string | number)[] | undefined;
                nonPositive?: 'drop' | 'error' | 'missing' | undefined;
              }
            | undefined;
          lag?: number | undefined;
          missing:
            | 'drop'
            | 'error'
            | 'median'
            | 'worst'
            | {
                median: string;
              };
          scale?: 'CCC-AAA' | 'D-A+' | string[] | Record<string, number> | undefined;
          column: string;
        };
      };
      asOf?: string | undefined;
      gaps: {
        carry?: number | undefined;
        longGap: 'drop' | 'error';
        lateListing: 'drop' | 'error' | 'shorten';
        delisting: 'drop' | 'error';
        holidays: 'carry' | 'skip';
        staleDays?: number | undefined;
      };
      estimate: {
        window?: number | undefined;
        periodsPerYear?: number | undefined;
        mean?:
          | 'ewma'
          | 'implied'
          | 'james-stein'
          | 'sample'
          | {
              column: string;
            }
          | undefined;
        covariance?: 'constant-correlation' | 'ewma' | 'factor' | 'ledoit-wolf' | 'sample' | undefined;
        halfLife?: number | undefined;
        factors?: number | undefined;
        benchmark?: string | undefined;
        riskAversion?: number | undefined;
      };
      holdings?: string | undefined;
      constraints: {
        weight: {
          min: string | number;
          max: string | number;
        };
        groups?:
          | {
              min?: number | undefined;
              max?: number | undefined;
              column: string;
              value?: string | undefined;
              relativeTo?: string | undefined;
            }[]
          | undefined;
        exposures?:
          | {
              min?: number | undefined;
              max?: number | undefined;
              column: string;
              relativeTo?: string | undefined;
            }[]
          | undefined;
        screens?:
          | {
              min?: number | undefined;
              max?: number | undefined;
              column: string;
              include?: string[] | undefined;
              exclude?: string[] | undefined;
              missing: 'drop' | 'error' | 'keep';
            }[]
          | undefined;
        turnover?:
          | {
              max: number;
            }
          | undefined;
        gross?:
          | {
              max: number;
            }
          | undefined;
      };
      costs?:
        | {
            rate: string | number;
            horizon: number;
          }
        | undefined;
      risk: {
        relativeTo?: string | undefined;
      };
      reference:
        | 'equal'
        | {
            column?: string | undefined;
            trackingError?: number | undefined;
            values?: Record<string, number> | undefined;
          };
      riskFreeRate: number;
      portfolios: Record<
        string,
        {
          utility: 'ces' | 'cobb-douglas' | 'leontief' | 'linear';
          weights?: Record<string, number> | undefined;
          lattice?: number | undefined;
          gains: 'range' | 'raw';
          method: 'exact' | 'projected-gradient';
          ascent?:
            | {
                gamma?: number | undefined;
                delta?: number | undefined;
                alpha0?: number | undefined;
                tau?: number | undefined;
                logarithm?: boolean | undefined;
                tolerance?: number | undefined;
                maxIterations?: number | undefined;
              }
            | undefined;
          rho: number | undefined;
          kappa: number | undefined;
        }
      >;
      grid: {
        levels: number;
        points: number;
        spacing: 'even' | 'lambda';
        chunkLevels?: number | undefined;
      };
      rebalance?:
        | {
            every?: 'day' | 'month' | 'quarter' | 'week' | undefined;
            dates?: string[] | undefined;
            from?: string | undefined;
            to?: string | undefined;
            delistingReturn: number;
          }
        | undefined;
      output: {
        grid: boolean;
        report: boolean;
        weights: boolean;
      };
    },
    {
      $schema?: string | undefined;
      name: string;
      data: {
        prices?:
          | {
              path: string;
              sheet?: string | number | undefined;
              encoding?: string | undefined;
              separator?: string | undefined;
              decimal?: ',' | '.' | undefined;
              firstLine?: number | undefined;
              lastLine?: number | undefined;
              layout?: 'long' | 'transposed' | 'wide' | undefined;
              dateColumn?: string | false | undefined;
              dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
              assetColumn?: string | undefined;
              column?: string | undefined;
              unit?: 'fraction' | 'percent' | undefined;
              missingValues?: (string | number)[] | undefined;
              nonPositive?: 'drop' | 'error' | 'missing' | undefined;
            }
          | undefined;
        returns?:
          | {
              path: string;
              sheet?: string | number | undefined;
              encoding?: string | undefined;
              separator?: string | undefined;
              decimal?: ',' | '.' | undefined;
              firstLine?: number | undefined;
              lastLine?: number | undefined;
              layout?: 'long' | 'transposed' | 'wide' | undefined;
              dateColumn?: string | false | undefined;
              dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
              assetColumn?: string | undefined;
              column?: string | undefined;
              unit?: 'fraction' | 'percent' | undefined;
              missingValues?: (string | number)[] | undefined;
              nonPositive?: 'drop' | 'error' | 'missing' | undefined;
            }
          | undefined;
        covariance?:
          | {
              path: string;
              sheet?: string | number | undefined;
              encoding?: string | undefined;
              separator?: string | undefined;
              decimal?: ',' | '.' | undefined;
              firstLine?: number | undefined;
              lastLine?: number | undefined;
              layout?: 'long' | 'transposed' | 'wide' | undefined;
              dateColumn?: string | false | undefined;
              dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
              assetColumn?: string | undefined;
              column?: string | undefined;
              unit?: 'fraction' | 'percent' | undefined;
              missingValues?: (string | number)[] | undefined;
              nonPositive?: 'drop' | 'error' | 'missing' | undefined;
            }
          | undefined;
        loadings?:
          | {
              path: string;
              sheet?: string | number | undefined;
              encoding?: string | undefined;
              separator?: string | undefined;
              decimal?: ',' | '.' | undefined;
              firstLine?: number | undefined;
              lastLine?: number | undefined;
              layout?: 'long' | 'transposed' | 'wide' | undefined;
              dateColumn?: string | false | undefined;
              dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
              assetColumn?: string | undefined;
              column?: string | undefined;
              unit?: 'fraction' | 'percent' | undefined;
              missingValues?: (string | number)[] | undefined;
              nonPositive?: 'drop' | 'error' | 'missing' | undefined;
            }
          | undefined;
        factorCovariance?:
          | {
              path: string;
              sheet?: string | number | undefined;
              encoding?: string | undefined;
              separator?: string | undefined;
              decimal?: ',' | '.' | undefined;
              firstLine?: number | undefined;
              lastLine?: number | undefined;
              layout?: 'long' | 'transposed' | 'wide' | undefined;
              dateColumn?: string | false | undefined;
              dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
              assetColumn?: string | undefined;
              column?: string | undefined;
              unit?: 'fraction' | 'percent' | undefined;
              missingValues?: (string | number)[] | undefined;
              nonPositive?: 'drop' | 'error' | 'missing' | undefined;
            }
          | undefined;
        benchmark?:
          | {
              path: string;
              sheet?: string | number | undefined;
              encoding?: string | undefined;
              separator?: string | undefined;
              decimal?: ',' | '.' | undefined;
              firstLine?: number | undefined;
              lastLine?: number | undefined;
              layout?: 'long' | 'transposed' | 'wide' | undefined;
              dateColumn?: string | false | undefined;
              dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
              assetColumn?: string | undefined;
              column?: string | undefined;
              unit?: 'fraction' | 'percent' | undefined;
              missingValues?: (string | number)[] | undefined;
              nonPositive?: 'drop' | 'error' | 'missing' | undefined;
            }
          | undefined;
        assets?:
          | {
              path: string;
              sheet?: string | number | undefined;
              encoding?: string | undefined;
              separator?: string | undefined;
              decimal?: ',' | '.' | undefined;
              firstLine?: number | undefined;
              lastLine?: number | undefined;
              layout?: 'long' | 'transposed' | 'wide' | undefined;
              dateColumn?: string | false | undefined;
              dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
              assetColumn?: string | undefined;
              column?: string | undefined;
              unit?: 'fraction' | 'percent' | undefined;
              missingValues?: (string | number)[] | undefined;
              nonPositive?: 'drop' | 'error' | 'missing' | undefined;
            }
          | undefined;
      };
      scores: {
        [k: string]: {
          goal: 'max' | 'min';
          history?:
            | {
                path: string;
                sheet?: string | number | undefined;
                encoding?: string | undefined;
                separator?: string | undefined;
                decimal?: ',' | '.' | undefined;
                firstLine?: number | undefined;
                lastLine?: number | undefined;
                layout?: 'long' | 'transposed' | 'wide' | undefined;
                dateColumn?: string | false | undefined;
                dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
                assetColumn?: string | undefined;
                column?: string | undefined;
                unit?: 'fraction' | 'percent' | undefined;
                missingValues?: (string | number)[] | undefined;
                nonPositive?: 'drop' | 'error' | 'missing' | undefined;
              }
            | undefined;
          lag?: number | undefined;
          missing:
            | 'drop'
            | 'error'
            | 'median'
            | 'worst'
            | {
                median: string;
              };
          scale?: 'CCC-AAA' | 'D-A+' | string[] | Record<string, number> | undefined;
          column: string;
        };
      };
      asOf?: string | undefined;
      gaps: {
        carry?: number | undefined;
        longGap: 'drop' | 'error';
        lateListing: 'drop' | 'error' | 'shorten';
        delisting: 'drop' | 'error';
        holidays: 'carry' | 'skip';
        staleDays?: number | undefined;
      };
      estimate: {
        window?: number | undefined;
        periodsPerYear?: number | undefined;
        mean?:
          | 'ewma'
          | 'implied'
          | 'james-stein'
          | 'sample'
          | {
              column: string;
            }
          | undefined;
        covariance?: 'constant-correlation' | 'ewma' | 'factor' | 'ledoit-wolf' | 'sample' | undefined;
        halfLife?: number | undefined;
        factors?: number | undefined;
        benchmark?: string | undefined;
        riskAversion?: number | undefined;
      };
      holdings?: string | undefined;
      constraints: {
        weight: {
          min: string | number;
          max: string | number;
        };
        groups?:
          | {
              min?: number | undefined;
              max?: number | undefined;
              column: string;
              value?: string | undefined;
              relativeTo?: string | undefined;
            }[]
          | undefined;
        exposures?:
          | {
              min?: number | undefined;
              max?: number | undefined;
              column: string;
              relativeTo?: string | undefined;
            }[]
          | undefined;
        screens?:
          | {
              min?: number | undefined;
              max?: number | undefined;
              column: string;
              include?: string[] | undefined;
              exclude?: string[] | undefined;
              missing: 'drop' | 'error' | 'keep';
            }[]
          | undefined;
        turnover?:
          | {
              max: number;
            }
          | undefined;
        gross?:
          | {
              max: number;
            }
          | undefined;
      };
      costs?:
        | {
            rate: string | number;
            horizon: number;
          }
        | undefined;
      risk: {
        relativeTo?: string | undefined;
      };
      reference:
        | 'equal'
        | {
            column?: string | undefined;
            trackingError?: number | undefined;
            values?: Record<string, number> | undefined;
          };
      riskFreeRate: number;
      portfolios: Record<
        string,
        {
          utility: 'ces' | 'cobb-douglas' | 'leontief' | 'linear';
          weights?: Record<string, number> | undefined;
          lattice?: number | undefined;
          gains: 'range' | 'raw';
          method: 'exact' | 'projected-gradient';
          ascent?:
            | {
                gamma?: number | undefined;
                delta?: number | undefined;
                alpha0?: number | undefined;
                tau?: number | undefined;
                logarithm?: boolean | undefined;
                tolerance?: number | undefined;
                maxIterations?: number | undefined;
              }
            | undefined;
          rho: number | undefined;
          kappa: number | undefined;
        }
      >;
      grid: {
        levels: number;
        points: number;
        spacing: 'even' | 'lambda';
        chunkLevels?: number | undefined;
      };
      rebalance?:
        | {
            every?: 'day' | 'month' | 'quarter' | 'week' | undefined;
            dates?: string[] | undefined;
            from?: string | undefined;
            to?: string | undefined;
            delistingReturn: number;
          }
        | undefined;
      output: {
        grid: boolean;
        report: boolean;
        weights: boolean;
      };
    }
  >
>;
interface Account {
  readonly profile?: string | undefined;
  readonly region?: string | undefined;
}
interface RunName {
  readonly study: string;
  readonly run: string;
}
interface Maximum {
  readonly status: 'optimal' | 'iteration-limit' | 'stalled';
  readonly position: Position;
  readonly gap: number;
  readonly iterations: number;
}
type Settings = Study['estimate'];
interface Target {
  readonly return?: number | undefined;
  readonly volatility?: number | undefined;
  readonly score?: number | undefined;
}
interface Money {
  readonly cash?: number | undefined;
  readonly value?: number | undefined;
  readonly lot?: number | undefined;
}
interface Shared {
  readonly name: string;
  readonly size: number;
  readonly barrier: boolean;
  readonly monotonicity: Monotonicity;
  value(gains: Gains): number;
  restrict(kept: readonly number[]): Utility | undefined;
}
interface Position {
  readonly x: Float64Array;
  readonly Qx: Float64Array;
  readonly gains: number[];
}
