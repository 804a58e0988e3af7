/** What draws cost, against running the study once for each. */
import { hasReference } from '../support/reference.ts';
import { generatedCase, referenceCase } from './cases.ts';
import { command } from './measure.ts';
import { heading, report } from './results.ts';

const DRAWS = 200;

export function resample() {
  const { name, study } = hasReference ? referenceCase('sp336') : generatedCase(300, 504);
  const gridless = { ...study, output: { grid: false } };
  const flags = ['--workers', '1'];
  heading(`${name}: ${DRAWS} draws, on one worker`);
  const single = command(gridless, { repeats: 3, flags });
  const drawn = command({ ...gridless, resample: { draws: DRAWS } }, { repeats: 1, flags });
  report('a single run without a grid', single.seconds, 's');
  report('the run with draws', drawn.seconds, 's');
  report(`  as a share of ${DRAWS} single runs`, drawn.seconds / (DRAWS * single.seconds), '', { atMost: 0.2 });
}
