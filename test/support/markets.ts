/** The reference markets as arrays, estimated by the textbook formulas and not by the product. */
import { referenceCsv } from './reference.ts';

export function moments(returns) {
  const periods = returns[0].length;
  const mean = returns.map((series) => series.reduce((a, b) => a + b) / periods);
  const centred = returns.map((series, i) => Float64Array.from(series, (value) => value - mean[i]));
  const covariance = centred.map(() => Array(centred.length).fill(0));
  for (let i = 0; i < centred.length; i++) {
    for (let j = 0; j <= i; j++) {
      const a = centred[i];
      const b = centred[j];
      let total = 0;
      for (let t = 0; t < periods; t++) total += a[t] * b[t];
      covariance[i][j] = total / (periods - 1);
      covariance[j][i] = covariance[i][j];
    }
  }
  return { mean, covariance };
}

export const returnsOf = ({ assets, dates, prices }) =>
  assets.map((_, i) => {
    const series = prices.subarray(i * dates.length, (i + 1) * dates.length);
    return series.subarray(1).map((price, t) => price / series[t] - 1);
  });

export function referenceReturns(name, prices = 'prices.csv') {
  const { header, rows } = referenceCsv('data', name, prices);
  const assets = header.slice(1);
  const returns = assets.map((_, i) => rows.slice(1).map((row, t) => row[i + 1] / rows[t][i + 1] - 1));
  const facts = new Map(referenceCsv('data', name, 'assets.csv').rows.map((row) => [row[0], row]));
  return {
    assets,
    returns,
    esg: assets.map((asset) => Number(facts.get(asset)[1])),
    group: assets.map((asset) => facts.get(asset)[2]),
  };
}

export function referenceMarket(name) {
  const { assets, returns, esg, group } = referenceReturns(name);
  return { assets, ...moments(returns), scores: { esg: { goal: 'max', values: esg } }, group };
}

export function publishedMarket(name) {
  return {
    mean: referenceCsv('data', name, 'assets.csv').rows.map((row) => Number(row[1])),
    covariance: referenceCsv('data', name, 'covariance.csv').rows.map((row) => row.slice(1).map(Number)),
  };
}
