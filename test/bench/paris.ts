/** What the limits of a Paris-aligned benchmark, and a band around each weight, add to the time of a desk's study. */
import { indexStudies } from './index-cases.ts';
import { heading, report } from './results.ts';
import { gridSeconds, sampledLevels, sweepOf } from './sweeps.ts';

/** FRONTIER_BENCH_SAMPLES times only that many of the levels, and scales their time up. */
const SAMPLES = Number(process.env.FRONTIER_BENCH_SAMPLES ?? Infinity);

/** The path starts at half the benchmark's intensity, and the high-impact sector is not underweight. */
function parisAligned(desk, { assets, benchmark }, carbon) {
  const intensity = assets.reduce((total, _, asset) => total + benchmark[asset] * carbon[asset], 0);
  const constraints = {
    ...desk.constraints,
    active: { relativeTo: 'benchmark', min: -0.02, max: 0.02, maxMultiple: 20 },
    groups: [...desk.constraints.groups, { column: 'sector', value: 'S0', relativeTo: 'benchmark', minMultiple: 1 }],
    exposures: [
      { column: 'carbon', relativeTo: 'benchmark', maxMultiple: 0.5 },
      { column: 'carbon', max: intensity / 2, glide: { from: '2024-12-31', yearly: -0.07 } },
    ],
  };
  return { ...desk, name: 'paris', constraints };
}

export async function paris() {
  const { desk } = indexStudies();
  const plain = await sweepOf(desk);
  const carbon = plain.facts().attributes.find(({ name }) => name === 'carbon').numbers;
  const aligned = await sweepOf(parisAligned(desk, plain.problem, carbon));
  const levels = sampledLevels(plain.grid.levels, SAMPLES);
  heading(`${desk.name}: ${plain.assets} assets, ${levels.length} of ${plain.grid.levels} levels, on one thread`);
  // So that neither is charged for compiling the code.
  gridSeconds(plain, levels.slice(0, 1));
  const plainSeconds = gridSeconds(plain, levels);
  const alignedSeconds = gridSeconds(aligned, levels);
  report('as it is', plainSeconds, 's');
  report('with the Paris limits and active bands', alignedSeconds, 's');
  report('  as long', alignedSeconds / plainSeconds, 'times', { atMost: 2 });
}
