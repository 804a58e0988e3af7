/** The surface of CVaR beside HiGHS's warm-started simplex, point by point, and its memory as the scenarios double. */
import { fileURLToPath } from 'node:url';
import { traceLevel } from '../../lib/frontier/surface/level.ts';
import { outlineSurface } from '../../lib/frontier/surface/outline.ts';
import { PointSampler } from '../../lib/frontier/surface/points.ts';
import { textbookProgram, transposed } from '../support/downside.ts';
import { createModel, dot, runModel } from '../support/highs.ts';
import { generatedCase, referenceCase } from './cases.ts';
import { measuredNode, timedOnCore } from './measure.ts';
import { hasReferenceFor, heading, peerRow, report } from './results.ts';

const GRID = { levels: 100, points: 1000, spacing: 'even' };
/** HiGHS is given returns in per cent, which are of order one. */
const PERCENT = 100;

const total = (values) => values.reduce((a, b) => a + b, 0);
/** The middles of `count` equal parts of 0 to `length`. */
const spread = (count, length) => Array.from({ length: count }, (_, i) => Math.floor((length * (i + 0.5)) / count));

/** Seconds for the whole grid, scaled up from `count` levels, and the points of those. */
function traceSurface({ problem, history }, count) {
  const downside = { measure: 'cvar', confidence: 0.95, scenarios: history, periodsPerYear: 1 };
  const formulated = { ...problem, risk: downside };
  const outline = timedOnCore(() => outlineSurface(formulated, GRID));
  const sampler = new PointSampler(outline.result);
  const levels = timedOnCore(() =>
    spread(count, GRID.levels).map((number) => {
      const level = traceLevel(formulated, outline.result, number, { tolerance: 0 });
      return { target: level.targetScore, points: sampler.sample(level) };
    }),
  );
  return { seconds: outline.seconds + (levels.seconds * GRID.levels) / count, levels: levels.result };
}

/** One model of the textbook's linear program, in which only the floors on the score and the return change. */
function simplexOf({ returns, esg, problem }) {
  const ones = esg.map(() => 1);
  const rows = [
    { coefficients: esg },
    { coefficients: problem.mean.map((mean) => PERCENT * mean) },
    { coefficients: ones, min: 1, max: 1 },
  ];
  const scenarios = transposed(returns).map((row) => row.map((value) => PERCENT * value));
  const program = textbookProgram({ measure: 'cvar', scenarios }, { lower: esg.map(() => 0), upper: ones, rows });
  const model = createModel(program, { solver: 'simplex' });
  function solve({ target, points }, point) {
    model.changeRowBounds(0, target, Infinity);
    model.changeRowBounds(1, PERCENT * points.expectedReturn[point], Infinity);
    const { seconds, result } = timedOnCore(() => runModel(model));
    if (result.status !== 'optimal') throw new Error(`HiGHS ended as ${result.status} at point ${point}.`);
    return { seconds, difference: Math.abs(dot(program.c, result.x) / PERCENT / points.risk[point] - 1) };
  }
  return { model, solve };
}

/** Runs of neighbouring points, spread over the levels and along them. The jump to the start of a run is not counted. */
function pointByPoint(market, levels, { runs, length }) {
  const { model, solve } = simplexOf(market);
  const starts = spread(runs, GRID.points - length);
  const solved = spread(runs, levels.length).flatMap((index, run) => {
    const start = starts[(2 * run) % runs];
    solve(levels[index], start);
    return Array.from({ length }, (_, step) => solve(levels[index], start + step + 1));
  });
  model.dispose();
  return {
    count: solved.length,
    seconds: (total(solved.map(({ seconds }) => seconds)) / solved.length) * GRID.levels * GRID.points,
    difference: Math.max(...solved.map(({ difference }) => difference)),
  };
}

/** `runs` must be odd, so that every second start goes through them all. */
function compareWithSimplex(market, { levels, atLeast, ...sample }) {
  const { assets, periods } = market.history;
  heading(`${market.name}: ${assets} assets, ${periods} scenarios, the 100 x 1000 surface of CVaR`);
  const ours = traceSurface(market, levels);
  const theirs = pointByPoint(market, ours.levels, sample);
  report(`HiGHS's warm-started simplex, from ${theirs.count} points`, theirs.seconds, 's');
  report('worst difference in CVaR', theirs.difference, '', { atMost: 1e-6 });
  report(`one thread, with certificates, from ${levels} levels`, ours.seconds, 's');
  report('  faster than HiGHS', theirs.seconds / ours.seconds, 'times', { atLeast });
  const task = `A grid of CVaR on ${market.name}, ${periods.toLocaleString('en')} scenarios`;
  peerRow({ task, peer: 'HiGHS', theirs: theirs.seconds, ours: ours.seconds, difference: theirs.difference });
}

/** Growth in step with the scenarios doubles what each doubling adds. Growth with their square makes it four times as much. */
function memory() {
  heading('One level of CVaR on 50 generated assets, as the scenarios double');
  const script = fileURLToPath(new URL('./downside-memory.ts', import.meta.url));
  const held = [2000, 4000, 8000].map((periods) => {
    const megabytes = Number(measuredNode(['--expose-gc', script, String(periods)]).stdout);
    report(`memory in use with ${periods} scenarios`, megabytes, 'MB');
    return megabytes;
  });
  const growth = (held[2] - held[1]) / (held[1] - held[0]);
  report('what the second doubling adds, beside the first', growth, 'times', { atMost: 2.5 });
}

export function downside() {
  if (hasReferenceFor('sp336, with the targets for speed')) {
    compareWithSimplex(referenceCase('sp336'), { levels: 100, runs: 9, length: 30, atLeast: 150 });
    const history = referenceCase('sp336', 'prices-2006-2020.csv');
    compareWithSimplex(history, { levels: 5, runs: 5, length: 15, atLeast: 150 });
  } else compareWithSimplex(generatedCase(300, 504), { levels: 100, runs: 9, length: 30 });
  memory();
}
