import { expect, test } from 'vitest';
import { itemsPerChunk } from '../../lib/pipeline/stages/chunk-size.ts';

const TEN_SECONDS = 1e10;

function planWith({ work, corners, holdings, tolerance = 0 }) {
  const meanVariance = { holdings: new Int32Array(corners).fill(holdings) };
  return { levelWork: work, outline: { tolerance, meanVariance, grid: { points: 1000 } } };
}

test('light levels are cut by their work, and a named portfolio counts as four', () => {
  const plan = planWith({ work: 1e8, corners: 50, holdings: 20 });
  expect(itemsPerChunk(plan, 'levels', TEN_SECONDS)).toBe(100);
  expect(itemsPerChunk(plan, 'portfolios', TEN_SECONDS)).toBe(25);
});

test('levels of 12 MB go two to a chunk however quick they are, and more once they are thinned', () => {
  const heavy = { work: 1e6, corners: 1000, holdings: 330 };
  expect(itemsPerChunk(planWith(heavy), 'levels', TEN_SECONDS)).toBe(2);
  expect(itemsPerChunk(planWith({ ...heavy, tolerance: 1e-4 }), 'levels', TEN_SECONDS)).toBeGreaterThan(10);
});

test('a level that is larger than a chunk goes alone', () => {
  expect(itemsPerChunk(planWith({ work: 1e6, corners: 9000, holdings: 9000 }), 'levels', TEN_SECONDS)).toBe(1);
});
