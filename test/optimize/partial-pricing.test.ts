import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toRows, weightsAt } from '../../lib/frontier/surface/corner-weights.ts';
import { solveLevels } from '../../lib/frontier/surface/level.ts';
import { traceMeanVariance } from '../../lib/frontier/surface/mean-variance.ts';
import { outlineSurface } from '../../lib/frontier/surface/outline.ts';
import { toDense } from '../../lib/linalg/vectors.ts';
import { newTally } from '../support/against-highs.ts';
import { indexMandate } from '../support/factor-problems.ts';
import { dot } from '../support/highs.ts';
import { indexFiles } from '../support/index-files.ts';
import { checkMandate } from '../support/mandates.ts';
import { prepare } from '../support/prepare.ts';
import { counting, PARTIAL_PRICING } from '../support/solver-options.ts';

test('a candidate list that is too short agrees with HiGHS, and is cut back without fallback settings', async () => {
  const { counts, solver } = counting(PARTIAL_PRICING);
  const tally = newTally();
  for (let seed = 1; seed <= 16; seed++) {
    const [mix] = fc.sample(indexMandate, { seed, numRuns: 1, unbiased: true });
    await checkMandate(mix, tally, solver);
  }
  expect(tally.points).toBeGreaterThan(100);
  expect(counts.partiallyPricedMoves).toBeGreaterThan(500);
  expect(counts.iterationsCutBack).toBeGreaterThan(50);
  expect(counts.fallbacks).toBeLessThan(counts.solves / 100);
});

test('a long, slow move to the highest return does not drift off the budget', async () => {
  // The last move takes t from 2 to 82,000.
  const [mix] = fc.sample(indexMandate, { seed: 926, numRuns: 1, unbiased: true });
  const tally = newTally();
  await checkMandate(mix, tally, counting(PARTIAL_PRICING).solver);
  expect(tally.worstBreach).toBeLessThan(1e-12);
});

const tracking = {
  scores: { esg: { goal: 'max' } },
  risk: { relativeTo: 'benchmark' },
  reference: { column: 'benchmark', trackingError: 0.02 },
};
const groups = [{ column: 'sector', min: -0.02, max: 0.02, relativeTo: 'benchmark' }];
const trading = { ...tracking, holdings: 'benchmark' };
const MANDATES = {
  'no limits': tracking,
  'sectors, costs and turnover': {
    ...trading,
    costs: { rate: 0.001 },
    constraints: { groups, turnover: { max: 0.3 } },
  },
  'turnover that is free, and cash': {
    ...trading,
    riskFreeRate: 0.07,
    constraints: { turnover: { max: 0.4 }, cash: { max: 0.2 } },
  },
  'shorts, caps and one-sided costs': {
    ...trading,
    costs: { rate: 0.002, buy: 0.001, borrow: 0.003 },
    constraints: { weight: { min: -0.01, max: 0.05 }, gross: { max: 1.3 } },
  },
};

async function middleLevel(study, solver) {
  const { problem: stated, grid } = await prepare(indexFiles(240, 6), { ...study, grid: { levels: 5 } });
  const problem = { ...stated, solver };
  const [level] = solveLevels(problem, outlineSurface(problem, grid), 2, 3);
  const weights = Array.from(level.corners.variance, (_, c) =>
    toDense(weightsAt(level.weights, c), problem.assets.length),
  );
  return { problem, level, weights };
}

const distance = (x, y) => Math.max(...x.map((value, i) => Math.abs(value - y[i])));

test.each(Object.keys(MANDATES))(
  'with %s, an index has the same corners by partial pricing as one at a time',
  async (name) => {
    const { counts, solver } = counting();
    const { problem, level, weights } = await middleLevel(MANDATES[name], solver);
    expect(counts.partiallyPricedMoves).toBeGreaterThan(2 * weights.length);
    const single = await middleLevel(MANDATES[name], { settings: { partialPricingFrom: Infinity } });

    expect(weights.length).toBe(single.weights.length);
    expect(level.weights.blocks.length).toBeGreaterThan(0);
    expect(Math.max(...weights.map((x, corner) => distance(x, single.weights[corner])))).toBeLessThan(1e-10);
    const rows = toRows(level.weights);
    expect(rows.starts).toEqual(single.level.weights.rows.starts);
    expect(rows.indices).toEqual(single.level.weights.rows.indices);
    expect(rows.values).toEqual(Float64Array.from(weights.flatMap((x) => [...x].filter((weight) => weight !== 0))));
    expect(level.corners.segmentHoldings).toEqual(single.level.corners.segmentHoldings);
    for (const column of ['variance', 'cross', 'scaledScore'])
      expect(distance(level.corners[column], single.level.corners[column])).toBeLessThan(1e-10);

    for (const [corner, x] of weights.entries()) {
      const { rate = 0, buy = 0, borrow = 0 } = MANDATES[name].costs ?? {};
      const cost = x.reduce((total, weight, asset) => {
        const trade = weight - (problem.holdings?.weights[asset] ?? 0);
        return total + rate * Math.abs(trade) + buy * Math.max(trade, 0) + borrow * Math.max(-weight, 0);
      }, 0);
      expect(level.corners.cost[corner]).toBeCloseTo(cost, 14);
      expect(level.corners.expectedReturn[corner]).toBeCloseTo(dot(x, problem.mean) - cost, 13);
      expect(level.corners.scores[0][corner]).toBeCloseTo(dot(x, problem.scores[0].values), 10);
      expect(level.corners.holdings[corner]).toBe(
        x.filter((weight, asset) => weight !== 0 && asset !== problem.cash).length,
      );
    }
  },
);

test('the way from a vertex to the benchmark, on which no holding is near a limit, is traced by partial pricing', async () => {
  const { problem } = await prepare(indexFiles(1000, 3), tracking);
  const { counts, solver } = counting();
  expect(traceMeanVariance({ ...problem, solver }).corners.variance[0]).toBeLessThan(1e-15);
  expect(counts.directions).toBeGreaterThan(0);
  expect(counts.directions).toBeLessThan(250);
});
