/** A whole variant, as it is sent to a thread. */
import type { ParsedHistories } from '../../study/schema/inputs.ts';
import type { LoadedStudy } from './load.ts';

export interface VariantJob extends LoadedStudy {
  readonly kind: 'run-variant';
  /** Beside `inputs`, since a Map loses its other fields between threads. */
  readonly parsed: ParsedHistories;
  readonly options: { readonly out: string | undefined; readonly workers: number | undefined };
}
