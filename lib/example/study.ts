/** What `frontier init` writes. examples/basic holds the same files. */
import { periodEnds } from '../backtest/dates.ts';
import { generateMarket, type Market, marketFiles } from './market.ts';
import { seededRandom } from './random.ts';

const STUDY = `# An example study. Its data is generated: the assets, prices and scores are all invented.
# "frontier check study.yaml" says what is read, and "frontier run study.yaml" solves it.
# Only name and data are required. Paths are relative to this file.
name: example

data:
  prices: prices.csv # a row a date, a column an asset; or give returns, or covariance
  assets: assets.csv # a row an asset, joined to the prices by name

# The first score is the third axis, beside risk and return. With none, the frontier is a single curve.
scores:
  esg: { goal: max } # a column of assets.csv; where lower is better, write carbon: { goal: min }

# asOf: 2025-06-30 # later prices are not used; default: the last date

estimate:
  # window: 504 # the latest returns to use; default: all
  periodsPerYear: 252 # default: inferred from the dates

constraints:
  weight: { min: 0, max: 0.15 } # for each asset; the weights add up to 1

reference: equal # what to beat; or { column: benchmark }

# The portfolios that beat it on risk, return and esg at once, each the best for one utility of its gains.
portfolios:
  nash: { utility: cobb-douglas }
  cautious: { utility: cobb-douglas, weights: { risk: 0.6, return: 0.3, esg: 0.1 } }
  leontief: { utility: leontief }

grid:
  levels: 100 # of the score
  points: 1000 # on each level
  spacing: even # or lambda

output:
  weights: false # true also writes every point's weights as a table
`;

const WALK = `# The same market, walked forward: each month's portfolios see only what was known then.
# "frontier run walk.yaml" gives their record out of sample, and then tonight's trade list is
# "frontier pick walk.yaml --holdings holdings.csv --from-holdings".
name: example-walk

data:
  prices: prices.csv
  assets: assets.csv

scores:
  esg: { goal: max, history: esg.csv, lag: 30 } # a score is known 30 days after its date

estimate: { window: 252, covariance: ledoit-wolf }

constraints:
  weight: { max: 0.1 }
  groups: [{ column: sector, max: 0.3 }]
  turnover: { max: 0.15 } # at each date, from the portfolio's own drifted holdings

costs: { rate: 0.001 }

rebalance: { every: month } # or day, week, quarter; also from, to and dates

grid: { levels: 30, points: 200 } # "output: { grid: false }" keeps only the named portfolios
`;

/** Each quarter's, wandering towards today's. */
export function scoreHistory({ assets, dates, esg }: Market): string {
  const random = seededRandom(2);
  let scores = esg;
  const rows = periodEnds(dates, 'quarter')
    .reverse()
    .map((date) => {
      const row = `${date},${Array.from(scores, (score) => score.toFixed(1))}\n`;
      scores = scores.map((score) => Math.min(99, Math.max(1, score - 0.3 + 1.5 * random.bell())));
      return row;
    });
  return `date,${assets}\n${rows.reverse().join('')}`;
}

/** About a million, in the benchmark's weights. */
function positions({ assets, dates, prices, benchmark }: Market): string {
  const shares = (i: number) => Math.floor((1e6 * benchmark[i]) / prices[(i + 1) * dates.length - 1]);
  return `asset,shares\n${assets.map((asset, i) => `${asset},${shares(i)}\n`).join('')}cash,5000\n`;
}

/** File contents by name. */
export function exampleFiles(): Record<string, string> {
  const market = generateMarket({ assets: 40, days: 783, seed: 1 });
  return {
    'study.yaml': STUDY,
    'walk.yaml': WALK,
    ...marketFiles(market),
    'esg.csv': scoreHistory(market),
    'holdings.csv': positions(market),
  };
}
