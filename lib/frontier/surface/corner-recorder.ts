/** Turns the breakpoints of a critical line into corners as they go by, and keeps the weights of those that are needed. */

import { largestMagnitude } from '../../linalg/vectors.ts';
import { padded, Workspace } from '../../linalg/workspace.ts';
import type { Breakpoint } from '../../optimize/breakpoint.ts';
import { riskSize } from '../../optimize/objective-size.ts';
import type { Recorder } from '../../optimize/path.ts';
import { HEAVY } from '../../optimize/scales.ts';
import { largestReturn } from '../../optimize/scenarios/penalty.ts';
import { LEAST_RISK, ROUNDING } from '../../optimize/tolerances.ts';
import { formulate } from '../formulate/formulation.ts';
import type { Problem } from '../problem/problem.ts';
import { measureOf } from '../risk/measures/measures.ts';
import { type Spread, spreadAlong } from '../risk/variance.ts';
import { CornerList } from './corner-list.ts';
import { type Line, selectCorners } from './corners.ts';
import { type Keeping, Thinning } from './thinning.ts';
import { WeightKeeper } from './weight-keeper.ts';

/** Up to this t, a move that adds no more risk than rounding only raises return, so its start is dominated. */
const AT_REST = 1e-10;
/** Returns this near the highest tie with it. Rounding in the inputs must not buy a last digit with real risk. */
const TIED_RETURN = 1e-10;

const workspace = new Workspace();

/** Only one recorder may be in use at a time. */
export class CornerRecorder implements Recorder<Line> {
  private readonly problem: Problem;
  private readonly keeping: Keeping;
  private readonly corners: CornerList;
  private readonly weights: WeightKeeper;
  /** The corners whose weights are kept. */
  private readonly kept: number[] = [];
  /** Only with a tolerance that keeps some corners and not others. */
  private readonly thinning: Thinning | undefined;
  private readonly spreadAt: ((weights: Float64Array) => Spread) | undefined;
  /** Where an asset's return is far beyond the rest's, a sum of returns hides the others' moves. These are then followed singly. */
  private readonly steep: { readonly returns: Float64Array; readonly last: Float64Array } | undefined;
  /** The largest scaled return among the assets that have moved. A huge one acts at a tiny t. */
  private movedReturn = 1;
  private leastRisk = 0;

  constructor(problem: Problem, keeping: Keeping) {
    const assets = problem.assets.length;
    const returns = formulate(problem).expectedReturn.coefficients;
    const { tolerance } = keeping;
    workspace.open(3 * padded(assets) + WeightKeeper.room(problem));
    this.problem = problem;
    this.keeping = keeping;
    this.corners = new CornerList(problem);
    this.weights = new WeightKeeper(workspace, problem, tolerance === 0);
    this.thinning = tolerance > 0 && tolerance < Infinity ? new Thinning(workspace, assets, tolerance) : undefined;
    this.spreadAt = measureOf(problem).usesScenarios ? spreadAlong(problem) : undefined;
    this.steep = largestMagnitude(returns) > HEAVY ? { returns, last: new Float64Array(returns.length) } : undefined;
  }

  /** How many corners it has. A corner is final once another follows it. */
  get count(): number {
    return this.corners.length;
  }

  add(breakpoint: Breakpoint): undefined {
    const { corners, weights } = this;
    const figures = weights.recover(breakpoint);
    const gain = this.gainAt(breakpoint);
    if (corners.length === 0) this.leastRisk = breakpoint.risk;
    else if (!figures.hasChanged) return void corners.extendLast(breakpoint);

    const isAtRest = corners.length === 1 && this.isAtRest(breakpoint);
    if (isAtRest) corners.length = 0;
    if (corners.length > 0) this.pass(-breakpoint.linear, gain);
    corners.add(breakpoint, figures, gain, this.spreadAt?.(weights.ofBreakpoint));
    // It stands for the least risk too, so what it adds to that is part of its gap.
    if (isAtRest)
      corners.widenLastGap((Math.abs(breakpoint.risk - this.leastRisk) + ROUNDING) / this.sizeOf(breakpoint.risk));
    weights.advance();
  }

  finish(): Line {
    const { corners } = this;
    this.keep();
    const end = this.lastEfficient();
    corners.endAt(end);
    const kept = new Int32Array(this.kept.filter((index) => index <= end));
    const weights = this.weights.finish(kept.length);
    const all = corners.inUsersUnits();
    if (kept.length === corners.length) return { corners: all, weights };
    return { corners: selectCorners(all, kept), weights, thinned: { corners: all, kept } };
  }

  /** The scaled return that a breakpoint adds to the last corner's. */
  private gainAt(breakpoint: Breakpoint): number {
    const { length, scaledReturn } = this.corners;
    const isFirst = length === 0;
    if (!this.steep) return isFirst ? Infinity : -breakpoint.linear - scaledReturn[length - 1];
    const { x } = breakpoint;
    const { returns, last: before } = this.steep;
    let gain = 0;
    for (let j = 0; !isFirst && j < x.length; j++) {
      if (x[j] === before[j]) continue;
      gain += returns[j] * (x[j] - before[j]);
      this.movedReturn = Math.max(this.movedReturn, Math.abs(returns[j]));
    }
    before.set(x);
    return isFirst ? Infinity : gain;
  }

  /** What a gap is a share of. A risk from scenarios can be negative, and is often 0 but for rounding. */
  private sizeOf(risk: number): number {
    return measureOf(this.problem).usesScenarios ? riskSize(Math.abs(risk), 1) : Math.max(risk, LEAST_RISK);
  }

  private isAtRest({ t, risk }: Breakpoint): boolean {
    const { constant, scenarios } = formulate(this.problem).risk.program;
    // A kink on a huge return carries that return's rounding, in its value and in the t at which it is left.
    const ofKinks = scenarios ? ROUNDING * largestReturn(scenarios.returns) : 0;
    const rounding = ROUNDING * (0.5 + Math.abs(this.leastRisk) + 2 * constant) + ofKinks;
    // A large risk has large duals, whose rounding delays the events that belong at t = 0.
    const atRest = AT_REST * Math.max(1, Math.abs(this.leastRisk)) + ofKinks;
    return t * this.movedReturn <= atRest && risk - this.leastRisk <= rounding;
  }

  /** Decides on the last corner, now that the next is known. Ties in return are kept, since the line may end at any of them. */
  private pass(nextReturn: number, nextGain: number): void {
    const { keeping, thinning, corners, weights } = this;
    const last = corners.length - 1;
    const isNeeded =
      keeping.tolerance === 0 ||
      last === 0 ||
      Math.min(corners.gain[last], nextGain) <= TIED_RETURN ||
      weights.entries < (keeping.budget ?? 0) ||
      keeping.corners?.includes(last);
    if (!isNeeded && (!thinning || thinning.reaches(weights.ofBreakpoint, nextReturn))) return;
    this.keep();
    thinning?.startFrom(weights.ofLastCorner, corners.scaledReturn[last]);
    thinning?.reaches(weights.ofBreakpoint, nextReturn);
  }

  private keep(): void {
    this.weights.keepLastCorner();
    this.kept.push(this.corners.length - 1);
  }

  /** The first corner that ties with the highest return, or the last one that a slide leads to from there. */
  private lastEfficient(): number {
    const { length, gain, from } = this.corners;
    let top = length - 1;
    for (let left = gain[top]; top > 0 && left <= TIED_RETURN; left += gain[top]) top--;
    return from.findLastIndex((t) => t <= from[top]);
  }
}
