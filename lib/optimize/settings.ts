/** How the search is steered. A result that fails its certificate is sought again with fallback settings, which are slower and safer. */
import type { Counts } from './counts.ts';
import { ZERO_TOLERANCE } from './tolerances.ts';

export interface Settings {
  /** Slack below this is none, and events this close are simultaneous. */
  readonly slack: number;
  /** A value this near its bound is on it. */
  readonly zeroTolerance: number;
  /** A rate below this share of the largest is rounding, and raises no event. */
  readonly rate: number;
  /** Curvature below this is none: the direction is flat, and is followed to its end at once. */
  readonly curvature: number;
  /** The factorisation is rebuilt when a direction's residual exceeds this. 0 rebuilds it at every corner. */
  readonly residual: number;
  /** Whether differences within the program's `precision` are ties. */
  readonly ties: boolean;
  /** From about this many free variables, the KKT system is kept in range-space form. */
  readonly rangeFrom: number;
  /** From this many free variables, plus three for every four factors, it is kept in factor form. */
  readonly factorFrom: number;
  /** Whether the factor form corrects each solve. */
  readonly refines: boolean;
  /** From this many assets, the factor form uses partial pricing. */
  readonly partialPricingFrom: number;
  /** How many assets are candidates for being near an event. As many again may be candidates for their small specific variance. */
  readonly listSize: number;
  /** From this many steady variables for each factor, row and linear term, a batch's exposures come from batch/gram.ts. */
  readonly gramFrom: number;
  /** From this many rows they are compressed, if no more than `sparseShare` of their entries are other than 0. */
  readonly sparseFrom: number;
  readonly sparseShare: number;
  /** From this many compressed rows, the factor form keeps only a working set of them, and has no partial pricing. */
  readonly workingRowsFrom: number;
}

/** What a caller may ask of the solver. None of it changes what a certificate accepts. */
export interface SolverOptions {
  /** Replaces these settings in the first attempt. The fallback settings stay as they are. */
  readonly settings?: Partial<Settings>;
  /** Called after each attempt, whether or not it was certified. The first is attempt 0. */
  readonly onAttempt?: (attempt: number, counts: Readonly<Counts>) => void;
}

const FAST = {
  ties: true,
  residual: 1e-11,
  rangeFrom: 24,
  factorFrom: 16,
  refines: false,
  partialPricingFrom: 200,
  listSize: 96,
  gramFrom: 3,
  sparseFrom: 32,
  sparseShare: 0.25,
  workingRowsFrom: 200,
};
/** The null-space form takes k³ to factor k free variables afresh, so where k is large even these keep to the factor form. */
const SAFE = {
  ...FAST,
  residual: 0,
  rangeFrom: Infinity,
  factorFrom: 150,
  refines: true,
  partialPricingFrom: Infinity,
};

export const DEFAULT_SETTINGS: Settings = {
  ...FAST,
  slack: 1e-13,
  zeroTolerance: ZERO_TOLERANCE,
  rate: 1e-12,
  curvature: 1e-12,
};

/** In the order in which they are tried. */
const FALLBACK_SETTINGS: readonly Settings[] = [
  // Hundreds of events at one corner, as at a benchmark, each leave their slack behind.
  { ...DEFAULT_SETTINGS, slack: 1e-15, rate: 1e-13, refines: true, partialPricingFrom: Infinity },
  { ...SAFE, slack: 1e-12, zeroTolerance: ZERO_TOLERANCE, rate: 1e-10, curvature: 1e-10 },
  { ...SAFE, slack: 1e-15, zeroTolerance: 1e-14, rate: 1e-14, curvature: 1e-14 },
  { ...SAFE, slack: 1e-13, zeroTolerance: ZERO_TOLERANCE, rate: 1e-9, curvature: 1e-9 },
  { ...SAFE, slack: 1e-15, zeroTolerance: 1e-14, rate: 1e-13, curvature: 1e-12, ties: false },
  { ...SAFE, slack: 1e-16, zeroTolerance: 1e-15, rate: 1e-15, curvature: 1e-16, ties: false, factorFrom: Infinity },
];

/** From this many variables, weights are small, and some real events fall within the default zero tolerance of each other. */
const MANY_VARIABLES = 1000;

/** Near a benchmark, where a gap is a share of very little, merging those events would cost all that a certificate allows. */
const FOR_MANY_VARIABLES: Settings = { ...DEFAULT_SETTINGS, slack: 1e-14, zeroTolerance: ZERO_TOLERANCE / 10 };

/** The settings with which to start the search for an optimum. */
export function firstSettingsFor(variables: number): Settings {
  return variables < MANY_VARIABLES ? DEFAULT_SETTINGS : FOR_MANY_VARIABLES;
}

/** The settings of each attempt, in order. */
export function attemptsFrom(first: Settings, options?: SolverOptions): Settings[] {
  return [{ ...first, ...options?.settings }, ...FALLBACK_SETTINGS];
}
