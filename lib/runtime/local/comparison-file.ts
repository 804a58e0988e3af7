/** Writes the page that compares a study's variants. It belongs to no run, so a later one replaces it. */
import { randomUUID } from 'node:crypto';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { RunSummary } from '../../pipeline/outputs/summary.ts';

/** Returns its path, or null where the study has no `vary` or wants no report. `absent` are the variants with no run. */
export async function writeComparison(
  summaries: readonly RunSummary[],
  absent: readonly string[],
  out = 'results',
): Promise<string | null> {
  const name = summaries.find(({ study }) => study.output.report)?.study.variant?.of;
  if (name === undefined) return null;
  const { comparisonPage } = await import('../../pipeline/outputs/comparison-page.ts');
  const path = join(out, 'comparisons', `${name}.html`);
  const partial = `${path}.${randomUUID()}.tmp`;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(partial, comparisonPage(name, summaries, absent));
  await rename(partial, path);
  return path;
}
