/** Which sweeps of a run have frontier-<date>.json. */
import type { Study } from '../../study/schema/study.ts';

export function hasFrontierJson({ output }: Study, dates: readonly string[], asOf: string): boolean {
  if (!output.grid || output.json === 'none') return false;
  return output.json !== 'last' || asOf === dates.at(-1);
}
