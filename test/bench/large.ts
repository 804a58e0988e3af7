/** Large universes: against HiGHS at 2,000 assets, and how the cost grows. */
import { sum } from '../../lib/linalg/vectors.ts';
import { LAMBDA_GRID, solveGrid } from './baseline.ts';
import { generatedCase, referenceCase } from './cases.ts';
import { compareWithHighs } from './grid.ts';
import { kernelRate, timeShares } from './kernel.ts';
import { command, timed } from './measure.ts';
import { hasReferenceFor, heading, report, table } from './results.ts';
import { solveCold } from './solving.ts';
import { compareThreads } from './threads.ts';

export async function large() {
  const market = generatedCase(2000);
  const rows = [compareWithHighs(market, { cells: 60, solving: 5000, whole: 2000, megabytes: 700 })];
  await compareThreads({ ...market.study, grid: LAMBDA_GRID });
  kernelRate(2000, 36);
  await timeShares(market.problem);
  if (hasReferenceFor('russell1319')) {
    const russell = referenceCase('russell1319');
    rows.push(compareWithHighs(russell, { cells: 60, megabytes: 700 }));
    const { estimate: _, ...byDefault } = russell.study;
    report('solving its default grid, with the default estimator', (await solveCold(byDefault)).seconds, 's');
  }
  table(rows);
}

export function scaling() {
  heading('The default grid on generated markets, with the sample covariance of 1,260 days');
  const rows = [100, 500, 2000, 10_000].map((assets) => {
    const { problem, study } = generatedCase(assets);
    const { seconds, result } = timed(() => solveGrid(problem, { ...LAMBDA_GRID, spacing: 'even' }), 3);
    const total = (of) => result.levels.reduce((sum, level) => sum + of(level), 0);
    const corners = total((level) => level.corners.variance.length);
    const weights = total((level) => sum(level.corners.holdings));
    const run = command(study, { repeats: 3 });
    return {
      Assets: assets,
      'Solving, s': seconds,
      'Command, s': run.seconds,
      'Memory, MB': run.megabytes,
      Corners: corners,
      'Mean holdings': weights / corners,
      'Written, MB': run.sizes.reduce((sum, { name, bytes }) => sum + (name.includes('inputs') ? 0 : bytes), 0) / 1e6,
      'µs a corner': (1e6 * seconds) / corners,
      'ns an asset and holding': (1e9 * seconds) / weights / assets,
    };
  });
  table(rows);
  const unit = rows.map((row) => row['ns an asset and holding']);
  report(
    'the last column: its worst growth from a size to the next',
    Math.max(...unit.slice(1).map((cost, i) => cost / unit[i])),
    'times',
    { atMost: 1 },
  );
}
