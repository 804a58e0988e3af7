/** What the report adds to one sweep. */
import { hasReference } from '../support/reference.ts';
import { generatedCase, referenceCase } from './cases.ts';
import { indexStudies, thinned } from './index-cases.ts';
import { command, medianBy } from './measure.ts';
import { heading, report } from './results.ts';

export const withoutReport = (study) => ({ ...study, output: { ...study.output, report: false } });

export const reportMegabytes = ({ sizes }) => sizes.find(({ name }) => name.endsWith('report.html')).bytes / 1e6;

function measure(name, study, repeats) {
  heading(`The report of ${name}`);
  const pairs = Array.from({ length: repeats }, () =>
    [study, withoutReport(study)].map((variant) => command(variant, { repeats: 1 })),
  );
  report('size', reportMegabytes(pairs[0][0]), 'MB', { atMost: 5 });
  const ratios = pairs.map(([whole, bare]) => whole.seconds / bare.seconds);
  report('time with it, beside time without', medianBy(ratios, Number), 'times', { atMost: 1.15 });
}

export function reportCost() {
  const { name, study } = hasReference ? referenceCase('sp336') : generatedCase(300, 504);
  const { tracking, desk } = indexStudies();
  measure(name, study, 15);
  measure('a tracker', thinned(tracking), 5);
  measure("a tracker under a desk's mandate", thinned(desk), 3);
}
