import { expect, it } from 'vitest';
import { seededRandom } from '../../lib/example/random.ts';
import { blackLitterman } from '../../lib/market/black-litterman.ts';

const range = (count) => [...Array(count).keys()];
const inner = (a, b) => a.reduce((total, value, i) => total + value * b[i], 0);
const times = (matrix, vector) => matrix.map((row) => inner(row, vector));
const closeTo = (values, digits = 10) => [...values].map((value) => expect.closeTo(value, digits));
const viewOf = (portfolio, expectedReturn, confidence) => ({
  portfolio: Float64Array.from(portfolio),
  expectedReturn,
  confidence,
});

/** Gauss-Jordan, for a positive definite matrix. */
function inverse(matrix) {
  const size = matrix.length;
  const rows = matrix.map((row, i) => [...row, ...range(size).map((j) => Number(i === j))]);
  for (const i of range(size)) {
    const pivotRow = rows[i].map((value) => value / rows[i][i]);
    for (const j of range(size)) rows[j] = rows[j].map((value, k) => value - rows[j][i] * pivotRow[k]);
    rows[i] = pivotRow;
  }
  return rows.map((row) => row.slice(size));
}

/** ((τΣ)⁻¹ + P'Ω⁻¹P)⁻¹((τΣ)⁻¹π + P'Ω⁻¹q) */
function precisionForm(prior, matrix, views, tau = 0.05) {
  const precision = inverse(matrix.map((row) => row.map((value) => tau * value)));
  const right = times(precision, prior);
  for (const { portfolio, expectedReturn, confidence } of views) {
    const weight = confidence / (1 - confidence) / (tau * inner(portfolio, times(matrix, portfolio)));
    for (const i of prior.keys()) {
      right[i] += weight * portfolio[i] * expectedReturn;
      for (const j of prior.keys()) precision[i][j] += weight * portfolio[i] * portfolio[j];
    }
  }
  return times(inverse(precision), right);
}

function marketOf(seed) {
  const { between, bell } = seededRandom(seed);
  const size = 3 + (seed % 8);
  const factors = 1 + (seed % 13);
  const loadings = range(size).map(() => range(factors).map(() => 0.1 * bell()));
  const specific = Float64Array.from(range(size), () => 0.005 + 0.05 * between(0, 1));
  const matrix = loadings.map((a, i) => loadings.map((b, j) => inner(a, b) + (i === j ? specific[i] : 0)));
  const forms = [
    { form: 'dense', size, matrix: Float64Array.from(matrix.flat()) },
    { form: 'factor', size, factors, specific, loadings: Float64Array.from(loadings.flat()) },
  ];
  const prior = Float64Array.from(range(size), () => 0.1 * between(0, 1));
  const view = (confidence = 0.999 * between(0, 1)) => {
    const portfolio = range(size).map(() => bell());
    return viewOf(portfolio, 0.1 * bell(), confidence);
  };
  return { matrix, forms, prior, view };
}

it('matches the precision form in each form of covariance, with repeated views and more views than assets', () => {
  for (const seed of range(200)) {
    const { matrix, forms, prior, view } = marketOf(seed);
    const views = range(1 + (seed % 14)).map(() => view());
    views.push({ ...view(), portfolio: views[0].portfolio }, view(0));
    const expected = closeTo(precisionForm(prior, matrix, views));
    for (const covariance of forms) expect([...blackLitterman(prior, covariance, views).mean]).toEqual(expected);
  }
});

it('meets certain views, as the limit of the precision form, and a view that follows from them adds nothing', () => {
  for (const seed of range(100)) {
    const { matrix, forms, prior, view } = marketOf(seed);
    const doubtful = view(0.4);
    const certain = [view(1), view(1)];
    const [a, b] = certain;
    const both = a.portfolio.map((weight, i) => weight - 3 * b.portfolio[i]);
    const following = viewOf(both, a.expectedReturn - 3 * b.expectedReturn, 1);
    const nearlyCertain = certain.map((sure) => ({ ...sure, confidence: 1 - 1e-8 }));
    const limit = closeTo(precisionForm(prior, matrix, [doubtful, ...nearlyCertain]), 5);
    for (const covariance of forms) {
      const { mean } = blackLitterman(prior, covariance, [doubtful, a, following, b]);
      expect([...mean]).toEqual(limit);
      for (const sure of certain) expect(inner(sure.portfolio, mean)).toBeCloseTo(sure.expectedReturn, 12);
      const wrong = { ...following, expectedReturn: following.expectedReturn + 1e-4 };
      expect(blackLitterman(prior, covariance, [a, b, wrong])).toMatchObject({ status: 'contradictory', view: 2 });
    }
  }
});

it('takes a singular covariance of more assets than a matrix could hold, and passes over a riskless view', () => {
  const size = 100_000;
  const loadings = new Float64Array(size).fill(0.2);
  const covariance = { form: 'factor', size, factors: 1, loadings, specific: new Float64Array(size) };
  const views = [viewOf(new Float64Array(size), 0.02, 1), viewOf(new Float64Array(size), 0.08, 0.25)];
  views[0].portfolio.set([1, -1]);
  views[1].portfolio.set([1]);
  const { mean, riskless } = blackLitterman(new Float64Array(size), covariance, views);
  expect(riskless).toEqual([0]);
  expect(mean[size - 1]).toBeCloseTo(0.02, 14);
});
