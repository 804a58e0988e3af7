/** Limits on positions: how often the search proves its answer, what it gains on an index, and the time of a trade list. */

import { join } from 'node:path';
import { toProblem } from '../../lib/frontier/arrays/arrays.ts';
import { solvePortfolio } from '../../lib/frontier/portfolios/portfolios.ts';
import { toDense } from '../../lib/linalg/vectors.ts';
import { constrained, ofKind } from '../support/constrained.ts';
import { csv } from '../support/prepare.ts';
import { referenceCsv } from '../support/reference.ts';
import { indexStudies } from './index-cases.ts';
import { cli, command, folderOf, measuredNode, timedOnCore } from './measure.ts';
import { hasReferenceFor, heading, report } from './results.ts';
import { afresh, gridSeconds, sampledLevels, sweepOf } from './sweeps.ts';

/** FRONTIER_BENCH_TARGETS sets how many target returns the two larger markets get. */
const TARGETS = Number(process.env.FRONTIER_BENCH_TARGETS ?? 100);
/** FRONTIER_BENCH_SAMPLES times only that many of the grid's levels, and scales their time up. */
const SAMPLES = Number(process.env.FRONTIER_BENCH_SAMPLES ?? Infinity);

const TEN_HOLDINGS = { max: 10, minWeight: 0.01 };
const INDEX_SAMPLE = { max: 150, minWeight: 0.001 };
const LEAST_RISK = { name: 'min-variance' };

function orLibrary(name) {
  const numbers = (file) => referenceCsv('data', name, file).rows.map((row) => row.slice(1).map(Number));
  return toProblem({ mean: numbers('assets.csv').flat(), covariance: numbers('covariance.csv') }).problem;
}

/** The targets are evenly spaced from the return at least variance to the highest. */
function proveFrontier(name, count, target) {
  const convex = orLibrary(name);
  const problem = constrained({ ...convex, positions: TEN_HOLDINGS });
  const least = solvePortfolio(convex, LEAST_RISK).figures.expectedReturn;
  const most = Math.max(...convex.mean);
  const returns = Array.from({ length: count }, (_, step) => least + ((most - least) * step) / (count - 1));
  const { seconds, result } = timedOnCore(() =>
    returns.map((wanted) => solvePortfolio(problem, { name: 'target', target: { return: wanted } })),
  );
  const proved = result.filter(({ status }) => status === 'optimal');
  heading(`${name}: ${convex.assets.length} assets, at most 10 of at least 1%, at ${count} target returns`);
  report('proved optimal', (100 * proved.length) / count, '%', target);
  report('the worst gap', Math.max(...result.map(({ gap }) => gap ?? Infinity)), '');
  report('the most nodes', Math.max(...result.map(({ positions }) => positions?.nodes ?? 0)), '');
  report('for each target', seconds / count, 's');
}

/** Keeps the largest weights of the convex optimum, each at its least size or more, and solves again. */
function truncated(convex) {
  const weights = toDense(solvePortfolio(convex, LEAST_RISK).weights, convex.assets.length);
  const bySize = [...weights.keys()].sort((a, b) => weights[b] - weights[a]);
  const kept = new Set(bySize.slice(0, INDEX_SAMPLE.max));
  const [bounds] = ofKind(convex, 'bounds');
  const lower = bounds.lower.map((_, asset) => (kept.has(asset) ? INDEX_SAMPLE.minWeight : 0));
  const upper = bounds.upper.map((most, asset) => (kept.has(asset) ? most : 0));
  return solvePortfolio(constrained({ ...convex, lower, upper }), LEAST_RISK);
}

function sampleIndex(sweep) {
  const { problem } = sweep;
  const grid = gridSeconds(sweep, sampledLevels(sweep.grid.levels, SAMPLES));
  const search = timedOnCore(() =>
    solvePortfolio(constrained({ ...afresh(problem), positions: INDEX_SAMPLE }), LEAST_RISK),
  );
  const searched = Math.sqrt(search.result.figures.variance);
  const simple = Math.sqrt(truncated(problem).figures.variance);
  heading(`An index of ${sweep.assets} assets, tracked with 150 of at least 0.1%`);
  report('tracking error, keeping the largest weights', 100 * simple, '%');
  report(`tracking error of the search (${search.result.status})`, 100 * searched, '%');
  report('  lower by', 100 * (1 - searched / simple), '%', { atLeast: 0 });
  report('  its gap', search.result.gap, '');
  report('the search', search.seconds, 's');
  report("the study's grid", grid, 's');
  report('  the search as a share of it', search.seconds / grid, '', { atMost: 1 });
}

/** From equal amounts of every asset to the portfolio of least tracking error, which holds them all. */
function tradeEverything(tracking, { assets }) {
  const rows = assets.map((asset, index) => {
    const price = 5 + ((37 * index) % 400);
    return [asset, Math.round(50_000 / price), price];
  });
  const holdings = join(folderOf({ 'held.csv': csv([['asset', 'shares', 'price'], ...rows]) }), 'held.csv');
  const study = { ...tracking, portfolios: { tracker: { target: {} } }, output: { grid: false, report: false } };
  const pick = (out) => measuredNode([cli, 'pick', '--out', out, '--holdings', holdings, '--json']);
  const { seconds, inspected } = command(study, { repeats: 3, inspect: pick });
  heading(`A trade list of ${JSON.parse(inspected.stdout).tradeList.trades.length} assets: the whole commands`);
  report('the run of one named portfolio', seconds, 's');
  report('its trade list', inspected.seconds, 's');
  report('  as a share of the run', inspected.seconds / seconds, '', { atMost: 1 });
}

export async function positions() {
  if (hasReferenceFor('the markets of OR-Library')) {
    proveFrontier('orlib-port1', 100, { atLeast: 100 });
    proveFrontier('orlib-port3', TARGETS);
    proveFrontier('orlib-port5', TARGETS);
  }
  const { tracking } = indexStudies();
  const sweep = await sweepOf(tracking);
  sampleIndex(sweep);
  tradeEverything(tracking, sweep.problem);
}
