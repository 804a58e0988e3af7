/** A monthly walk through fifteen years, beside single runs of the same study. */
import { join } from 'node:path';
import { hasReference, referencePath } from '../support/reference.ts';
import { generatedCase } from './cases.ts';
import { command, measuredNode } from './measure.ts';
import { reportMegabytes, withoutReport } from './report.ts';
import { heading, report } from './results.ts';

export function walkStudy() {
  const folder = referencePath('data', 'sp336');
  const market = hasReference
    ? {
        data: { prices: join(folder, 'prices-2006-2020.csv') },
        scores: { esg: { goal: 'max', history: join(folder, 'esg-2006-2020.csv') } },
      }
    : generatedCase(300, 3500).study;
  return { ...market, name: 'walk', estimate: { window: 504 }, rebalance: { every: 'month' } };
}

/** Of all the bytes of `points`. */
function sharesRead(out) {
  const script = `import { shareRead } from '${new URL('../support/bytes-read.ts', import.meta.url)}';
    const of = (where) => shareRead(process.argv[1], 'points', where);
    console.log(JSON.stringify({ 'one level': await of('level = 57'), 'one date': await of("as_of = '2019-12-31'") }));`;
  return JSON.parse(measuredNode(['--input-type=module', '-e', script, out]).stdout);
}

export function walk() {
  const study = walkStudy();
  const whole = command(study, { repeats: 1, inspect: sharesRead });
  const dates = whole.summary.sweeps.map(({ asOf }) => asOf);
  heading(`${whole.summary.sweeps[0].assets} assets, ${dates.length} full grids from ${dates[0]} to ${dates.at(-1)}`);
  const sample = dates
    .filter((_, i) => i % 16 === 8)
    .map((asOf) => command({ ...study, rebalance: undefined, asOf }, { repeats: 1 }));
  const single = sample.reduce((total, { seconds }) => total + seconds, 0) / sample.length;
  const third = command({ ...study, rebalance: { dates: dates.filter((_, i) => i % 3 === 0) } }, { repeats: 1 });
  report(`a single run, the mean of ${sample.length} dates`, single, 's');
  report('the walk', whole.seconds, 's');
  report('  beside that many single runs', whole.seconds / (dates.length * single), 'times', { atMost: 0.6 });
  report('  peak memory', whole.megabytes, 'MB', { atMost: 1000 });
  report('  beside a third of the dates', whole.megabytes / third.megabytes, 'times', { atMost: 1.2 });
  report('its report', reportMegabytes(whole), 'MB', { atMost: 15 });
  report(
    '  time with it, beside time without',
    whole.seconds / command(withoutReport(study), { repeats: 1 }).seconds,
    'times',
    { atMost: 1.15 },
  );
  for (const [query, share] of Object.entries(whole.inspected))
    report(`bytes read for ${query}`, 100 * share, '%', { atMost: 15 });
}
