import { join } from 'node:path';
import { expect, test } from 'vitest';
import { indexFundFiles } from '../../lib/example/index-fund.ts';
import { runStudy } from '../../lib/index.ts';
import { folderWith } from '../support/results.ts';

test('the index template runs without warnings, and its tracker keeps its target on every date', async () => {
  const study = join(folderWith(indexFundFiles()), 'study.yaml');
  const { summary } = await runStudy(study, { out: folderWith(), workers: 1 });
  expect(summary).toMatchObject({ status: 'complete', warnings: [] });
  for (const { portfolios } of summary.sweeps) {
    const tracker = portfolios.find(({ name }) => name === 'tracker');
    expect(tracker.score - portfolios[0].score).toBeGreaterThan(5 - 1e-7);
  }
}, 60_000);
