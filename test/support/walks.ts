/** A small market with a history of scores, a late listing and a delisting, and studies that walk through it. */
import { generateMarket } from '../../lib/example/market.ts';
import { seededRandom } from '../../lib/example/random.ts';
import { csv } from './prepare.ts';

export const DAYS = 130;

/** Rows from `from` on are changed by `alter`, and those from `days` on are left out. A halt is [asset, first row, rows]. */
export function walkFiles({ seed = 5, days = DAYS, from = DAYS, alter = (value) => value, halts = [] } = {}) {
  const { assets, dates, prices, sector, esg } = generateMarket({ assets: 8, days: DAYS, seed });
  const random = seededRandom(seed);
  const halted = (i, t) => halts.some(([asset, first, rows]) => i === asset && t >= first && t < first + rows);
  const listed = (i, t) => !(i === 0 && t < 30) && !(i === 1 && t > 80) && !halted(i, t);
  const table = (value, keep = (_t) => true) =>
    csv([
      ['date', ...assets],
      ...dates
        .slice(0, days)
        .flatMap((date, t) =>
          keep(t) ? [[date, ...assets.map((_, i) => (t >= from ? alter(value(i, t)) : value(i, t)))]] : [],
        ),
    ]);
  return {
    'prices.csv': table((i, t) => (listed(i, t) ? prices[i * DAYS + t] : '')),
    'esg.csv': table(
      (i) => Math.round(esg[i] + random.between(0, 9)),
      (t) => t % 15 === 0,
    ),
    'assets.csv': csv([['asset', 'sector'], ...assets.map((asset, i) => [asset, sector[i]])]),
  };
}

export const walkStudy = (more = {}) => ({
  name: 'walk',
  data: { prices: 'prices.csv', assets: 'assets.csv' },
  scores: { esg: { goal: 'max', history: 'esg.csv', lag: 3 } },
  estimate: { window: 30 },
  constraints: { weight: { max: 0.4 } },
  rebalance: { every: 'month' },
  grid: { levels: 3, points: 4 },
  ...more,
});

export const CHAINED = { constraints: { weight: { max: 0.4 }, turnover: { max: 0.45 } }, costs: { rate: 0.002 } };

export const HOSTILE = {
  asset: '</script><img src="https://example.invalid/x" onerror=alert(1)>',
  formula: '=1+1',
  group: `O'Neil "<b>&amp;</b>"`,
  portfolio: '<a href="https://example.invalid">%{x}</a>',
};

/** The same market under names that markup, SQL and spreadsheets would act on. */
export function hostileFiles() {
  const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
  const renamed = (text) =>
    text
      .replace('FINL01', quoted(HOSTILE.asset))
      .replace('UTIL01', HOSTILE.formula)
      .replace('Utilities', quoted(HOSTILE.group));
  return Object.fromEntries(Object.entries(walkFiles()).map(([name, text]) => [name, renamed(text)]));
}
