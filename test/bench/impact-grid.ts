/** What market impact adds to the time and the memory of the desk's grid on an index. The volumes are generated. */
import { flatCosts, impactCoefficient } from '../../lib/frontier/costs/curve.ts';
import { outlineSurface } from '../../lib/frontier/surface/outline.ts';
import { variances } from '../../lib/market/covariance.ts';
import { hasReference } from '../support/reference.ts';
import { generatedCase, referenceCase } from './cases.ts';
import { FUND_VALUE, withImpact } from './impact-case.ts';
import { indexStudies, TOLERANCE, thinned } from './index-cases.ts';
import { command, medianBy, timedOnCore } from './measure.ts';
import { heading, report } from './results.ts';
import { afresh, solveLevel, sweepOf } from './sweeps.ts';

/** CPU seconds for the outline and every level of each sweep. They take turns, since a shared core's speed drifts. */
function solvingSeconds(sweeps) {
  const solvers = sweeps.map(({ problem: given, grid }) => {
    const problem = afresh(given);
    const { result: outline, seconds } = timedOnCore(() => outlineSurface(problem, grid));
    return { problem, outline, seconds };
  });
  for (let level = 0; level < sweeps[0].grid.levels; level++)
    for (const solver of solvers)
      solver.seconds += timedOnCore(() => solveLevel(solver.problem, solver.outline, level)).seconds;
  return solvers.map(({ seconds }) => seconds);
}

/** Without a factor model, each level is traced by chords. */
function byChords() {
  const { name, problem: market } = hasReference ? referenceCase('sp336') : generatedCase(300, 504);
  const each = (value) => market.mean.map(() => value);
  const holdings = { weights: each(1 / market.mean.length), sold: 0, soldCost: 0 };
  const plain = { ...market, holdings, costs: flatCosts(each(0.001)) };
  const impact = variances(market.covariance).map((variance) =>
    impactCoefficient(1, Math.sqrt(variance / 252), FUND_VALUE, 1e8),
  );
  const grid = { levels: 100, points: 1000, spacing: 'even' };
  const problems = [plain, { ...plain, costs: { ...plain.costs, impact } }];
  const [plainSeconds, impactSeconds] = solvingSeconds(problems.map((problem) => ({ problem, grid })));
  heading(`${name} from equal weights, by chords`);
  report('solving on one thread, without impact', plainSeconds, 's');
  report('with it', impactSeconds, 's');
}

export async function impactGrid() {
  const { desk } = indexStudies();
  const studies = [desk, withImpact(desk)];
  const sweeps = await Promise.all(studies.map((study) => sweepOf(study)));
  heading(`${desk.name}: ${sweeps[0].assets} assets, with market impact on a fund of ${FUND_VALUE.toExponential()}`);
  const [plainSeconds, impactSeconds] = solvingSeconds(sweeps);
  report('solving on one thread, without impact', plainSeconds, 's');
  report('with it', impactSeconds, 's');
  report('  as long', impactSeconds / plainSeconds, 'times', { atMost: 4 });

  const onOneThread = (study) => command(thinned(study), { repeats: 1, flags: ['--workers', '1'] });
  const pairs = Array.from({ length: 3 }, () => studies.map(onOneThread));
  const [plain, impact] = medianBy(pairs, (pair) => pair[1].seconds / pair[0].seconds);
  report(`the whole command with a tolerance of ${TOLERANCE}, without`, plain.seconds, 's');
  report('  peak memory', plain.megabytes, 'MB');
  report('with it', impact.seconds, 's');
  report('  peak memory', impact.megabytes, 'MB');
  report('  as long', impact.seconds / plain.seconds, 'times', { atMost: 4 });
  report('  as much memory', impact.megabytes / plain.megabytes, 'times', { atMost: 2 });
  const corners = ({ summary }) => summary.sweeps[0].corners;
  report('  as many corners', corners(impact) / corners(plain), 'times');
  report('the bound that it proved', 1e4 * impact.summary.returnBound, 'bp', { atMost: 1 });
  byChords();
}
