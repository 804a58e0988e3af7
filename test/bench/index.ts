/** Tracking an index: speed beside release 0.1.0, what a tolerance saves, two threads, and the cost of a corner. */
import { checkStudy } from '../../lib/index.ts';
import { hasReference } from '../support/reference.ts';
import { compareOtherCases, compareWithRelease } from './beside-release.ts';
import { referenceCase } from './cases.ts';
import { cornerCosts } from './corner-cost.ts';
import { indexStudies, LEVELS, TOLERANCE, thinned } from './index-cases.ts';
import { command, medianBy, report } from './measure.ts';
import { buildRelease } from './release.ts';
import { checkThinning } from './thinned.ts';

const factorBetween = (a, b) => Math.max(a / b, b / a);

/** A first sweep, with its cold code, its outline and its files. */
async function compareThreads(study, repeats) {
  console.log(`${study.name} with a tolerance of ${TOLERANCE}: the whole command`);
  const onThreads = (count) => command(thinned(study), { repeats: 1, flags: ['--workers', `${count}`] });
  const pairs = Array.from({ length: repeats }, () => ({ one: onThreads(1), two: onThreads(2) }));
  const { one, two } = medianBy(pairs, (pair) => pair.one.seconds / pair.two.seconds);
  report('on one thread', one.seconds, 's');
  report('  peak memory', one.megabytes, 'MB', { atMost: 600 });
  report('on two', two.seconds, 's');
  report('  peak memory', two.megabytes, 'MB', { atMost: 600 });
  report('  faster than one', one.seconds / two.seconds, 'times', { atLeast: 1.1 });
  const written = two.sizes.reduce((total, { bytes }) => total + bytes, 0);
  report('written', written / 1e6, 'MB', { atMost: 300 });
  const { forecast } = await checkStudy(thinned(study));
  report("the forecast's bytes are off by", factorBetween(forecast.bytes, written), 'times', { atMost: 3 });
  report("the forecast's time is off by", factorBetween(forecast.seconds, one.seconds), 'times', { atMost: 3 });
}

export async function index() {
  const release = await buildRelease();
  const { tracking, desk } = indexStudies();
  compareOtherCases(release);
  await compareWithRelease(release, tracking, { samples: 20, atLeast: 12 });
  await compareWithRelease(release, desk, { samples: 20, atLeast: 25 });
  if (hasReference) {
    const { estimate, ...russell } = referenceCase('russell1319').study;
    await compareWithRelease(release, { ...russell, grid: { levels: LEVELS } }, { samples: 20, atLeast: 2 });
  }
  await compareThreads(tracking, 5);
  await compareThreads(desk, 3);
  await checkThinning(desk);
  await cornerCosts([tracking, desk]);
}
