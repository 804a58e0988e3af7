/**
 * Seeded studies with dozens to hundreds of overlapping group limits, held against HiGHS. Some columns repeat another or join its
 * labels, so their rows are dependent. Many of the studies cannot be met.
 */
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { InfeasibleError } from '../../lib/errors.ts';
import { seededRandom } from '../../lib/example/random.ts';
import { solvePortfolio } from '../../lib/frontier/portfolios/portfolios.ts';
import { solveLevels } from '../../lib/frontier/surface/level.ts';
import { pointWeights } from '../../lib/frontier/surface/locations.ts';
import { outlineSurface } from '../../lib/frontier/surface/outline.ts';
import { PointSampler } from '../../lib/frontier/surface/points.ts';
import { near } from './against-highs.ts';
import { breach, dot, isEmpty, least, times } from './highs.ts';
import { csv, prepare } from './prepare.ts';

const AGREE = 1e-7;
const COST = 0.004;

export const manyGroups = fc.nat().map((seed) => groupStudy(seed));

export function groupStudy(seed, mostAssets = 90) {
  const { between, bell } = seededRandom(seed);
  const whole = (low, high) => Math.floor(between(low, high + 1));
  const oneOf = (...values) => values[whole(0, values.length - 1)];
  const size = whole(24, mostAssets);
  const each = (draw) => Array.from({ length: size }, (_, asset) => draw(asset));

  const factors = whole(1, 4);
  const form = oneOf('model', 'model', 'matrix', 'singular');
  const loadings = each(() => Array.from({ length: factors }, (_, f) => (f === 0 ? 0.15 : 0) + 0.05 * bell()));
  const specific = each(() => (form === 'singular' && between(0, 1) < 0.6 ? 0 : between(0.15, 0.4) ** 2));
  const isEqual = between(0, 1) < 0.25;
  const sizes = each(() => (isEqual ? 1 : Math.exp(bell())));
  const total = sizes.reduce((a, b) => a + b);

  const columns = [];
  for (let count = whole(3, 10); columns.length < count; ) {
    const kind = columns.length === 0 ? 'new' : oneOf('new', 'new', 'new', 'same', 'joined', 'issuers');
    const labelCount = whole(size / 4, size / 2);
    const drawn = {
      new: () => each(() => whole(0, labelCount)),
      same: () => columns.at(-1).labels,
      joined: () => columns.at(-1).labels.map((label) => label >> 1),
      issuers: () => each((asset) => asset),
    };
    const band = kind === 'joined' ? oneOf(0, 0.02) : columns.length === 0 ? 0.005 : oneOf(0.005, 0.02, 0.05, 0.05);
    columns.push({ labels: drawn[kind](), min: oneOf(-band, -band, undefined), max: band });
  }
  return {
    form,
    loadings,
    specific,
    columns,
    mean: each(() => (isEqual ? oneOf(0.05, 0.07, 0.09) : 0.07 + 0.03 * bell())),
    score: each(() => whole(20, 90) / 100),
    benchmark: sizes.map((value) => value / total),
    lower: oneOf(0, 0, 0, -0.02),
    upper: oneOf(1, 1, 4 / size, 2.5 / size),
    scoreRise: oneOf(undefined, undefined, 0.03, 0.08, 0.15),
    turnover: oneOf(undefined, undefined, 0.2),
    isTracking: oneOf(false, true),
  };
}

const covarianceOf = ({ loadings, specific }) =>
  loadings.map((a, i) => loadings.map((b, j) => dot(a, b) + (i === j ? specific[i] : 0)));

