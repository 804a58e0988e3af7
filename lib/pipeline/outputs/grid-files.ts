/** A sweep's grid, as tables and as JSON, with one chunk and one row group in memory at a time. */
import type { Level } from '../../frontier/surface/level.ts';
import type { Outline } from '../../frontier/surface/outline.ts';
import { PointSampler } from '../../frontier/surface/points.ts';
import { hasDownside } from '../../report/risk-words.ts';
import type { ViewBuilder } from '../../report/view-builder.ts';
import { scoresOf } from '../../study/schema/objectives.ts';
import type { Study } from '../../study/schema/study.ts';
import { FrontierJson } from '../../tables/frontier-json.ts';
import { ParquetFile } from '../../tables/parquet.ts';
import { cornerRows, cornerScoreRows, pointRows, type SweepLabels, weightRows } from '../../tables/rows.ts';
import { CORNER_SCORES, CORNERS, POINTS, type Table, WEIGHTS } from '../../tables/schema.ts';
import { keys } from '../storage/keys.ts';
import type { SweepName } from '../storage/queue.ts';
import type { Open } from '../storage/store.ts';
import { FORMAT_VERSION } from '../version.ts';
import { GridCounts } from './grid-counts.ts';

export interface GridSource {
  readonly study: Study;
  readonly labels: SweepLabels;
  readonly outline: Outline;
  readonly viewBuilder: ViewBuilder | undefined;
  readonly hasJson: boolean;
  readonly levels: AsyncIterable<Level>;
}

export async function writeGrid(
  open: Open,
  sweep: SweepName,
  { study, labels, outline, levels, viewBuilder, hasJson }: GridSource,
): Promise<GridCounts> {
  const parquet = async <T extends Table>(table: T) =>
    new ParquetFile(table, await open(keys.table(table, sweep, sweep.asOf)));
  const points = await parquet(POINTS);
  const corners = await parquet(CORNERS);
  const cornerScores = await parquet(CORNER_SCORES);
  const weights = study.output.weights ? await parquet(WEIGHTS) : undefined;
  const head = {
    formatVersion: FORMAT_VERSION,
    ...sweep,
    grid: outline.grid,
    ...(outline.tolerance > 0 && { tolerance: outline.tolerance }),
    ...(hasDownside(study) && { risk: study.risk }),
    scores: scoresOf(study),
    assets: labels.assets,
  };
  const frontier = hasJson
    ? new FrontierJson(head, await open(keys.frontier(sweep)), outline.tolerance > 0, hasDownside(study))
    : undefined;

  const sampler = new PointSampler(outline);
  const counts = new GridCounts();
  for await (const level of levels) {
    const cells = sampler.sample(level);
    counts.add(level, cells);
    viewBuilder?.add(level, cells, study);
    await points.append(pointRows(labels, level, cells));
    await corners.append(cornerRows(labels, level));
    for (const batch of cornerScoreRows(labels, level)) await cornerScores.append(batch);
    await frontier?.append(level);
    if (weights) for (const batch of weightRows(labels, level, cells)) await weights.append(batch);
  }
  for (const file of [points, corners, cornerScores, weights, frontier]) await file?.finish();
  return counts;
}
