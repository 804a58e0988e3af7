/** What the page shows of a run as a whole. */

import type { TrackRecord } from '../backtest/track-record.ts';
import type { Grid } from '../frontier/model/problem.ts';
import type { Estimate } from '../study/data/estimators.ts';
import type { FileRead } from '../study/data/files.ts';
import type { Study } from '../study/schema/study.ts';
import type { Days } from '../tables/performance-rows.ts';

export interface SweepFacts {
  readonly asOf: string;
  readonly error: string | null;
  readonly assets: number;
  readonly estimate: Estimate | null;
  readonly grid: Grid | null;
  readonly paretoPoints: number;
  readonly beatingPoints: number;
}

export interface Overview {
  readonly run: string;
  readonly engineVersion: string;
  readonly study: Study;
  readonly inputs: readonly { readonly key: string; readonly sha256: string }[];
  readonly read: readonly FileRead[];
  readonly warnings: readonly string[];
  readonly worstGap: number;
  readonly gridDrawnFrom: string | null;
  readonly performance: readonly TrackRecord[];
  readonly dates: number;
  readonly failed: readonly string[];
  /** Those that the page has a view of. */
  readonly sweeps: readonly SweepFacts[];
  readonly history: History;
}

export interface History {
  readonly dates: readonly string[];
  /** The dates on which the portfolios traded. */
  readonly traded: readonly string[];
  readonly series: readonly Series[];
}

export interface Series {
  readonly name: string;
  readonly value: Float32Array;
  readonly score: Float32Array;
  /** For each of `traded`. */
  readonly turnover: Float32Array;
}

/** More lines than this cannot be told apart. */
const MOST_SERIES = 10;

/** Gathers the portfolios' days, a period at a time. */
export class Chronicle {
  private readonly dates: string[] = [];
  private readonly traded: string[] = [];
  private readonly series = new Map<string, Record<'value' | 'score' | 'turnover', number[]>>();

  add(asOf: string, { portfolio, dates, value, scores, turnover }: Days): void {
    if (dates.length === 0) return;
    if (this.traded.at(-1) !== asOf) {
      this.traded.push(asOf);
      for (const date of dates) this.dates.push(date);
    }
    if (!this.series.has(portfolio) && this.series.size < MOST_SERIES)
      this.series.set(portfolio, { value: [], score: [], turnover: [] });
    const series = this.series.get(portfolio);
    if (!series) return;
    series.turnover.push(turnover);
    for (let t = 0; t < dates.length; t++) {
      series.value.push(value[t]);
      series.score.push(scores[0]?.[t] ?? Number.NaN);
    }
  }

  history(): History {
    const series = [...this.series].map(([name, { value, score, turnover }]) => ({
      name,
      value: new Float32Array(value),
      score: new Float32Array(score),
      turnover: new Float32Array(turnover),
    }));
    return { dates: this.dates, traded: this.traded, series };
  }
}