function asStudy(drawn) {
  const { form, loadings, specific, columns, mean, score, benchmark, lower, upper, scoreRise, turnover } = drawn;
  const names = mean.map((_, i) => `S${i}`);
  const table = (header, labels, rows) => csv([header, ...rows.map((row, i) => [labels[i], ...row])]);
  const factors = loadings[0].map((_, f) => `F${f}`);
  const identity = factors.map((a) => factors.map((b) => Number(a === b)));
  const exposures = loadings.map((row, i) => [...row, specific[i]]);
  const facts = names.map((_, i) => [mean[i], score[i], benchmark[i], ...columns.map(({ labels }) => `L${labels[i]}`)]);
  const files = {
    assets: table(['asset', 'mean', 'esg', 'benchmark', ...columns.map((_, c) => `g${c}`)], names, facts),
    ...(form === 'model'
      ? {
          loadings: table(['asset', ...factors, 'specific_variance'], names, exposures),
          factorCovariance: table(['factor', ...factors], factors, identity),
        }
      : { covariance: table(['', ...names], names, covarianceOf(drawn)) }),
  };
  const relativeTo = 'benchmark';
  const study = {
    scores: { esg: { goal: 'max' } },
    constraints: {
      weight: { min: lower, max: upper },
      groups: columns.map(({ min, max }, c) => ({ column: `g${c}`, min, max, relativeTo })),
      exposures: scoreRise && [{ column: 'esg', min: scoreRise, relativeTo }],
      turnover: turnover && { max: turnover },
    },
    ...(turnover && { holdings: 'benchmark', costs: { rate: COST, horizon: 1 } }),
    ...(drawn.isTracking && { risk: { relativeTo }, reference: { trackingError: 0.02 } }),
    grid: { levels: 3, points: 4 },
  };
  return { files, study };
}

/** The variables are the weights, what is traded of each, and how far the first column's limits give way, which is 0. */
function asProgram({ columns, mean, score, benchmark, lower, upper, scoreRise, turnover }) {
  const all = (value) => mean.map(() => value);
  const wide = (x, traded = all(0), relaxed = 0) => [...x, ...traded, relaxed];
  const groups = columns.flatMap(({ labels, min, max }, c) =>
    [...new Set(labels)].flatMap((label) => {
      const members = labels.map((other) => Number(other === label));
      const name = `constraints.groups[${c}] (g${c} = L${label})`;
      const givesWay = Number(c === 0);
      const base = dot(members, benchmark);
      const cap = { name: `${name}: at most`, coefficients: wide(members, all(0), -givesWay), max: base + max };
      const floor = { name: `${name}: at least`, coefficients: wide(members, all(0), givesWay), min: base + min };
      return min === undefined ? [cap] : [floor, cap];
    }),
  );
  const trades = [1, -1].flatMap((sign) =>
    benchmark.map((held, i) => ({ coefficients: wide(all(0).with(i, sign), all(0).with(i, 1)), min: sign * held })),
  );
  const rows = [
    { coefficients: wide(all(1)), min: 1, max: 1 },
    ...groups,
    scoreRise && { name: 'constraints.exposures', coefficients: wide(score), min: dot(score, benchmark) + scoreRise },
    turnover && { name: 'constraints.turnover', coefficients: wide(all(0), all(0.5)), max: turnover },
    ...(turnover ? trades : []),
  ].filter(Boolean);
  return { wide, all, set: { lower: wide(all(lower)), upper: wide(all(upper), all(9)), rows } };
}

export async function checkManyGroups(drawn, tally, solver?) {
  const { files, study } = asStudy(drawn);
  const program = asProgram(drawn);
  const { problem, grid, checkFeasible } = await prepare(files, study);
  tally.problems++;
  if (!isEmpty(program.set)) {
    checkFeasible();
    return checkOptima(drawn, program, { ...problem, solver }, grid, tally);
  }
  tally.infeasible++;
  assert.throws(checkFeasible, (error) => error instanceof InfeasibleError && isConflict(program, error.message));
  const relax = () => prepare(files, { ...study, relax: ['groups[0]'] });
  await checkRelaxation(program, relax, tally);
}

