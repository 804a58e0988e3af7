/**
 * Many rows with few entries each, as limits on issuers, industries and countries make, kept by those entries alone.
 * A pass over them costs their entries, and a row with no dual adds nothing to a gradient.
 */
import { SparseList, type SparseRows } from '../linalg/vectors.ts';
import type { Row } from './program.ts';
import type { Settings } from './settings.ts';

export class CompressedRows {
  readonly count: number;

  private readonly starts: Int32Array;
  private readonly indices: Int32Array;
  private readonly values: Float64Array;

  /** Undefined where the rows are so few, or so full, that dense passes are the quicker. */
  static of(rows: readonly Row[], { sparseFrom, sparseShare }: Settings): CompressedRows | undefined {
    if (rows.length === 0 || rows.length < sparseFrom) return undefined;
    const mostEntries = sparseShare * rows.length * rows[0].coefficients.length;
    const list = new SparseList();
    for (const { coefficients } of rows) {
      for (let j = 0; j < coefficients.length; j++) if (coefficients[j] !== 0) list.add(j, coefficients[j]);
      list.close();
      if (list.entries > mostEntries) return undefined;
    }
    return new CompressedRows(list.finish());
  }

  private constructor({ starts, indices, values }: SparseRows) {
    this.count = starts.length - 1;
    this.starts = starts;
    this.indices = indices;
    this.values = values;
  }

  /** Writes each row's dot with x to `out`, from `first` on. x may be the start of `out`. */
  dots(x: Float64Array, out: Float64Array, first = 0): void {
    const { starts, indices, values, count } = this;
    for (let r = 0, i = 0; r < count; r++) {
      let total = 0;
      for (const end = starts[r + 1]; i < end; i++) total += values[i] * x[indices[i]];
      out[first + r] = total;
    }
  }

  /** out += factor · the row */
  addTo(out: Float64Array, factor: number, row: number): void {
    const { starts, indices, values } = this;
    for (let i = starts[row], end = starts[row + 1]; i < end; i++) out[indices[i]] += factor * values[i];
  }
}
