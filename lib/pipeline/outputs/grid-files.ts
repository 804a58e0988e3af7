/**
 * The aggregator makes a sweep's files from its encoded levels, with one chunk in memory at a time. It joins the solvers' bytes
 * for `corners`, `weights` and the JSON. It encodes only the two small tables whose row groups span levels.
 */
import { copyOf } from '../../codec.ts';
import { Repeats } from '../../frontier/surface/repeats.ts';
import { hasDownside } from '../../report/risk-words.ts';
import type { LevelView } from '../../report/view.ts';
import { scoresOf } from '../../study/schema/objectives.ts';
import { afterLevels, beforeLevels } from '../../tables/frontier-json.ts';
import { MAGIC, ParquetFile, ParquetFooter } from '../../tables/parquet.ts';
import { cornerScoreRows, pointRows } from '../../tables/rows.ts';
import { CORNER_SCORES, CORNERS, POINTS, type Table, WEIGHTS } from '../../tables/schema.ts';
import type { EncodedLevel, EncodedRows } from '../storage/encoded-level.ts';
import { appendFragment } from '../storage/fragments.ts';
import { keys } from '../storage/keys.ts';
import { assembling, type Output, type Store, type WrittenFile } from '../storage/store.ts';
import { FORMAT_VERSION } from '../version.ts';
import { GridCounts } from './grid-counts.ts';
import type { GridLayout } from './grid-layout.ts';

export interface WrittenGrid {
  readonly counts: GridCounts;
  /** Of the levels that the report shows. */
  readonly views: readonly LevelView[];
}

/** A file that is joined from the levels' fragments. */
interface JoinedFile {
  append(level: EncodedLevel): Promise<void>;
  finish(): Promise<void>;
}

export function writeGrid(
  store: Store,
  files: WrittenFile[],
  layout: GridLayout,
  levels: AsyncIterable<EncodedLevel>,
): Promise<WrittenGrid> {
  const { sweep, study, labels, outline, hasJson } = layout;
  return assembling(store, files, async (open) => {
    const openTable = (table: Table) => open(keys.table(table, sweep, sweep.asOf));
    const points = new ParquetFile(POINTS, (await openTable(POINTS)).write);
    const joined = [await joinedTable(store, CORNERS, await openTable(CORNERS), (level) => level.corners)];
    const cornerScores = new ParquetFile(CORNER_SCORES, (await openTable(CORNER_SCORES)).write);
    if (study.output.weights)
      joined.push(await joinedTable(store, WEIGHTS, await openTable(WEIGHTS), (level) => level.weights));
    if (hasJson) joined.push(await joinedJson(store, layout, await open(keys.frontier(sweep))));

    const repeats = new Repeats(outline);
    const counts = new GridCounts();
    const views: LevelView[] = [];
    for await (const level of levels) {
      const cells = { ...level.points, repeated: repeats.among(level.points) };
      counts.add(level, cells);
      if (level.view) views.push(copyOf(level.view));
      await points.append(pointRows(labels, level, cells));
      for (const batch of cornerScoreRows(labels, level.level, level.cornerScores)) await cornerScores.append(batch);
      for (const file of joined) await file.append(level);
    }
    for (const file of [points, cornerScores, ...joined]) await file.finish();
    return { counts, views };
  });
}

async function joinedTable(
  store: Store,
  table: Table,
  output: Output,
  rowsOf: (level: EncodedLevel) => EncodedRows | null,
): Promise<JoinedFile> {
  const footer = new ParquetFooter(table);
  await output.write(MAGIC);
  return {
    async append(level) {
      const { fragment, ...groups } = required(rowsOf(level), level, table.name);
      footer.add(copyOf(groups));
      await appendFragment(store, output, fragment);
    },
    finish: () => output.write(footer.toBytes()),
  };
}

async function joinedJson(store: Store, layout: GridLayout, output: Output): Promise<JoinedFile> {
  const { sweep, study, labels, outline } = layout;
  const head = {
    formatVersion: FORMAT_VERSION,
    ...sweep,
    grid: outline.grid,
    ...(outline.tolerance > 0 && { tolerance: outline.tolerance }),
    ...(hasDownside(study) && { risk: study.risk }),
    scores: scoresOf(study),
    assets: labels.assets,
  };
  await output.write(beforeLevels(head));
  return {
    append: (level) => appendFragment(store, output, required(level.json, level, 'the JSON')),
    finish: () => output.write(afterLevels()),
  };
}

function required<T>(encoded: T | null, { level }: EncodedLevel, file: string): T {
  if (encoded === null) throw new Error(`Level ${level} was not encoded for ${file}.`);
  return encoded;
}
