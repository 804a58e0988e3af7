/** Why a mandate cannot be met: a smallest set of its constraints that conflict, and how far each would have to move. */
import { InfeasibleError, SolverError } from '../../errors.ts';
import { extent, largestMagnitude, sum } from '../../linalg/vectors.ts';
import { findFeasible, type Polyhedron } from '../../optimize/feasible.ts';
import { smallestConflict } from '../../optimize/subsets.ts';
import { Pieces } from '../model/pieces.ts';
import { boundsOf } from '../model/piecewise.ts';
import type { Mandate } from '../model/problem.ts';

interface Demand {
  readonly name: string;
  readonly detail: string;
  /** By Infinity, it is dropped. */
  readonly loosen: (from: Mandate, by: number) => Mandate;
  /** How the cure is put, and the usual size of a move. A screen has none. */
  readonly move?: { readonly say: (by: number) => string; readonly scale: number };
}

const DIGITS = 4;
/** Each takes some thirty linear programs. */
const MOST_MOVES = 12;
const MOST_NAMED = 5;

const short = (value: number) => Number(value.toPrecision(10));

export function search(polyhedron: Polyhedron): Float64Array | undefined {
  if (polyhedron.rows.some((row) => row.lower > row.upper)) return undefined;
  const result = findFeasible(polyhedron);
  if (result.status === 'failed') throw new SolverError('The search for a feasible portfolio did not end.');
  return result.status === 'feasible' ? result.x : undefined;
}

const canBeMet = (mandate: Mandate) => search(new Pieces(mandate).polyhedron) !== undefined;

export function checkBounds(mandate: Mandate): void {
  const { lower, upper } = boundsOf(mandate);
  const i = lower.findIndex((least, own) => least > upper[own]);
  if (i < 0) return;
  throw new InfeasibleError(
    `The study is infeasible: for ${mandate.assets[i]}, constraints.weight.min (${lower[i]}) is above ` +
      `constraints.weight.max (${upper[i]}). Lower the one or raise the other by ${short(lower[i] - upper[i])}.`,
    ['constraints.weight.min', 'constraints.weight.max'],
  );
}

export function conflictIn(mandate: Mandate): InfeasibleError {
  const all = demandsOf(mandate);
  const only = (kept: readonly Demand[]) =>
    all.reduce((own, demand) => (kept.includes(demand) ? own : demand.loosen(own, Infinity)), mandate);
  const conflict = smallestConflict(all, (kept) => canBeMet(only(kept)));
  let others = false;
  const lines = conflict.map(({ name, detail, loosen, move }, i) => {
    if (!move || i >= MOST_MOVES) return `  ${name}: ${detail}.\n`;
    // A move that mends the whole mandate is worth more than one that only ends this conflict.
    const mends = canBeMet(loosen(mandate, Infinity));
    const from = mends ? mandate : only(conflict);
    others ||= !mends;
    const by = leastMove((own) => canBeMet(loosen(from, own)), move.scale);
    return `  ${name}: ${detail}. ${move.say(by)}${mends ? '' : ' (*)'}\n`;
  });
  const several = conflict.length > 1;
  return new InfeasibleError(
    `The study is infeasible: no portfolio whose weights add up to 1 meets ${several ? 'all of these' : 'this'}:\n${lines.join('')}` +
      `Loosen ${several ? 'one of them' : 'it'}.${others ? ' A move marked (*) ends this conflict, but leaves another.' : ''}`,
    conflict.map(({ name }) => name),
  );
}

/** By bisection, and then rounded up. */
function leastMove(suffices: (by: number) => boolean, scale: number): number {
  let [low, high] = [0, scale];
  for (let i = 0; i < 60 && !suffices(high); i++) [low, high] = [high, 2 * high];
  while (high - low > 10 ** -(DIGITS + 1) * high && high > 1e-12 * scale) {
    const middle = (low + high) / 2;
    if (suffices(middle)) high = middle;
    else low = middle;
  }
  const step = 10 ** (Math.floor(Math.log10(high)) + 1 - DIGITS);
  const rounded = Math.ceil(low / step) * step;
  return short(suffices(rounded) ? rounded : rounded + step);
}

function demandsOf(mandate: Mandate): Demand[] {
  const { limits, exclusions = [], turnover, gross, holdings } = mandate;
  const bounds = boundsOf(mandate);
  const allowed = mandate.assets.length - new Set(exclusions.flatMap(({ assets }) => assets)).size;
  const moving = (side: number, limit: number, scale = 1) => ({
    say: (by: number) => `${side > 0 ? 'Raise' : 'Lower'} it by ${by}, to ${short(limit + side * by)}.`,
    scale,
  });
  const bound = (key: 'lower' | 'upper', word: string, side: number): Demand => {
    const { min, max } = extent(mandate[key]);
    return {
      name: `constraints.weight.${word}`,
      detail: `${min === max ? `${min} in each asset, so ` : ''}the ${word}imums of the ${allowed} assets add up to ${short(sum(bounds[key]))}`,
      loosen: (from, by) => ({ ...from, [key]: from[key].map((limit) => limit + side * by) }),
      move:
        min === max ? moving(side, min) : { say: (by) => `${side > 0 ? 'Raise' : 'Lower'} each by ${by}.`, scale: 1 },
    };
  };
  const ceiling = (key: 'turnover' | 'gross', max: number | undefined, more = ''): Demand[] =>
    max === undefined
      ? []
      : [
          {
            name: `constraints.${key}`,
            detail: `at most ${max}${more}`,
            loosen: (from, by) => ({ ...from, [key]: max + by }),
            move: moving(1, max),
          },
        ];
  const sides = limits.flatMap(({ name, coefficients, base, ...own }, i) =>
    (['min', 'max'] as const).flatMap((key): Demand[] => {
      const [limit, side] = [own[key], key === 'max' ? 1 : -1];
      if (limit === undefined) return [];
      return [
        {
          name,
          detail: `at ${side > 0 ? 'most' : 'least'} ${limit}${base === undefined ? '' : ` from the benchmark's ${short(base)}`}`,
          loosen: (from, by) => ({
            ...from,
            limits: from.limits.with(i, { ...from.limits[i], [key]: limit + side * by }),
          }),
          move: moving(side, limit, largestMagnitude(coefficients) || 1),
        },
      ];
    }),
  );
  return [
    bound('lower', 'min', -1),
    bound('upper', 'max', 1),
    ...sides,
    ...ceiling(
      'turnover',
      turnover,
      holdings?.sold ? `, of which selling assets that are left out takes ${short(holdings.sold / 2)}` : '',
    ),
    ...ceiling('gross', gross),
    ...exclusions.map(
      (own): Demand => ({
        name: own.name,
        detail: `it leaves out ${own.assets.length} of the assets`,
        loosen: (from) => ({ ...from, exclusions: from.exclusions?.filter((other) => other !== own) }),
      }),
    ),
    ...stuckDemands(mandate),
  ];
}

function stuckDemands({ assets, holdings }: Mandate): Demand[] {
  if (!holdings?.stuck) return [];
  const names = holdings.stuck.slice(0, MOST_NAMED).map((asset) => assets[asset]);
  const more = holdings.stuck.length - names.length;
  return [
    {
      name: 'holdings',
      detail: `with no price on this date, ${names.join(', ')}${more > 0 ? ` and ${more} more` : ''} cannot be traded`,
      loosen: (from) => ({ ...from, holdings: { ...holdings, stuck: [] } }),
    },
  ];
}
