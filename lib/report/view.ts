/** What the page shows of one sweep: its named portfolios and a share of its grid's cells, each with its own weights. */
import type { PortfolioSummary } from '../frontier/portfolios/named.ts';
import type { Breakdown } from './breakdown.ts';

/** Row r has the entries from starts[r] up to starts[r + 1]. `assets` are indices in the view's names. */
export interface Weights {
  readonly starts: Int32Array;
  readonly assets: Uint16Array;
  readonly values: Float32Array;
  /** How many each row has in the tables. A row that was cut short keeps its largest. */
  readonly counts: Int32Array;
  /** Where any row was cut short: each row's `byGroup`. */
  readonly byGroup?: readonly (GroupWeights | null)[];
}

/** The assets, sorted into groups by one column. */
export interface Grouping {
  readonly column: string;
  /** The empty one stands for assets that have no label. */
  readonly labels: readonly string[];
  /** For each of the view's assets, the index of its label. */
  readonly codes: Uint16Array;
}

/** For each grouping, the weight under each of its labels. */
export type GroupWeights = readonly Float32Array[];

export const KIND = { efficient: 0, beating: 1, dominated: 2 } as const;

/** An entry a cell, from least risk to highest return. */
export interface LevelView {
  readonly level: number;
  readonly targetScore: number | null;
  readonly point: Int32Array;
  readonly expectedReturn: Float32Array;
  /** As `shownRisk` gives it: by default, the volatility. */
  readonly risk: Float32Array;
  readonly score: Float32Array;
  readonly kind: Uint8Array;
  readonly weights: Weights;
}

export interface SweepView {
  readonly assets: readonly string[];
  readonly levels: readonly LevelView[];
  readonly portfolios: readonly PortfolioSummary[];
  /** A row for each of `portfolios`. */
  readonly weights: Weights;
  /** Of those that have weights, the study's own first. */
  readonly breakdowns?: readonly Breakdown[];
  /** With `risk.relativeTo`, its one row. This and `groupings` are added as it is cut for the page. */
  readonly benchmark?: Weights;
  /** The most wanted first. */
  readonly groupings?: readonly Grouping[];
}

export interface Row {
  readonly indices: ArrayLike<number>;
  readonly values: ArrayLike<number>;
  readonly count: number;
  /** Of a row that was cut short, summed while it was whole. */
  readonly byGroup?: GroupWeights | null | undefined;
}

export const isWhole = ({ values, count }: Row) => values.length === count;

/** Null if the row was cut short before its groups were known. */
export function groupWeightsOf(row: Row, groupings: readonly Grouping[]): GroupWeights | null {
  if (!isWhole(row)) return row.byGroup ?? null;
  return groupings.map(({ labels, codes }) => {
    const totals = new Float64Array(labels.length);
    for (let k = 0; k < row.count; k++) totals[codes[row.indices[k]]] += row.values[k];
    return new Float32Array(totals);
  });
}

export function rowOf({ starts, assets, values, counts, byGroup }: Weights, row: number): Row {
  const from = starts[row];
  const to = starts[row + 1];
  return {
    indices: assets.subarray(from, to),
    values: values.subarray(from, to),
    count: counts[row],
    byGroup: byGroup?.[row],
  };
}

export function packed(rows: readonly Row[]): Weights {
  const starts = new Int32Array(rows.length + 1);
  for (let r = 0; r < rows.length; r++) starts[r + 1] = starts[r] + rows[r].values.length;
  const assets = new Uint16Array(starts[rows.length]);
  const values = new Float32Array(starts[rows.length]);
  for (let r = 0; r < rows.length; r++) {
    assets.set(rows[r].indices, starts[r]);
    values.set(rows[r].values, starts[r]);
  }
  const counts = Int32Array.from(rows, ({ count }) => count);
  const byGroup = rows.map((row) => row.byGroup ?? null);
  return { starts, assets, values, counts, ...(byGroup.some((totals) => totals?.length) && { byGroup }) };
}

/** `count` indices out of `total`, evenly spread, with both ends. */
export function spread(total: number, count: number): number[] {
  const length = Math.min(total, count);
  return Array.from({ length }, (_, i) => Math.round((i * (total - 1)) / Math.max(1, length - 1)));
}
