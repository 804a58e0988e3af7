/** Tracking an index: the whole grid beside Clarabel, what a tolerance keeps, and the cost of a corner. */
import { figuresOf } from '../../lib/frontier/formulate/figures.ts';
import { cellsOf } from './baseline.ts';
import { hasClarabel, solveWithClarabel } from './clarabel.ts';
import { cornerCosts } from './corner-cost.ts';
import { indexStudies } from './index-cases.ts';
import { heading, peerRow, report } from './results.ts';
import { solveCold } from './solving.ts';
import { sweepOf } from './sweeps.ts';
import { checkThinning } from './thinned.ts';

const CELLS = 20;

/** What a cell of either grid minimises on its level, in its two terms. */
const termsOf = (lambda, { variance, expectedReturn }) => ({
  risk: (lambda * variance) / 2,
  reward: (1 - lambda) * expectedReturn,
});

/** As a share of the size of the terms. */
function objectiveDifference(cell, figures) {
  const ours = termsOf(cell.lambda, cell);
  const theirs = termsOf(cell.lambda, figures);
  return Math.abs(theirs.risk - theirs.reward - (ours.risk - ours.reward)) / (ours.risk + Math.abs(ours.reward));
}

/** The problem with the cell's limit on the score, which is a floor on the `even` grid and an exact value on the other. */
function atLevel({ problem, grid }, { targetScore }) {
  const max = grid.spacing === 'even' ? Infinity : targetScore;
  const limit = { kind: 'linear', name: 'score', coefficients: problem.scores[0].values, min: targetScore, max };
  return { ...problem, constraints: [...problem.constraints, limit] };
}

/** Clarabel's seconds for the whole grid, scaled up from these cells, and its worst difference from our objective. */
function cellByCell(sweep, cells) {
  const answers = solveWithClarabel(
    cells.map((cell) => ({ problem: atLevel(sweep, cell), target: { lambda: cell.lambda } })),
  );
  const unsolved = answers.find(({ status }) => status !== 'optimal');
  if (unsolved) throw new Error(`Clarabel has no answer to compare with: ${unsolved.status}.`);
  const differences = cells.map((cell, index) =>
    objectiveDifference(cell, figuresOf(sweep.problem, answers[index].weights)),
  );
  const perCell = answers.reduce((total, { seconds }) => total + seconds, 0) / cells.length;
  const { levels, points } = sweep.grid;
  return { seconds: perCell * levels * points, difference: Math.max(...differences), version: answers[0].version };
}

async function compareWithClarabel(study) {
  const sweep = await sweepOf(study);
  heading(`${study.name}: ${sweep.assets} assets, ${sweep.grid.levels} levels`);
  const ours = await solveCold(study, cellsOf(CELLS, sweep.grid.levels));
  report('solving on one thread, with certificates', ours.seconds, 's');
  if (!hasClarabel(`${study.name} beside Clarabel`)) return;
  const { seconds, difference, version } = cellByCell(sweep, ours.cells);
  report('  faster than Clarabel', seconds / ours.seconds, 'times', { atLeast: 1000 });
  report(`Clarabel ${version} cell by cell, from ${CELLS} cells`, seconds, 's');
  report('worst difference in the objective', difference, '', { atMost: 1e-6 });
  peerRow({
    task: `A grid of an index, \`${study.name}\``,
    peer: 'Clarabel',
    theirs: seconds,
    ours: ours.seconds,
    difference,
  });
}

export async function index() {
  const { tracking, desk } = indexStudies();
  await compareWithClarabel(tracking);
  await compareWithClarabel(desk);
  await checkThinning(desk);
  await cornerCosts([tracking, desk]);
}
