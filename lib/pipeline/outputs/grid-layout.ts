/** What a sweep's solvers and its aggregator must agree on, for the solvers' bytes to make up its files. */
import { objectiveNames } from '../../frontier/problem/problem.ts';
import type { Outline } from '../../frontier/surface/outline.ts';
import type { Study } from '../../study/schema/study.ts';
import type { SweepLabels } from '../../tables/rows.ts';
import type { SweepName } from '../storage/queue.ts';
import type { Plan, Request } from '../storage/scratch.ts';
import { hasFrontierJson } from './frontier-file.ts';

export interface GridLayout {
  readonly sweep: SweepName;
  readonly study: Study;
  readonly labels: SweepLabels;
  readonly outline: Outline;
  readonly hasJson: boolean;
}

export function labelsOf({ asOf }: SweepName, study: Study, plan: Plan): SweepLabels {
  const cash = study.constraints.cash && plan.assets.length - 1;
  return { asOf, assets: plan.assets, cash, objectives: objectiveNames(plan) };
}

/** Undefined if the sweep has no grid. */
export function gridLayoutOf(sweep: SweepName, { study, dates }: Request, plan: Plan): GridLayout | undefined {
  const { outline } = plan;
  if (!outline) return undefined;
  const hasJson = hasFrontierJson(study, dates, sweep.asOf);
  return { sweep, study, labels: labelsOf(sweep, study, plan), outline, hasJson };
}
