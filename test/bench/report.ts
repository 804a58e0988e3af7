/** What the report adds to one sweep. */
import { hasReference } from '../support/reference.ts';
import { generatedCase, referenceCase } from './cases.ts';
import { command, medianBy, report } from './measure.ts';

export const withoutReport = (study) => ({ ...study, output: { report: false } });

export const reportMegabytes = ({ sizes }) => sizes.find(({ name }) => name.endsWith('report.html')).bytes / 1e6;

export function reportCost() {
  const { name, study } = hasReference ? referenceCase('sp336') : generatedCase(300, 504);
  console.log(`The report of ${name}`);
  const pairs = Array.from({ length: 15 }, () =>
    [study, withoutReport(study)].map((variant) => command(variant, { repeats: 1 })),
  );
  report('size', reportMegabytes(pairs[0][0]), 'MB', { atMost: 5 });
  const ratios = pairs.map(([whole, bare]) => whole.seconds / bare.seconds);
  report('time with it, beside time without', medianBy(ratios, Number), 'times', { atMost: 1.15 });
}
