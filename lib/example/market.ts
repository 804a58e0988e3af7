/**
 * An invented stock market. A day's return is
 *   drift + beta · market + sector + Σ loading · style + the asset's own noise,
 * with calm and stormy spells that all assets share.
 */
import { type Random, seededRandom } from './random.ts';

export interface Market {
  readonly assets: string[];
  /** Weekdays, oldest first. */
  readonly dates: string[];
  /** A price for each date for the first asset, then for the second, and so on. */
  readonly prices: Float64Array;
  readonly sector: string[];
  /** 0 to 100; higher is better. */
  readonly esg: Float64Array;
  /** Emissions for a unit of revenue; lower is better. */
  readonly carbon: Float64Array;
  readonly beta: Float64Array;
  /** Weights that add up to 1. */
  readonly benchmark: Float64Array;
}

const SECTORS = [
  { name: 'Technology', code: 'TECH', beta: 1.25, esg: 66, carbon: 25 },
  { name: 'Health', code: 'HLTH', beta: 0.8, esg: 68, carbon: 35 },
  { name: 'Financials', code: 'FINL', beta: 1.1, esg: 60, carbon: 10 },
  { name: 'Consumer', code: 'CONS', beta: 0.85, esg: 62, carbon: 70 },
  { name: 'Industrials', code: 'INDL', beta: 1.05, esg: 55, carbon: 160 },
  { name: 'Energy', code: 'ENGY', beta: 1.1, esg: 42, carbon: 520 },
  { name: 'Materials', code: 'MATL', beta: 1, esg: 48, carbon: 610 },
  { name: 'Utilities', code: 'UTIL', beta: 0.55, esg: 52, carbon: 900 },
];
const LAST_DATE = '2025-12-31';
const DAYS_A_YEAR = 252;
const STYLES = 3;
/** Yearly figures. */
const VOLATILITY = { market: 0.15, sector: 0.1, style: 0.05 };
const MARKET_RETURN = 0.08;

const rounded = (value: number, parts: number) => Math.round(value * parts) / parts;

function weekdays(count: number): string[] {
  const dates: string[] = [];
  for (const day = new Date(LAST_DATE); dates.length < count; day.setUTCDate(day.getUTCDate() - 1)) {
    if (day.getUTCDay() % 6 !== 0) dates.push(day.toISOString().slice(0, 10));
  }
  return dates.reverse();
}

/** Each day's volatility for a yearly one of 1. */
function weather(random: Random, days: number): Float64Array {
  let stormy = false;
  return new Float64Array(days).map(() => {
    if (random.between(0, 1) < (stormy ? 0.05 : 0.008)) stormy = !stormy;
    return (stormy ? 1.9 : 0.85) / Math.sqrt(DAYS_A_YEAR);
  });
}

/** `days` is the number of prices that each asset has. */
export function generateMarket({ assets: size, days, seed }: { assets: number; days: number; seed: number }): Market {
  const random = seededRandom(seed);
  const daily = weather(random, days);
  // Centred, so that no seed gives a market in which everything soars or sinks.
  const factor = (volatility: number) => {
    const draws = daily.map((scale) => volatility * scale * random.bell());
    const mean = draws.reduce((a, b) => a + b, 0) / days;
    return draws.map((draw) => draw - mean);
  };
  const market = factor(VOLATILITY.market);
  const sectors = SECTORS.map(() => factor(VOLATILITY.sector));
  const styles = Array.from({ length: STYLES }, () => factor(VOLATILITY.style));

  const homes = Array.from({ length: size }, (_, i) => SECTORS[i % SECTORS.length]);
  const draw = (figure: (home: (typeof SECTORS)[number]) => number) => Float64Array.from(homes, figure);
  const beta = draw((home) => rounded(home.beta + 0.15 * random.bell(), 100));
  const esg = draw((home) => rounded(Math.min(98, Math.max(5, home.esg + 13 * random.bell())), 10));
  const carbon = draw((home) => rounded(home.carbon * random.between(0.4, 1.6), 10));
  const capital = draw(() => 1 / random.between(0.04, 1));
  const total = capital.reduce((a, b) => a + b, 0);

  const prices = new Float64Array(size * days);
  for (let i = 0; i < size; i++) {
    const sector = sectors[i % SECTORS.length];
    const loadings = styles.map(() => random.bell());
    const specificVolatility = random.between(0.12, 0.28);
    const drift = (beta[i] * MARKET_RETURN + 0.02 * random.bell()) / DAYS_A_YEAR;
    let price = random.between(20, 250);
    for (let t = 0; t < days; t++) {
      prices[i * days + t] = Math.max(1e-4, rounded(price, price < 10 ? 10_000 : 100));
      let change = drift + beta[i] * market[t] + sector[t] + specificVolatility * daily[t] * random.bell();
      for (let style = 0; style < STYLES; style++) change += loadings[style] * styles[style][t];
      price *= 1 + change;
    }
  }
  return {
    assets: homes.map(({ code }, i) => code + String(Math.floor(i / SECTORS.length) + 1).padStart(2, '0')),
    dates: weekdays(days),
    prices,
    sector: homes.map(({ name }) => name),
    esg,
    carbon,
    beta,
    benchmark: capital.map((value) => value / total),
  };
}

export function marketFiles(market: Market): { 'prices.csv': string; 'assets.csv': string } {
  const { assets, dates, prices, sector, esg, carbon, beta, benchmark } = market;
  const priceRows = dates.map((date, t) => `${date},${assets.map((_, i) => prices[i * dates.length + t]).join()}\n`);
  const assetRows = assets.map(
    (asset, i) => `${[asset, sector[i], esg[i], carbon[i], beta[i], benchmark[i]].join()}\n`,
  );
  return {
    'prices.csv': `date,${assets.join()}\n${priceRows.join('')}`,
    'assets.csv': `asset,sector,esg,carbon,beta,benchmark\n${assetRows.join('')}`,
  };
}
