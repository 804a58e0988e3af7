/** frontier check and frontier run, for a study with `vary`. */
import { join } from 'node:path';
import { checkVariants, runVariants } from '../runtime/local/variants.ts';
import { describeComparison, describeRefusals, warningsAmong } from './comparison.ts';
import { describeLongJson, sayIfLarge } from './forecast.ts';
import { counted, describeWarnings, field, indented, printed, warn } from './format.ts';
import { showProgress } from './progress.ts';

export async function checkSet(path: string, json: boolean | undefined): Promise<void> {
  const set = await checkVariants(path);
  const rows = set.variants.flatMap(({ variant, result }) => {
    if (!result) return [];
    const failed = result.sweeps.filter(({ error }) => error !== null).length;
    const note = failed > 0 ? `${counted(failed, 'date')} cannot be solved` : '';
    return [[variant, counted(result.sweeps.length, 'sweep'), counted(result.points, 'point'), note]];
  });
  const longJson = set.variants.flatMap(({ variant, result }) => {
    const lines = result ? describeLongJson(result.forecast, result.study) : [];
    return lines.length > 0 ? [`${variant}: ${lines.join(' ')}`] : [];
  });
  printed(json, set, () => [
    `Study ${set.study}`,
    ...indented(rows, (column) => column === 0),
    ...describeRefusals(set.variants),
    '',
    ...describeWarnings(warningsAmong(set.variants)),
    ...longJson,
    `Ready to run: ${rows.length} of ${counted(set.variants.length, 'variant')}.`,
  ]);
}

export async function runSet(path: string, options: { out: string; workers?: number; json?: boolean }): Promise<void> {
  const onVariant = (done: number, total: number) => showProgress(`Solving: ${done} of ${total} variants`);
  showProgress('Reading the study');
  const set = await runVariants(path, { ...options, onVariant, onForecast: sayIfLarge }).finally(() =>
    showProgress(''),
  );
  const { variants, comparison } = set;
  const reused = variants.filter(({ result }) => result?.reused).length;
  const already = reused > 0 ? `, ${reused} of them already` : '';
  warn(warningsAmong(variants));
  printed(options.json, set, () => [
    `${comparison.variants.length} of ${counted(variants.length, 'variant')} of ${set.study} finished${already}`,
    field('tables', join(options.out, 'tables')),
    field('reports', join(options.out, 'runs')),
    ...(set.page ? [field('comparison', set.page)] : []),
    ...describeRefusals(variants),
    ...describeComparison(comparison),
  ]);
  if (variants.some(({ result }) => result?.summary.status !== 'complete')) process.exitCode = 3;
}
