/** The solver's two entry points. Each returns a result only with a valid certificate, and else says why not. */

import { largestMagnitude } from '../linalg/vectors.ts';
import { ActiveSet } from './active-set.ts';
import { type Certificate, certify } from './certificate.ts';
import { type Ending, followCriticalLine } from './critical-line.ts';
import { minimise } from './minimise.ts';
import { type Path, PathRecorder } from './path.ts';
import type { Program } from './program.ts';
import { ROUTES } from './tolerances.ts';

export interface Certified {
  readonly status: 'certified';
  readonly path: Path;
  readonly certificate: Certificate;
}

export type Outcome = Certified | { readonly status: 'failed'; readonly reason: string };

/** The minimisers of ½x'Qx + (c + t·d)'x for every t >= 0, from a feasible start. Ties go to the least tieBreak'x. */
export function tracePath(program: Program, d: Float64Array, start: Float64Array, tieBreak?: Float64Array): Outcome {
  return byEachRoute(program, d, start, (set, recorder) => {
    const first = minimise(set);
    if (first.status !== 'done') return first;
    recorder.record(0);
    const outcome = followCriticalLine(set, { d, end: Infinity, tieBreak, visit: (t) => recorder.record(t) });
    return outcome.status === 'done' ? recorder.finish(outcome.rowRates) : outcome;
  });
}

export interface Extras {
  /** Adds t·d'x to the objective. */
  readonly term?: { readonly t: number; readonly d: Float64Array } | undefined;
  readonly tieBreak?: Float64Array | undefined;
}

/** The minimiser of ½x'Qx + c'x, as a path of one node. */
export function solveProgram(program: Program, start: Float64Array, { term, tieBreak }: Extras = {}): Outcome {
  const { t, d } = term ?? { t: 0, d: new Float64Array(start.length) };
  const linear = program.linear.map((value, j) => value + t * d[j]);
  return byEachRoute(program, d, start, (set, recorder) => {
    const outcome = minimise(set, linear, tieBreak);
    if (outcome.status !== 'done') return outcome;
    recorder.record(t);
    return recorder.finish();
  });
}

function byEachRoute(
  program: Program,
  d: Float64Array,
  start: Float64Array,
  search: (set: ActiveSet, recorder: PathRecorder) => Path | Ending,
): Outcome {
  const reasons: string[] = [];
  for (const route of ROUTES) {
    const rate = route.ties ? Math.max(route.rate, program.precision ?? 0) : route.rate;
    const set = new ActiveSet(program, start, { ...route, rate }, [d]);
    const path = search(set, new PathRecorder(set));
    if ('status' in path) {
      reasons.push(path.status);
      continue;
    }
    const certificate = certify(program, d, path);
    if (certificate.valid) return { status: 'certified', path, certificate };
    reasons.push(`gap ${largestMagnitude(certificate.gaps).toExponential(1)}`);
  }
  return { status: 'failed', reason: reasons.join(', ') };
}
