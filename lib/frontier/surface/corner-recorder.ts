/** Turns the nodes of a critical line into corners as they go by, and keeps the weights of those that are needed. */

import { Compressor } from '../../linalg/sparse.ts';
import { largestMagnitude, SparseList } from '../../linalg/vectors.ts';
import { padded, Workspace } from '../../linalg/workspace.ts';
import type { Node } from '../../optimize/node.ts';
import { riskSize } from '../../optimize/objective-size.ts';
import type { Recorder } from '../../optimize/path.ts';
import { HEAVY } from '../../optimize/scales.ts';
import { largestReturn } from '../../optimize/scenarios/penalty.ts';
import { LEAST_RISK, ROUNDING } from '../../optimize/tolerances.ts';
import { formulate } from '../model/formulation.ts';
import type { Problem } from '../model/problem.ts';
import { type Spread, spreadAlong } from '../risk/variance.ts';
import { type Corners, type Line, selectCorners } from './corners.ts';
import { StretchWeighing } from './stretch-weighing.ts';
import { type Keeping, Thinning } from './thinning.ts';
import { type LinearFigures, type Weighed, Weighing } from './weighing.ts';

/** Up to this t, a move that adds no more risk than rounding only raises return, so its start is dominated. */
const AT_REST = 1e-10;
/** Returns this near the highest tie with it. Rounding in the inputs must not buy a last digit with real risk. */
const TIED_RETURN = 1e-10;

/** In the program's units. While x rests at a vertex only the duals change, so several nodes can make one corner. */
interface Corner {
  readonly figures: LinearFigures;
  /** Where risk is not variance. */
  readonly spread: Spread;
  readonly from: number;
  until: number;
  risk: number;
  /** Of the segment that ends here, as are the next two. */
  readonly cross: number;
  readonly segmentHoldings: number;
  readonly gain: number;
  readonly holdings: number;
  scaledReturn: number;
  gap: number;
}

/** The columns of doubles in `Corners`, beside the scores. */
const COLUMNS = 11;

const NO_SPREAD = { variance: 0, cross: 0 };

const workspace = new Workspace();
/** Its memory serves one line after another. */
const keptWeights = new SparseList();

/** Only one may be in use at a time. */
export class CornerRecorder implements Recorder<Line> {
  private readonly problem: Problem;
  private readonly keeping: Keeping;
  private readonly weighing: Weighing;
  private stretchWeighing: StretchWeighing | undefined;
  private readonly thinning: Thinning;
  private readonly compressor: Compressor;
  private readonly spreadAt: ((weights: Float64Array) => Spread) | undefined;
  private readonly cash: number | undefined;
  private readonly corners: Corner[] = [];
  private readonly kept: number[] = [];
  /** The last corner's weights, and room for the next node's. */
  private weights: Float64Array;
  private nextWeights: Float64Array;
  /** The last corner's, if it lies inside the stretch that was weighed last. */
  private placeInStretch: number | undefined;
  /** Where an asset's return is far beyond the rest's, a sum of returns hides the others' moves. These are then followed singly. */
  private readonly steep: { readonly returns: Float64Array; readonly last: Float64Array } | undefined;
  /** The largest scaled return among the assets that have moved. A huge one acts at a tiny t. */
  private movedReturn = 1;
  private leastRisk = 0;

  constructor(problem: Problem, keeping: Keeping) {
    const assets = problem.assets.length;
    const returns = formulate(problem).expectedReturn.coefficients;
    workspace.open(8 * padded(assets) + Weighing.room(problem) + StretchWeighing.room(problem));
    keptWeights.clear();
    this.problem = problem;
    this.keeping = keeping;
    this.weighing = new Weighing(workspace, problem);
    this.thinning = new Thinning(workspace, assets, keeping.tolerance);
    this.compressor = new Compressor(workspace, assets);
    this.cash = problem.cash;
    this.spreadAt = problem.downside && spreadAlong(problem);
    this.weights = workspace.zeros(assets);
    this.nextWeights = workspace.zeros(assets);
    this.steep = largestMagnitude(returns) > HEAVY ? { returns, last: new Float64Array(returns.length) } : undefined;
  }

