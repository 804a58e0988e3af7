/** What weighing.ts does for one node, for all the nodes of a stretch at once. Only the assets that move are read at each. */

import { Support } from '../../linalg/sparse.ts';
import { Links, Table } from '../../linalg/table.ts';
import type { SparseVector } from '../../linalg/vectors.ts';
import { padded, type Workspace } from '../../linalg/workspace.ts';
import type { CheckedStretch } from '../../optimize/stretch/stretch.ts';
import { formulate } from '../model/formulation.ts';
import type { Problem } from '../model/problem.ts';
import type { Weighed, Weighing } from './weighing.ts';

/** The rows of the table of sums. The scores' follow the mean's. */
const COST = 0;
const SCALED_SCORE = 1;
const MEAN = 2;

const mostRows = (problem: Problem) => formulate(problem).program.lower.length + problem.assets.length;

export class StretchWeighing {
  private readonly workspace: Workspace;
  private readonly problem: Problem;
  private readonly weighing: Weighing;
  private readonly weights: Table;
  private readonly sums: Table;
  private readonly assets: Links;
  private readonly columns: Links;
  /** A portfolio without the assets that move. */
  private readonly still: Float64Array;
  private readonly extent: Float64Array;
  /** The assets that are held at `supportNode`. */
  private readonly support: Support;
  private supportNode = 0;
  /** How many are held at the last node that was weighed. */
  private held = 0;
  /** For each node: whether any weight differs from the node's before, and the assets that come to be held there, or cease to be. */
  private readonly hasChanged = new Uint8Array(Table.COLUMNS);
  private readonly turns: number[][] = Array.from({ length: Table.COLUMNS }, () => []);

  static room(problem: Problem): number {
    const { assets, scores } = problem;
    const ofSums = Table.room(MEAN + 1 + scores.length) + Links.room(1 + scores.length);
    return Table.room(mostRows(problem)) + Links.room(assets.length) + ofSums + 3 * padded(assets.length);
  }

  constructor(workspace: Workspace, problem: Problem, weighing: Weighing) {
    const { assets, scores } = problem;
    this.workspace = workspace;
    this.problem = problem;
    this.weighing = weighing;
    this.weights = new Table(workspace, mostRows(problem));
    this.sums = new Table(workspace, MEAN + 1 + scores.length);
    this.assets = new Links(workspace, assets.length);
    this.columns = new Links(workspace, 1 + scores.length);
    this.still = workspace.zeros(assets.length);
    this.extent = workspace.zeros(2);
    this.support = new Support(workspace, assets.length);
  }

  /** `weights` are those of its first node, and `summed` is that of any. */
  load(stretch: CheckedStretch, summed: Float64Array, weights: Float64Array): void {
    const { assets, columns, sums, weighing } = this;
    const { movingAssets, rowOfAsset, nodes } = stretch;
    this.support.reset(weights);
    this.supportNode = 0;
    this.held = this.support.size;
    this.startSums(movingAssets, summed, weights);
    this.weights.copyRows(stretch.table, stretch.rows);
    assets.clear();
    for (const asset of movingAssets) assets.add(8 * asset, this.weights.address(rowOfAsset[asset]));
    if (weighing.scoreAxis) {
      columns.clear();
      columns.add(weighing.scoreAxis.byteOffset, sums.address(SCALED_SCORE));
      columns.multiply(assets, nodes, true);
    }
    this.weighRows(stretch);
    columns.clear();
    for (let c = 0; c < weighing.columns.count; c++) columns.add(weighing.columns.address(c), sums.address(MEAN + c));
    columns.multiply(assets, nodes, true);
  }

