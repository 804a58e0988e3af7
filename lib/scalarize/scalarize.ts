/** The paper's scheme, whole: find a start, reduce the problem if need be, and maximise the utility. */
import { GAP } from '../optimize/tolerances.ts';
import { type Ascent, type AscentOptions, ascend } from './ascent.ts';
import { checkProblem, gainsAt, type MultiObjective } from './problem.ts';
import { Search } from './search.ts';
import { ROOM, slaterPoint } from './slater.ts';
import { linear, rescaled, type Utility, widened } from './utility.ts';

export interface ScalarizeOptions extends AscentOptions {
  /** Default: `projected-gradient` where it applies, a smooth barrier with a Slater point. The other serves all. */
  readonly method?: 'projected-gradient' | 'decomposition';
}

/** What holds of the answer, to within its gap. */
export type Guarantee = 'pareto' | 'weakly-pareto' | 'none';

export type Scalarized =
  | {
      /** `reduced`: optimal, but the `stuck` objectives only match the reference, and the utility is of the others. */
      readonly status: Ascent['status'] | 'reduced' | 'reference-efficient';
      readonly x: Float64Array;
      readonly gains: number[];
      readonly value: number;
      /** A bound on the utility's relative distance from its maximum. */
      readonly gap: number;
      readonly iterations: number;
      readonly guarantee: Guarantee;
      /** Algorithm 2's point. */
      readonly start: Float64Array;
      readonly stuck: number[];
    }
  | { readonly status: 'reference-unattainable'; readonly clash: number[] };

export function scalarize(problem: MultiObjective, utility: Utility, options: ScalarizeOptions = {}): Scalarized {
  checkProblem(problem, utility.size);
  const search = new Search(problem);
  const found = slaterPoint(search);
  if (found.status === 'reference-unattainable') return found;
  const { x: start, stuck } = found;
  const shared = { start, stuck };
  if (found.status === 'reference-efficient') {
    return {
      ...shared,
      status: found.status,
      x: start,
      gains: gainsAt(problem, start),
      value: 0,
      gap: 0,
      iterations: 0,
      guarantee: 'pareto',
    };
  }

  const { method = utility.smooth && utility.barrier ? 'projected-gradient' : 'decomposition' } = options;
  if (method === 'projected-gradient' && stuck.length === 0) {
    const ascent = ascend(problem, utility, start, options);
    return { ...shared, ...ascent, guarantee: guaranteeOf(ascent, utility) };
  }
  return byDecomposition(search, utility, shared, options.tolerance ?? GAP);
}

function guaranteeOf({ status }: Ascent, { monotonicity }: Utility): Guarantee {
  if (status !== 'optimal') return 'none';
  return monotonicity === 'weak' ? 'weakly-pareto' : 'pareto';
}

/** Maximises the utility of the gains that are not stuck, by simplicial decomposition. */
function byDecomposition(
  search: Search,
  utility: Utility,
  { start, stuck }: { start: Float64Array; stuck: number[] },
  tolerance: number,
): Scalarized {
  const kept = [...search.scales.keys()].filter((j) => !stuck.includes(j));
  const restricted = utility.restrict(kept);
  const shifts = search.scaledGains(start).map((gain, j) => (stuck.includes(j) ? ROOM + Math.max(0, -gain) : 0));
  const best =
    restricted && search.maximise(rescaled(widened(restricted, kept, utility.size), search.scales), shifts, start);
  let x = best?.x ?? start;
  if (!restricted || restricted.monotonicity === 'weak') {
    // Only weakly Pareto so far: take whatever else can be gained with no loss.
    x = search.maximise(
      linear(shifts.map(() => 1)),
      search.scaledGains(x).map((gain) => ROOM - gain),
      x,
      1e-6,
    ).x;
  }
  const gains = gainsAt(search.problem, x);
  const gap = best?.gap ?? 0;
  const solved = gap <= tolerance;
  const statusIfSolved = stuck.length > 0 ? 'reduced' : 'optimal';
  return {
    start,
    stuck,
    status: solved ? statusIfSolved : 'stalled',
    x,
    gains,
    value: restricted?.value(kept.map((j) => Math.max(0, gains[j]))) ?? 0,
    gap,
    iterations: best?.iterations ?? 0,
    guarantee: solved ? 'pareto' : 'none',
  };
}
