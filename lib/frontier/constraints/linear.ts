/** `constraints.groups` and `constraints.exposures`: min ≤ a·w − base ≤ max, with base = a·benchmark. */
import { dot, largestMagnitude } from '../../linalg/vectors.ts';
import { allOfKind, type Constraint, type Mandate } from '../problem/problem.ts';
import { describeGlide, type Glide, glideFactor } from './glide.ts';
import type { Condition, Grouping, Kind, StudyInputs } from './kind.ts';
import { moveOf } from './parts.ts';
import {
  OUTWARDS,
  offsetsOf,
  SIDES,
  type Side,
  type Stated,
  statedCure,
  statedDetail,
  type Terms,
  termsIn,
} from './terms.ts';
import { AT, exact, exactPercent, range, relativeRange, short, signed, weightBand } from './wording.ts';

export interface Linear {
  readonly kind: 'linear';
  /** The limit's name as the user would know it. Errors quote it. */
  readonly name: string;
  readonly coefficients: Float64Array;
  readonly min?: number | undefined;
  readonly max?: number | undefined;
  /** A benchmark's value, which both limits are added to. */
  readonly base?: number | undefined;
  /** The terms as the user stated them, if `min` and `max` were worked out from multiples or a glide path. Errors quote them. */
  readonly stated?: Stated;
}

/** A group or an exposure, as a study gives it. */
interface Entry extends Terms, Grouping {
  readonly glide?: Glide | undefined;
}

export const linearLimitsOf = (mandate: Mandate): Linear[] => allOfKind<Linear>(mandate, 'linear');

const isLinear = (constraint: Constraint): constraint is Linear => constraint.kind === 'linear';

/** The same feasible set, without the groups and exposures that have no limit left on either side. */
export function withoutDroppedLimits(mandate: Mandate): Mandate {
  const isDropped = ({ min = -Infinity, max = Infinity }: Linear) => min === -Infinity && max === Infinity;
  return { ...mandate, constraints: mandate.constraints.filter((limit) => !(isLinear(limit) && isDropped(limit))) };
}

/** Each side of a group or an exposure is dropped, unless its name is kept. Every constraint stays at its index. */
export function withSidesKept(mandate: Mandate, kept: Record<Side, ReadonlySet<string>>): Mandate {
  const constraints = mandate.constraints.map((limit) => {
    if (!isLinear(limit)) return limit;
    const [min, max] = SIDES.map((side) => (kept[side].has(limit.name) ? limit[side] : undefined));
    return { ...limit, min, max };
  });
  return { ...mandate, constraints };
}

/** `glide` multiplies each term. */
export function limitFrom(
  name: string,
  coefficients: Float64Array,
  source: Terms,
  benchmark?: Float64Array,
  glide = 1,
): Linear {
  const terms = termsIn(source);
  const base = benchmark && dot(benchmark, coefficients);
  const limit: Linear = { kind: 'linear', name, coefficients, ...offsetsOf({ terms, glide }, base ?? 0), base };
  const isAsStated = glide === 1 && terms.minMultiple === undefined && terms.maxMultiple === undefined;
  return isAsStated ? limit : { ...limit, stated: { terms, glide } };
}

export const linear: Kind<Linear, { readonly groups?: readonly Entry[]; readonly exposures?: readonly Entry[] }> = {
  kind: 'linear',
  relaxable: ['groups', 'exposures'],

  rows: ({ name, coefficients, base, min = -Infinity, max = Infinity }) => [
    { name, figure: { linear: coefficients }, base: base ?? 0, isRelative: base !== undefined, min, max },
  ],

  conditions: (limit) => SIDES.flatMap((side) => conditionOf(limit, side) ?? []),

  loosen(limit, amount) {
    const { stated: _, min, max, ...rest } = limit;
    const down = amount(limit.name, 'min');
    const up = amount(limit.name, 'max');
    if (down === 0 && up === 0) return limit;
    return { ...rest, min: min === undefined ? undefined : min - down, max: max === undefined ? undefined : max + up };
  },

  reindex: (limit, to) => ({ ...limit, coefficients: to.vector(limit.coefficients) }),

  fromStudy: ({ groups = [], exposures = [] }, inputs) => [
    ...groups.flatMap((group, i) => groupLimits(group, `constraints.groups[${i}]`, inputs)),
    ...exposures.map((exposure, i) => exposureLimit(exposure, `constraints.exposures[${i}]`, inputs)),
  ],

  describe: ({ groups, exposures }) => ({
    groups: groups?.map(describeGroup),
    exposures: exposures?.map(describeExposure),
  }),
};

function conditionOf(limit: Linear, side: Side): Condition<Linear> | undefined {
  const { name, stated, base, [side]: value } = limit;
  if (value === undefined) return undefined;
  const moved = (by: number) => value + OUTWARDS[side] * by;
  const loosen = (from: Linear, by: number) => ({ ...from, [side]: moved(by) });
  const move = moveOf(side, value, largestMagnitude(limit.coefficients) || 1);
  if (stated) {
    const say = (by: number) => statedCure(stated, base ?? 0, side, moved(by));
    return { name, detail: statedDetail(stated, base, side, value), loosen, move: { ...move, say } };
  }
  const relative = base === undefined ? '' : ` from the benchmark's ${short(base)}`;
  return { name, detail: `${AT[side]} ${short(value)}${relative}`, loosen, move };
}

const benchmarkOf = ({ relativeTo }: Entry, key: string, inputs: StudyInputs) =>
  relativeTo === undefined ? undefined : inputs.weights(relativeTo, `${key}.relativeTo`);

function groupLimits(entry: Entry, key: string, inputs: StudyInputs): Linear[] {
  const groups = inputs.groups(entry, key);
  const benchmark = benchmarkOf(entry, key, inputs);
  const glide = glideFactor(entry.glide, inputs.asOf);
  const caps = { max: entry.max, maxMultiple: entry.maxMultiple };
  const hasCap = (caps.max ?? caps.maxMultiple) !== undefined;
  return groups
    .filter(({ isHaltedOnly }) => hasCap || !isHaltedOnly)
    .map(({ label, members, isHaltedOnly }) =>
      limitFrom(`${key} (${entry.column} = ${label})`, members, isHaltedOnly ? caps : entry, benchmark, glide),
    );
}

function exposureLimit(entry: Entry, key: string, inputs: StudyInputs): Linear {
  const benchmark = benchmarkOf(entry, key, inputs);
  const coefficients = inputs.filledNumbers(entry.column, benchmark, key);
  return limitFrom(`${key} (${entry.column})`, coefficients, entry, benchmark, glideFactor(entry.glide, inputs.asOf));
}

function describeGroup(group: Entry): string {
  const { column, value, relativeTo, glide } = group;
  const which = value === undefined ? `each ${column}` : `${column} ${value}`;
  const limit =
    relativeTo === undefined ? `${range(group, exactPercent)} of the portfolio` : weightBand(group, relativeTo);
  return `${which}: ${limit}${describeGlide(glide)}`;
}

function describeExposure(exposure: Entry): string {
  const { column, relativeTo, glide } = exposure;
  const limit =
    relativeTo === undefined
      ? range(exposure, exact)
      : relativeRange(exposure, range(exposure, signed), `that of ${relativeTo}`);
  return `the weighted sum of ${column}: ${limit}, in the column's units${describeGlide(glide)}`;
}
