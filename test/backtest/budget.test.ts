import { expect, test, vi } from 'vitest';
import { pick } from '../../lib/cli/pick.ts';
import { describeSummary } from '../../lib/cli/summary.ts';
import { pickPortfolio, runStudy } from '../../lib/index.ts';
import { csv } from '../support/prepare.ts';
import { folderWith } from '../support/results.ts';

const prices = Array.from({ length: 12 }, (_, t) => [`${2001 + t}-12-31`, 50 + 3 * t + (t % 3), 40 + t + 4 * (t % 2)]);
const { out, summary } = await runStudy(
  {
    name: 'budget',
    data: { prices: 'prices.csv', assets: 'assets.csv' },
    risk: { relativeTo: 'index' },
    reference: { column: 'index', trackingError: 0.02 },
    rebalance: { dates: ['2008-12-31'] },
    output: { grid: false, report: false },
  },
  {
    baseDir: folderWith({
      'prices.csv': csv([['date', 'X', 'Y'], ...prices]),
      'assets.csv': 'asset,index\nX,0.3\nY,0.7\n',
    }),
    out: folderWith(),
  },
);

test('the summary calls a budget a budget', () => {
  const text = describeSummary(summary).join('\n');
  expect(text).toMatch(/reference .* budget 2(\.0+)?% +given/);
  expect(text).toContain('against index, and wins on risk when it is within the budget');
});

test("pick names tracking error, and gives the benchmark's as 0", async () => {
  const written = [];
  const spies = [
    vi.spyOn(process.stdout, 'write').mockImplementation((text) => written.push(text) > 0),
    vi.spyOn(console, 'log').mockImplementation((text) => written.push(text)),
  ];
  await pick(undefined, undefined, { out, portfolio: 'reference', value: 1e5 }).finally(() => {
    for (const spy of spies) spy.mockRestore();
  });
  expect(written.join('\n')).toMatch(/expected .*tracking error 0(\.0+)?%/);
  expect(written.join('\n')).not.toContain('volatility');
  const { warnings } = await pickPortfolio({ out, volatility: 5 });
  expect(warnings).toContainEqual(expect.stringContaining('have a tracking error from'));
});
