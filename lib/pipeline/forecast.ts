/**
 * What a run will write and how long it will take, from counts alone, so that it is the same on every machine.
 * A sweep's levels are judged by its mean-variance frontier, and a backtest's dates by its first and its last.
 * For a single sweep it traces only what the splitter needs in any case, and the splitter then finds that done.
 */

import { isLasting } from '../errors.ts';
import { hasImpact } from '../frontier/costs/costs.ts';
import type { Choice } from '../frontier/portfolios/choice.ts';
import { levelWorkFor, portfolioWork } from '../frontier/portfolios/work.ts';
import type { Grid, Problem } from '../frontier/problem/problem.ts';
import { toRows, weightsAt } from '../frontier/surface/corner-weights.ts';
import { allCorners } from '../frontier/surface/corners.ts';
import { gridFrontierOf } from '../frontier/surface/grid-frontier.ts';
import { firstSegmentOf } from '../frontier/surface/mean-variance.ts';
import { changesBetween } from '../linalg/changes.ts';
import { type SparseRows, sparseRow, sum } from '../linalg/vectors.ts';
import { budgetFor } from '../report/fit.ts';
import { viewSizeOf } from '../report/level-view.ts';
import type { Prepared } from '../study/prepare.ts';
import { isChained } from '../study/schedule.ts';
import { choicesOf } from '../study/schema/objectives.ts';
import type { Study } from '../study/schema/study.ts';
import type { PreparedSweep } from '../study/sweep.ts';
import { CHANGES_SAVE } from '../tables/frontier-json.ts';
import { COMPRESSED_FROM_ROWS } from '../tables/page.ts';
import { hasFrontierJson } from './outputs/frontier-file.ts';
import { drawsOf } from './storage/scratch.ts';

/** Each figure is good to a factor of about three. None counts on dates that an earlier run could share. */
export interface Forecast {
  /** What the complete run holds. */
  readonly bytes: number;
  /** The part of that which is the frontier as JSON. */
  readonly jsonBytes: number;
  /** The largest of those JSON files, of which a backtest has one a date. */
  readonly largestJsonBytes: number;
  /** On one core. */
  readonly seconds: number;
}

const BYTES = {
  page: 1.8e6,
  sweep: 15_000,
  asset: 150,
  point: 84,
  corner: 14,
  weight: 9.5,
  /** Compressed, where it is the same as at the corner before. */
  restingWeight: 1,
  portfolioWeight: 40,
  viewCell: 25,
  viewWeight: 6,
  jsonCorner: 200,
  jsonWeight: 25,
};
const NANOSECONDS = {
  run: 5e8,
  inputByte: 100,
  sweep: 3e7,
  portfolio: 1e7,
  observation: 100,
  draw: 2e6,
  drawnObservation: 30,
  point: 4000,
  weight: 60,
  jsonByte: 10,
};
/** Levels shorten towards the ends of the range of scores. This is their average share of the mean-variance frontier. */
const LEVEL_SHARE = 0.65;
/** What a sweep's outline costs, in levels. */
const OUTLINE_LEVELS = 2;
/** The share of the assets that a named portfolio is taken to hold, where no frontier is traced to tell. */
const HELD_SHARE = 0.3;

/** Of one level. */
interface LevelSize {
  readonly corners: number;
  readonly weights: number;
  /** The share of the weights that differ from those of the corner before. */
  readonly moving: number;
  /** Of an average portfolio. */
  readonly holdings: number;
  readonly nanoseconds: number;
}

interface Cost {
  readonly bytes: number;
  readonly jsonBytes: number;
  readonly nanoseconds: number;
}

const NO_COST: Cost = { bytes: 0, jsonBytes: 0, nanoseconds: 0 };

export async function forecastRun(
  prepared: Prepared,
  inputs: readonly { readonly bytes: number }[],
): Promise<Forecast> {
  const { study, dates } = prepared;
  const sampled = new Set([dates[0], dates[dates.length - 1]]);
  // The last date goes first, so that the first is still prepared when a run starts on it.
  const costs: Cost[] = [];
  for (const asOf of [...sampled].reverse()) {
    const cost = costOn(await prepared.on(asOf), asOf);
    if (cost) costs.push(cost);
  }
  const average = (part: keyof Cost) => costs.reduce((total, cost) => total + cost[part] / costs.length, 0);
  const inputBytes = inputs.reduce((total, { bytes }) => total + bytes, 0);
  const jsonBytes = average('jsonBytes') * dates.filter((asOf) => hasFrontierJson(study, dates, asOf)).length;
  const bytes = inputBytes + (study.output.report ? BYTES.page : 0) + dates.length * average('bytes') + jsonBytes;
  const reading = NANOSECONDS.run + NANOSECONDS.inputByte * inputBytes;
  const nanoseconds = reading + dates.length * average('nanoseconds') + NANOSECONDS.jsonByte * jsonBytes;
  const largestJsonBytes = Math.min(jsonBytes, Math.max(0, ...costs.map((cost) => cost.jsonBytes)));
  return {
    bytes: rounded(bytes),
    jsonBytes: rounded(jsonBytes),
    largestJsonBytes: rounded(largestJsonBytes),
    seconds: rounded(nanoseconds / 1e9),
  };
}

