/** The time that named portfolios take. */

import { DEFAULT_PORTFOLIOS, toChoices } from '../../lib/frontier/portfolios/choice.ts';
import { solvePortfolio } from '../../lib/frontier/portfolios/portfolios.ts';
import { DEFAULT_GRID } from '../../lib/frontier/problem/problem.ts';
import { hasReference } from '../support/reference.ts';
import { solveGrid } from './baseline.ts';
import { generatedCase, referenceCase } from './cases.ts';
import { timed } from './measure.ts';
import { heading, report } from './results.ts';

export function portfolios() {
  const { name, problem } = hasReference ? referenceCase('sp336') : generatedCase(300, 504);
  // Each timing starts from nothing, so it includes the covariance columns and Algorithm 2.
  const solve = (entries) =>
    timed(() => {
      const fresh = { ...problem };
      return toChoices(entries, ['risk', 'return', 'esg'])
        .slice(3)
        .map((choice) => solvePortfolio(fresh, choice));
    }, 15);
  heading(`${name}: named portfolios`);
  const grid = timed(() => solveGrid(problem, DEFAULT_GRID), 15);
  const three = solve(DEFAULT_PORTFOLIOS);
  report('the three default portfolios', three.seconds, 's');
  report('  as a share of solving the grid', three.seconds / grid.seconds, '', { atMost: 1 });
  for (const utility of ['cobb-douglas', 'ces']) {
    for (const method of ['exact', 'projected-gradient']) {
      const { seconds, result } = solve({ one: { utility, method } });
      report(
        `${utility}, ${method}: ${result[0].iterations} iterations, gap ${result[0].gap.toExponential(0)}`,
        seconds,
        's',
      );
    }
  }
}
