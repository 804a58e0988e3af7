/** A model, not a measurement: a long backtest and an index's sweep on Lambda, simulated from the times of messages in the harness. */
import { sum } from '../../lib/linalg/vectors.ts';
import { generatedCase } from './cases.ts';
import { bill, PRICES } from './cost.ts';
import { ASSETS, indexStudies, LEVELS, TOLERANCE, thinned, withGrid } from './index-cases.ts';
import { runCold, withCloud } from './lambda.ts';
import { medianBy } from './measure.ts';
import { figure, heading, report, table } from './results.ts';
import { limitsOf, simulate } from './simulation.ts';

const DATES = 250;
const MEASURED_DATES = 12;
/** The harness keeps its bucket in memory, so with no tolerance only one level in this many is measured. */
const LEVELS_FOR_EACH_MEASURED = 10;
/** The messages of the splitter, the solvers and the aggregator. */
const KINDS = [['split-sweep'], ['solve-portfolios', 'solve-levels'], ['aggregate-sweep']];

const invocationsOf = (cloud, kind) => cloud.invocations.filter(({ body }) => JSON.parse(body).kind === kind);
const secondsOf = (cloud, kind) => invocationsOf(cloud, kind).map(({ seconds }) => seconds);
const ownStepsIn = (cloud) => secondsOf(cloud, 'split-run')[0] + secondsOf(cloud, 'aggregate-run')[0];

/** What S3, SQS and the invocations would cost for the harness's last run, in dollars. */
function requestCost(cloud) {
  const { dollars, gigabyteSecond } = bill(cloud);
  return dollars - gigabyteSecond * PRICES.gigabyteSecond;
}

/** `jobsOf` gives one date's messages of a kind, and `warmUpOf` what cold code adds to a function's first. */
function stagesOf(cloud, jobsOf, warmUpOf) {
  return KINDS.map((kinds, index) => {
    const { name, MemorySize } = cloud.lambdas[index];
    const { loadSeconds } = cloud.invocations.find((invocation) => invocation.name === name);
    return { name, jobs: kinds.flatMap(jobsOf), cold: loadSeconds + warmUpOf(name), gigabytes: MemorySize / 1024 };
  });
}

async function runDates(cloud, study, count) {
  await runCold(cloud, study);
  if (secondsOf(cloud, 'split-sweep').length !== count) throw new Error(`The model needs ${count} dates.`);
}

async function measureBacktest(cloud) {
  const { study } = generatedCase(ASSETS ?? 2000);
  const fewDates = { estimate: { window: 1000 }, rebalance: { every: 'day', from: '2025-12-16' } };
  await runDates(cloud, { ...study, ...fewDates }, MEASURED_DATES);
  const usual = (kind) => medianBy(secondsOf(cloud, kind), Number);
  const jobsOf = (kind) => Array(Math.round(secondsOf(cloud, kind).length / MEASURED_DATES)).fill(usual(kind));
  const warmUpOf = (name) => {
    const first = cloud.invocations.find((one) => one.name === name && JSON.parse(one.body).kind !== 'split-run');
    return Math.max(0, first.seconds - usual(JSON.parse(first.body).kind));
  };
  const stages = stagesOf(cloud, jobsOf, warmUpOf);
  const requests = (requestCost(cloud) * DATES) / MEASURED_DATES;

  // The run's own two steps are measured on all the dates, with cheap sweeps. The grid is just what the report shows of a full one.
  const cheapDates = {
    estimate: { window: 40 },
    constraints: { screens: [{ column: 'esg', min: 85 }] },
    grid: { levels: 40, points: 30 },
    reference: { column: 'benchmark' },
    rebalance: { every: 'day', from: '2025-01-16' },
  };
  await runDates(cloud, { ...study, ...cheapDates }, DATES);
  return { name: `${DATES} dates`, dates: DATES, stages, ownSteps: ownStepsIn(cloud), requests };
}

/** The aggregator's seconds for a sweep with no levels. */
async function aggregationWithoutGrid(cloud, study) {
  await runCold(cloud, { ...study, output: { ...study.output, grid: false } });
  return secondsOf(cloud, 'aggregate-sweep')[0];
}

/** Each message at its own time, which for a function's first includes its cold code. `scale` multiplies what grows with the levels. */
async function measureSweep(cloud, name, study, scale = 1) {
  const fixed = scale > 1 ? await aggregationWithoutGrid(cloud, study) : 0;
  await runCold(cloud, study);
  const jobsOf = (kind) => {
    const seconds = secondsOf(cloud, kind);
    if (kind === 'solve-levels') return Array(scale).fill(seconds).flat();
    // A second call for the aggregation finds it done.
    return kind === 'aggregate-sweep' ? [fixed + scale * Math.max(0, seconds[0] - fixed)] : seconds;
  };
  const stages = stagesOf(cloud, jobsOf, () => 0);
  return { name, dates: 1, stages, ownSteps: ownStepsIn(cloud), requests: scale * requestCost(cloud) };
}

/** Prints what was measured, and returns the model's row for each concurrency. */
function modelRows(run, concurrencies) {
  heading(`${run.name}, measured in the harness`);
  for (const { name, jobs, cold } of run.stages)
    report(`${name}: a date, in ${jobs.length} (a cold start adds ${figure(cold)} s)`, sum(jobs), 's');
  report("the run's own two steps", run.ownSteps, 's');
  return concurrencies.map((concurrency) => {
    const { seconds, gigabyteSeconds, solvers } = simulate(run, concurrency);
    const [first, next] = limitsOf(run, concurrency).map(({ part, saving }) => `${part}, ${figure(saving)} s`);
    return {
      Run: run.name,
      '`concurrency`': concurrency,
      'Solvers used': solvers,
      'Wall time': `${figure(seconds)} s`,
      Cost: `$${figure(gigabyteSeconds * PRICES.gigabyteSecond + run.requests)}`,
      'First limit': first,
      Next: next,
    };
  });
}

/** In a cloud of its own, so that the bucket's memory is freed. */
const rowsFor = (measure, concurrencies) => withCloud(async (cloud) => modelRows(await measure(cloud), concurrencies));

export async function model() {
  const ofBacktest = await rowsFor(measureBacktest, [10, 100, 1000]);
  const heldUp = ofBacktest.filter((row) => /Splitter|Aggregator|own/.test(row['First limit']));
  report('cases that the splitter or the aggregator limits', heldUp.length, '', { atMost: 0 });

  const { desk } = indexStudies();
  const sampled = withGrid(desk, { levels: Math.ceil(LEVELS / LEVELS_FOR_EACH_MEASURED) });
  const withTolerance = (cloud) => measureSweep(cloud, `desk, tolerance ${TOLERANCE}`, thinned(desk));
  const without = (cloud) => measureSweep(cloud, 'desk, no tolerance', sampled, LEVELS_FOR_EACH_MEASURED);
  const ofSweeps = [...(await rowsFor(withTolerance, [3, 100])), ...(await rowsFor(without, [3, 100]))];
  heading('A MODEL. A limit is a part of the run, with what it would save if it were twice as fast.');
  table([...ofBacktest, ...ofSweeps]);
}
