import type { Table } from '../../linalg/table.ts';

/**
 * A claim about nodes that follow each other on a critical line, of which the first is the last one that was given before.
 *
 * A variable stays still, or has its values given, or is steady. A steady one is free all the way, so with Q = D + GG' it has moved
 * by  -hⱼ'U/Dⱼ.  Here hⱼ is its row of [G, A', d], and U the node's displacement and length.
 */
export interface Stretch {
  /** At least two. */
  readonly nodes: number;
  /** An entry a node. */
  readonly t: Float64Array;
  /** The rows' duals at each node. */
  readonly duals: readonly Float64Array[];
  /** What each node has added to the first one's G'x, and taken from its rows' duals. */
  readonly displacements: readonly Float64Array[];
  /** What it has added to t. The difference of two t would have fewer digits. */
  readonly lengths: Float64Array;
  /** Both are in ascending order. A variable that is in both counts as given. */
  readonly steady: Int32Array;
  readonly given: readonly number[];
  /** Of the variable at this place among the given, with an entry for each column of a table. The last node's is repeated. */
  valuesOf(place: number): Float64Array;
}

/** A stretch that the certificate has taken, by asset. It is good only until the next. */
export interface CheckedStretch {
  readonly nodes: number;
  /** The variables at the first node, and their sums by asset. */
  readonly first: { readonly x: Float64Array; readonly summed: Float64Array };
  /** In ascending order. */
  readonly movingAssets: Int32Array;
  /** The sum of each moving asset's pieces is the row that `rowOfAsset` names, among the table's first `rows`. */
  readonly table: Table;
  readonly rows: number;
  readonly rowOfAsset: Int32Array;
}

/** What became of a stretch. One that is `refused` could not be certified, and has changed nothing. */
export type Verdict = 'taken' | 'refused' | 'stopped';
