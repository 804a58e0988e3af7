/** A study's groups and exposures as linear limits on weights w: min ≤ a·w − base ≤ max, with base = a·benchmark. */
import { InputError } from '../errors.ts';
import type { Limit } from '../frontier/model/problem.ts';
import { limitFrom } from '../frontier/model/terms.ts';
import { dot } from '../linalg/vectors.ts';
import { labelKey, unknownLabel } from './data/labels.ts';
import { benchmarkIn, numbersIn, type Scope, withBlanksFilled } from './data/scope.ts';
import { glideFactor } from './glide.ts';
import type { Study } from './schema/study.ts';

type Group = NonNullable<Study['constraints']['groups']>[number];
type Exposure = NonNullable<Study['constraints']['exposures']>[number];

export function limitsOf(scope: Scope): Limit[] {
  const { groups = [], exposures = [] } = scope.data.study.constraints;
  return [
    ...groups.flatMap((group, i) => groupLimits(scope, group, `constraints.groups[${i}]`)),
    ...exposures.map((exposure, i) => exposureLimit(scope, exposure, `constraints.exposures[${i}]`)),
  ];
}

/** One for the label that is named, or else one for each label in the column. */
function groupLimits(scope: Scope, group: Group, place: string): Limit[] {
  const { column, value, relativeTo } = group;
  const keys = labelKeysOf(scope, group, place);
  const limited =
    value === undefined ? scope.data.facts().labels(column, scope.universe.usable, place).filter(Boolean) : [value];
  const labelByKey = new Map(limited.map((label) => [labelKey(label), label]));
  const benchmark = benchmarkIn(scope, relativeTo, place);
  return [...labelByKey].map(([key, label]) => {
    const isMember = Float64Array.from(keys, (assetKey) => Number(assetKey === key));
    return limitOf(scope, `${place} (${column} = ${label})`, isMember, group, benchmark);
  });
}

/** Each asset's label, in the form in which labels are compared. */
function labelKeysOf({ data, universe, assets }: Scope, { column, value }: Group, place: string): string[] {
  const facts = data.facts();
  const unknown = value !== undefined && unknownLabel(facts, column, value, place);
  if (unknown) throw new InputError(unknown);
  const keys = facts.labels(column, assets, place).map(labelKey);
  const allowed = new Set(universe.allowed);
  // A blank is outside the one group that is named, but would escape a limit that is meant for every group.
  const unlisted = new Set(facts.unlisted(column, assets));
  const lacking = assets.filter(
    (asset, i) => allowed.has(asset) && (value === undefined ? !keys[i] : unlisted.has(asset)),
  );
  if (lacking.length > 0) throw facts.missing(column, lacking, place);
  return keys;
}

function exposureLimit(scope: Scope, exposure: Exposure, place: string): Limit {
  const { column, relativeTo } = exposure;
  const benchmark = benchmarkIn(scope, relativeTo, place);
  const coefficients = withBlanksFilled(scope, numbersIn(scope, column, place), benchmark, place);
  return limitOf(scope, `${place} (${column})`, coefficients, exposure, benchmark);
}

function limitOf(
  { asOf }: Scope,
  name: string,
  coefficients: Float64Array,
  stated: Group | Exposure,
  benchmark: Float64Array | undefined,
): Limit {
  const base = benchmark && dot(benchmark, coefficients);
  return limitFrom(name, coefficients, stated, base, glideFactor(stated.glide, asOf));
}
