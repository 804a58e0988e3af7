import { describe, expect, test } from 'vitest';
import { generateMarket, marketFiles } from '../../lib/example/market.ts';
import { queryResults, runStudy } from '../../lib/index.ts';
import { folderWith } from '../support/results.ts';
import { CHAINED, walkFiles, walkStudy } from '../support/walks.ts';

const near = (value) => expect.closeTo(value, 10);

async function run(study, files) {
  const out = folderWith();
  await runStudy({ output: { grid: false }, ...study }, { baseDir: folderWith(files), out });
  return (sql) => Array.fromAsync(queryResults(sql, { out }));
}

async function expectSums(query, least) {
  const rows = await query(`
    SELECT p.portfolio, p.risk, p.expected_return, p.score, sum(c.weight) AS weights,
           sum(c.risk) AS risks, sum(c.expected_return) AS returns, sum(c.score) AS scores
    FROM portfolios p LEFT JOIN contributions c USING (as_of, portfolio)
    WHERE p.holdings IS NOT NULL GROUP BY p.as_of, 1, 2, 3, 4`);
  expect(rows.length).toBeGreaterThanOrEqual(least);
  for (const row of rows) {
    const sums = { weights: near(1), risks: near(row.risk), returns: near(row.expected_return) };
    expect(row).toMatchObject({ ...sums, scores: near(row.score) });
  }
}

describe("contributions add up to the portfolio's figures", () => {
  const market = generateMarket({ assets: 8, days: 90, seed: 3 });
  const rows = market.assets.map((asset, i) => `${asset},${40 + 5 * i},${(i + 1) / 36},0.125,${i === 2 ? 1 : 0}\n`);
  const files = {
    'prices.csv': marketFiles(market)['prices.csv'],
    'assets.csv': `asset,esg,index,held,coal\n${rows.join('')}`,
  };
  const studyOf = (risk, more = {}) => ({
    name: 'parts',
    data: { prices: 'prices.csv', assets: 'assets.csv' },
    scores: { esg: { goal: 'max' } },
    risk,
    holdings: 'held',
    costs: { rate: 0.003 },
    riskFreeRate: 0.02,
    constraints: { cash: { min: 0.05, max: 0.1 }, screens: [{ column: 'coal', max: 0 }] },
    portfolios: { green: { target: { score: 65 } } },
    ...more,
  });

  describe.each(['variance', 'semivariance', 'cvar', 'mad'])(
    'under %s, with costs, cash and a forced sale',
    (measure) => {
      test.each([undefined, 'index'])('relative to %s', async (relativeTo) => {
        const query = await run(studyOf({ measure, relativeTo }), files);
        await expectSums(query, 3);
        const sold = await query(`FROM contributions WHERE portfolio = 'green' AND asset = '${market.assets[2]}'`);
        expect(sold).toMatchObject([{ weight: 0, trade: near(-0.125), expected_return: near(-0.003 * 0.125) }]);
      });
    },
  );

  test('for the mean of draws, and of statistical factors', async () => {
    const more = { resample: { draws: 4 }, estimate: { covariance: 'factor', factors: 2 } };
    const query = await run(studyOf({ relativeTo: 'index' }, more), files);
    await expectSums(query, 5);
    const sums = await query(`
      SELECT variance, sum(f.risk) AS parts, count(*)::int AS factors
      FROM portfolios JOIN factor_exposures f USING (portfolio) GROUP BY portfolio, variance`);
    expect(sums.length).toBeGreaterThanOrEqual(5);
    for (const row of sums) expect(row).toMatchObject({ parts: near(row.variance), factors: 3 });
  });

  test('on each date of a walk, where each portfolio has holdings of its own', async () => {
    await expectSums(await run(walkStudy({ ...CHAINED, output: { grid: false } }), walkFiles()), 8);
  });
});

test('a factor model of two assets gives the parts that are worked out by hand', async () => {
  const files = {
    'f.csv': ',market,value\nmarket,0.04,0.01\nvalue,0.01,0.02\n',
    'l.csv': 'asset,market,value,specific_variance\nA,1,1,0.01\nB,2,-1,0.02\n',
    'a.csv': 'asset,mean,index,fixed\nA,0.05,0.5,0.75\nB,0.1,0.5,0.25\n',
  };
  const study = {
    name: 'two',
    data: { factorCovariance: 'f.csv', loadings: 'l.csv', assets: 'a.csv' },
    risk: { relativeTo: 'index' },
    constraints: { weight: { min: 'fixed', max: 'fixed' } },
    portfolios: { only: { target: {} } },
  };
  const query = await run(study, files);
  // The active weights are (0.25, -0.25), so x = (-0.25, 0.5) and Fx = (-0.005, 0.0075).
  expect(await query("FROM factor_exposures WHERE portfolio = 'only' ORDER BY factor")).toMatchObject([
    { factor: '(specific)', exposure: null, active_exposure: null, risk: near(0.001875) },
    { factor: 'market', exposure: near(1.25), active_exposure: near(-0.25), risk: near(0.00125) },
    { factor: 'value', exposure: near(0.5), active_exposure: near(0.5), risk: near(0.00375) },
  ]);
  // Σa = LFx + Da = (0.005, -0.0225).
  expect(await query("FROM contributions WHERE portfolio = 'only' ORDER BY asset")).toMatchObject([
    { active_weight: near(0.25), risk: near(0.00125), expected_return: near(0.0375), score: null, trade: null },
    { active_weight: near(-0.25), risk: near(0.005625), expected_return: near(0.025), score: null, trade: null },
  ]);
});