  /** The nodes must come in order. `weights` must hold those of another, and gets this one's. */
  weigh(node: number, weights: Float64Array): Weighed {
    const { sums, turns } = this;
    this.assets.scatter(node, weights);
    let sold = 0;
    for (const asset of turns[node]) if (weights[asset] === 0) sold++;
    this.held += turns[node].length - 2 * sold;
    const cost = sums.at(COST, node);
    return {
      expectedReturn: sums.at(MEAN, node) - cost,
      cost,
      scores: this.problem.scores.map((_, j) => sums.at(MEAN + 1 + j, node)),
      scaledScore: sums.at(SCALED_SCORE, node),
      hasChanged: this.hasChanged[node] === 1,
      held: this.held,
      heldInEither: this.held + sold,
    };
  }

  /** A node's `weights`, without those that are 0. The nodes must come in order, and the next overwrites the result. */
  holdingsAt(node: number, weights: Float64Array): SparseVector {
    while (this.supportNode < node) for (const asset of this.turns[++this.supportNode]) this.support.toggle(asset);
    return this.support.of(weights);
  }

  /** Sets each sum to the part of the assets that stay still. */
  private startSums(moving: Int32Array, summed: Float64Array, weights: Float64Array): void {
    const { workspace, still, sums, weighing } = this;
    const { scoreAxis, trading, columns } = weighing;
    still.set(summed);
    for (const asset of moving) still[asset] = 0;
    sums.fillRow(SCALED_SCORE, scoreAxis ? workspace.dot(still, scoreAxis) : Number.NaN);

    still.set(weights);
    for (const asset of moving) still[asset] = 0;
    const dots = columns.dots(still);
    for (let c = 0; c < columns.count; c++) sums.fillRow(MEAN + c, dots[c]);

    if (trading) for (const asset of moving) still[asset] = trading.holdings[asset];
    sums.fillRow(COST, weighing.costOf(still));
  }

  /** Turns the rows into weights, and adds their costs. Most keep clear of 0 and their limits, and need no closer look. */
  private weighRows({ movingAssets, rowOfAsset, nodes }: CheckedStretch): void {
    const { extent, hasChanged } = this;
    const { cut, trading } = this.weighing;
    const { kernels } = this.workspace;
    const bytes = Table.bytesOf(nodes);
    const extentAt = extent.byteOffset;
    const costs = this.sums.address(COST);
    for (const turns of this.turns) turns.length = 0;
    hasChanged.fill(0, 1, nodes);
    let mayRest = true;
    for (const asset of movingAssets) {
      const row = this.weights.address(rowOfAsset[asset]);
      kernels.shiftRow(row, bytes, cut ? cut.origin[asset] : 0, extentAt);
      if (mayRest || !this.isClear(asset, extent[0], extent[1])) this.lookClosely(asset, rowOfAsset[asset], nodes);
      mayRest &&= hasChanged.subarray(1, nodes).includes(0);
      if (trading) kernels.addDistances(row, bytes, trading.holdings[asset], trading.rates[asset], costs);
    }
  }

  private isClear(asset: number, least: number, most: number): boolean {
    const { cut } = this.weighing;
    if (!cut) return least > 0 || most < 0;
    const dust = cut.dust[asset];
    return (least > dust || most < -dust) && least - cut.lower[asset] > dust && cut.upper[asset] - most > dust;
  }

  /** Removes a row's dust, as the kernel `shift` does, and notes its changes and turns. */
  private lookClosely(asset: number, row: number, nodes: number): void {
    const { hasChanged, turns } = this;
    const { entries } = this.weights;
    const { cut } = this.weighing;
    const lower = cut ? cut.lower[asset] : 0;
    const upper = cut ? cut.upper[asset] : 0;
    const dust = cut ? cut.dust[asset] : 0;
    let before = 0;
    for (let node = 0, place = row * Table.STRIDE; node < nodes; node++, place++) {
      let weight = entries[place];
      if (Math.abs(weight) <= dust) weight = 0;
      else if (Math.abs(weight - lower) <= dust) weight = lower;
      else if (Math.abs(upper - weight) <= dust) weight = upper;
      entries[place] = weight;
      if (weight !== before) hasChanged[node] = 1;
      if ((weight === 0) !== (before === 0)) turns[node].push(asset);
      before = weight;
    }
  }
}
