/** A whole grid, beside HiGHS point by point. */
import { baseline, LAMBDA_GRID, solveGrid } from './baseline.ts';
import { generatedCase, referenceCase } from './cases.ts';
import { command, timed } from './measure.ts';
import { figure, hasReferenceFor, heading, peerRow, report, table } from './results.ts';

/** Returns a row for the table of whole commands. */
export function compareWithHighs(market, { cells, repeats, solving, whole, megabytes }) {
  heading(`${market.name}: ${market.problem.assets.length} assets, the 100 x 1000 lambda grid`);
  const ours = timed(() => solveGrid(market.problem), repeats);
  const theirs = baseline(market, ours.result, cells);
  const run = command({ ...market.study, grid: LAMBDA_GRID }, { repeats });
  report(`HiGHS point by point, from ${theirs.solved} cells`, theirs.seconds, 's');
  report('worst difference in the objective', theirs.difference, '', { atMost: 1e-6 });
  report('solving on one thread, with certificates', ours.seconds, 's');
  report('  faster than HiGHS', theirs.seconds / ours.seconds, 'times', { atLeast: solving });
  report('the whole command', run.seconds, 's');
  report('  faster than HiGHS', theirs.seconds / run.seconds, 'times', { atLeast: whole });
  report('  peak memory', run.megabytes, 'MB', { atMost: megabytes });
  peerRow({
    task: `A grid of ${market.name}`,
    peer: 'HiGHS',
    theirs: theirs.seconds,
    ours: ours.seconds,
    difference: theirs.difference,
  });
  return {
    Market: market.name,
    Command: `${figure(run.seconds)} s`,
    'Times as fast as HiGHS': theirs.seconds / run.seconds,
    Memory: `${figure(run.megabytes)} MB`,
  };
}

export function grid() {
  if (!hasReferenceFor('dow28, nasdaq54 and sp336, with the targets for speed')) {
    table([compareWithHighs(generatedCase(300, 504), { cells: 200 })]);
    return;
  }
  table([
    ...['dow28', 'nasdaq54'].map((name) => compareWithHighs(referenceCase(name), { cells: 200 })),
    compareWithHighs(referenceCase('sp336'), { cells: 200, repeats: 9, solving: 3000, whole: 200, megabytes: 400 }),
  ]);
}
