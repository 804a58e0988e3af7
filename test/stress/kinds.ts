/** The property tests of the stress run. Each has its problems, its check, and the count of problems that is its full length. */
import fc from 'fast-check';
import { checkAgainstHighs } from '../support/against-highs.ts';
import { checkPrecisely } from '../support/against-precise.ts';
import { checkPositions } from '../support/against-subsets.ts';
import { badlyScaled } from '../support/badly-scaled.ts';
import { checkCostly, costlyMix } from '../support/cost-curves.ts';
import { checkDownside } from '../support/downside-grids.ts';
import { downsideMix } from '../support/downside-problems.ts';
import { checkExports, FORMATS, generateExports } from '../support/exports/check.ts';
import { factorMandate, indexMandate } from '../support/factor-problems.ts';
import { checkFactorTargets, costlyFactorMandate } from '../support/factor-targets.ts';
import { checkFund } from '../support/fund/check.ts';
import { checkAttribution, generateAttributedWorld } from '../support/fund/check-attribution.ts';
import { withImpact } from '../support/fund/costs.ts';
import { generateWorld } from '../support/fund/world.ts';
import { hardProblem } from '../support/hard-problems.ts';
import { checkMandate, mandateMix, tradeLimitMix } from '../support/mandates.ts';
import { checkManyGroups, manyGroups } from '../support/many-groups.ts';
import { checkNamed, withPreference } from '../support/named-portfolios.ts';
import { checkRounding, smallAccount } from '../support/nearby-lots.ts';
import { nearlyDegenerate } from '../support/nearly-degenerate.ts';
import { positionProblem } from '../support/position-problems.ts';
import { FACTOR_FORM, PARTIAL_PRICING } from '../support/solver-options.ts';

const seeded = (generate) => fc.nat().map((seed) => generate(seed));

const brokerExports = fc
  .tuple(fc.constantFrom(...Object.keys(FORMATS)), fc.nat())
  .map(([name, seed]) => generateExports(name, seed));

export const KINDS = {
  frontier: { problems: hardProblem, check: checkAgainstHighs, count: 20_000 },
  'nearly-degenerate': { problems: nearlyDegenerate, check: checkPrecisely, count: 10_000 },
  'badly-scaled': { problems: badlyScaled, check: checkPrecisely, count: 10_000 },
  mandates: { problems: mandateMix, check: checkMandate, count: 10_000 },
  factor: { problems: factorMandate, check: checkMandate, count: 10_000, settings: FACTOR_FORM },
  'partial-pricing': { problems: indexMandate, check: checkMandate, count: 4000, settings: PARTIAL_PRICING },
  downside: { problems: downsideMix, check: checkDownside, count: 10_000 },
  'trade-limits': { problems: tradeLimitMix, check: checkMandate, count: 1000 },
  groups: { problems: manyGroups, check: checkManyGroups, count: 500, settings: {} },
  portfolios: { problems: withPreference, check: checkNamed, count: 2000 },
  costs: { problems: costlyMix, check: checkCostly, count: 400 },
  'factor-targets': { problems: costlyFactorMandate, check: checkFactorTargets, count: 1500 },
  positions: { problems: positionProblem, check: checkPositions, count: 2000 },
  rounding: { problems: smallAccount, check: checkRounding, count: 2000 },
  fund: { problems: seeded(generateWorld), check: checkFund, count: 300 },
  'impact-fund': { problems: seeded((seed) => withImpact(generateWorld(seed))), check: checkFund, count: 100 },
  attribution: { problems: seeded(generateAttributedWorld), check: checkAttribution, count: 200 },
  exports: { problems: brokerExports, check: checkExports, count: 12_000 },
};
