import { join } from 'node:path';
import { expect, test } from 'vitest';
import { indexFundFiles } from '../../lib/example/index-fund.ts';
import { pickPortfolio, runStudy } from '../../lib/index.ts';
import { folderWith } from '../support/results.ts';

test('the index template runs without warnings, and its tracker keeps its target on every date and from the holdings', async () => {
  const folder = folderWith(indexFundFiles());
  const { out, summary } = await runStudy(join(folder, 'study.yaml'), { out: folderWith(), workers: 1 });
  expect(summary).toMatchObject({ status: 'complete', warnings: [] });
  for (const { portfolios } of summary.sweeps) {
    const tracker = portfolios.find(({ name }) => name === 'tracker');
    expect(tracker.score - portfolios[0].score).toBeGreaterThan(5 - 1e-7);
  }
  const picked = await pickPortfolio({ out, holdings: join(folder, 'holdings.csv'), fromHoldings: true });
  expect(picked.warnings).toEqual([]);
  expect(picked.tradeList.trades.length).toBeGreaterThan(0);
}, 60_000);
