/** Algorithm 2 of arXiv:2401.13831: a point that beats the reference on every objective on which anything can. */
import { addScaled } from '../linalg/vectors.ts';
import { checkProblem, type MultiObjective } from './problem.ts';
import { Search } from './search.ts';
import { leontief } from './utility.ts';

export type Slater =
  /**
   * `slater`: x is better on every objective. `reduced`: on all but the `stuck` ones, on which nothing that matches
   * the reference is. `reference-efficient`: all are stuck, so the reference is Pareto optimal, and x matches it.
   */
  | {
      readonly status: 'slater' | 'reduced' | 'reference-efficient';
      readonly x: Float64Array;
      readonly stuck: number[];
    }
  /** Nothing in the set matches the reference. `clash`: objectives that cannot all be matched, none of them needless. */
  | { readonly status: 'reference-unattainable'; readonly clash: number[] };

/** Shares of a gain's scale. A loss below `MATCHED` is none; nor is a gain below `BETTER`. */
const MATCHED = 1e-9;
const BETTER = 1e-6;
/** The room that an interior-point method needs around a set that has no interior. */
export const ROOM = 1e-12;

export function findSlaterPoint(problem: MultiObjective): Slater {
  checkProblem(problem);
  return slaterPoint(new Search(problem));
}

export function slaterPoint(search: Search): Slater {
  const all = [...search.scales.keys()];
  /** The point whose least gain among these is greatest. Gains at the origin are at least -1, hence the shift. */
  const fairest = (among: readonly number[], enough?: number) => {
    const shifts = all.map((j) => (among.includes(j) ? 2 : 1e6));
    const { x } = search.maximise(leontief(all.map((j) => Number(among.includes(j)))), shifts, search.origin, enough);
    const gains = search.scaledGains(x);
    return { x, least: Math.min(...among.map((j) => gains[j])) };
  };
  const rough = fairest(all, 1e-3);
  const { x, least } = rough.least > 1e-2 ? rough : fairest(all);
  // One point that is better on all serves as the paper's point for each.
  if (least > BETTER) return { status: 'slater', x, stuck: [] };
  if (least < -MATCHED) {
    return { status: 'reference-unattainable', clash: irreducible(all, (rest) => fairest(rest).least < -MATCHED) };
  }

  // Where the surface is curved, giving up `room` on one objective buys its square root on another.
  const room = Math.max(0, -least) + ROOM;
  const found = all.map((j) => pointBetterOn(search, j, x, room));
  const stuck = all.filter((j) => !found[j]);
  if (stuck.length === all.length) return { status: 'reference-efficient', x, stuck };
  const average = new Float64Array(x.length);
  for (const point of found) if (point) addScaled(average, 1 / (all.length - stuck.length), point);
  return { status: stuck.length === 0 ? 'slater' : 'reduced', x: average, stuck };
}

/** A point that beats the reference on objective j and loses at most `room` on the others, if there is one. */
function pointBetterOn(search: Search, j: number, start: Float64Array, room: number): Float64Array | undefined {
  const weights = search.scales.map((_, k) => Number(j === k));
  const shifts = search.scales.map((_, k) => (j === k ? 1 : room));
  const { x } = search.maximise(leontief(weights), shifts, start, 1e-7);
  return search.scaledGains(x)[j] > BETTER + 100 * Math.sqrt(room) ? x : undefined;
}

/** Of items that clash, some that still do but would not without any one of them. */
export function irreducible<T>(items: readonly T[], clashes: (rest: T[]) => boolean): T[] {
  let kept = [...items];
  for (const item of items) {
    const rest = kept.filter((other) => other !== item);
    if (rest.length > 0 && clashes(rest)) kept = rest;
  }
  return kept;
}
