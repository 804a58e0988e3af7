import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError, runStudy } from '../../lib/index.ts';
import { hasReference, referenceJson, referencePath } from '../support/reference.ts';
import { folderWith, frontier, smallStudy, sql, studyFolder, table } from '../support/results.ts';

const run = (more) => runStudy(join(studyFolder(smallStudy(more)), 'study.json'), { out: folderWith() });

test('the tables agree with each other and with the assets, over two scores and a benchmark', async () => {
  const scores = { esg: { goal: 'max' }, carbon: { goal: 'min' } };
  const portfolios = { nash: { utility: 'cobb-douglas' }, map: { utility: 'linear', lattice: 2 } };
  const folder = studyFolder(smallStudy({ scores, portfolios, reference: { column: 'benchmark' } }));
  const { out, summary } = await runStudy(join(folder, 'study.json'), { out: folderWith() });
  expect(summary.sweeps[0].portfolios.map(({ name }) => name)).toEqual([
    'reference',
    'min-variance',
    'max-sharpe',
    'nash',
  ]);

  const carbon =
    await sql(`SELECT portfolio, sum(weight * carbon) AS held, any_value(value) AS value, any_value(gain) AS gain
    FROM ${table(out, 'holdings')} h JOIN '${folder}/assets.csv' USING (asset) JOIN ${table(out, 'objectives')} o USING (portfolio)
    WHERE objective = 'carbon' GROUP BY ALL`);
  const base = carbon.find(({ portfolio }) => portfolio === 'reference').held;
  expect(carbon).toHaveLength(4 + 10);
  for (const { held, value, gain } of carbon)
    expect([value, gain]).toEqual([expect.closeTo(held, 9), expect.closeTo(base - held, 9)]);

  const flags = await sql(`WITH held AS (SELECT level, point, sum(weight * carbon) AS carbon
      FROM ${table(out, 'weights')} JOIN '${folder}/assets.csv' USING (asset) GROUP BY ALL)
    SELECT DISTINCT beats_reference AS flag,
      p.variance < r.variance AND p.expected_return > r.expected_return AND p.score > r.score AND carbon < ${base} AS truth
    FROM ${table(out, 'points')} p JOIN held USING (level, point), ${table(out, 'portfolios')} r WHERE r.portfolio = 'reference' ORDER BY 1`);
  expect(flags).toEqual([
    { flag: false, truth: false },
    { flag: true, truth: true },
  ]);
});

test('a reference that nothing matches gives a plain status, and the grid is still written', async () => {
  const { out, summary, folder } = await run({ reference: { values: { variance: 1e-9, return: 0, esg: 0 } } });
  expect(summary.points).toBe(300);
  expect(summary.warnings.join()).toMatch(/nash.*No feasible portfolio matches the reference on risk\./);
  expect(await sql(`SELECT status, variance FROM ${table(out, 'portfolios')} WHERE portfolio = 'ces'`)).toEqual([
    { status: 'reference-unattainable', variance: null },
  ]);
  const { portfolios } = JSON.parse(readFileSync(join(folder, `portfolios-${summary.sweeps[0].asOf}.json`), 'utf8'));
  expect(portfolios[0]).toMatchObject({ name: 'reference', variance: 1e-9, weights: null });
});

test.each([
  [{ portfolios: { a: { utility: 'ces', rho: 0 } } }, /portfolios.a: rho is 0/],
  [{ portfolios: { a: { utility: 'ces', rho: 2 } } }, /rho/],
  [{ portfolios: { a: { utility: 'ces', kappa: 0 } } }, /kappa/],
  [{ portfolios: { a: { utility: 'linear', rho: 0.5 } } }, /for ces alone/],
  [{ portfolios: { a: { utility: 'linear', weights: { risk: -1 } } } }, /risk/],
  [{ portfolios: { a: { utility: 'linear', weights: { egs: 1 } } } }, /egs is no objective/],
  [{ portfolios: { a: { utility: 'linear', weights: { risk: 0, return: 0, esg: 0 } } } }, /at least one above 0/],
  [{ portfolios: { a: { utility: 'leontief', method: 'projected-gradient' } } }, /smooth barrier/],
  [{ portfolios: { a: { utility: 'linear', lattice: 1e9 } } }, /over 10000/],
  [{ portfolios: { 'max-sharpe': { utility: 'linear' } } }, /is taken/],
  [{ reference: { values: { variance: 1, return: 0 } } }, /exactly variance, return, esg/],
  [{ reference: { column: 'esg' } }, /add up to/],
  [{ reference: 'equl' }, /equal/],
])('refuses %j', async (more, message) => {
  const error = await run(more).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("the paper's set-up runs, and the summary prints its portfolios beside the reference", async () => {
  const { code, stdout } = await frontier('.', ['run', 'examples/paper/study.yaml', '--out', folderWith()]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/reference .* given\n.*\n.*\n +cobb-douglas .* optimal\n +ces .* optimal\n/);
});

test.skipIf(!hasReference).each(['dow28', 'nasdaq54', 'sp336'])(
  'the mandates of %s, as studies, match other solvers',
  async (name) => {
    for (const { constraints, best_score, level_0 } of referenceJson('expected', 'frontiers.json')[name].mandates) {
      const study = smallStudy({ constraints, estimate: { periodsPerYear: 1 }, grid: { levels: 2 }, output: {} });
      const { out, summary } = await runStudy(study, { baseDir: referencePath('data', name), out: folderWith() });
      const points = await sql(`FROM ${table(out, 'points')} WHERE level = 0 ORDER BY point`);
      expect(summary.sweeps[0].score.max / best_score).toBeCloseTo(1, 7);
      for (const { point, variance } of level_0) expect(points[point].variance / variance).toBeCloseTo(1, 7);
    }
  },
);
