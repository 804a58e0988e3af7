/**
 * Finds a point that meets every constraint, or proves that there is none.
 *
 * Artificial variables make up what the rows are missed by, and a program of phase-one.ts brings them down. Where they stay
 * above 0, the rows' duals are a Farkas certificate, which counts only once farkas.ts has checked it.
 */

import { sum } from '../linalg/vectors.ts';
import { ActiveSet } from './active-set.ts';
import { followCriticalLine } from './critical-line.ts';
import { hasCrossedLimits, provesEmpty } from './farkas.ts';
import { minimise } from './minimise.ts';
import { shortfallOf, withElasticRows, withObjectiveOf, withOneArtificial } from './phase-one.ts';
import type { Polyhedron, Program } from './program.ts';
import { attemptsFrom, DEFAULT_SETTINGS, type Settings } from './settings.ts';
import { ATTAINABLE } from './tolerances.ts';

export type { Polyhedron };

export type Feasibility =
  | { readonly status: 'feasible'; readonly x: Float64Array }
  /** It is proved that there is no point. The proof rests on a row's lower limit where its multiplier is above 0, and on its upper below. */
  | { readonly status: 'infeasible'; readonly multipliers?: Float64Array }
  /** No settings gave a point or a proof, so there may be a point. */
  | { readonly status: 'failed' };

/** One way to search. It has no verdict where it finds neither a point nor a proof. */
type Attempt = () => { readonly set: ActiveSet; readonly verdict: Feasibility | undefined };

/** The search starts from `near`, which need meet no constraint, or else from 0. */
export function findFeasible(polyhedron: Polyhedron, near?: Float64Array): Feasibility {
  const origin = originIn(polyhedron, near);
  // Under many rows, even a search that has nothing to do must first factor them.
  const atOrigin = hasManyRows(polyhedron) && !hasCrossedLimits(polyhedron) && metAt(polyhedron, origin);
  return atOrigin || firstVerdict(polyhedron, linearAttempts(polyhedron, origin));
}

/** A feasible point from which to minimise the program. Under many rows it is sought by way of the objective, and so is the minimum or near it. */
export function findStart(program: Program): Feasibility {
  const origin = originIn(program);
  const guided = hasManyRows(program) && !program.scenarios ? [() => alongOptima(program, origin)] : [];
  return firstVerdict(program, [...guided, ...linearAttempts(program, origin)]);
}

const settingsOf = ({ solver }: Polyhedron) => attemptsFrom(DEFAULT_SETTINGS, solver);

const hasManyRows = (polyhedron: Polyhedron) => polyhedron.rows.length >= settingsOf(polyhedron)[0].sparseFrom;

const originIn = ({ lower, upper }: Polyhedron, near?: Float64Array) =>
  lower.map((least, j) => Math.min(upper[j], Math.max(least, near?.[j] ?? 0)));

function firstVerdict(polyhedron: Polyhedron, attempts: readonly Attempt[]): Feasibility {
  if (hasCrossedLimits(polyhedron)) return { status: 'infeasible' };
  for (const [index, attempt] of attempts.entries()) {
    const { set, verdict } = attempt();
    polyhedron.solver?.onAttempt?.(index, set.counts);
    if (verdict) return verdict;
  }
  return { status: 'failed' };
}

/** One artificial variable is far quicker under many rows. Only elastic rows find the least total miss, which decides a close case. */
function linearAttempts(polyhedron: Polyhedron, origin: Float64Array): Attempt[] {
  const elastic = settingsOf(polyhedron).map((settings) => () => byElasticRows(polyhedron, origin, settings));
  return hasManyRows(polyhedron) ? [() => byOneArtificial(polyhedron, origin), ...elastic] : elastic;
}

function byElasticRows(polyhedron: Polyhedron, origin: Float64Array, settings: Settings): ReturnType<Attempt> {
  const { program, start } = withElasticRows(polyhedron, origin);
  const set = new ActiveSet(program, start, settings);
  if (minimise(set).status !== 'done') return { set, verdict: undefined };
  const isMet = sum(set.x.subarray(origin.length)) <= ATTAINABLE;
  const x = set.x.slice(0, origin.length);
  return { set, verdict: isMet ? { status: 'feasible', x } : provedEmpty(polyhedron, set.rowDuals) };
}

function byOneArtificial(polyhedron: Polyhedron, origin: Float64Array): ReturnType<Attempt> {
  const { program, start } = withOneArtificial(polyhedron, origin);
  const set = new ActiveSet(program, start, settingsOf(polyhedron)[0]);
  minimise(set);
  return { set, verdict: metAt(polyhedron, set.x) ?? provedEmpty(polyhedron, set.rowDuals) };
}

/** Follows the minimum of the program's own objective as the price of the artificial variable grows without end. */
function alongOptima(given: Program, origin: Float64Array): ReturnType<Attempt> {
  const { program, start } = withOneArtificial(given, origin);
  const set = new ActiveSet(withObjectiveOf(given, program), start, settingsOf(given)[0]);
  minimise(set);
  const ending = followCriticalLine(set, { d: program.linear, end: Infinity });
  if (ending.status !== 'done') return { set, verdict: undefined };
  return { set, verdict: metAt(given, set.x) ?? provedEmpty(given, ending.rowRates) };
}

/** The point may end with the artificial variable, which is not relied on: the rows are measured afresh. */
function metAt({ lower, rows }: Polyhedron, point: Float64Array): Feasibility | undefined {
  const x = point.slice(0, lower.length);
  const misses = rows.map((row) => Math.abs(shortfallOf(row, x)));
  return sum(misses) <= ATTAINABLE ? { status: 'feasible', x } : undefined;
}

function provedEmpty(polyhedron: Polyhedron, multipliers: Float64Array): Feasibility | undefined {
  return provesEmpty(polyhedron, multipliers) ? { status: 'infeasible', multipliers: multipliers.slice() } : undefined;
}
