/** What a user asks for by name, and how it expands into single portfolios. */
import { InputError } from '../../errors.ts';
import { checkCaps } from '../objectives/caps.ts';
import { type PortfolioInput, type Preference, utilityOf } from '../objectives/preference.ts';
import { type RiskBasis, refuseRiskTarget, riskLimitOf, TARGET_KEYS } from '../objectives/risk-target.ts';
import type { PortfolioTarget } from '../objectives/target.ts';
import type { MeasureName } from '../risk/measures/definition.ts';
import { measureNamed } from '../risk/measures/measures.ts';

export type { PortfolioInput, PortfolioTarget };

/** An entry of a study's `portfolios` that follows a target. */
export interface TargetInput {
  readonly target: PortfolioTarget;
}

export type PortfolioEntries = Readonly<Record<string, PortfolioInput | TargetInput>>;

/** One portfolio to solve. The standard ones have neither a preference nor a target. */
export interface Choice {
  readonly name: string;
  readonly preference?: Preference;
  readonly target?: PortfolioTarget;
}

const STANDARD = ['reference', 'min-variance', 'max-sharpe'];
export const DEFAULT_PORTFOLIOS = {
  nash: { utility: 'cobb-douglas' },
  ces: { utility: 'ces' },
  leontief: { utility: 'leontief' },
} as const;
/** A sweep's portfolios are gathered in memory to be written. */
const MAX_PORTFOLIOS = 10_000;

export function standardNames(measure: MeasureName = 'variance'): string[] {
  return [...STANDARD, ...measureNamed(measure).standardPortfolios];
}

export function isLeastRisk({ name, preference, target }: Choice): boolean {
  return !preference && !target && (name === 'min-variance' || name === 'min-risk');
}

/** The reference, then those of the standard portfolios that are wanted, always in the same order. By default all are. */
function standardChoices(measure: MeasureName, wanted: readonly string[] | undefined): Choice[] {
  const [reference, ...offered] = standardNames(measure);
  const stray = wanted?.find((name) => !offered.includes(name));
  if (stray)
    throw new InputError(
      `standardPortfolios: ${stray} is for a downside measure, but the risk is ${measure}. Choose from ${offered.join(' and ')}, or set risk.measure.`,
    );
  return [reference, ...offered.filter((name) => wanted?.includes(name) ?? true)].map((name) => ({ name }));
}

/** Whether a portfolio is one of those that keep to variance whatever the measure. */
export const isMeanVariance = ({ name }: Choice): boolean => name === 'min-variance' || name === 'max-sharpe';

const TOTAL_VARIANCE: RiskBasis = { measure: 'variance', isRelative: false, hasReferenceWeights: true };

/** The standard portfolios, or those named in `standard`, and then these. Throws InputError for any that is out of range. */
export function toChoices(
  entries: PortfolioEntries,
  objectives: readonly string[],
  basis: RiskBasis = TOTAL_VARIANCE,
  standard?: readonly string[],
): Choice[] {
  const { measure } = basis;
  if (new Set(objectives).size < objectives.length)
    throw new InputError('scores: "risk" and "return" are taken. Name the score otherwise.');
  const choices = standardChoices(measure, standard);
  // A standard name keeps its one meaning, even where that portfolio is left out.
  const names = new Set(standardNames(measure));
  for (const [name, entry] of Object.entries(entries)) {
    try {
      const expanded = hasTarget(entry) ? [targeted(name, entry, objectives)] : expand(name, entry, objectives);
      for (const choice of expanded) {
        checkForRisk(choice, basis);
        if (names.has(choice.name)) throw new InputError(`the name ${choice.name} is taken. Choose another.`);
        if (choices.push(choice) > MAX_PORTFOLIOS)
          throw new InputError(`there are over ${MAX_PORTFOLIOS} portfolios. Ask for fewer.`);
        names.add(choice.name);
      }
    } catch (error) {
      throw error instanceof InputError ? new InputError(`portfolios.${name}: ${error.message}`) : error;
    }
  }
  return choices;
}

