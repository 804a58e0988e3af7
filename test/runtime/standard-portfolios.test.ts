/** The key `standardPortfolios`, through runs, `pick`, `diff`, accounts and the arrays. */
import { describe, expect, test } from 'vitest';
import { checkStudy, diffRuns, pickPortfolio, runStudy, runVariants, solvePortfolios } from '../../lib/index.ts';
import { standardNameNotes } from '../../lib/report/benchmark-words.ts';
import { positionsText, studyWith } from '../support/accounts.ts';
import { folderWith, smallStudy, sql, studyFolder, table } from '../support/results.ts';
import { CHAINED, walkFiles, walkStudy } from '../support/walks.ts';

const OWN = { own: { target: { volatility: 1 } } };
const LEAN = { grid: false, report: false };
const sweepDir = studyFolder();
const walkDir = folderWith(walkFiles());
const runSweep = (more, out = folderWith()) =>
  runStudy(smallStudy({ portfolios: OWN, output: LEAN, ...more }), { baseDir: sweepDir, out, workers: 1 });
const namesIn = ({ summary }) => summary.sweeps.at(-1).portfolios.map(({ name }) => name);

test('a chained backtest holds its own portfolio just as it does beside the standard ones, and shares no sweep that has them', async () => {
  const out = folderWith();
  const run = (more) =>
    runStudy(walkStudy({ ...CHAINED, portfolios: OWN, output: LEAN, ...more }), { baseDir: walkDir, out, workers: 1 });
  const all = await run({});
  const few = await run({ standardPortfolios: [] });
  expect(namesIn(all)).toEqual(['reference', 'min-variance', 'max-sharpe', 'own']);
  expect(namesIn(few)).toEqual(['reference', 'own']);
  expect(few.summary.sweeps.filter(({ reusedFrom }) => reusedFrom)).toEqual([]);
  for (const name of ['holdings', 'performance']) {
    const rowsOf = ({ summary }, where) =>
      sql(`SELECT * EXCLUDE (run) FROM ${table(out, name)} WHERE run = '${summary.run}' AND ${where} ORDER BY ALL`);
    const kept = await rowsOf(few, 'true');
    expect(kept.length).toBeGreaterThan(0);
    expect(kept).toEqual(await rowsOf(all, `portfolio IN ('reference', 'own')`));
  }
});

test('the list can be varied, its order does not count, and only what it names is resampled', async () => {
  const vary = { standardPortfolios: [[], ['max-sharpe', 'min-variance']] };
  const study = smallStudy({ portfolios: OWN, output: LEAN, resample: { draws: 2 }, vary });
  const { variants } = await runVariants(study, { baseDir: sweepDir, out: folderWith(), workers: 1 });
  const [none, both] = variants.map(({ result }) => namesIn(result));
  expect(none).toEqual(['reference', 'own', 'own/resampled']);
  expect(both.slice(0, 4)).toEqual(['reference', 'min-variance', 'max-sharpe', 'own']);
  expect(both).toHaveLength(7);
});

describe('pick', () => {
  test.each([
    [['max-sharpe'], 'variance', 'max-sharpe'],
    [['max-sharpe', 'max-ratio'], 'mad', 'max-ratio'],
    [['max-ratio', 'min-variance'], 'mad', 'min-variance'],
  ])('of %j alone under %s takes %s', async (standardPortfolios, measure, expected) => {
    const { out } = await runSweep({ portfolios: {}, standardPortfolios, risk: { measure } });
    expect((await pickPortfolio({ out })).portfolio).toBe(expected);
    await expect(pickPortfolio({ out, portfolio: 'min-risk' })).rejects.toThrow('has no portfolio "min-risk"');
  });

  test('of a grid alone takes a target or a cell, and never the reference unasked', async () => {
    const { out } = await runSweep({ portfolios: {}, standardPortfolios: [], output: {} });
    await expect(pickPortfolio({ out })).rejects.toThrow('solved no named portfolio');
    expect((await pickPortfolio({ out, volatility: 0.2 })).volatility).toBeCloseTo(0.2, 8);
    expect((await pickPortfolio({ out, level: 1, point: 1 })).portfolio).toBeNull();
  });
});

