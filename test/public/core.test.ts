/** The built `frontier-sweep/core`, bundled as an app would bundle it. */
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

const APP = `
import { InputError, solveFrontier, solvePortfolios } from 'frontier-sweep/core';

const market = { mean: [0.1, 0.2], covariance: [[1, 0], [0, 3]] };
const frontier = solveFrontier(market);
const named = solvePortfolios(market).find(({ name }) => name === 'min-variance');
try {
  solveFrontier({ ...market, mean: [0.1] });
} catch (error) {
  report({ weights: [frontier.weights(frontier.points[0])[0], named.weights[0]], refused: error instanceof InputError });
}`;

test.each([
  ['a browser', 'browser', 'iife'],
  ['CommonJS', 'node', 'cjs'],
])('a bundle for %s solves with nothing of Node at hand', async (_, platform, format) => {
  const stdin = { contents: APP, resolveDir: process.cwd() };
  const { outputFiles, warnings } = await build({ stdin, bundle: true, platform, format, write: false });
  expect(warnings).toEqual([]);

  const reports = [];
  runInNewContext(outputFiles[0].text, { atob, report: (result) => reports.push(result) });
  // The least variance weighs uncorrelated assets as the inverses of their variances, 1 to 1/3.
  const leastVariance = expect.closeTo(0.75, 12);
  expect(reports).toEqual([{ weights: [leastVariance, leastVariance], refused: true }]);
});

test('the main entry has the same functions and classes, so instanceof holds across the two', async () => {
  const core = await import('../../dist/core.js');
  const main = await import('../../dist/index.js');
  expect(Object.keys(core)).toContain('InputError');
  for (const name of Object.keys(core)) expect(main[name], name).toBe(core[name]);
});
