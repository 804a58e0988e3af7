import { expect, test } from 'vitest';
import { describePerformance } from '../../lib/cli/backtest-summary.ts';
import { runStudy } from '../../lib/index.ts';
import { folderWith } from '../support/results.ts';
import { CHAINED, walkFiles, walkStudy } from '../support/walks.ts';

async function printedRecord(more) {
  const study = walkStudy({ portfolios: {}, output: { grid: false, report: false }, ...more });
  const { summary } = await runStudy(study, { baseDir: folderWith(walkFiles()), out: folderWith(), workers: 1 });
  return describePerformance(summary).join('\n');
}

test('a record under a limit on turnover says that it counts the first purchase', async () => {
  expect(await printedRecord(CHAINED)).toContain('Turnover includes the first purchase');
  expect(await printedRecord({})).not.toContain('first purchase');
});
