/** The report of a study that leaves out standard portfolios. */
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { runStudy } from '../../lib/index.ts';
import { launch } from '../support/browser.ts';
import { checkedPages } from '../support/pages.ts';
import { folderWith } from '../support/results.ts';
import { walkFiles, walkStudy } from '../support/walks.ts';

const browser = await launch({ webGl: false });
afterAll(() => browser.close());
const openPage = checkedPages();

test.each([
  ['a backtest of max-sharpe alone', { standardPortfolios: ['max-sharpe'] }, 'max-sharpe'],
  ['a grid alone', { standardPortfolios: [], rebalance: undefined }, 'reference'],
])('the page of %s shows it, and no portfolio that was left out', async (_, keys, shown) => {
  const study = walkStudy({ portfolios: {}, ...keys });
  const { folder } = await runStudy(study, { baseDir: folderWith(walkFiles()), out: folderWith() });
  const page = await openPage(browser, join(folder, 'report.html'));
  expect(await page.textContent('#holdings h3')).toBe(shown);
  expect(await page.innerText('body')).not.toContain('min-variance');
});