test('diff mixes two runs whose lists fit different measures of risk', async () => {
  const out = folderWith();
  const portfolios = { own: { target: { return: -9 } } };
  await runSweep({ portfolios, standardPortfolios: ['min-risk'], risk: { measure: 'mad' } }, out);
  await runSweep({ portfolios, standardPortfolios: [] }, out);
  const { portfolio, causes } = await diffRuns({ out });
  expect(portfolio).toBe('own');
  const moved = causes.filter(({ weights }) => Object.values(weights).some((weight) => Math.abs(weight) > 1e-6));
  expect(moved.map(({ cause }) => cause)).toEqual(['risk model']);
});

const accounts = { positions: { text: positionsText({ one: { OAK: 900, Cash: 5000 } }) } };

test('accounts trade the standard portfolio that is left', async () => {
  const study = studyWith({ portfolios: {}, standardPortfolios: ['max-sharpe'], accounts });
  const { out, summary } = await runStudy(study, { out: folderWith(), workers: 1 });
  expect(summary.status).toBe('complete');
  expect((await pickPortfolio({ out, account: 'one' })).portfolio).toBe('max-sharpe');
});

const NONE = { portfolios: {}, standardPortfolios: [] };

test.each([
  [{ standardPortfolios: ['min-varience'] }, /standardPortfolios\[0\] is "min-varience".*min-variance/],
  [{ standardPortfolios: 'min-variance' }, 'Give a list'],
  [{ standardPortfolios: ['min-risk'] }, 'min-risk is for a downside measure, but the risk is variance'],
  [{ ...NONE, output: { grid: false } }, 'there is nothing to solve'],
  [{ ...NONE, rebalance: { every: 'month' } }, 'no portfolio to hold'],
  [{ ...NONE, accounts }, 'no portfolio to trade'],
  [{ ...NONE, portfolios: { map: { utility: 'ces', lattice: 2 } }, resample: {} }, 'for resample to draw'],
  [{ ...NONE, portfolios: { 'max-sharpe': { utility: 'ces' } } }, 'the name max-sharpe is taken'],
  [{ standardPortfolios: [], accounts: { ...accounts, portfolio: 'min-variance' } }, 'Add it to standardPortfolios'],
  [
    { standardPortfolios: [], accounts: { ...accounts, settings: { one: { 'accounts.portfolio': 'max-sharpe' } } } },
    'Add it to standardPortfolios',
  ],
  [
    { portfolios: {}, standardPortfolios: ['max-sharpe'], estimate: { mean: 'none' } },
    'max-sharpe in standardPortfolios needs expected returns',
  ],
])('check refuses %j', async (keys, words) => {
  await expect(checkStudy(smallStudy(keys), { baseDir: sweepDir })).rejects.toThrow(words);
});

test('the note on standard names against a benchmark speaks only of those that are solved', () => {
  const notes = (standardPortfolios) =>
    standardNameNotes({ risk: { relativeTo: 'index' }, estimate: {}, standardPortfolios }).join();
  expect(notes([])).toBe('');
  expect(notes(['max-sharpe']).match(/m\w+-\w+/g)).toEqual(['max-sharpe']);
  expect(notes(['min-variance']).match(/m\w+-\w+/g)).toEqual(['min-variance']);
});

test('solvePortfolios takes the same key', () => {
  const covariance = [
    [0.04, 0],
    [0, 0.01],
  ];
  const market = { mean: [0.1, 0.05], covariance, portfolios: {} };
  const [, only, ...rest] = solvePortfolios({ ...market, standardPortfolios: ['max-sharpe'] });
  // With no correlation, the weights are in proportion to mean over variance.
  expect([...only.weights]).toEqual([expect.closeTo(1 / 3, 9), expect.closeTo(2 / 3, 9)]);
  expect(rest).toEqual([]);
  expect(() => solvePortfolios({ ...market, standardPortfolios: ['sharpe'] })).toThrow('standardPortfolios[0]');
});
