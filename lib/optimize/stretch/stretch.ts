import type { Table } from '../../linalg/table.ts';

/** Nodes that follow each other on a critical line, of which the first is the last one that was given before. */
export interface Stretch {
  /** At least two. */
  readonly nodes: number;
  /** An entry a node. */
  readonly t: Float64Array;
  /** The rows' duals at each node. */
  readonly duals: readonly Float64Array[];
  /** The variables that move, in ascending order. The others stay as they are at the first node. */
  readonly moving: Int32Array;
  /** A row for each of those, and a column for each node. The last column is repeated to fill the rows' length. */
  readonly values: Table;
}

/** A stretch that the certificate has taken, by asset. It is good only until the next. */
export interface CheckedStretch {
  readonly nodes: number;
  /** In ascending order. */
  readonly movingAssets: Int32Array;
  /** The sum of each moving asset's pieces is the row that `rowOfAsset` names, among the table's first `rows`. */
  readonly table: Table;
  readonly rows: number;
  readonly rowOfAsset: Int32Array;
}

/** What became of a stretch. One that is `refused` could not be certified, and has changed nothing. */
export type Verdict = 'taken' | 'refused' | 'stopped';
