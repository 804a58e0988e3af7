import { expect, test } from 'vitest';
import { runStudy } from '../../lib/index.ts';
import { csv, weekdays } from '../support/prepare.ts';
import { folderWith } from '../support/results.ts';

test('a record of weekdays is scaled by 252, though its first window was weekly', async () => {
  const dates = weekdays(91).filter((_, t) => t >= 50 || t % 5 === 0);
  const baseDir = folderWith({
    'returns.csv': csv([['date', 'A', 'B'], ...dates.map((date, t) => [date, 0.01 * (-1) ** t, 0.03 * (-1) ** t])]),
  });
  const study = {
    name: 'changing',
    data: { returns: 'returns.csv' },
    estimate: { window: 10 },
    rebalance: { every: 'day', from: dates[10] },
    portfolios: {},
    output: { grid: false, report: false },
  };
  const { summary } = await runStudy(study, { baseDir, out: folderWith(), threads: 1 });
  expect(summary.sweeps[0].estimate.periodsPerYear).toBe(52);
  expect(summary.sweeps.at(-1).estimate.periodsPerYear).toBe(252);
  // Equal weights earn 2% and lose 2% in turn, over 40 rows.
  const { volatility } = summary.performance.find(({ name }) => name === 'reference');
  expect(volatility).toBeCloseTo(0.02 * Math.sqrt((252 * 40) / 39), 10);
});
