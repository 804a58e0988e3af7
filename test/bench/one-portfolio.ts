/** One named portfolio under the desk's mandate, beside Clarabel on the same problem. */
import { figuresOf } from '../../lib/frontier/formulate/figures.ts';
import { solvePortfolio } from '../../lib/frontier/portfolios/portfolios.ts';
import { hasClarabel, solveWithClarabel } from './clarabel.ts';
import { withImpact } from './impact-case.ts';
import { indexStudies } from './index-cases.ts';
import { timed } from './measure.ts';
import { heading, peerRow, report } from './results.ts';
import { afresh, sweepOf } from './sweeps.ts';

const TRACKING_ERRORS = [0.01, 0.02, 0.03];

/** A copy that shares nothing with an earlier solve, not even the kernels' copy of the loadings. */
function unprepared(problem) {
  const copy = afresh(problem);
  copy.covariance.loadings = problem.covariance.loadings.slice();
  return copy;
}

function compare(label, problem, volatility, speed) {
  const target = { volatility };
  const [theirs] = solveWithClarabel([{ problem, target }], 3);
  if (!theirs.weights) throw new Error(`Clarabel has no answer to compare with: ${theirs.status}.`);
  const ours = timed(() => solvePortfolio(unprepared(problem), { name: 'active', target }), 9);
  const { expectedReturn, variance } = ours.result.figures;
  const difference = Math.abs(figuresOf(problem, theirs.weights).expectedReturn - expectedReturn);
  heading(`${problem.assets.length} assets, ${label}: the most return within ${100 * volatility}% of tracking error`);
  report(`Clarabel ${theirs.version}, by its own clock (${theirs.status})`, theirs.seconds, 's');
  report('with its certificate, figures and shadow prices', ours.seconds, 's');
  report('  faster than Clarabel', theirs.seconds / ours.seconds, 'times', speed);
  report("  its return differs from Clarabel's by", difference, '', { atMost: 1e-6 });
  report('  its tracking error passes the limit by', Math.max(0, Math.sqrt(variance) - volatility), '', {
    atMost: 1e-9,
  });
  const task = `The most return within ${100 * volatility}% of tracking error, ${label}`;
  peerRow({ task, peer: 'Clarabel', theirs: theirs.seconds, ours: ours.seconds, difference });
}

export async function onePortfolio() {
  if (!hasClarabel('the whole section, whose times are set against Clarabel')) return;
  const { desk } = indexStudies();
  const { problem: flat } = await sweepOf(desk);
  const { problem: impact } = await sweepOf(withImpact(desk));
  for (const volatility of TRACKING_ERRORS) compare('market impact', impact, volatility, { atLeast: 2 });
  compare('flat costs', flat, 0.02, {});
}
