/** What a run's last step needs to know of its sweeps, gathered as their summaries pass one at a time. */
import { shownDates } from '../../report/fit.ts';
import { heldOutOf } from '../../report/held-out.ts';
import type { SweepFacts } from '../../report/overview.ts';
import type { Estimate } from '../../study/data/estimators.ts';
import type { Study } from '../../study/schema/study.ts';
import type { SweepSummary } from './summary.ts';
import { WarningKinds } from './warning-kinds.ts';

export class SweepTotals {
  count = 0;
  points = 0;
  paretoPoints = 0;
  worstGap = 0;
  /** The largest so far, or null with no grid under market impact. */
  returnBound: number | null = null;
  isPartial = false;
  /** The least so far, or null without a benchmark. */
  benchmarkCoverage: number | null = null;
  private latest: SweepSummary | undefined;
  readonly seconds = { split: 0, solve: 0, aggregate: 0 };
  readonly warnings = new WarningKinds();
  /** One for each method of covariance. */
  readonly estimates: Estimate[] = [];
  /** The dates that have an error. */
  readonly failed: string[] = [];
  /** The sweeps that the report shows. */
  readonly shown: SweepFacts[] = [];
  /** Each folder in which a sweep has a table. */
  readonly partitions = new Set<string>();
  readonly lead: string;
  private readonly study: Study;
  private readonly datesShown: ReadonlySet<string>;

  /** `lead` is the portfolio that stands for the study. */
  constructor(study: Study, dates: readonly string[], lead: string) {
    this.study = study;
    this.lead = lead;
    this.datesShown = new Set(shownDates(dates));
  }

  get last(): SweepSummary {
    if (!this.latest) throw new RangeError('A run has at least one sweep.');
    return this.latest;
  }

  /** In the order of their dates. */
  add(sweep: SweepSummary): void {
    const { asOf, error, assets, estimate, benchmarkCoverage, grid, paretoPoints, beatingPoints } = sweep;
    if (this.datesShown.has(asOf))
      this.shown.push({
        asOf,
        error,
        assets,
        estimate,
        benchmarkCoverage,
        grid,
        paretoPoints,
        beatingPoints,
        heldOut: (sweep.confidence ?? []).map((row) => heldOutOf(this.study, row)),
      });
    this.count++;
    this.latest = sweep;
    this.points += sweep.points;
    this.paretoPoints += paretoPoints;
    this.worstGap = Math.max(this.worstGap, sweep.worstGap);
    if (typeof sweep.returnBound === 'number') this.returnBound = Math.max(this.returnBound ?? 0, sweep.returnBound);
    if (typeof benchmarkCoverage === 'number')
      this.benchmarkCoverage = Math.min(this.benchmarkCoverage ?? 1, benchmarkCoverage);
    this.isPartial ||= sweep.status === 'failed';
    for (const stage of ['split', 'solve', 'aggregate'] as const) this.seconds[stage] += sweep.seconds[stage];
    this.warnings.add(sweep);
    if (estimate && !this.estimates.some(({ covariance }) => covariance === estimate.covariance))
      this.estimates.push(estimate);
    if (error !== null) this.failed.push(asOf);
    this.addPartitions(sweep.files);
  }

  addPartitions(files: readonly string[]): void {
    for (const file of files) {
      const partition = /^tables\/.*\//.exec(file)?.[0];
      if (partition) this.partitions.add(partition);
    }
  }
}
