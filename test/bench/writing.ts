/** What writing adds to an index's grid, through the built command: who does the work, and whether a second core helps. */
import { checkStudy } from '../../lib/index.ts';
import { indexStudies, LEVELS, TOLERANCE, thinned } from './index-cases.ts';
import { command, commandsSideBySide, freeGigabytes, medianBy } from './measure.ts';
import { figure, heading, notMeasured, report, table } from './results.ts';
import { solveCold } from './solving.ts';

/** Two commands at once, each with its results and its scratch, on 100 levels of the desk's mandate. */
const DESK_GIGABYTES = 50;
/** Where two processes gain less than this, threads that gain nothing would meet their target. */
const LEAST_SECOND_CORE = 1.2;

const flagsFor = (threads) => ['--workers', `${threads}`];
const onThreads = (study, threads) => command(study, { repeats: 1, flags: flagsFor(threads) });
const bytesOf = ({ sizes }) => sizes.reduce((total, { bytes }) => total + bytes, 0);
const factorBetween = (a, b) => Math.max(a / b, b / a);

/** In per cent of the CPU time of a whole command on one thread. */
const aggregatorShare = ({ cpuByKind, cpuSeconds }) =>
  (100 * (cpuByKind['aggregate-sweep'] + cpuByKind['aggregate-run'])) / cpuSeconds;

/** One thread, then two, then two commands of one thread side by side. Those show what this machine's second core can give. */
async function measureRound(study) {
  const one = onThreads(study, 1);
  const two = onThreads(study, 2);
  const [first, second] = await commandsSideBySide(study, flagsFor(1));
  const ofThreads = one.seconds / two.seconds;
  const ofProcesses = one.seconds / first.seconds + one.seconds / second.seconds;
  return { one, two, ofThreads, ofProcesses, share: (100 * ofThreads) / ofProcesses };
}

/** The median of several rounds, by the share that the threads gain. */
async function measureWriting(name, study, { rounds, megabytes, leastGain }) {
  heading(name);
  const measured = [];
  for (let round = 0; round < rounds; round++) measured.push(await measureRound(study));
  const median = medianBy(measured, ({ share }) => share);
  const { one, two, ofThreads, ofProcesses, share } = median;
  report('the command on one thread', one.seconds, 's');
  report('  its CPU time', one.cpuSeconds, 's');
  for (const [kind, seconds] of Object.entries(one.cpuByKind)) report(`    in ${kind}`, seconds, 's');
  report("  the aggregator's share of CPU time", aggregatorShare(one), '%', { atMost: 20 });
  report('  peak memory', one.megabytes, 'MB', { atMost: megabytes });
  report('on two threads', two.seconds, 's');
  report('  its CPU time', two.cpuSeconds, 's');
  report('  peak memory', two.megabytes, 'MB', { atMost: megabytes });
  report('  faster than one', ofThreads, 'times', { atLeast: leastGain });
  report('  what two separate processes gain', ofProcesses, 'times');
  if (ofProcesses >= LEAST_SECOND_CORE) report("  its gain, as a share of two processes'", share, '%', { atLeast: 85 });
  else
    notMeasured(
      `the gain from two threads on ${name}`,
      'Two processes gained next to nothing. Run it on two idle cores.',
    );
  return { name, ...median };
}

/** With a tolerance, the memory, the output and the forecast have targets too. */
async function measureThinned(given, rounds) {
  const study = thinned(given);
  const name = `${study.name}, tolerance ${TOLERANCE}`;
  const measured = await measureWriting(name, study, { rounds, megabytes: 600, leastGain: 1.1 });
  const { one } = measured;
  report('written', bytesOf(one) / 1e6, 'MB', { atMost: 300 });
  const { forecast } = await checkStudy(study);
  report("the forecast's bytes are off by", factorBetween(forecast.bytes, bytesOf(one)), 'times', { atMost: 3 });
  report("the forecast's time is off by", factorBetween(forecast.seconds, one.seconds), 'times', { atMost: 3 });
  return measured;
}

const rowOf = ({ name, one, two, ofThreads, ofProcesses, share }) => ({
  Study: name,
  'One thread': `${figure(one.seconds)} s`,
  "Aggregator's share": `${figure(aggregatorShare(one))}%`,
  'Two threads': `${figure(two.seconds)} s`,
  'Their gain': ofThreads,
  "Two processes' gain": ofProcesses,
  'Share of that': `${figure(share)}%`,
  'Memory, on one and on two': `${figure(one.megabytes)} and ${figure(two.megabytes)} MB`,
  Written: `${figure(bytesOf(one) / 1e6)} MB`,
});

/** The two take turns, since a shared core's speed drifts. */
async function compareWithSolving(study) {
  heading(`${study.name}, no tolerance and no JSON`);
  const pairs = [];
  for (let pair = 0; pair < 3; pair++)
    pairs.push({ solving: await solveCold(study), whole: onThreads({ ...study, output: { json: 'none' } }, 1) });
  const { solving, whole } = medianBy(pairs, (pair) => pair.whole.seconds / pair.solving.seconds);
  report('solving alone, in CPU time', solving.seconds, 's');
  report('the command on one thread', whole.seconds, 's');
  report('  its CPU time', whole.cpuSeconds, 's');
  report('  over its solving', whole.seconds / solving.seconds, 'times', { atMost: 2.5 });
  report('  peak memory', whole.megabytes, 'MB');
}

export async function writing() {
  const { tracking, desk } = indexStudies();
  const measured = [
    await measureWriting('tracking, no tolerance', tracking, { rounds: 1 }),
    await measureThinned(tracking, 3),
    await measureThinned(desk, 1),
  ];
  await compareWithSolving(tracking);
  table(measured.map(rowOf));
}

export async function writingDesk() {
  const name = 'desk, no tolerance';
  const needed = (DESK_GIGABYTES * LEVELS) / 100;
  if (freeGigabytes() < needed) {
    notMeasured(name, `It needs ${needed} GB of disk. Free that much, or set TMPDIR to a folder that has it.`);
    return;
  }
  table([rowOf(await measureWriting(name, indexStudies().desk, { rounds: 1 }))]);
}
