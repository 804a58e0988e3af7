/** A model, not a measurement: 250 dates at 2,000 assets on Lambda, simulated from the times of a few in the harness. */
import { generatedCase } from './cases.ts';
import { bill, PRICES } from './cost.ts';
import { runCold, withCloud } from './lambda.ts';
import { figure, medianBy, report } from './measure.ts';

const DATES = 250;
const MEASURED = 12;
/** An SQS event source starts with five functions, and adds 300 a minute (Lambda's developer guide). */
const RAMP = { start: 5, perSecond: 5 };
const TICK = 0.01;

/** `stages` are in order. Each has `jobs`, the seconds of a date's messages, and `cold`, what a new function adds to its first. */
function simulate(stages, concurrency, ramp = RAMP) {
  const pools = stages.map((stage) => ({
    ...stage,
    waiting: [],
    running: [],
    warm: 0,
    left: Array(DATES).fill(stage.jobs.length),
    billed: 0,
  }));
  const offer = (pool, date) => pool.waiting.push(...pool.jobs.map((seconds) => ({ date, seconds })));
  for (let date = 0; date < DATES; date++) offer(pools[0], date);
  let now = 0;
  for (; pools.at(-1).left.some(Boolean); now += TICK) {
    for (const [i, pool] of pools.entries()) {
      for (const { date } of pool.running.filter(({ end }) => end <= now))
        if (--pool.left[date] === 0 && pools[i + 1]) offer(pools[i + 1], date);
      pool.running = pool.running.filter(({ end }) => end > now);
      if (pool.waiting.length > 0) pool.since ??= now;
      while (
        pool.waiting.length > 0 &&
        pool.running.length + 1 <= Math.min(concurrency, ramp.start + ramp.perSecond * (now - pool.since))
      ) {
        const { date, seconds } = pool.waiting.shift();
        const duration = seconds + (pool.running.length === pool.warm ? pool.cold : 0);
        pool.warm = Math.max(pool.warm, pool.running.push({ date, end: now + duration }));
        pool.billed += duration * pool.gigabytes;
      }
    }
  }
  return {
    seconds: now,
    gigabyteSeconds: pools.reduce((total, { billed }) => total + billed, 0),
    solvers: pools[1].warm,
  };
}

export const model = () =>
  withCloud(async (cloud) => {
    const { study } = generatedCase(2000);
    await runCold(cloud, { ...study, estimate: { window: 1000 }, rebalance: { every: 'day', from: '2025-12-16' } });
    const ofKind = (kind) => cloud.invocations.filter(({ body }) => JSON.parse(body).kind === kind);
    if (ofKind('split-sweep').length !== MEASURED) throw new Error(`The model needs ${MEASURED} dates.`);
    const stages = [['split-sweep'], ['solve-levels', 'solve-portfolios'], ['aggregate-sweep']].map((kinds, i) => {
      const { name, MemorySize } = cloud.lambdas[i];
      const usual = (kind) => medianBy(ofKind(kind), ({ seconds }) => seconds).seconds;
      const [first] = ofKind(kinds[0]);
      const jobs = kinds.flatMap((kind) => Array(Math.round(ofKind(kind).length / MEASURED)).fill(usual(kind)));
      return {
        name,
        jobs,
        cold: first.loadSeconds + Math.max(0, first.seconds - jobs[0]),
        gigabytes: MemorySize / 1024,
      };
    });
    const { dollars, gigabyteSecond } = bill(cloud);
    const requests = ((dollars - gigabyteSecond * PRICES.gigabyteSecond) * DATES) / MEASURED;

    // What the run's own two steps read hardly depends on the grid, so they are measured at full length without one.
    const lean = {
      estimate: { window: 40 },
      constraints: { screens: [{ column: 'esg', min: 85 }] },
      output: { grid: false },
    };
    await runCold(cloud, {
      ...study,
      ...lean,
      reference: { column: 'benchmark' },
      rebalance: { every: 'day', from: '2025-01-16' },
    });
    if (ofKind('split-sweep').length !== DATES) throw new Error(`The model needs ${DATES} dates.`);
    const serial = ofKind('split-run')[0].seconds + ofKind('aggregate-run')[0].seconds;

    console.log(`Measured in the harness: ${MEASURED} dates at 2,000 assets`);
    for (const { name, jobs, cold } of stages)
      report(
        `${name}: a date (a cold start adds ${figure(cold)} s)`,
        jobs.reduce((a, b) => a + b),
        's',
      );
    report(`the run's own two steps, for ${DATES} dates`, serial, 's');
    console.log(`A MODEL of ${DATES} dates. The limit is what, made twice as fast, saves the most.`);
    const rows = [10, 100, 1000].map((concurrency) => {
      const { seconds, gigabyteSeconds, solvers } = simulate(stages, concurrency);
      const halved = (stage) => ({ ...stage, jobs: stage.jobs.map((job) => job / 2), cold: stage.cold / 2 });
      const savings = [
        ...stages.map((stage) => [
          stage.name,
          seconds -
            simulate(
              stages.map((other) => (other === stage ? halved(other) : other)),
              concurrency,
            ).seconds,
        ]),
        [
          "Lambda's scale-up",
          seconds - simulate(stages, concurrency, { start: 2 * RAMP.start, perSecond: 2 * RAMP.perSecond }).seconds,
        ],
        ["the run's own steps", serial / 2],
      ].sort((a, b) => b[1] - a[1]);
      const cost = (gigabyteSeconds + serial * stages[2].gigabytes) * PRICES.gigabyteSecond + requests;
      return {
        concurrency,
        'solvers used': solvers,
        'wall, s': figure(seconds + serial),
        $: figure(cost),
        limit: savings[0][0],
        next: savings[1][0],
      };
    });
    console.table(rows);
    report(
      'cases that the splitter or the aggregator limits',
      rows.filter(({ limit }) => /Splitter|Aggregator|own/.test(limit)).length,
      '',
      { atMost: 0 },
    );
  });