const rounded = (value: number) => Number(value.toPrecision(2));

/** Undefined for a date that cannot be solved, which the run itself reports. */
function costOn({ study, sweep }: Prepared, asOf: string): Cost | undefined {
  try {
    return sweepCost(study, sweep(asOf));
  } catch (error) {
    if (isLasting(error)) return undefined;
    throw error;
  }
}

/** A date of a chained backtest starts from holdings that are not yet known. Its portfolio of least risk stands for them. */
function typicalProblem(study: Study, sweep: PreparedSweep): Problem {
  if (!isChained(study)) return sweep.problem;
  const { indices, values } = weightsAt(firstSegmentOf(sweep.problem).weights, 0);
  const held = new Map(Array.from(indices, (asset, index) => [sweep.problem.assets[asset], values[index]]));
  const { problem, checkFeasible } = sweep.from(held);
  checkFeasible();
  return problem;
}

function levelSize(problem: Problem, grid: Grid, tolerance: number | undefined): LevelSize {
  const line = gridFrontierOf(problem, grid, tolerance);
  const { holdings } = tolerance ? line.corners : allCorners(line);
  const share = problem.scores.length > 0 ? LEVEL_SHARE : 1;
  const weights = sum(holdings);
  return {
    corners: share * holdings.length,
    weights: share * weights,
    moving: movingShare(toRows(line.weights)),
    holdings: (share * weights) / holdings.length,
    nanoseconds: share * line.work,
  };
}

function movingShare(weights: SparseRows): number {
  let moved = weights.starts[1];
  for (let corner = 1; corner < weights.starts.length - 1; corner++)
    moved += changesBetween(sparseRow(weights, corner - 1), sparseRow(weights, corner)).values.length;
  return Math.min(1, moved / Math.max(1, weights.values.length));
}

function sweepCost(study: Study, sweep: PreparedSweep): Cost {
  const { output } = study;
  const problem = typicalProblem(study, sweep);
  const level = output.grid ? levelSize(problem, sweep.grid, output.tolerance) : undefined;
  const ofGrid = level ? gridCost(study, sweep.grid, level) : NO_COST;

  const assets = problem.assets.length;
  const choices = choicesOf(study);
  const holdings = level?.holdings ?? HELD_SHARE * assets;
  const bytes = BYTES.sweep + assets * BYTES.asset + choices.length * holdings * BYTES.portfolioWeight;

  const levelWork = level && !hasImpact(problem) ? level.nanoseconds : levelWorkFor(problem, choices);
  const solving = (some: readonly Choice[]) =>
    some.reduce((total, choice) => total + portfolioWork(problem, choice, levelWork), 0);
  const observations = assets * (sweep.estimate.returns ?? 0);
  const estimating = NANOSECONDS.sweep + NANOSECONDS.observation * observations;
  const named = NANOSECONDS.portfolio * choices.length + solving(choices);
  const draws = drawsOf(study);
  const drawnEstimate = NANOSECONDS.draw + NANOSECONDS.drawnObservation * observations;
  const drawing = draws ? draws.count * (drawnEstimate + solving(draws.choices)) : 0;
  return {
    bytes: ofGrid.bytes + bytes,
    jsonBytes: ofGrid.jsonBytes,
    nanoseconds: ofGrid.nanoseconds + estimating + named + drawing,
  };
}

function gridCost(study: Study, grid: Grid, level: LevelSize): Cost {
  const { output } = study;
  const { levels } = grid;
  const points = levels * grid.points;
  const cornerWeights = levels * level.weights;
  const pointWeights = output.weights ? points * level.holdings : 0;

  const compressedWeight = level.moving * BYTES.weight + (1 - level.moving) * BYTES.restingWeight;
  const cornerWeight = level.weights >= COMPRESSED_FROM_ROWS ? compressedWeight : BYTES.weight;
  const gridBytes = points * BYTES.point + levels * level.corners * BYTES.corner + cornerWeights * cornerWeight;
  const cells = Math.min(points, viewSizeOf(study).cells);
  const viewBytes = output.report
    ? Math.min(budgetFor(1), cells * (BYTES.viewCell + BYTES.viewWeight * level.holdings))
    : 0;

  const listsChanges = output.tolerance && (1 - level.moving) * level.holdings >= CHANGES_SAVE;
  const jsonWeights = cornerWeights * (listsChanges ? level.moving : 1);

  const writing = NANOSECONDS.point * points + NANOSECONDS.weight * (cornerWeights + pointWeights);
  return {
    // The view is stored, and is in the report too.
    bytes: gridBytes + pointWeights * compressedWeight + 2 * viewBytes,
    jsonBytes: levels * level.corners * BYTES.jsonCorner + jsonWeights * BYTES.jsonWeight,
    nanoseconds: (levels + OUTLINE_LEVELS) * level.nanoseconds + writing,
  };
}