  add(node: Node): undefined {
    const { corners, weights, nextWeights } = this;
    const figures = this.weigh(node);
    const last = corners.at(-1);
    const gain = this.gainAt(node, last);
    if (!last) this.leastRisk = node.risk;
    else if (!figures.hasChanged) {
      last.until = node.t;
      last.risk = node.risk;
      last.scaledReturn = -node.linear;
      last.gap = Math.max(last.gap, node.gap);
      return;
    }
    const isAtRest = corners.length === 1 && this.isAtRest(node);
    if (isAtRest) corners.pop();
    else if (last) this.pass(last, -node.linear, gain);

    const { t, risk, cross } = node;
    // It stands for the least risk too, so what it adds to that is part of its gap.
    const gap = node.gap + (isAtRest ? (Math.abs(risk - this.leastRisk) + ROUNDING) / this.sizeOf(risk) : 0);
    const scaledReturn = -node.linear;
    // Cash is no holding.
    const hasCash = this.cash !== undefined && nextWeights[this.cash] !== 0;
    const hadCash = this.cash !== undefined && weights[this.cash] !== 0;
    const holdings = figures.held - Number(hasCash);
    const segmentHoldings = figures.heldInEither - Number(hasCash || hadCash);
    const spread = this.spreadAt?.(nextWeights) ?? NO_SPREAD;
    corners.push({
      figures,
      spread,
      from: t,
      until: t,
      risk,
      cross,
      segmentHoldings,
      gain,
      holdings,
      scaledReturn,
      gap,
    });
    this.weights = nextWeights;
    this.nextWeights = weights;
    this.placeInStretch = node.inside?.place;
  }

  finish(): Line {
    const { corners, kept } = this;
    this.keep();
    const end = this.lastEfficient();
    for (const dropped of corners.splice(end + 1)) corners[end].gap = Math.max(corners[end].gap, dropped.gap);
    // Every point names a corner and the next, so a line of one portfolio lists it twice.
    if (end === 0) {
      const { variance } = corners[0].spread;
      corners.push({
        ...corners[0],
        spread: { variance, cross: variance },
        cross: corners[0].risk,
        segmentHoldings: corners[0].holdings,
      });
      const only = keptWeights.at(0);
      const copy = { indices: only.indices.slice(), values: only.values.slice() };
      keptWeights.clear();
      keptWeights.push(copy);
      keptWeights.push(copy);
    }
    const places = new Int32Array(end === 0 ? [0, 1] : kept.filter((place) => place <= end));
    const weights = keptWeights.copyOfFirst(places.length);
    const all = this.inUsersUnits(end);
    if (places.length === corners.length) return { corners: all, weights };
    return { corners: selectCorners(all, places), weights, thinned: { corners: all, kept: places } };
  }

  /** Writes `nextWeights`. */
  private weigh(node: Node): Weighed {
    const { weights, nextWeights } = this;
    const { inside } = node;
    if (!inside) return this.weighing.weigh(node.summed, weights, nextWeights);
    this.stretchWeighing ??= new StretchWeighing(workspace, this.problem, this.weighing);
    if (inside.place === 1) {
      this.placeInStretch = undefined;
      this.stretchWeighing.load(inside.stretch, node.summed, weights);
      nextWeights.set(weights);
    }
    return this.stretchWeighing.weigh(inside.place, nextWeights);
  }

  /** The scaled return that a node adds to the last corner's. */
  private gainAt(node: Node, last: Corner | undefined): number {
    if (!this.steep) return last ? -node.linear - last.scaledReturn : Infinity;
    const { x } = node;
    const { returns, last: before } = this.steep;
    let gain = 0;
    for (let j = 0; last && j < x.length; j++) {
      if (x[j] === before[j]) continue;
      gain += returns[j] * (x[j] - before[j]);
      this.movedReturn = Math.max(this.movedReturn, Math.abs(returns[j]));
    }
    before.set(x);
    return last ? gain : Infinity;
  }

