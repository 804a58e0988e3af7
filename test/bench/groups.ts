/** Many group limits: 300 assets, with each of about 95 labels in up to ten columns within one point of the benchmark. */
import { seededRandom } from '../../lib/example/random.ts';
import { figuresOf } from '../../lib/frontier/formulate/figures.ts';
import { toChoices } from '../../lib/frontier/portfolios/choice.ts';
import { solvePortfolio } from '../../lib/frontier/portfolios/portfolios.ts';
import { outlineSurface } from '../../lib/frontier/surface/outline.ts';
import { indexFiles } from '../support/index-files.ts';
import { csv, prepare, weekdays } from '../support/prepare.ts';
import { hasClarabel, solveWithClarabel } from './clarabel.ts';
import { timed } from './measure.ts';
import { heading, peerRow, report } from './results.ts';
import { afresh, solveLevel } from './sweeps.ts';

const ASSETS = 300;
const FACTORS = 20;
const DAYS = 520;
const COLUMNS = 10;
const LABELS = 100;

const rowsOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.split(','));

/** A factor model, and two years of daily prices that are drawn from it. */
function markets() {
  const { bell, between } = seededRandom(7);
  const { assets, ...model } = indexFiles(ASSETS, FACTORS);
  const labelled = rowsOf(assets).map((row, line) => [
    ...row,
    ...Array.from({ length: COLUMNS }, (_, c) => (line === 0 ? `g${c}` : `L${Math.floor(between(0, LABELS))}`)),
  ]);
  const stocks = rowsOf(model.loadings)
    .slice(1)
    .map(([name, ...numbers]) => [name, ...numbers.map(Number)]);
  const variances = rowsOf(model.factorCovariance)
    .slice(1)
    .map((row, f) => Number(row[f + 1]));
  const daily = (variance) => Math.sqrt(variance / 252) * bell();
  let prices = stocks.map(() => 100);
  const history = weekdays(DAYS).map((date) => {
    const moves = variances.map(daily);
    const returnOf = (row) =>
      moves.reduce((total, move, f) => total + move * row[f + 1], 0.07 / 252 + daily(row.at(-1)));
    prices = prices.map((price, asset) => price * (1 + returnOf(stocks[asset])));
    return [date, ...prices];
  });
  return {
    'a sample covariance': {
      prices: csv([['date', ...stocks.map(([name]) => name)], ...history]),
      assets: csv(labelled.map((row) => row.toSpliced(1, 1))),
    },
    'a factor model': { ...model, assets: csv(labelled) },
  };
}

function studyOf(files, columns) {
  const band = { min: -0.01, max: 0.01, relativeTo: 'benchmark' };
  const groups = Array.from({ length: columns }, (_, c) => ({ column: `g${c}`, ...band }));
  return prepare(files, { scores: { esg: { goal: 'max' } }, constraints: { groups } });
}

const leastVariance = ({ problem }) => timed(() => solvePortfolio(afresh(problem), { name: 'min-variance' }), 15);

/** What a study with no grid solves: whether its limits can be met, and its standard and default portfolios. */
function withoutGrid({ problem, prepared, checkFeasible }) {
  const choices = toChoices(prepared.study.portfolios, ['risk', 'return', 'esg']);
  const fresh = afresh(problem);
  return timed(() => [checkFeasible(), ...choices.map((choice) => solvePortfolio(fresh, choice))], 1);
}

export async function groups() {
  if (!hasClarabel('the whole section, whose times are set against Clarabel')) return;
  for (const [label, files] of Object.entries(markets())) {
    const [one, ten] = [await studyOf(files, 1), await studyOf(files, COLUMNS)];
    const { problem, grid } = ten;
    const [theirs] = solveWithClarabel([{ problem, target: {} }], 3);
    if (!theirs.weights) throw new Error(`Clarabel has no answer to compare with: ${theirs.status}.`);
    // Whichever went first would pay for compiling the code of both.
    for (const study of [one, ten]) leastVariance(study);
    const ours = leastVariance(ten);
    const difference = Math.abs(ours.result.figures.variance / figuresOf(problem, theirs.weights).variance - 1);
    const limits = problem.constraints.filter(({ kind }) => kind === 'linear').length;
    heading(
      `${ASSETS} assets, ${label}, ${limits} groups, with ${ours.result.binding.length} limits binding at the least variance`,
    );
    report(`Clarabel ${theirs.version}, by its own clock (${theirs.status})`, theirs.seconds, 's');
    report('least variance, with its certificate and shadow prices', ours.seconds, 's');
    report("  over Clarabel's time", ours.seconds / theirs.seconds, 'times', { atMost: 2 });
    report("  its variance differs from Clarabel's by a share of", difference, '', { atMost: 1e-6 });
    report('  over its time with a tenth of the groups', ours.seconds / leastVariance(one).seconds, 'times', {
      atMost: 15,
    });
    const task = `The least variance under ${limits} groups, ${label}`;
    peerRow({ task, peer: 'Clarabel', theirs: theirs.seconds, ours: ours.seconds, difference });
    const whole = withoutGrid(ten);
    report('a study with no grid', whole.seconds, 's');
    report('  over its time with a tenth of the groups', whole.seconds / withoutGrid(one).seconds, 'times', {
      atMost: 15,
    });
    const outline = outlineSurface(problem, grid);
    report('the middle level of its grid', timed(() => solveLevel(problem, outline, grid.levels >> 1), 1).seconds, 's');
  }
}