function checkForRisk({ preference, target }: Choice, basis: RiskBasis): void {
  const { label, unit, canBeNegative } = measureNamed(basis.measure);
  if (unit.isLinear && preference?.method === 'projected-gradient')
    throw new InputError(`projected-gradient needs a smooth risk, and ${label} has kinks. Use method: exact.`);
  if (!target) return;
  refuseRiskTarget(target, basis, TARGET_KEYS);
  const key = RISK_LIMITS.find((word) => target[word] !== undefined);
  if (!target.relative && !canBeNegative && (riskLimitOf(target) ?? 0) < 0)
    throw new InputError(`target.${key} is below 0. For less than the reference's, add relative: true.`);
}

export const hasTarget = (entry: PortfolioInput | TargetInput): entry is TargetInput =>
  'target' in entry && entry.target !== undefined;

const RISK_LIMITS = ['volatility', 'trackingError', 'risk'] as const;
const TARGET_FIGURES = ['return', ...RISK_LIMITS, 'score'];

function targeted(name: string, { target, ...rest }: TargetInput, objectives: readonly string[]): Choice {
  const [stray] = Object.entries(rest).find(([, value]) => value !== undefined) ?? [];
  if (stray) throw new InputError(`it has both target and ${stray}. Remove one.`);
  const { relative: _, within, ...figures } = target;
  if (within !== undefined) checkCaps(within, (key) => `target.within${key ? `.${key}` : ''}`);
  const given = Object.entries(figures).filter(([, value]) => value !== undefined);
  for (const [key, value] of given) {
    if (!TARGET_FIGURES.includes(key))
      throw new InputError(`target.${key} is unknown. Use ${TARGET_FIGURES.join(', ')}, within.`);
    if (!Number.isFinite(value)) throw new InputError(`target.${key} is ${value}. Give a number.`);
  }
  const goals = given.map(([key]) => key).filter((key) => key !== 'score');
  if (goals.length > 1)
    throw new InputError(
      `target has ${goals.join(' and ')}. Give one of them. A cap on risk beside it goes in within.`,
    );
  if (target.score !== undefined && objectives.length <= 2)
    throw new InputError('target.score needs a score, but there is none. Add one to scores, or remove it.');
  return { name, target };
}

function* expand(
  name: string,
  { weights, lattice, ...rest }: PortfolioInput,
  objectives: readonly string[],
): Generator<Choice> {
  const given = new Map(Object.entries(weights ?? {}));
  const unknown = [...given.keys()].find((key) => !objectives.includes(key));
  if (unknown !== undefined) throw new InputError(`weights.${unknown} is no objective. Use ${objectives.join(', ')}.`);
  if (rest.utility !== 'ces' && (rest.rho ?? rest.kappa) !== undefined)
    throw new InputError('rho and kappa are for ces alone. Remove them.');
  const ascends = rest.method === 'projected-gradient';
  if (rest.ascent && !ascends) throw new InputError('ascent is for method: projected-gradient alone. Remove it.');
  // Equal weights choose the same portfolio at any size. With 1, Leontief's value is the least gain itself.
  const usual = rest.utility === 'leontief' && !weights ? 1 : 1 / objectives.length;
  if (lattice === undefined) {
    const filled = objectives.map((key) => given.get(key) ?? usual);
    return yield checked(name, { ...rest, weights: filled });
  }
  if (weights || !(Number.isInteger(lattice) && lattice >= 1))
    throw new InputError('lattice takes a whole number of parts, and no weights beside it.');
  for (const parts of sharings(lattice, objectives.length)) {
    const shares = parts.map((part) => part / lattice);
    yield checked(`${name}/${parts.join('-')}`, { ...rest, weights: shares });
  }
}

function checked(name: string, preference: Preference): Choice {
  const { smooth, barrier } = utilityOf(preference);
  if (preference.method !== 'projected-gradient' || (smooth && barrier)) return { name, preference };
  throw new InputError(
    'projected-gradient needs a smooth barrier: cobb-douglas, or ces with rho below 0, and no weight of 0. Use method: exact.',
  );
}

/** Every list of `among` whole numbers that add up to `total`. */
function* sharings(total: number, among: number): Generator<number[]> {
  if (among === 1) return yield [total];
  for (let first = 0; first <= total; first++)
    for (const rest of sharings(total - first, among - 1)) yield [first, ...rest];
}
