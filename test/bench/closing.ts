/** The end of a run of the benchmark: the table against other solvers, every target, and what was not measured. */
import { table } from './results.ts';

/** Each result has its `section`. Returns whether the run passed: no target was missed and no section crashed. */
export function printClosing(results) {
  const ofKind = (wanted) => results.filter(({ kind }) => kind === wanted);
  const [peers, met, missed, unmeasured, crashed] = ['peer', 'met', 'missed', 'not measured', 'crashed'].map(ofKind);
  if (peers.length > 0) {
    console.log('\n== Against other solvers');
    table(peers.map(({ row, section }) => ({ ...row, Section: `\`${section}\`` })));
  }
  console.log('\n== Targets');
  const targets = [...met, ...missed];
  if (targets.length > 0) table(targets.map(targetRow));
  for (const { section, what, why } of unmeasured) console.log(`NOT MEASURED in ${section}: ${what}. ${why}`);
  for (const { section, how } of crashed)
    console.log(`CRASHED: ${section} ${how}, so the rest of it was not measured. Its error is above.`);
  console.log(
    `Targets met: ${met.length}. Missed: ${missed.length}. Not measured: ${unmeasured.length}. Sections that crashed: ${crashed.length}.`,
  );
  return missed.length === 0 && crashed.length === 0;
}

const targetRow = (result) => ({
  Result: result.kind === 'met' ? 'met' : '**MISSED**',
  Section: `\`${result.section}\``,
  Case: result.case,
  Measure: result.measure,
  Measured: result.measured,
  Target: result.target,
});
