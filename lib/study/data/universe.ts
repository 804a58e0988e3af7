/** The assets of one sweep: those that may be held, and those that are only there because a benchmark holds them. */
import { InputError } from '../../errors.ts';
import type { Score } from '../../frontier/model/problem.ts';
import type { AssetTable } from '../../read/assets.ts';
import { wordOf } from '../../read/cells/headers.ts';
import { listed, nearest, quote } from '../../words.ts';
import type { Study } from '../schema/study.ts';
import type { Dropped } from './gaps.ts';
import type { Market } from './moments.ts';
import type { ScoreSource } from './scores.ts';
import type { WeightColumns } from './weights.ts';

/** All that a study has read. */
export interface Data {
  readonly study: Study;
  readonly market: Market;
  readonly facts: () => AssetTable;
  readonly scores: readonly ScoreSource[];
  readonly weights: WeightColumns;
}

export interface Universe {
  /** With enough history. */
  readonly usable: readonly string[];
  readonly allowed: readonly string[];
  readonly dropped: readonly Dropped[];
  /** The rule that keeps each of the other usable assets out. */
  readonly rules: readonly { readonly name: string; readonly assets: ReadonlySet<string> }[];
  /** Each score, with what `missing` has filled in. NaN for an asset that is kept out and has none. */
  scores(assets: readonly string[]): Score[];
}

/** The score that a constraint means by its column: one of that name, or one that is read from that column. */
export function scoreIndex({ scores }: Study, column: string): number {
  const entries = Object.entries(scores);
  const named = entries.findIndex(([name]) => name === column);
  return named >= 0 ? named : entries.findIndex(([, own]) => !own.history && wordOf(own.column) === wordOf(column));
}

/** Labels are compared in any letter case. */
export const labelKey = (label: string) => label.normalize('NFC').trim().toLowerCase();

/** A misspelt label would limit nothing, without a word. */
export function unknownLabel(facts: AssetTable, column: string, value: string, place: string): string | undefined {
  const all = [...new Set(facts.labels(column, [...facts.table.rows.keys()], place))].filter(Boolean);
  if (all.some((label) => labelKey(label) === labelKey(value))) return undefined;
  const guess = nearest(value, all);
  return `${place}: no asset has ${quote(value)} in the column ${column}. ${guess ? `Did you mean ${quote(guess)}?` : `It has ${listed(all)}.`}`;
}

export function universeOf(data: Data, asOf: string, warnings: string[]): Universe {
  const { study, market, facts } = data;
  const dropped = market.unusable(asOf);
  const unusable = new Set(dropped.map(({ asset }) => asset));
  const usable = market.assets.filter((asset) => !unusable.has(asset));
  const rules: Universe['rules'][number][] = [];
  let allowed = usable;
  const drop = (name: string, own: readonly Dropped[]) => {
    const assets = new Set(own.map(({ asset }) => asset));
    if (assets.size > 0) rules.push({ name, assets });
    for (const one of own) if (!unusable.has(one.asset)) dropped.push(one);
    for (const asset of assets) unusable.add(asset);
    allowed = allowed.filter((asset) => !assets.has(asset));
  };

  const screens = (study.constraints.screens ?? []).map((screen, i) => ({
    ...screen,
    name: `constraints.screens[${i}] (${screen.column})`,
    score: scoreIndex(study, screen.column),
  }));
  const byRange = (
    { name, column, min = -Infinity, max = Infinity, missing }: (typeof screens)[number],
    values: Float64Array,
  ) => {
    const lacking = allowed.filter((_, i) => Number.isNaN(values[i]));
    if (missing === 'error' && lacking.length > 0)
      throw facts().missing(column, lacking, name, " Or set the screen's missing to drop or keep.");
    const fails = (value: number) => value < min || value > max || (Number.isNaN(value) && missing === 'drop');
    return allowed.flatMap((asset, i) =>
      fails(values[i])
        ? [{ asset, reason: `${name}: ${Number.isNaN(values[i]) ? 'it has no value' : `its value is ${values[i]}`}` }]
        : [],
    );
  };
  for (const screen of screens) {
    const { name, column, include, exclude = [], min, max, score } = screen;
    const failing: Dropped[] = [];
    if (include || exclude.length > 0) {
      for (const value of [...(include ?? []), ...exclude])
        warnings.push(...[unknownLabel(facts(), column, value, name) ?? []].flat());
      const [wanted, unwanted] = [include && new Set(include.map(labelKey)), new Set(exclude.map(labelKey))];
      const rowless = allowed.filter((asset) => !facts().rowOf(asset));
      if (rowless.length > 0 && screen.missing === 'error')
        throw facts().missing(column, rowless, name, " Or set the screen's missing to drop or keep.");
      facts()
        .labels(column, allowed, name)
        .forEach((label, i) => {
          const fails =
            label === '' && screen.missing !== 'error'
              ? screen.missing === 'drop'
              : unwanted.has(labelKey(label)) || wanted?.has(labelKey(label)) === false;
          if (fails) failing.push({ asset: allowed[i], reason: `${name}: its value is ${quote(label)}` });
        });
    }
    const ranged = score < 0 && (min ?? max) !== undefined;
    drop(name, [
      ...new Map(
        [...failing, ...(ranged ? byRange(screen, facts().numbers(column, allowed, name)) : [])].map((own) => [
          own.asset,
          own,
        ]),
      ).values(),
    ]);
  }
  // An asset that a screen has dropped needs no score, and a screen on a score sees what `missing` has filled in.
  for (const source of data.scores) drop(`scores.${source.name}.missing`, source.dropped(allowed, asOf));
  const placeOf = new Map(allowed.map((asset, i) => [asset, i]));
  const filled = data.scores.map((source) => source.at(allowed, asOf, warnings));
  const scores = (assets: readonly string[]) =>
    filled.map((score, j) => {
      const given = data.scores[j].given(assets, asOf);
      return { ...score, values: given.map((value, i) => score.values[placeOf.get(assets[i]) ?? -1] ?? value) };
    });
  for (const screen of screens)
    if (screen.score >= 0) drop(screen.name, byRange(screen, scores(allowed)[screen.score].values));

  const reasons = listed(
    dropped.map(({ asset, reason }) => `${asset} (${reason})`),
    3,
  );
  if (allowed.length === 0) {
    const cure =
      usable.length > 0
        ? `Loosen ${listed(rules.map(({ name }) => name))}.`
        : 'Set estimate.window or gaps to suit the data.';
    throw new InputError(`${market.name}: no asset is left on ${asOf}: ${reasons}. ${cure}`);
  }
  if (dropped.length > 0) warnings.unshift(`Dropped ${dropped.length} of ${market.assets.length} assets: ${reasons}.`);
  return { usable, allowed, dropped, rules, scores };
}