/** The limits that the message lists cannot hold together, and none of them can be spared. */
function isConflict({ set, wide, all }, message) {
  const names = ['constraints.weight.min', 'constraints.weight.max', ...set.rows.flatMap(({ name }) => name ?? [])];
  const listed = names.filter((name) => message.includes(`\n  ${name}`));
  const only = (kept) => ({
    lower: kept.includes(names[0]) ? set.lower : wide(all(-Infinity)),
    upper: kept.includes(names[1]) ? set.upper : wide(all(Infinity), all(9)),
    rows: set.rows.filter(({ name }) => !name || kept.includes(name)),
  });
  assert.ok(isEmpty(only(listed)), `HiGHS meets all of ${message}`);
  for (const spared of listed)
    assert.ok(!isEmpty(only(listed.filter((name) => name !== spared))), `${spared} has no part in ${message}`);
  return true;
}

async function checkRelaxation({ set, wide, all }, relax, tally) {
  const givingWay = { ...set, upper: set.upper.with(-1, 9) };
  if (isEmpty(givingWay)) return;
  const { problem, checkFeasible } = await relax();
  checkFeasible();
  const largest = Math.max(...problem.relaxed.map(({ by }) => by));
  near(largest, least(wide(all(0), all(0), 1), givingWay), 1e-8, 'the largest relaxation');
  tally.relaxed = (tally.relaxed ?? 0) + 1;
}

function checkOptima(drawn, { set, wide, all }, problem, grid, tally) {
  const { mean, benchmark, turnover, isTracking } = drawn;
  const Q = covarianceOf(drawn);
  const net = wide(mean, all(turnover ? -COST : 0));
  const score = wide(drawn.score);
  const pointAt = (where, { indices, values }) => {
    const x = mean.map((_, i) => values[indices.indexOf(problem.assets.indexOf(`S${i}`))] ?? 0);
    const active = x.map((weight, i) => weight - benchmark[i]);
    const z = wide(x, active.map(Math.abs));
    tally.points++;
    tally.worstBreach = Math.max(tally.worstBreach, breach(set, z));
    assert.ok(breach(set, z) <= 1e-9, `${where} breaches a limit by ${breach(set, z)}`);
    return { z, gradient: wide(times(Q, isTracking ? active : x)) };
  };
  // Variance is convex, so no portfolio has less than its tangent allows.
  const expectLeast = (where, c, z, rows) => {
    const excess = dot(c, z) - least(c, { ...set, rows: [...set.rows, ...rows] });
    assert.ok(excess <= AGREE, `${where} is not optimal, by HiGHS's bound: ${excess}`);
  };
  const noWorse = (coefficients, z) => ({ coefficients, min: dot(coefficients, z) - 1e-12 });
  const negative = (coefficients) => coefficients.map((value) => -value);

  const outline = outlineSurface(problem, grid);
  const sampler = new PointSampler(outline);
  for (const level of solveLevels(problem, outline, 0, grid.levels)) {
    const cells = sampler.sample(level);
    for (let p = 0; p < grid.points; p++) {
      const where = `level ${level.level}, point ${p}`;
      const { z, gradient } = pointAt(where, pointWeights(level, cells.corner[p], cells.blend[p]));
      near(cells.expectedReturn[p], dot(net, z), 1e-9, `${where}: the return`);
      assert.ok(dot(score, z) > level.targetScore - 1e-9, `${where} is off its level`);
      const onLevel = { coefficients: score, min: Math.min(level.targetScore, dot(score, z)) };
      expectLeast(where, gradient, z, p > 0 ? [onLevel, noWorse(net, z)] : [onLevel]);
      if (p === grid.points - 1) expectLeast(where, negative(net), z, [onLevel]);
      if (level.level === grid.levels - 1 && p === 0) expectLeast(where, negative(score), z, []);
    }
  }

  const safest = pointAt('min-variance', solvePortfolio(problem, { name: 'min-variance' }).weights);
  expectLeast('min-variance', safest.gradient, safest.z, []);
  const floor = { coefficients: net, min: (dot(net, safest.z) - least(negative(net), set)) / 2 - 1e-9 };
  const picked = pointAt('a target', solvePortfolio(problem, { name: 'own', target: { return: floor.min } }).weights);
  assert.ok(dot(net, picked.z) > floor.min - 1e-9, 'a target is not reached');
  expectLeast('a target', picked.gradient, picked.z, [floor]);
}
