/** What partial pricing, with its certificate by batches, gains over pricing every asset at every corner. */

import { outlineSurface } from '../../lib/frontier/surface/outline.ts';
import { indexStudies } from './index-cases.ts';
import { timedOnCore } from './measure.ts';
import { heading, report } from './results.ts';
import { afresh, sampledLevels, solveLevel, sweepOf } from './sweeps.ts';

const SAMPLES = 10;
const ROUNDS = 7;
const FULL_PRICING = { settings: { partialPricingFrom: Infinity } };

/** It is a second pivot loop, certificate and recorder, which a smaller gain would not pay for. */
const LEAST_GAIN = 2;

/** The two take turns on each level, and the quickest round of each counts. */
async function measureGain(study) {
  const { problem, grid } = await sweepOf(study);
  const outline = outlineSurface(problem, grid);
  const levels = sampledLevels(grid.levels, SAMPLES);
  const pricingBy = (solver) => ({ problem: { ...afresh(problem), solver }, least: levels.map(() => Infinity) });
  const partial = pricingBy(undefined);
  const full = pricingBy(FULL_PRICING);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [place, level] of levels.entries()) {
      for (const pricing of [partial, full]) {
        const { seconds } = timedOnCore(() => solveLevel(pricing.problem, outline, level));
        pricing.least[place] = Math.min(pricing.least[place], seconds);
      }
    }
  }
  const total = ({ least }) => least.reduce((sum, seconds) => sum + seconds, 0);
  heading(`${study.name}: ${levels.length} levels on one thread`);
  report('pricing every asset at every corner', total(full), 's');
  report('with partial pricing', total(partial), 's');
  report('  faster by', total(full) / total(partial), 'times', { atLeast: LEAST_GAIN });
}

export async function partialPricing() {
  for (const study of Object.values(indexStudies())) await measureGain(study);
}
