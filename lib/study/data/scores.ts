/** Each asset's scores as they were known on a date, and what is done where one is missing. */
import { InputError } from '../../errors.ts';
import type { Score } from '../../frontier/model/problem.ts';
import { extent } from '../../linalg/vectors.ts';
import type { AssetTable } from '../../read/assets.ts';
import type { Panel } from '../../read/history.ts';
import { byName } from '../../read/layouts/table.ts';
import { listed, quote } from '../../words.ts';
import type { Study } from '../schema/study.ts';
import { outdated } from '../warnings/history-age.ts';
import { median } from '../warnings/median.ts';
import { daysBefore } from './calendar.ts';
import type { Files } from './files.ts';
import { type Dropped, rowsUpTo, seriesOf } from './gaps.ts';

export interface ScoreSource {
  readonly name: string;
  /** NaN where one is missing. */
  given(assets: readonly string[], asOf: string): Float64Array;
  /** Those of these assets that `missing: drop` leaves out. */
  dropped(assets: readonly string[], asOf: string): Dropped[];
  at(assets: readonly string[], asOf: string, warnings: string[]): Score;
}

/** Each asset's last value up to a date, or NaN. */
export function lastKnown(
  panel: Panel,
  universe: readonly string[],
): (assets: readonly string[], date: string) => Float64Array {
  if (!panel.dates)
    throw new InputError(`${panel.name}: a history needs dates. Add them, or give it as a column of data.assets.`);
  const placeOf = byName(
    panel.assets.map((asset, i) => [asset, i] as const),
    universe,
  );
  return (assets, date) => {
    const end = rowsUpTo(panel, date);
    return Float64Array.from(assets, (asset) => {
      const place = placeOf(asset);
      const series = place === undefined ? undefined : seriesOf(panel, place).subarray(0, end);
      return series?.findLast((value) => !Number.isNaN(value)) ?? Number.NaN;
    });
  };
}

export async function readScores(
  { scores }: Study,
  files: Files,
  facts: () => AssetTable,
  universe: readonly string[],
): Promise<ScoreSource[]> {
  const sources: ScoreSource[] = [];
  const known = new Set(universe);
  for (const [name, { goal, column, history, lag = 0, missing, scale }] of Object.entries(scores)) {
    const key = `scores.${name}`;
    const meaning = { kind: 'scores', key, column, scale } as const;
    const panel = history && (await files.history(`${key}.history`, meaning, (asset) => known.has(asset), universe));
    const dated = panel && lastKnown(panel, universe);
    const given = (assets: readonly string[], asOf: string) =>
      dated ? dated(assets, daysBefore(asOf, lag)) : facts().numbers(column, assets, key, meaning);
    const lacking = (assets: readonly string[], values: Float64Array) =>
      assets.filter((_, i) => Number.isNaN(values[i]));
    sources.push({
      name,
      given,
      dropped: (assets, asOf) =>
        missing === 'drop'
          ? lacking(assets, given(assets, asOf)).map((asset) => ({ asset, reason: `no value for ${key}` }))
          : [],
      at(assets, asOf, warnings) {
        if (panel) warnings.push(...outdated(panel, daysBefore(asOf, lag), 'scores'));
        const values = given(assets, asOf);
        const absent = lacking(assets, values);
        if (absent.length === 0) return { name, goal, values };
        if (missing === 'error' || missing === 'drop' || absent.length === assets.length) {
          const cure =
            absent.length < assets.length ? ` Or set ${key}.missing to drop, worst or { median: COLUMN }.` : '';
          if (!history) throw facts().missing(column, absent, key, cure);
          throw new InputError(
            `${history.path}: there is no value for ${listed(absent)} up to ${daysBefore(asOf, lag)}. Add it.${cure}`,
          );
        }
        const groups =
          typeof missing === 'object'
            ? facts().labels(missing.median, assets, `${key}.missing`)
            : assets.map(() => 'all');
        const filled = values.map((value, i) => {
          if (!Number.isNaN(value)) return value;
          const peers = values.filter((own, j) => groups[j] === groups[i] && !Number.isNaN(own));
          if (groups[i] && peers.length > 0)
            return missing === 'worst' ? extent(peers)[goal === 'max' ? 'min' : 'max'] : median(peers);
          throw new InputError(
            `${key}.missing: ${assets[i]} has no score, and its group ${quote(groups[i])} has none to take a median of. Give it a score.`,
          );
        });
        const how =
          typeof missing === 'object' ? `the median of its ${missing.median}` : `the ${missing} of the others`;
        warnings.push(`${key}: there is no value for ${listed(absent)}, so each was given ${how}.`);
        return { name, goal, values: filled };
      },
    });
  }
  return sources;
}
