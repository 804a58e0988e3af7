/**
 * Small problems that are hard on purpose: ties, duplicates, singular covariance, tight and dependent limits.
 * Each is drawn with values of order one, which suit the oracle, and with units in which the product gets to see it.
 */
import fc from 'fast-check';
import { dot } from './highs.ts';

const list = (item, length) => fc.array(item, { minLength: length, maxLength: length });
export const fine = fc.noBias(fc.integer({ min: -1000, max: 1000 })).map((value) => value / 1000);
const coarse = fc.constantFrom(-1, -0.5, 0, 0.5, 1);

const figures = (n) =>
  fc.oneof(
    { weight: 3, arbitrary: list(fine, n) },
    { weight: 3, arbitrary: list(coarse, n) },
    { weight: 1, arbitrary: list(fc.constantFrom(0, 1), n) },
    { weight: 1, arbitrary: fine.map((value) => Array(n).fill(value)) },
  );

/** B with covariance BB': a few common factors and, for some assets or none, a factor of their own. */
const loadings = (n) =>
  fc
    .record({
      common: fc
        .tuple(fc.constantFrom(0, 1, 1, 2, 3, n), fc.constantFrom(fine, fine, coarse))
        .chain(([factors, entry]) => list(list(entry, factors), n)),
      specific: fc.oneof(
        list(fc.constantFrom(0.3, 0.5, 1), n),
        list(fc.constantFrom(0, 0.5), n),
        list(fc.constant(0), n),
      ),
    })
    .map(({ common, specific }) =>
      common.map((row, i) => [...row, ...specific.map((value, j) => (i === j ? value : 0))]),
    );

const bounds = (n) => {
  const uniform = (min, max) => fc.constant({ lower: Array(n).fill(min), upper: Array(n).fill(max) });
  const mixed = list(
    fc.constantFrom([0, 1], [0, 1], [0, 0.5], [0, 0.25], [0.1, 0.1], [0, 0], [-0.2, 0.6], [0.05, 1]),
    n,
  );
  return fc.oneof(
    { weight: 5, arbitrary: uniform(0, 1) },
    { weight: 3, arbitrary: fc.integer({ min: 1, max: n }).chain((count) => uniform(0, 1 / count)) },
    { weight: 1, arbitrary: fc.constantFrom(1, 0.5).chain((share) => uniform(share / n, 1)) },
    { weight: 1, arbitrary: uniform(-0.25, 1.5) },
    {
      weight: 3,
      arbitrary: mixed.map((pairs) => ({ lower: pairs.map(([min]) => min), upper: pairs.map(([, max]) => max) })),
    },
  );
};

/** Limits near what equal weights give, so that most can be met and many bind. */
const limits = (n) =>
  fc
    .array(
      fc.record({
        coefficients: figures(n),
        range: fc.constantFrom([0, 0], [0, null], [null, 0], [-0.1, 0.1], [null, 0.2], [0.1, null], [-0.25, null]),
        twin: fc.constantFrom(0, 0, 0, 1, -2),
      }),
      { maxLength: 3 },
    )
    .map((drawn) =>
      drawn.flatMap(({ coefficients, range, twin }) => {
        const centre = coefficients.reduce((a, b) => a + b) / n;
        const [min, max] = range.map((shift) => (shift === null ? undefined : centre + shift));
        const row = { coefficients, min, max };
        if (twin === 0) return [row];
        const image = (value) => (value === undefined ? value : 1 + twin * value);
        const [least, most] = twin > 0 ? [min, max] : [max, min];
        return [row, { coefficients: coefficients.map(image), min: image(least), max: image(most) }];
      }),
    );

const quirks = (n) =>
  fc.array(
    fc.record({
      kind: fc.constantFrom('duplicate', 'same risk', 'same risk and mean', 'levered', 'hedge', 'riskless', 'best'),
      from: fc.nat(n - 1),
      to: fc.nat(n - 1),
    }),
    { maxLength: 3 },
  );

function withQuirks({ B, mean, score, quirks, ...rest }) {
  [B, mean, score] = [[...B], [...mean], [...score]];
  for (const { kind, from, to } of quirks) {
    const factor = { levered: 2, hedge: -1, riskless: 0, best: 0 }[kind] ?? 1;
    B[to] = B[from].map((value) => factor * value);
    if (kind === 'duplicate' || kind === 'same risk and mean') mean[to] = mean[from];
    if (kind === 'duplicate') score[to] = score[from];
    if (kind === 'best') [mean[to], score[to]] = [1, 1];
  }
  return { ...rest, B, mean, score, Q: B.map((a) => B.map((b) => dot(a, b))) };
}

export const hardProblem = fc
  .oneof(
    { weight: 1, arbitrary: fc.integer({ min: 1, max: 3 }) },
    { weight: 5, arbitrary: fc.noBias(fc.integer({ min: 4, max: 12 })) },
    { weight: 1, arbitrary: fc.noBias(fc.integer({ min: 13, max: 30 })) },
  )
  .chain((n) =>
    fc.record({
      B: loadings(n),
      mean: figures(n),
      score: figures(n),
      bounds: bounds(n),
      limits: fc.oneof(fc.constant([]), limits(n)),
      quirks: quirks(n),
      spacing: fc.constantFrom('even', 'lambda'),
      units: fc.record({
        variance: fc.constantFrom(1, 1e-4, 1e-12, 400),
        // [offset, unit]: daily, yearly, all negative. Then a usual scale, a short one, and lower is better.
        mean: fc.constantFrom([0, 1], [5e-4, 1e-3], [0.08, 0.1], [-2, 0.5]),
        score: fc.constantFrom([0, 1], [50, 40], [70, 0.01], [300, -250]),
      }),
    }),
  )
  .map(withQuirks);

export const inUnits = (values, [offset, unit]) => values.map((value) => offset + unit * value);

/** The problem as the library takes it. */
export const asInput = ({ Q, mean, score, bounds, limits, units }) => ({
  mean: inUnits(mean, units.mean),
  covariance: Q.map((row) => row.map((value) => value * units.variance)),
  scores: { esg: { goal: units.score[1] > 0 ? 'max' : 'min', values: inUnits(score, units.score) } },
  weight: { min: bounds.lower, max: bounds.upper },
  limits,
});

/** The feasible set as the oracle takes it, with any further rows. */
export const asSet = ({ mean, bounds, limits }, ...more) => ({
  ...bounds,
  rows: [{ coefficients: mean.map(() => 1), min: 1, max: 1 }, ...limits, ...more],
});
