/** The certificate's own copy of a program's rows and, after them, its linear terms. */
import type { Workspace } from '../linalg/workspace.ts';
import type { CompressedRows } from './compressed-rows.ts';
import type { Owners } from './owners.ts';
import { Stack } from './stack.ts';

export type CheckedVectors = Pick<Stack, 'dots' | 'combine'>;

/** The same products as a `Stack` of the rows and then the `terms`. */
export class CompressedStack implements CheckedVectors {
  private readonly rows: CompressedRows;
  private readonly terms: Stack;
  private readonly ofTerms: Float64Array;

  constructor(workspace: Workspace, owners: Owners, rows: CompressedRows, terms: readonly Float64Array[]) {
    this.rows = rows;
    this.terms = Stack.of(workspace, owners, { vectors: terms });
    this.ofTerms = new Float64Array(terms.length);
  }

  dots(z: Float64Array, summed: Float64Array, out: Float64Array): void {
    this.rows.dots(z, out);
    this.terms.dots(z, summed, this.ofTerms);
    out.set(this.ofTerms, this.rows.count);
  }

  combine(base: Float64Array, multiples: Float64Array): Float64Array {
    const { rows } = this;
    const out = this.terms.combine(base, multiples.subarray(rows.count));
    for (let r = 0; r < rows.count; r++) if (multiples[r] !== 0) rows.addTo(out, multiples[r], r);
    return out;
  }
}
