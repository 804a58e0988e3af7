/** The variants of a study in one table. */
import type { ComparedVariant, Comparison } from '../pipeline/outputs/comparison.ts';
import type { Variant } from '../runtime/local/variants.ts';
import { valueText } from '../study/schema/vary.ts';
import { describeWarnings, figure, indented, orDash, percent } from './format.ts';

const OUT_OF_SAMPLE = ['from', 'return', 'volatility', 'sharpe', 'drawdown', 'turnover', 'tracking', 'score'];
const IN_SAMPLE = ['return', 'volatility', 'score'];

export function describeComparison({ keys, outOfSample, variants, warnings }: Comparison): string[] {
  if (variants.length === 0) return [];
  const labels = ['variant', ...keys, 'portfolio'];
  const header = labels.concat(outOfSample ? OUT_OF_SAMPLE : IN_SAMPLE, '');
  const rows = variants.map((entry) => [
    entry.variant,
    ...keys.map((key) => valueText(entry.values[key] ?? null)),
    entry.lead,
    ...(outOfSample ? recordCells(entry) : estimateCells(entry)),
    entry.status === 'partial' ? 'some dates failed' : '',
  ]);
  return [
    '',
    outOfSample ? 'Out of sample, after any costs:' : 'In sample, as each variant estimates it:',
    ...indented([header, ...rows], (column) => column < labels.length),
    '',
    ...describeWarnings(warnings),
  ];
}

function recordCells({ from, lead, performance }: ComparedVariant): string[] {
  const record = performance.find(({ name }) => name === lead);
  return [
    from,
    orDash(record?.annualReturn, percent),
    orDash(record?.volatility, percent),
    orDash(record?.sharpeRatio, (ratio) => ratio.toFixed(2)),
    orDash(record?.maxDrawdown, percent),
    orDash(record?.turnover, percent),
    orDash(record?.trackingError, percent),
    orDash(record?.meanScore, figure),
  ];
}

function estimateCells({ lead, portfolios }: ComparedVariant): string[] {
  const portfolio = portfolios.find(({ name }) => name === lead);
  return [
    orDash(portfolio?.expectedReturn, percent),
    orDash(portfolio?.totalVolatility ?? portfolio?.volatility, percent),
    orDash(portfolio?.score, figure),
  ];
}

export function describeRefusals(variants: readonly Variant<unknown>[]): string[] {
  return variants.flatMap(({ variant, error }) =>
    error === null ? [] : [`${variant} cannot be run: ${error.replaceAll('\n', '\n  ')}`],
  );
}

/** Each warning once, after the variant's name unless all have it. */
export function warningsAmong<Result extends { readonly warnings: readonly string[] }>(
  variants: readonly Variant<Result>[],
  warningsOf = (result: Result) => result.warnings,
): string[] {
  const lists = variants.flatMap(({ variant, result }) => (result ? [{ variant, warnings: warningsOf(result) }] : []));
  const isCommon = (warning: string) => lists.every(({ warnings }) => warnings.includes(warning));
  const labelled = lists.flatMap(({ variant, warnings }) =>
    warnings.map((warning) => (isCommon(warning) ? warning : `${variant}: ${warning}`)),
  );
  return [...new Set(labelled)];
}
