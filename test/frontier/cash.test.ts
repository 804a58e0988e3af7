import { expect, test } from 'vitest';
import { solveFrontier, solvePortfolios } from '../../lib/index.ts';
import { breach, dot, oracle, restartHighs, times } from '../support/highs.ts';

const RATE = 0.03;
const total = (values) => Array.from(values).reduce((a, b) => a + b, 0);

function draw(seed) {
  let state = 7919 * seed;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const oneOf = (...choices) => choices[Math.floor(random() * choices.length)];
  const size = 4 + (seed % 5);
  const each = (value) => Array.from({ length: size }, value);
  const loadings = each(() => each(() => 0.2 * random() - 0.08));
  const net = oneOf(1, 1, 0, 0, 0.6, 1.3);
  const holdings = each(() => net / size + 0.1 * (random() - 0.5));
  const trades = random() < 0.5;
  return {
    mean: each(() => 0.15 * random()),
    covariance: loadings.map((a, i) => loadings.map((b, j) => dot(a, b) + (i === j ? 0.005 : 0))),
    scores: { esg: { goal: 'max', values: each(() => 40 + 50 * random()) } },
    weight: { min: net === 0 ? -0.3 : oneOf(0, -0.1), max: 0.5 },
    limits: [{ coefficients: each((_, i) => i % 2), max: 0.55 * net + 0.05 }],
    net,
    cash: oneOf(undefined, { min: 0.02, max: 0.1 }, { min: -0.2, max: 0.3 }, {}),
    gross: oneOf(undefined, Math.abs(net) + 0.4),
    relativeTo:
      net === 0
        ? undefined
        : oneOf(
            undefined,
            undefined,
            each(() => 1 / size),
          ),
    riskFreeRate: RATE,
    ...(trades && { holdings, turnover: 0.3, costs: 0.004 }),
    grid: { levels: 3, points: 4, spacing: oneOf('even', 'lambda') },
  };
}

/** Over each weight, its trade's size and its own size. Cash is no variable: it is what the weights leave of net. */
function byHand(input) {
  const { mean, covariance, net, weight, limits, relativeTo, costs = 0, turnover, gross } = input;
  const size = mean.length;
  const zeros = mean.map(() => 0);
  const all = (value) => mean.map(() => value);
  const row = (weights, trades = zeros, sizes = zeros) => [...weights, ...trades, ...sizes];
  const { values } = input.scores.esg;
  const cashScore = total(values) / size;
  const cash = input.cash ? { min: 0, max: 1, ...input.cash } : { min: 0, max: 0 };
  const holdings = input.holdings ?? zeros;
  const rows = [
    { coefficients: row(all(1)), min: net - cash.max, max: net - cash.min },
    { coefficients: row(limits[0].coefficients), max: limits[0].max },
    { coefficients: row(zeros, all(0.5)), max: turnover },
    { coefficients: row(zeros, zeros, all(1)), max: gross },
  ];
  for (let i = 0; i < size; i++) {
    const only = (value) => zeros.with(i, value);
    for (const sign of [1, -1]) {
      rows.push({ coefficients: row(only(sign), only(1)), min: sign * holdings[i] });
      rows.push({ coefficients: row(only(sign), zeros, only(1)), min: 0 });
    }
  }
  const benchmark = relativeTo ?? zeros;
  return {
    Q: [...covariance.map((line) => row(line)), ...[...zeros, ...zeros].map(() => row(zeros))],
    c: row(times(covariance, benchmark).map((value) => -value)),
    lower: row(all(weight.min)),
    upper: row(all(weight.max), all(5), all(5)),
    rows,
    returns: {
      coefficients: row(
        mean.map((value) => value - RATE),
        all(-costs),
      ),
      constant: net * RATE,
    },
    score: { coefficients: row(values.map((value) => value - cashScore)), constant: net * cashScore },
    lift: (x) =>
      row(
        x,
        x.map((value, i) => Math.abs(value - holdings[i])),
        x.map(Math.abs),
      ),
    variance(x) {
      const active = benchmark.map((value, i) => x[i] - value);
      return dot(active, times(covariance, active));
    },
  };
}

const valueAt = ({ coefficients, constant }, z) => constant + dot(coefficients, z);
const atLeast = ({ coefficients, constant }, value) => ({ coefficients, min: value - constant - 1e-12 });

/** Undefined where HiGHS gives up or crashes, as it may where only one point is feasible. */
async function leastRisk(program) {
  try {
    const { x } = oracle(program);
    return x?.every(Number.isFinite) ? x : undefined;
  } catch {
    await restartHighs();
    return undefined;
  }
}