  /** What a gap is a share of. A risk from scenarios can be negative, and is often 0 but for rounding. */
  private sizeOf(risk: number): number {
    return this.problem.downside ? riskSize(Math.abs(risk), 1) : Math.max(risk, LEAST_RISK);
  }

  private isAtRest({ t, risk }: Node): boolean {
    const { constant, scenarios } = formulate(this.problem).risk.program;
    // A kink on a huge return carries that return's rounding, in its value and in the t at which it is left.
    const ofKinks = scenarios ? ROUNDING * largestReturn(scenarios.returns) : 0;
    const rounding = ROUNDING * (0.5 + Math.abs(this.leastRisk) + 2 * constant) + ofKinks;
    return t * this.movedReturn <= AT_REST + ofKinks && risk - this.leastRisk <= rounding;
  }

  /** Decides on the last corner, now that the next is known. Ties in return are kept, since the line may end at any of them. */
  private pass(last: Corner, nextReturn: number, nextGain: number): void {
    const { keeping, thinning } = this;
    const place = this.corners.length - 1;
    const isNeeded =
      place === 0 ||
      Math.min(last.gain, nextGain) <= TIED_RETURN ||
      keptWeights.entries < (keeping.budget ?? 0) ||
      keeping.corners?.includes(place);
    if (!isNeeded && thinning.reaches(this.nextWeights, nextReturn)) return;
    this.keep();
    thinning.startFrom(this.weights, last.scaledReturn);
    thinning.reaches(this.nextWeights, nextReturn);
  }

  private keep(): void {
    const { weights, placeInStretch } = this;
    const ofStretch =
      placeInStretch === undefined ? undefined : this.stretchWeighing?.holdingsAt(placeInStretch, weights);
    keptWeights.push(ofStretch ?? this.compressor.of(weights));
    this.kept.push(this.corners.length - 1);
  }

  /** The first corner that ties with the highest return, or the last one that a slide leads to from there. */
  private lastEfficient(): number {
    const { corners } = this;
    let top = corners.length - 1;
    for (let left = corners[top].gain; top > 0 && left <= TIED_RETURN; left += corners[top].gain) top--;
    const tied = corners[top].from;
    return corners.findLastIndex(({ from }) => from <= tied);
  }

  private inUsersUnits(end: number): Corners {
    const { corners, problem } = this;
    const { risk, expectedReturn } = formulate(problem);
    const tUnit = risk.unit / expectedReturn.unit;
    // One allocation serves all the columns: on a short line, that is most of the cost.
    const count = corners.length;
    const block = new Float64Array(count * (COLUMNS + problem.scores.length));
    let used = 0;
    const column = (value: (corner: Corner, place: number) => number) => {
      for (let place = 0; place < count; place++) block[used++] = value(corners[place], place);
      return block.subarray(used - count, used);
    };
    const least = risk.isSigned ? -Infinity : 0;
    const risks = column((corner) => Math.max(least, 2 * risk.unit * corner.risk));
    const riskCross = column((corner, place) => 2 * risk.unit * (corners[place + 1]?.cross ?? corner.risk));
    return {
      from: column(({ from }, place) => (place === 0 ? 0 : tUnit * from)),
      until: column(({ until }, place) => (place >= end ? Infinity : tUnit * until)),
      expectedReturn: column(({ figures }) => figures.expectedReturn),
      cost: column(({ figures }) => figures.cost),
      risk: risks,
      riskCross,
      variance: problem.downside ? column(({ spread }) => spread.variance) : risks,
      cross: problem.downside ? column(({ spread }, c) => corners[c + 1]?.spread.cross ?? spread.variance) : riskCross,
      scores: problem.scores.map((_, j) => column(({ figures }) => figures.scores[j])),
      scaledReturn: column(({ scaledReturn }) => scaledReturn),
      scaledScore: column(({ figures }) => figures.scaledScore),
      holdings: new Int32Array(corners.map(({ holdings }) => holdings)),
      segmentHoldings: new Int32Array(corners.map(({ holdings }, c) => corners[c + 1]?.segmentHoldings ?? holdings)),
      gap: column(({ gap }) => gap),
    };
  }
}
