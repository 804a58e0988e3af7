import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  ascend,
  box,
  cappedSimplex,
  ces,
  cobbDouglas,
  compromise,
  customUtility,
  findSlaterPoint,
  InputError,
  impliedWeights,
  leontief,
  linear,
  polyhedron,
  scalarize,
  simplex,
} from '../../lib/index.ts';
import { near } from '../support/against-highs.ts';
import { fine } from '../support/hard-problems.ts';
import { dot, oracle } from '../support/highs.ts';

const distanceTo = (...site) => ({
  value: (x) =>
    dot(
      x.map((coordinate, i) => coordinate - site[i]),
      x.map((coordinate, i) => coordinate - site[i]),
    ),
  gradient: (x) => x.map((coordinate, i) => 2 * (coordinate - site[i])),
});
const along = (...c) => ({ value: (x) => dot(c, x), gradient: () => c });
const square = box([-2, -2], [2, 2]);
/** The Pareto set is the segment from (0, 0) to (1, 0). */
const twoSites = (reference) => ({ objectives: [distanceTo(0, 0), distanceTo(1, 0)], set: square, reference });
/** The gains are x itself, so optima are the textbook demands of a consumer with prices of 1. */
const cake = { objectives: [along(-1, 0, 0), along(0, -1, 0), along(0, 0, -1)], set: simplex(3), reference: [0, 0, 0] };
const expectPoint = (x, expected, tolerance = 1e-5) => {
  for (const [i, value] of expected.entries()) near(x[i], value, tolerance, `x[${i}]`);
};

describe('utilities', () => {
  const gains = ([risk, expectedReturn, esg]) => [1.3737e-4 - risk, expectedReturn - 7.373e-4, esg - 78.139];
  const paper = { cd: cobbDouglas([1 / 3, 1 / 3, 1 / 3]), ces: ces([1, 1, 1], { rho: -0.5 }) };

  it.each([
    ['cd', [1.0503e-4, 1.1416e-3, 82.926], 3.9702e-3],
    ['cd', [1.0618e-4, 1.206e-3, 85.719], 4.8025e-3],
    ['ces', [1.0503e-4, 1.1416e-3, 82.926], 1.9571e-5],
    ['ces', [8.4997e-5, 1.1139e-3, 78.999], 2.7471e-5],
  ])("give Table I's values: %s at %j", (name, point, value) =>
    near(paper[name].value(gains(point)), value, 2e-4 * value, name),
  );

  it('know what they are', () => {
    const all = [cobbDouglas([1, 1]), cobbDouglas([1, 0]), ces([1, 1], { rho: -2 }), linear([1, 1]), leontief([1, 1])];
    expect(all.map(({ barrier }) => barrier)).toEqual([true, false, true, false, true]);
    expect(all.map(({ monotonicity }) => monotonicity)).toEqual([
      'strict-inside',
      'weak',
      'strict-inside',
      'strict',
      'weak',
    ]);
    expect(all.map((utility) => utility.value([1, -1e-9]))).toEqual(Array(5).fill(-Infinity));
    near(1 / compromise([1, 1], 2).value([1 / 3, 1 / 4]), 5, 1e-14, 'the 2-norm of the reciprocals');
    near(ces([1, 1], { rho: -2000 }).value([1e-6, 1]), 1e-6, 1e-18, 'no overflow');
  });

  it.each([
    () => ces([1], { rho: 0 }),
    () => ces([1], { rho: 1.5 }),
    () => ces([1], { rho: -1, kappa: 2 }),
    () => cobbDouglas([0, 0]),
    () => leontief([1, -1]),
    () => compromise([1], 0.5),
    () => scalarize(cake, linear([1, 1])),
    () => scalarize(cake, leontief([1, 1, 1]), { method: 'projected-gradient' }),
    () => scalarize(cake, cobbDouglas([1, 1, 1]), { gamma: 1 }),
    () => ascend(cake, cobbDouglas([1, 1, 1]), [1, 0, 0]),
  ])('refuse what is out of range: %s', (make) => expect(make).toThrow(InputError));
});