test('with cash and any net exposure, every point is feasible and has the least risk that HiGHS finds', async () => {
  let compared = 0;
  const cases = Number(process.env.FRONTIER_CASH_CASES ?? 20);
  for (let seed = 1; seed <= cases; seed++) {
    const input = draw(seed);
    const program = byHand(input);
    const frontier = solveFrontier(input);
    for (const point of frontier.points) {
      const weights = Array.from(frontier.weights(point));
      const x = weights.slice(0, input.mean.length);
      const z = program.lift(x);
      expect(total(weights)).toBeCloseTo(input.net, 9);
      expect(breach(program, z)).toBeLessThan(1e-9);
      expect(point.expectedReturn).toBeCloseTo(valueAt(program.returns, z), 10);
      expect(point.score).toBeCloseTo(valueAt(program.score, z), 8);
      expect(point.variance).toBeCloseTo(program.variance(x), 10);
      expect(point.holdings).toBe(x.filter(Boolean).length);

      // A level fixes the score, and only an efficient point also holds its own against higher ones.
      const score = { ...atLeast(program.score, point.score), max: point.score - program.score.constant + 1e-12 };
      const floors = [
        atLeast(program.returns, point.expectedReturn),
        point.efficient ? { ...score, max: Infinity } : score,
      ];
      const floored = { ...program, rows: [...program.rows, ...floors] };
      const best = await leastRisk(floored);
      if (!best) continue;
      expect(point.variance, `seed ${seed}`).toBeLessThan(program.variance(best) + 1e-7);
      compared++;
    }
    const mostReturn = oracle({ ...program, Q: undefined, c: program.returns.coefficients.map((value) => -value) });
    const highest = Math.max(...frontier.points.map(({ expectedReturn }) => expectedReturn));
    if (input.grid.spacing === 'even') expect(highest).toBeCloseTo(valueAt(program.returns, mostReturn.x), 8);
    for (const { name, status, weights } of solvePortfolios(input).slice(1)) {
      expect(status, `seed ${seed}, ${name}`).not.toBe('failed');
      if (weights)
        expect(breach(program, program.lift(Array.from(weights).slice(0, input.mean.length)))).toBeLessThan(1e-8);
    }
  }
  expect(compared).toBeGreaterThan(9 * cases);
}, 600_000);

const pair = {
  assets: ['A', 'B'],
  mean: [0.07, 0.11],
  covariance: [
    [0.04, 0],
    [0, 0.16],
  ],
  riskFreeRate: RATE,
};
const named = (input) => Object.fromEntries(solvePortfolios(input).map((portfolio) => [portfolio.name, portfolio]));
const near = (values) => values.map((value) => expect.closeTo(value, 10));

test('with free cash, the least risk is all cash and the best Sharpe ratio is the tangency portfolio', () => {
  const portfolios = named({ ...pair, cash: {} });
  expect([...portfolios.reference.weights]).toEqual([0.5, 0.5, 0]);
  expect([...portfolios['min-variance'].weights]).toEqual(near([0, 0, 1]));
  // In proportion to 0.04 / 0.04 and 0.08 / 0.16.
  expect([...portfolios['max-sharpe'].weights]).toEqual(near([2 / 3, 1 / 3, 0]));
});

test('all the return of a market-neutral book is excess, though it is below the risk-free rate', () => {
  const { weights, expectedReturn } = named({ ...pair, net: 0, weight: { min: -0.5 } })['max-sharpe'];
  expect([...weights]).toEqual(near([-0.5, 0.5]));
  expect(expectedReturn).toBeCloseTo(0.02, 12);
});

test('cash counts at the score of a reference that is given by its values', () => {
  const scores = { esg: { goal: 'max', values: [40, 80] } };
  const reference = { values: { variance: 0.1, return: 0.02, esg: 71 } };
  expect(named({ ...pair, scores, reference, cash: {} })['min-variance'].score).toBeCloseTo(71, 10);
});

test('a conflict names the net exposure and the buffer, and a clash of names is refused', () => {
  expect(() => solveFrontier({ ...pair, net: 0.9, weight: { max: 0.4 }, cash: { max: 0.05 } })).toThrow(
    /add up to 0.9 meets[\s\S]*the 2 assets add up to 0.8\. Raise it by 0.025[\s\S]*cash.max: at most 0.05 in cash\. Raise it by 0.05/,
  );
  expect(() => solveFrontier({ ...pair, cash: { min: 0.2, max: 0.1 } })).toThrow('constraints.cash.min (0.2) is above');
  expect(() => solveFrontier({ ...pair, assets: ['A', 'Cash'], cash: {} })).toThrow('an asset "Cash" already');
});
