/** The global template's volumes, and a study of how much money a forecast can take before market impact uses up its edge. */
import { periodEnds } from '../backtest/dates.ts';
import { sum } from '../linalg/vectors.ts';
import type { Market } from './market.ts';
import { seededRandom } from './random.ts';

export const CAPACITY_STUDY = `# How large can a fund grow before market impact takes its edge? "frontier run capacity.yaml" backtests it at five sizes.
# The forecasts are invented, with a little of each next month's return mixed in so that there is an edge to lose.
name: capacity

currency: { base: EUR }
data:
  prices: prices.csv
  fx: { path: rates.csv, per: EUR }
  assets: assets.csv
  benchmark: benchmark.csv
  histories: { adv: trading.csv, stamp_duty: trading.csv, alpha: alpha.csv }

estimate: { window: 252, covariance: ledoit-wolf, mean: { column: alpha } }
risk: { relativeTo: benchmark }
reference: { column: benchmark }
holdings: benchmark # so that no size pays for a first purchase

costs: { rate: 0.0005, buy: stamp_duty, impact: 1, horizon: 0.0833 } # a trade must pay for itself in a month
liquidity: { volume: adv, fundValue: 50000000 }

portfolios:
  active: { target: { volatility: 0.03 } } # the most return within 3% of tracking error
standardPortfolios: [] # under market impact, min-variance and max-sharpe would take as long as it does

rebalance: { every: month }
output: { grid: false }

vary:
  liquidity.fundValue: [1e7, 1e8, 1e9, 1e10, 1e11]
`;

/** The euros that are traded in the whole market a day, and the least and most of its share that an asset has in a month. */
const MARKET_VOLUME = 5e9;
const ACTIVITY = { least: 0.7, most: 1.4 };

/** A forecast's correlation with the month's return, and that return's usual spread among the assets. */
const SKILL = 0.15;
const MONTHLY_SPREAD = 0.07;

const monthEndRows = ({ dates }: Market) => periodEnds(dates, 'month').map((date) => dates.indexOf(date));

/** Each month's volumes and stamp duties. An asset trades about in proportion to its weight in the benchmark. */
export function tradingHistory(market: Market, stampDutyOf: (asset: number) => number): string {
  const { assets, dates, benchmark } = market;
  const random = seededRandom(5);
  const lines = monthEndRows(market).flatMap((row) =>
    assets.map((name, asset) => {
      const volume = MARKET_VOLUME * benchmark[asset] * random.between(ACTIVITY.least, ACTIVITY.most);
      return `${dates[row]},${name},${1000 * Math.round(volume / 1000)},${stampDutyOf(asset)}\n`;
    }),
  );
  return `date,asset,adv,stamp_duty\n${lines.join('')}`;
}

/** Yearly forecasts of the return above the average asset's, scaled so that they are right on average. */
export function forecastHistory(market: Market): string {
  const { assets, dates, prices } = market;
  const random = seededRandom(6);
  const rows = monthEndRows(market);
  const lines = rows.map((row, month) => {
    const next = rows[month + 1] ?? row;
    const growths = assets.map((_, asset) => prices[asset * dates.length + next] / prices[asset * dates.length + row]);
    const average = sum(growths) / assets.length;
    const signals = growths.map((growth) => SKILL * (growth - average) + MONTHLY_SPREAD * random.bell());
    return `${dates[row]},${signals.map((signal) => (12 * SKILL * signal).toFixed(4))}\n`;
  });
  return `date,${assets}\n${lines.join('')}`;
}
