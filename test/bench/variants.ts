/** Twelve variants in one command, beside the same twelve studies run one by one. */
import { combinationsOf, withValues } from '../../lib/study/schema/vary.ts';
import { hasReference } from '../support/reference.ts';
import { generatedCase, referenceCase } from './cases.ts';
import { command } from './measure.ts';
import { heading, report } from './results.ts';

const vary = { 'estimate.window': [378, 441, 504], 'constraints.weight.max': [0.05, 0.1, 0.2, 1] };

export function variants() {
  const { name, study } = hasReference ? referenceCase('sp336') : generatedCase(300);
  const singles = combinationsOf(vary).map((values) => command(withValues(study, values), { repeats: 1 }));
  const alone = singles.reduce((total, { seconds }) => total + seconds, 0);
  const together = command({ ...study, vary }, { repeats: 1 });
  heading(`${name}, ${singles.length} variants with full grids`);
  report('one by one', alone, 's');
  report('with vary', together.seconds, 's');
  report('  beside one by one', together.seconds / alone, 'times', { atMost: 0.7 });
  report('  peak memory', together.megabytes, 'MB');
}
