/** The benchmark's sections. `minutes` is a rough length on two quiet cores, and a section's code loads only when it runs. */

const from = (file, name) => async () => (await import(`./${file}.ts`))[name]();

/** The default run: the main comparisons with other solvers, and what the quicker features cost. */
export const QUICK = {
  grid: { purpose: 'A whole grid on up to 336 assets, beside HiGHS', minutes: 0.4, run: from('grid', 'grid') },
  mandate: {
    purpose: 'A grid under caps, group limits and turnover, beside HiGHS',
    minutes: 0.1,
    run: from('mandate', 'mandate'),
  },
  index: {
    purpose: "An index's grid beside Clarabel, what a tolerance keeps, and the cost of a corner",
    minutes: 0.5,
    run: from('index', 'index'),
  },
  'one-portfolio': {
    purpose: 'One portfolio of an index under market impact, beside Clarabel',
    minutes: 0.2,
    run: from('one-portfolio', 'onePortfolio'),
  },
  groups: {
    purpose: 'Nearly 1,000 group limits on 300 assets, beside Clarabel',
    minutes: 0.3,
    run: from('groups', 'groups'),
  },
  portfolios: { purpose: 'The time of the named portfolios', minutes: 0.1, run: from('portfolios', 'portfolios') },
  downside: { purpose: 'The surface of CVaR, beside HiGHS', minutes: 0.2, run: from('downside', 'downside') },
  accounts: { purpose: '1,000 accounts, beside Clarabel', minutes: 2.3, run: from('accounts', 'accounts') },
  'partial-pricing': {
    purpose: 'What partial pricing gains on an index',
    minutes: 0.4,
    run: from('partial-pricing', 'partialPricing'),
  },
  paris: { purpose: 'What Paris-aligned limits add to a grid', minutes: 0.2, run: from('paris', 'paris') },
  resample: { purpose: '200 draws, beside single runs', minutes: 0.1, run: from('resample', 'resample') },
  variants: { purpose: 'Twelve variants, beside single runs', minutes: 0.3, run: from('variants', 'variants') },
};

export const LONG = {
  writing: {
    purpose: "Writing an index's grid: the aggregator's share, two threads, and the command over its solving",
    minutes: 2.6,
    run: from('writing', 'writing'),
  },
  'writing-desk': {
    purpose: "As writing, for the desk's mandate with no tolerance. It needs 50 GB of disk",
    minutes: 6,
    run: from('writing', 'writingDesk'),
  },
  large: {
    purpose: 'Grids of 1,319 and 2,000 assets beside HiGHS, two warm threads, and where the time goes',
    minutes: 2,
    run: from('large', 'large'),
  },
  scaling: {
    purpose: 'Time, memory and output from 100 to 10,000 assets',
    minutes: 1.3,
    run: from('large', 'scaling'),
  },
  'impact-grid': { purpose: 'What market impact adds to a grid', minutes: 1.5, run: from('impact-grid', 'impactGrid') },
  positions: {
    purpose: 'Limits on positions, and a trade list of 1,500 stocks',
    minutes: 0.5,
    run: from('positions', 'positions'),
  },
  walk: { purpose: 'A monthly backtest of 148 grids, beside single runs', minutes: 1.7, run: from('walk', 'walk') },
  chain: {
    purpose: 'A monthly backtest under tracking error and costs, with and without the standard portfolios',
    minutes: 1,
    run: from('chain', 'chain'),
  },
  report: { purpose: "The report's size, and what it adds to a run", minutes: 1.8, run: from('report', 'reportCost') },
  reading: { purpose: 'Reading a wide CSV, beside Papa Parse', minutes: 1.1, run: from('reading', 'reading') },
  lambda: {
    purpose: "The functions' size, start-up, cost and memory, in the Lambda harness",
    minutes: 3,
    run: from('lambda', 'lambda'),
  },
  huge: { purpose: '10,000 assets in the Lambda harness', minutes: 3, run: from('huge', 'huge') },
  'index-lambda': {
    purpose: 'An index of 9,000 stocks in the Lambda harness',
    minutes: 3,
    run: from('index-lambda', 'indexLambda'),
  },
  model: {
    purpose: "A model of a long backtest and of an index's sweep on Lambda, and what limits each",
    minutes: 4.3,
    run: from('model', 'model'),
  },
};

export const SECTIONS = { ...QUICK, ...LONG };
