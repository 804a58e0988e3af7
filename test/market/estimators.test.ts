/** Each estimator beside its published formula, written out entry by entry. */
import fc from 'fast-check';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { CovarianceOperator } from '../../lib/market/operator.ts';
import { csv, prepare, weekdays } from '../support/prepare.ts';

const range = (count) => [...Array(count).keys()];
const total = (count, term) => range(count).reduce((sum, i) => sum + term(i), 0);
const square = (n, entry) => range(n).map((i) => range(n).map((j) => entry(i, j)));
const overAll = (n, term) => total(n, (i) => total(n, (j) => term(i, j)));
const clip = (value) => Math.max(0, Math.min(1, value));
const eigen = (matrix) => new EigenvalueDecomposition(new Matrix(matrix), { assumeSymmetric: true });

function basics(r) {
  const n = r.length;
  const T = r[0].length;
  const mean = r.map((series) => total(T, (t) => series[t]) / T);
  const y = r.map((series, i) => series.map((value) => value - mean[i]));
  const S = square(n, (i, j) => total(T, (t) => y[i][t] * y[j][t]) / T);
  return { n, T, mean, y, S, unbiased: square(n, (i, j) => (S[i][j] * T) / (T - 1)) };
}

const FORMULAS = {
  /** Ledoit and Wolf, J. Multivariate Analysis 88 (2004), lemmas 3.2 to 3.5. */
  'ledoit-wolf'({ n, T, y, S }) {
    const m = total(n, (i) => S[i][i]) / n;
    const d2 = overAll(n, (i, j) => (S[i][j] - (i === j ? m : 0)) ** 2) / n;
    const b2 = Math.min(d2, total(T, (t) => overAll(n, (i, j) => (y[i][t] * y[j][t] - S[i][j]) ** 2) / n) / T ** 2);
    return {
      shrinkage: b2 / d2,
      covariance: square(n, (i, j) => (b2 / d2) * (i === j ? m : 0) + (1 - b2 / d2) * S[i][j]),
    };
  },
  /** Ledoit and Wolf, "Honey, I shrunk the sample covariance matrix" (2004), appendices A and B. */
  'constant-correlation'({ n, T, y, S }) {
    const r = overAll(n, (i, j) => (i === j ? 0 : S[i][j] / Math.sqrt(S[i][i] * S[j][j]))) / (n * (n - 1));
    const F = square(n, (i, j) => (i === j ? S[i][i] : r * Math.sqrt(S[i][i] * S[j][j])));
    const pi = (i, j) => total(T, (t) => (y[i][t] * y[j][t] - S[i][j]) ** 2) / T;
    const theta = (i, j) => total(T, (t) => (y[i][t] ** 2 - S[i][i]) * (y[i][t] * y[j][t] - S[i][j])) / T;
    const rho = overAll(n, (i, j) =>
      i === j
        ? pi(i, i)
        : (r / 2) * (Math.sqrt(S[j][j] / S[i][i]) * theta(i, j) + Math.sqrt(S[i][i] / S[j][j]) * theta(j, i)),
    );
    const shrinkage = clip((overAll(n, pi) - rho) / overAll(n, (i, j) => (F[i][j] - S[i][j]) ** 2) / T);
    return { shrinkage, covariance: square(n, (i, j) => shrinkage * F[i][j] + (1 - shrinkage) * S[i][j]) };
  },
  /** RiskMetrics Technical Document (1996), section 5.2, with the unbiased divisor for reliability weights. */
  ewma({ n, T }, r) {
    const w = range(T).map((t) => 0.5 ** ((T - 1 - t) / 10));
    const V1 = total(T, (t) => w[t]);
    const V2 = total(T, (t) => w[t] ** 2);
    const mean = r.map((series) => total(T, (t) => w[t] * series[t]) / V1);
    return {
      mean,
      covariance: square(
        n,
        (i, j) => total(T, (t) => w[t] * (r[i][t] - mean[i]) * (r[j][t] - mean[j])) / (V1 - V2 / V1),
      ),
    };
  },
  /** Tsay, Analysis of Financial Time Series (2010), section 9.5.1: the principal component method. */
  factor({ n, unbiased }) {
    const { realEigenvalues: values, eigenvectorMatrix: V } = eigen(unbiased);
    return {
      covariance: square(n, (i, j) =>
        i === j ? unbiased[i][i] : total(2, (k) => values[n - 1 - k] * V.get(i, n - 1 - k) * V.get(j, n - 1 - k)),
      ),
    };
  },
  /** Bock (1975), as in Meucci, Risk and Asset Allocation (2005), section 4.4.1, on the returns less their average. */
  'james-stein'({ n, T, mean, unbiased }) {
    const P = new Matrix(square(n, (i, j) => (i === j ? 1 : 0) - 1 / n));
    const values = eigen(P.mmul(new Matrix(unbiased)).mmul(P).to2DArray()).realEigenvalues;
    const grand = total(n, (i) => mean[i]) / n;
    const meanShrinkage = clip(
      (total(n, (i) => values[i]) - 2 * values[n - 1]) / T / total(n, (i) => (mean[i] - grand) ** 2),
    );
    return { meanShrinkage, mean: mean.map((value) => (1 - meanShrinkage) * value + meanShrinkage * grand) };
  },
  /** He and Litterman (1999), equation 2, for a benchmark of the first two assets. */
  implied: ({ unbiased }) => ({ mean: unbiased.map((row) => 0.02 / 252 + 3 * (0.75 * row[0] + 0.25 * row[1])) }),
};

