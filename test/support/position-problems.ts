/** Random mandates with limits on positions, on up to 14 assets, with few enough cases to try them all. */
import fc from 'fast-check';
import { fine } from './hard-problems.ts';
import { dot } from './highs.ts';
import { casesOf } from './subsets.ts';

const MOST_CASES = 500;
const RISK_FREE = 0.02;
const FACTOR_VARIANCE = 0.03;

export const KINDS = [
  'min-variance',
  'max-sharpe',
  'cobb-douglas',
  'ces',
  'leontief',
  'linear',
  'target-return',
  'target-volatility',
  'target-score',
];

const list = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const oneOf = (...values) => fc.noBias(fc.constantFrom(...values));
const maybe = (...values) => oneOf(...values, ...values.map(() => undefined));
const seldom = (...values) => fc.oneof(maybe(...values), fc.constant(undefined));
const sum = (values) => values.reduce((a, b) => a + b, 0);

/** Some lists are full of ties. */
const figures = (size) => oneOf(fine, fine, oneOf(-1, 0, 0.5, 1)).chain((figure) => list(figure, size));

/** Weights that add up to 1, of which at most `count` are not 0. */
const portfolio = (size, count) =>
  list(fc.tuple(fc.noBias(fc.nat(size - 1)), oneOf(1, 2, 5, 10, 13)), count).map((parts) => {
    const total = sum(parts.map(([, part]) => part));
    const weights = Array(size).fill(0);
    for (const [asset, part] of parts) weights[asset] += part / total;
    return weights;
  });

const drawn = (size) =>
  fc.record({
    loadings: list(list(fine, 2), size),
    specific: list(oneOf(0.1, 0.15, 0.2, 0.3), size),
    mean: figures(size),
    score: figures(size),
    risk: oneOf('twins', 'factor', 'factor', 'dense', 'dense'),
    goal: oneOf('max', 'min'),
    inSector: list(oneOf(0, 1), size),
    sector: maybe({ max: 0.6 }, { min: 0.2, max: 0.7 }, { min: 0.5, max: 0.5 }),
    least: oneOf(0, 0, -0.3),
    most: oneOf(1, 1, 0.8, 0.6, 0.5),
    leastOfFirst: seldom(0.05),
    holdings: oneOf(2, 3, 5).chain((count) => portfolio(size, count)),
    halted: seldom(0, 1),
    turnover: seldom(0.2, 0.5, 0.75),
    costs: maybe(0.002, 0.02),
    gross: seldom(1.2, 1.5),
    net: seldom(0.8, 1.2),
    cash: seldom({ max: 0.05 }, { min: -0.2, max: 0.3 }, { max: 1 }),
    benchmark: fc.oneof(portfolio(size, size), fc.constant(undefined), fc.constant(undefined)),
    isReferenceEqual: oneOf(true, false, false, false),
    max: size > 8 ? oneOf(2, 2, 3) : oneOf(undefined, undefined, 1, 2, 3, 3, 4, 5),
    minWeight: maybe(0.05, 0.15, 0.25, 0.4),
    minTrade: maybe(0.03, 0.1, 0.25),
    kind: oneOf(...KINDS),
    preferences: list(oneOf(0.2, 1, 1, 3), 3),
    rho: oneOf(-0.5, -4, 0.5),
    ambition: oneOf(-0.3, 0, 0.2, 0.5),
    fewNodes: oneOf(0, 1, 2, 5),
  });

function covarianceOf({ loadings, specific }) {
  return loadings.map((a, i) => loadings.map((b, j) => FACTOR_VARIANCE * dot(a, b) + (i === j ? specific[i] ** 2 : 0)));
}

/** The same covariance in the factor form. Cash is one more asset, with no risk. */
function factorModelOf({ loadings, specific, cash }) {
  const rows = cash ? [...loadings, [0, 0]] : loadings;
  return {
    form: 'factor',
    size: rows.length,
    factors: 2,
    loadings: Float64Array.from(rows.flat(), (loading) => Math.sqrt(FACTOR_VARIANCE) * loading),
    specific: Float64Array.from(rows, (_, asset) => (specific[asset] ?? 0) ** 2),
  };
}

/** Few assets seldom beat equal weights on risk, so most references are weaker. */
function referenceOf({ isReferenceEqual, goal }) {
  if (isReferenceEqual) return 'equal';
  return { values: { variance: 0.05, return: 0.05, esg: goal === 'max' ? 40 : 60 } };
}

function inputOf(draw) {
  const { mean, score, goal, sector, least, most, leastOfFirst, holdings, turnover, costs, gross, net, cash } = draw;
  return {
    mean: mean.map((value) => 0.07 + 0.08 * value),
    covariance: covarianceOf(draw),
    scores: { esg: { goal, values: score.map((value) => 50 + 40 * value) } },
    weight: { min: mean.map(() => least).with(0, leastOfFirst ?? least), max: mean.map(() => most) },
    limits: sector ? [{ coefficients: draw.inSector, ...sector }] : [],
    holdings,
    turnover,
    costs,
    gross,
    net,
    cash,
    relativeTo: draw.benchmark,
    reference: referenceOf(draw),
    riskFreeRate: RISK_FREE,
  };
}

/** The third asset takes the risk and return of the second, so that the covariance is singular. */
function withTwins(input) {
  const twinned = (values) => values.with(2, values[1]);
  return { ...input, mean: twinned(input.mean), covariance: twinned(input.covariance.map(twinned)) };
}

function entryOf(kind, { preferences, rho, ambition, goal }) {
  const score = 50 + 40 * (goal === 'max' ? ambition : -ambition);
  if (kind === 'target-return') return { target: { return: 0.07 + 0.08 * ambition } };
  if (kind === 'target-volatility') return { target: { volatility: 0.18 - 0.1 * ambition } };
  if (kind === 'target-score') return { target: rho < -1 ? { score, volatility: 0.2 } : { score } };
  const [risk, expectedReturn, esg] = preferences.map((part) => part / sum(preferences));
  return { utility: kind, weights: { risk, return: expectedReturn, esg }, ...(kind === 'ces' && { rho }) };
}

function problemOf(draw) {
  const { max, minWeight, minTrade, halted, kind, fewNodes } = draw;
  const isStandard = kind === 'min-variance' || kind === 'max-sharpe';
  return {
    input: draw.risk === 'twins' ? withTwins(inputOf(draw)) : inputOf(draw),
    factorModel: draw.risk === 'factor' ? factorModelOf(draw) : undefined,
    positions: { max, minWeight, minTrade },
    halted,
    kind,
    entries: isStandard ? {} : { [kind]: entryOf(kind, draw) },
    fewNodes,
  };
}

export const positionProblem = fc.noBias(fc.integer({ min: 3, max: 14 })).chain((size) =>
  drawn(size)
    .filter(({ max, minWeight, minTrade }) => (max ?? minWeight ?? minTrade) !== undefined)
    .map(problemOf)
    .filter((problem) => casesOf(problem, MOST_CASES + 1).length <= MOST_CASES),
);
