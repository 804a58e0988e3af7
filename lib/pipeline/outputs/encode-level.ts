/** A solver encodes each level that it solves. The bytes depend on that level alone, so the files are the same however a sweep is cut. */
import type { Level } from '../../frontier/surface/level.ts';
import { levelPoints } from '../../frontier/surface/points.ts';
import { levelView } from '../../report/level-view.ts';
import { hasDownside } from '../../report/risk-words.ts';
import { writeLevelJson } from '../../tables/frontier-json.ts';
import { writeRowGroups } from '../../tables/row-groups.ts';
import { cornerRows, weightRows } from '../../tables/rows.ts';
import { CORNERS, type Table, WEIGHTS } from '../../tables/schema.ts';
import type { Batch } from '../../tables/values.ts';
import type { EncodedLevel, EncodedRows } from '../storage/encoded-level.ts';
import { type Fragment, writeFragment } from '../storage/fragments.ts';
import { keys } from '../storage/keys.ts';
import type { Store } from '../storage/store.ts';
import type { GridLayout } from './grid-layout.ts';

export async function encodeLevel(store: Store, layout: GridLayout, level: Level): Promise<EncodedLevel> {
  const { sweep, study, labels, outline, hasJson } = layout;
  const { output } = study;
  const points = levelPoints(outline, level);

  async function encodeRows<T extends Table>(table: T, batches: Iterable<Batch<T>>): Promise<EncodedRows> {
    const key = keys.fragment(sweep, level.level, table.name);
    const [fragment, groups] = await writeFragment(store, key, (write) => writeRowGroups(table, write, batches));
    return { ...groups, fragment };
  }

  async function encodeJson(): Promise<Fragment> {
    const key = keys.fragment(sweep, level.level, 'json');
    const form = { isThinned: outline.tolerance > 0, hasDownside: hasDownside(study) };
    const [fragment] = await writeFragment(store, key, (write) => writeLevelJson(level, form, write));
    return fragment;
  }

  return {
    level: level.level,
    targetScore: level.targetScore,
    gap: level.gap,
    returnBound: level.impact?.returnBound ?? null,
    cornerCount: level.corners.variance.length,
    cornerScores: level.corners.scores,
    points,
    corners: await encodeRows(CORNERS, cornerRows(labels, level)),
    weights: output.weights ? await encodeRows(WEIGHTS, weightRows(labels, level, points)) : null,
    json: hasJson ? await encodeJson() : null,
    view: output.report ? levelView(study, outline, level, points) : null,
  };
}