it('projects on each set as HiGHS does, and knows its support', () => {
  const vector = fc.array(fine, { minLength: 5, maxLength: 5 });
  const lower = [0, -0.2, 0.1, 0, 0];
  const upper = [0.3, 0.5, 0.1, 1, 0.4];
  const ones = Array(5).fill(1);
  const budget = { coefficients: ones, min: 1, max: 1 };
  const property = fc.property(vector, vector, (point, coefficients) => {
    const rows = [budget, { coefficients, max: dot(coefficients, [0.2, 0.2, 0.1, 0.3, 0.2]) }];
    const x = Float64Array.from(point, (value) => 3 * value);
    const program = { Q: ones.map((_, i) => ones.map((_, j) => Number(i === j))), c: x.map((value) => -value) };
    for (const [set, limits] of [
      [box(lower, upper), { lower, upper, rows: [{ coefficients: ones }] }],
      [simplex(5), { lower: Array(5).fill(0), upper: ones, rows: [budget] }],
      [cappedSimplex(lower, upper), { lower, upper, rows: [budget] }],
      [polyhedron(lower, upper, rows), { lower, upper, rows }],
    ]) {
      expectPoint(set.project(x), oracle({ ...program, ...limits }).x, 1e-7);
      near(set.support(x), dot(x, oracle({ c: program.c, ...limits }).x), 1e-9, 'support');
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

describe('maximisers known in closed form', () => {
  const weights = [0.2, 0.3, 0.5];
  const shares = (power) =>
    weights.map(
      (weight) =>
        weight ** power /
        dot(
          [1, 1, 1],
          weights.map((weight) => weight ** power),
        ),
    );
  const sqrtSum = {
    size: 3,
    barrier: false,
    monotonicity: 'strict',
    value: (y) => dot(weights, y.map(Math.sqrt)),
    gradient: (y) => weights.map((weight, j) => weight / 2 / Math.sqrt(y[j])),
  };

  it.each([
    ['Cobb-Douglas', cobbDouglas(weights), weights],
    ['CES, a barrier', ces(weights, { rho: -1, kappa: 0.5 }), shares(1 / 2)],
    ['CES, no barrier', ces(weights, { rho: 0.5 }), shares(2)],
    ['Leontief', leontief(weights), shares(-1)],
    ['linear', linear(weights), [0, 0, 1]],
    ['a zero weight', cobbDouglas([0, 1, 3]), [0, 0.25, 0.75]],
    ["the user's own", customUtility(sqrtSum), shares(2)],
  ])('%s', (_, utility, expected) => {
    for (const method of [undefined, 'decomposition']) {
      const result = scalarize(cake, utility, { method });
      expect(result).toMatchObject({ status: 'optimal', guarantee: 'pareto' });
      expectPoint(result.x, expected);
      expect(Math.log(utility.value(expected) / result.value)).toBeLessThanOrEqual(result.gap + 1e-11);
    }
  });

  it('works on a set that is known only by its projection', () => {
    const disc = { size: 2, project: (x) => x.map((value) => value / Math.max(1, Math.hypot(...x))) };
    const problem = { objectives: [along(-1, 0), along(0, -1)], set: disc, reference: [0, 0] };
    expectPoint(scalarize(problem, cobbDouglas([9, 16])).x, [0.6, 0.8]);
    expectPoint(scalarize(problem, leontief([4, 3])).x, [0.6, 0.8]);
  });

  it('makes Leontief Pareto where its maximiser is not unique', () => {
    const problem = { objectives: [along(-1, 0), along(0, -1)], set: box([0, 0], [1, 3]), reference: [0, 0] };
    expectPoint(scalarize(problem, leontief([1, 1])).x, [1, 3]);
  });

  it("leads back to a point from the converse's weights", () => {
    // At (0.3, 0), 0.7·∇f₁ + 0.3·∇f₂ = 0.
    const implied = impliedWeights([1 - 0.09, 1 - 0.49], [0.7, 0.3], -2);
    for (const utility of [
      cobbDouglas(implied.cobbDouglas),
      ces(implied.ces, { rho: -2 }),
      linear(implied.linear),
      leontief(implied.leontief),
    ]) {
      expectPoint(scalarize(twoSites([1, 1]), utility).x, [0.3, 0]);
    }
  });
});

describe('Algorithm 1', () => {
  it.each([{}, { alpha0: 50 }, { tau: 0.1, logarithm: false }])(
    'keeps every iterate better than the reference, and h never falls: %j',
    (options) => {
      const iterates = [];
      const result = ascend(twoSites([1, 1]), ces([1, 1], { rho: -0.5 }), [0.9, 0.3], {
        ...options,
        onIterate: (iterate) => iterates.push(iterate),
      });
      expect(result.status).toBe('optimal');
      expectPoint(result.x, [0.5, 0]);
      expect(iterates.length).toBeGreaterThan(2);
      expect(
        iterates.every(({ gains, value }, i) => Math.min(...gains) > 0 && value >= (iterates[i - 1]?.value ?? 0)),
      ).toBe(true);
    },
  );

  it('says when it has run out of iterations', () => {
    expect(scalarize(cake, cobbDouglas([1, 2, 9]), { maxIterations: 1 })).toMatchObject({
      status: 'iteration-limit',
      guarantee: 'none',
      iterations: 1,
    });
  });
});

describe('Algorithm 2', () => {
  it('finds a Slater point', () => {
    const { status, x } = findSlaterPoint(twoSites([0.26, 0.26]));
    expect(status).toBe('slater');
    expect(Math.max(distanceTo(0, 0).value(x), distanceTo(1, 0).value(x))).toBeLessThan(0.26);
  });

  it('sees that a reference on a curved Pareto set is efficient', () => {
    const result = scalarize(twoSites([0.09, 0.49]), cobbDouglas([1, 1]));
    expect(result).toMatchObject({ status: 'reference-efficient', stuck: [0, 1] });
    expectPoint(result.x, [0.3, 0]);
    expect(findSlaterPoint(twoSites([0, 1])).status).toBe('reference-efficient');
  });

  it('solves the reduced problem when one objective cannot improve', () => {
    const { objectives, set } = twoSites([]);
    const result = scalarize(
      { objectives: [...objectives, along(0, -1)], set, reference: [5, 5, -2] },
      cobbDouglas([1, 1, 1]),
    );
    expect(result).toMatchObject({ status: 'reduced', stuck: [2], guarantee: 'pareto' });
    expectPoint(result.x, [0.5, 2]);
    near(result.value, 0.75 ** 2, 1e-8, 'utility');
  });

  it('names the objectives that clash', () => {
    const { objectives, set } = twoSites([]);
    const problem = { objectives: [along(0, 1), ...objectives], set, reference: [1, 0.2, 0.2] };
    expect(scalarize(problem, leontief([1, 1, 1]))).toEqual({ status: 'reference-unattainable', clash: [1, 2] });
  });
});
