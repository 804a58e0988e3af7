/**
 * A hash of all that shapes the files which a sweep can share. Its tables `assets` and `attributes` are never shared.
 * The number of dates is no part of it, so that a backtest that has grown shares its earlier ones: no sweep's file may depend on it.
 */

import { createHash } from 'node:crypto';
import { encode } from '../../codec.ts';
import type { Choice } from '../../frontier/portfolios/choice.ts';
import { mandateIn } from '../../frontier/problem/problem.ts';
import type { Returns } from '../../market/estimate.ts';
import { viewSizeOf } from '../../report/level-view.ts';
import type { Formulated } from '../../study/formulated.ts';
import type { Study } from '../../study/schema/study.ts';
import type { PreparedSweep } from '../../study/sweep.ts';
import { isSingle } from '../storage/scratch.ts';
import { FORMAT_VERSION, VERSION } from '../version.ts';

/** A named portfolio's own holdings, and the sweep's problem when it starts from them. */
export interface FormulatedFromHoldings extends Formulated {
  readonly held: ReadonlyMap<string, number>;
}

/** A draw is estimated again, so it depends on the rows and the methods, and not only on what they gave. */
function drawnFrom({ resample, estimate, reference }: Study, returns: Returns) {
  return { resample, estimate, reference, returns };
}

export function fingerprintOf(
  study: Study,
  sweep: PreparedSweep,
  choices: readonly Choice[],
  starts: readonly FormulatedFromHoldings[] = [],
  release = { version: VERSION, format: FORMAT_VERSION },
): string {
  // These decide whether a sweep has its JSON and how long it is kept, and shape no file.
  const { json: _, keepRuns: __, ...output } = study.output;
  const parts = {
    ...release,
    asOf: sweep.asOf,
    problem: sweep.problem,
    grid: sweep.grid,
    output,
    view: viewSizeOf(study),
    choices,
    singles: choices.map(({ name }) => isSingle(study, name)),
    held: starts.map(({ held }) => [...held]),
    // The covariance and the scenarios are large, and are the sweep's own from any holdings.
    mandates: starts.map(({ problem }) => ({ ...problem, covariance: null, risk: null })),
    // A study of one date measures its `limits` with the sweep, against the mandate as it is written.
    ...(!study.rebalance && { limits: mandateIn(sweep.written ?? sweep.problem) }),
    ...(sweep.resampler && { draws: drawnFrom(study, sweep.resampler.returns) }),
  };
  return createHash('sha256').update(encode(parts)).digest('hex');
}