const SETTINGS = {
  ewma: { mean: 'ewma', covariance: 'ewma', halfLife: 10 },
  factor: { covariance: 'factor', factors: 2 },
  'james-stein': { mean: 'james-stein' },
  implied: { mean: 'implied', covariance: 'sample', benchmark: 'index', riskAversion: 3 },
};

function returnsOf(n, T, market, seed) {
  const draws = fc
    .sample(fc.nat(1e6), { seed, numRuns: (n + 1) * (T + 1), unbiased: true })
    .map((value) => value / 1e6 - 0.5);
  const common = range(T).map(() => draws.pop());
  return range(n).map((i) => {
    const drift = 0.01 * draws.pop();
    const beta = market < 0 ? market * (i % 2 ? 1 : -1) : market * (1 + (i % 3));
    return common.map((move) => drift + 0.01 * (beta * move + (1 + (i % 4)) * draws.pop()));
  });
}

const filesOf = (r) => ({
  returns: csv([
    ['date', ...r.map((_, i) => `S${i}`)],
    ...weekdays(r[0].length).map((date, t) => [date, ...r.map((series) => series[t])]),
  ]),
  assets: 'asset,index,forecast\nS0,0.75,7%\nS1,0.25,3%',
});
const close = (values, scale = 1) => values.flat().map((value) => expect.closeTo(scale * value, 11));
const entries = ({ covariance }) => {
  const operator = new CovarianceOperator(covariance, 1);
  return square(covariance.size, (i, j) => operator.entry(i, j)).flat();
};

it.each(
  Object.keys(FORMULAS).flatMap((name) => [
    [name, 6, 40, 1],
    [name, 6, 40, -3],
    [name, 60, 25, 1],
    [name, 45, 70, 0.3],
  ]),
)('%s matches its formula, for %i assets and %i returns', async (name, n, T, market) => {
  const r = returnsOf(n, T, market, n + T);
  const { mean, covariance, ...shares } = FORMULAS[name](basics(r), r);
  const { problem, estimate } = await prepare(filesOf(r), {
    estimate: SETTINGS[name] ?? { covariance: name },
    riskFreeRate: 0.02,
  });
  if (mean) expect([...problem.mean]).toEqual(close(mean, 252));
  if (covariance) expect(entries(problem)).toEqual(close(covariance, 252));
  for (const [key, share] of Object.entries(shares)) expect(estimate[key]).toBeCloseTo(share, 11);
});

it('shrinks by default only where there are as many assets as returns', async () => {
  const method = async (T) => (await prepare(filesOf(returnsOf(8, T, 1, 1)))).estimate.covariance;
  expect([await method(8), await method(9)]).toEqual(['ledoit-wolf', 'sample']);
});

it("takes the user's own factor model and forecasts as they are", async () => {
  const model = {
    loadings: 'asset,Value,Market,Specific Variance\nS1,-1,2,0.02\nS0,0.5,1,0.01',
    factorCovariance: ',market,value\nmarket,0.04,0.01\nvalue,0.01,0.02',
  };
  const { problem, estimate, warnings } = await prepare(
    { ...filesOf(returnsOf(2, 30, 1, 1)), ...model },
    { estimate: { mean: { column: 'forecast' } } },
  );
  // LFL' + D, multiplied out by hand.
  expect(entries(problem)).toEqual(close([0.065, 0.07, 0.07, 0.16]));
  expect([[...problem.mean], estimate.covariance]).toEqual([[0.07, 0.03], 'given-factors']);
  expect(warnings).toEqual([expect.stringContaining('units of the results')]);
  const alone = await prepare({ ...model, assets: 'asset,mean\nS0,0.1\nS1,0.2' }, { estimate: { periodsPerYear: 2 } });
  expect(entries(alone.problem)).toEqual(close([0.16, 0.07, 0.07, 0.065], 2));
});
