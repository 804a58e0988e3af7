/** Large universes: against HiGHS at 2,000 assets, and how the cost grows. */
import { sum } from '../../lib/linalg/vectors.ts';
import { hasReference } from '../support/reference.ts';
import { LAMBDA_GRID, solveGrid } from './baseline.ts';
import { generatedCase, referenceCase } from './cases.ts';
import { compareWithHighs } from './grid.ts';
import { kernelRate, timeShares } from './kernel.ts';
import { command, figure, report, timed } from './measure.ts';
import { compareThreads } from './threads.ts';

export async function large() {
  const market = generatedCase(2000);
  compareWithHighs(market, { cells: 60, solving: 5000, whole: 2000, megabytes: 700 });
  await compareThreads({ ...market.study, grid: LAMBDA_GRID });
  kernelRate(2000, 36);
  await timeShares(market.problem);
  if (hasReference) compareWithHighs(referenceCase('russell1319'), { cells: 60, megabytes: 700 });
}

export function scaling() {
  console.log('The default grid on generated markets, with the sample covariance of 1,260 days');
  const rows = [100, 500, 2000, 10_000].map((assets) => {
    const { problem, study } = generatedCase(assets);
    const { seconds, result } = timed(() => solveGrid(problem, { ...LAMBDA_GRID, spacing: 'even' }), 3);
    const total = (of) => result.levels.reduce((sum, level) => sum + of(level), 0);
    const corners = total((level) => level.corners.variance.length);
    const weights = total((level) => sum(level.corners.holdings));
    const run = command(study, { repeats: 3 });
    return {
      assets,
      'solving, s': seconds,
      'command, s': run.seconds,
      'memory, MB': run.megabytes,
      corners,
      holdings: weights / corners,
      'written, MB': run.sizes.reduce((sum, { name, bytes }) => sum + (name.includes('inputs') ? 0 : bytes), 0) / 1e6,
      'µs a corner': (1e6 * seconds) / corners,
      'ns an asset and holding': (1e9 * seconds) / weights / assets,
    };
  });
  console.table(rows.map((row) => Object.fromEntries(Object.entries(row).map(([key, value]) => [key, figure(value)]))));
  const unit = rows.map((row) => row['ns an asset and holding']);
  report(
    'its worst growth from one size to the next',
    Math.max(...unit.slice(1).map((cost, i) => cost / unit[i])),
    'times',
    { atMost: 1 },
  );
}
