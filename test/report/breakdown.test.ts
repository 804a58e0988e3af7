import { expect, test } from 'vitest';
import { decode } from '../../lib/codec.ts';
import { breakdownOf } from '../../lib/report/breakdown.ts';
import { budgetFor, fitted } from '../../lib/report/fit.ts';
import { packed } from '../../lib/report/view.ts';

const ASSETS = 1500;
const rising = Float64Array.from({ length: ASSETS }, (_, i) => i + 1);
const contributions = {
  assets: Array.from(rising, (number) => `A company with a long name, ${number}`),
  weight: rising,
  activeWeight: rising.map((number) => number - 700),
  risk: rising,
  score: rising,
  trade: rising.map((number) => 700 - number),
};
const limits = Array.from({ length: 100 }, (_, i) => ({
  constraint: `constraints.groups[0] (industry = ${i})`,
  value: 0.5,
  baseline: 0.5,
  min: null,
  max: 0.5,
  breachedBy: i === 99 ? 0.1 : 0,
  parts: { risk: i, score: i },
}));
const breakdownNamed = (name) =>
  breakdownOf({ name, binding: [], attribution: { contributions, limits, factors: [] } });

test.each([1, 60, 5000])('40 portfolios of an index fit a page of %i dates, and keep their totals', (dates) => {
  const breakdowns = Array.from({ length: 40 }, (_, i) => breakdownNamed(`p${i}`)).flat();
  const view = { assets: contributions.assets, levels: [], portfolios: [], weights: packed([]), breakdowns };
  const bytes = fitted(view, budgetFor(dates));
  expect(bytes.length).toBeLessThanOrEqual(budgetFor(dates));
  const [first] = decode(bytes).breakdowns;
  expect(first).toMatchObject({ portfolio: 'p0', limitCount: 100 });
  expect(first.limits[0].state).toBe('breached');
  expect(first.rankings.riskByAsset).toMatchObject({ count: ASSETS, total: (ASSETS * (ASSETS + 1)) / 2 });
  expect(first.rankings.underweights.entries[0]).toEqual([contributions.assets[0], -699, 1]);
});
