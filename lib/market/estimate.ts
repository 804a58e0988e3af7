/** Expected returns and covariance from a history of returns. */
import { dot, sum } from '../linalg/vectors.ts';
import { type Covariance, type FactorCovariance, multiplyCovariance } from './covariance.ts';

/** Simple returns with no gaps: `periods` values for the first asset, then for the second, and so on. */
export interface Returns {
  readonly assets: number;
  readonly periods: number;
  readonly values: Float64Array;
}

/** The arithmetic mean, times `periodsPerYear`. */
export function sampleMean({ assets, periods, values }: Returns, periodsPerYear: number): Float64Array {
  return Float64Array.from(
    { length: assets },
    (_, asset) => (sum(values.subarray(asset * periods, (asset + 1) * periods)) / periods) * periodsPerYear,
  );
}

/** Divides by T - 1, and multiplies by `periodsPerYear`. */
export function sampleCovariance(returns: Returns, periodsPerYear: number): FactorCovariance {
  const { assets, periods, values } = returns;
  const mean = sampleMean(returns, 1);
  const scale = Math.sqrt(periodsPerYear / (periods - 1));
  const loadings = new Float64Array(values.length);
  for (let asset = 0; asset < assets; asset++) {
    for (let i = asset * periods; i < (asset + 1) * periods; i++) loadings[i] = scale * (values[i] - mean[asset]);
  }
  return { form: 'factor', size: assets, factors: periods, loadings, specific: new Float64Array(assets) };
}

/** Oldest first. They halve every `halfLife` periods back from the last, and add up to 1. */
function decayingWeights(periods: number, halfLife: number): Float64Array {
  const weights = new Float64Array(periods).map((_, t) => 0.5 ** ((periods - 1 - t) / halfLife));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

export function ewmaMean({ assets, periods, values }: Returns, periodsPerYear: number, halfLife: number): Float64Array {
  const weights = decayingWeights(periods, halfLife);
  return new Float64Array(assets).map((_, asset) => periodsPerYear * dot(weights, values.subarray(asset * periods)));
}

/** Σ wₜ(rₜ - m)(rₜ - m)' / (1 - Σ wₜ²), about the weighted mean m. Equal weights give the sample covariance. */
export function ewmaCovariance(returns: Returns, periodsPerYear: number, halfLife: number): FactorCovariance {
  const { assets, periods, values } = returns;
  const weights = decayingWeights(periods, halfLife);
  const mean = ewmaMean(returns, 1, halfLife);
  const unbiased = periodsPerYear / (1 - dot(weights, weights));
  const scales = weights.map((weight) => Math.sqrt(unbiased * weight));
  const loadings = new Float64Array(values.length);
  for (let i = 0; i < assets; i++)
    for (let t = 0; t < periods; t++) loadings[i * periods + t] = scales[t] * (values[i * periods + t] - mean[i]);
  return { form: 'factor', size: assets, factors: periods, loadings, specific: new Float64Array(assets) };
}

/** The returns at which the benchmark is mean-variance optimal: r + δΣb. He and Litterman (1999), equation 2. */
export function impliedMean(
  covariance: Covariance,
  benchmark: Float64Array,
  riskAversion: number,
  riskFreeRate: number,
): Float64Array {
  return multiplyCovariance(covariance, benchmark).map((value) => riskFreeRate + riskAversion * value);
}
