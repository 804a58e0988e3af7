/** A run on Lambda, simulated from the times of its messages: what it takes, and what limits it. */

/** An SQS event source starts with five functions, and adds 300 a minute (Lambda's developer guide). */
const RAMP = { start: 5, perSecond: 5 };
const TICK = 0.01;

/**
 * A run has `dates`, its `stages` in order, and `ownSteps`, the seconds of split-run and aggregate-run. Each stage has `jobs`,
 * the seconds of one date's messages, and `cold`, what a new function adds to its first.
 */
export function simulate({ dates, stages, ownSteps, ramp = RAMP }, concurrency) {
  const pools = stages.map((stage) => ({
    ...stage,
    waiting: [],
    running: [],
    warm: 0,
    left: Array(dates).fill(stage.jobs.length),
    billed: 0,
  }));
  const offer = (pool, date) => pool.waiting.push(...pool.jobs.map((seconds) => ({ date, seconds })));
  for (let date = 0; date < dates; date++) offer(pools[0], date);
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
  const ofStages = pools.reduce((total, { billed }) => total + billed, 0);
  return {
    seconds: now + ownSteps,
    gigabyteSeconds: ofStages + ownSteps * stages.at(-1).gigabytes,
    solvers: pools[1].warm,
  };
}

/** Each part of the run with the seconds that it would save if it were twice as fast, the largest first. */
export function limitsOf(run, concurrency) {
  const halved = (stage) => ({ ...stage, jobs: stage.jobs.map((job) => job / 2), cold: stage.cold / 2 });
  const withHalved = (stage) => ({ stages: run.stages.map((other) => (other === stage ? halved(other) : other)) });
  const changes = [
    ...run.stages.map((stage) => [stage.name, withHalved(stage)]),
    ["Lambda's scale-up", { ramp: { start: 2 * RAMP.start, perSecond: 2 * RAMP.perSecond } }],
    ["The run's own steps", { ownSteps: run.ownSteps / 2 }],
  ];
  const { seconds } = simulate(run, concurrency);
  return changes
    .map(([part, change]) => ({ part, saving: seconds - simulate({ ...run, ...change }, concurrency).seconds }))
    .sort((a, b) => b.saving - a.saving);
}
