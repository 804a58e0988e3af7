/** What a study leaves out of its grid. */
import type { Study } from '../study/schema/study.ts';
import { field, percent } from './format.ts';

export function describeGridLimits({ grid, output, risk, constraints }: Study): string[] {
  const lines: string[] = [];
  if (grid.maxVolatility) {
    const name = risk.relativeTo === undefined ? 'volatility' : 'tracking error';
    lines.push(field('', `up to a ${name} of ${percent(grid.maxVolatility)}`));
  }
  if (output.tolerance) lines.push(field('', `weights to within ${output.tolerance}`));
  if (constraints.positions) lines.push(field('', 'convex, so a bound on portfolios within the limits on positions'));
  return lines;
}
