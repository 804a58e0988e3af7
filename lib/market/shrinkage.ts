/** Estimators that pull a sample estimate towards a simple target. All but one small case keep the factor form. */
import { addScaled, dot, sum } from '../linalg/vectors.ts';
import { type Covariance, type FactorCovariance, loadingsOf, variances } from './covariance.ts';
import { type Returns, sampleCovariance, sampleMean } from './estimate.ts';
import { squaredNorm } from './gram.ts';
import { leadingComponents } from './spectrum.ts';

export interface Shrunk<T> {
  readonly estimate: T;
  /** The target's share, from 0 to 1. */
  readonly shrinkage: number;
}

const clipped = (part: number, whole: number) => (whole > 0 ? Math.min(1, Math.max(0, part / whole)) : 0);

/** What both of Ledoit and Wolf's estimators need. Their sample covariance S = BB' divides by T. */
function sampleTerms(returns: Returns, periodsPerYear: number) {
  const T = returns.periods;
  const S = sampleCovariance(returns, (periodsPerYear * (T - 1)) / T);
  const lengths = new Float64Array(T);
  for (let i = 0; i < S.size; i++) {
    const loadings = loadingsOf(S, i);
    for (let t = 0; t < T; t++) lengths[t] += loadings[t] * loadings[t];
  }
  const norm = squaredNorm(S);
  // π: the asymptotic variances of the entries of √T·S, added up.
  return { T, S, diagonal: variances(S), norm, pi: T * dot(lengths, lengths) - norm };
}

/** Towards the mean variance times the identity. Ledoit and Wolf, J. Multivariate Analysis 88 (2004), equation 14. */
export function ledoitWolf(returns: Returns, periodsPerYear: number): Shrunk<Covariance> {
  const { T, S, diagonal, norm, pi } = sampleTerms(returns, periodsPerYear);
  const target = sum(diagonal) / S.size;
  const shrinkage = S.size > 1 ? clipped(pi / T, norm - S.size * target ** 2) : 0;
  const kept = Math.sqrt(1 - shrinkage);
  for (let k = 0; k < S.loadings.length; k++) S.loadings[k] *= kept;
  return { estimate: { ...S, specific: diagonal.fill(shrinkage * target) }, shrinkage };
}

/** Towards the mean correlation. Ledoit and Wolf, J. Portfolio Management 30 (2004), appendices A and B. */
export function constantCorrelation(returns: Returns, periodsPerYear: number): Shrunk<Covariance> {
  const { T, S, diagonal, norm, pi } = sampleTerms(returns, periodsPerYear);
  const sigma = diagonal.map(Math.sqrt);
  // An asset that never moves has no correlation.
  const risky = [...sigma.keys()].filter((i) => sigma[i] > 0);
  if (risky.length < 3) return { estimate: S, shrinkage: 0 };
  const standard = new Float64Array(T);
  const weighted = new Float64Array(T);
  for (const i of risky) {
    addScaled(standard, 1 / sigma[i], loadingsOf(S, i));
    addScaled(weighted, sigma[i], loadingsOf(S, i));
  }
  const correlation = (dot(standard, standard) - risky.length) / (risky.length * (risky.length - 1));
  let rho = 0;
  for (const i of risky) {
    const loadings = loadingsOf(S, i);
    const cubes = loadings.map((value) => value * value * value);
    const diagonalPi = T * dot(cubes, loadings) - diagonal[i] ** 2;
    // Σⱼ σⱼ/σᵢ · ϑᵢᵢ,ᵢⱼ, whose term j = i is πᵢᵢ.
    const thetas = (T * dot(cubes, weighted) - diagonal[i] * dot(loadings, weighted)) / sigma[i];
    rho += diagonalPi + correlation * (thetas - diagonalPi);
  }
  const squares = dot(diagonal, diagonal);
  const gamma =
    correlation ** 2 * (sum(diagonal) ** 2 - squares) -
    2 * correlation * (dot(weighted, weighted) - squares) +
    norm -
    squares;
  const shrinkage = clipped((pi - rho) / T, gamma);

  return { estimate: blendWithConstantCorrelation(S, diagonal, correlation, shrinkage), shrinkage };
}

/** (1 - δ)S + δ(r·σσ' + (1 - r)·diag(σ²)), for shrinkage δ and correlation r. The term in σσ' is one more factor. */
function blendWithConstantCorrelation(
  S: FactorCovariance,
  diagonal: Float64Array,
  correlation: number,
  shrinkage: number,
): Covariance {
  const { size, factors: T } = S;
  const sigma = diagonal.map(Math.sqrt);
  const specific = diagonal.map((variance) => shrinkage * Math.max(0, 1 - correlation) * variance);
  if (correlation < 0) {
    // The one case with no factor form. It needs assets that hedge each other on average, so there are few.
    const matrix = new Float64Array(size * size).map((_, k) => {
      const i = Math.floor(k / size);
      const j = k % size;
      return (
        (1 - shrinkage) * dot(loadingsOf(S, i), loadingsOf(S, j)) +
        shrinkage * correlation * (sigma[i] * sigma[j]) +
        (i === j ? specific[i] : 0)
      );
    });
    return { form: 'dense', size, matrix };
  }
  const estimate = { ...S, factors: T + 1, loadings: new Float64Array(size * (T + 1)), specific };
  for (let i = 0; i < size; i++) {
    addScaled(loadingsOf(estimate, i), Math.sqrt(1 - shrinkage), loadingsOf(S, i), T);
    loadingsOf(estimate, i)[T] = Math.sqrt(shrinkage * correlation) * sigma[i];
  }
  return estimate;
}

/**
 * The means, towards their average. With C the sample covariance of each return less that date's average, the shrinkage is
 * (tr C - 2λmax(C)) / (T·‖mean - average‖²): Bock, Annals of Statistics 3 (1975). For independent assets of equal
 * variance that is the familiar (n - 3)σ² of Efron and Morris.
 */
export function jamesStein(returns: Returns, periodsPerYear: number): Shrunk<Float64Array> {
  const mean = sampleMean(returns, 1);
  const average = sum(mean) / mean.length;
  const C = sampleCovariance(returns, 1);
  const common = new Float64Array(returns.periods);
  for (let i = 0; i < C.size; i++) addScaled(common, 1 / C.size, loadingsOf(C, i));
  for (let i = 0; i < C.size; i++) addScaled(loadingsOf(C, i), -1, common);
  const noise = (sum(variances(C)) - 2 * leadingComponents(C, 1)[0].value) / returns.periods;
  const shrinkage = clipped(noise, sum(mean.map((value) => (value - average) ** 2)));
  return { estimate: mean.map((value) => periodsPerYear * (shrinkage * average + (1 - shrinkage) * value)), shrinkage };
}
