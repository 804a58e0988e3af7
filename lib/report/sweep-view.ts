/** A sweep's view as it is stored: the levels that are shown, and its named portfolios. */

import type { Attributed } from '../frontier/portfolios/attribution.ts';
import { summarisePortfolio } from '../frontier/portfolios/named.ts';
import type { SparseVector } from '../linalg/vectors.ts';
import type { Study } from '../study/schema/study.ts';
import type { SweepLabels } from '../tables/rows.ts';
import { breakdownOf } from './breakdown.ts';
import { fitted } from './fit.ts';
import { viewSizeOf } from './level-view.ts';
import { type LevelView, packed } from './view.ts';

/** More would not be seen, and would slow the page. */
const MOST = { portfolios: 40, binding: 8 };

const toRow = (weights: SparseVector | null) => ({
  indices: [],
  values: [],
  ...weights,
  count: weights?.values.length ?? 0,
});

/** By the study, unlike the standard portfolios. */
const isDefined = ({ preference, target }: Attributed) => Boolean(preference ?? target);

export function sweepView(
  study: Study,
  { assets, cash, objectives }: SweepLabels,
  levels: readonly LevelView[],
  named: readonly Attributed[],
): Uint8Array {
  const shown = named.slice(0, MOST.portfolios);
  const portfolios = shown.map((portfolio) =>
    summarisePortfolio(objectives, {
      ...portfolio,
      binding: portfolio.binding.filter(({ asset }) => asset === null).slice(0, MOST.binding),
    }),
  );
  const buffer = cash === undefined ? undefined : assets[cash];
  const ownFirst = [...shown.filter(isDefined), ...shown.filter((portfolio) => !isDefined(portfolio))];
  const breakdowns = ownFirst.flatMap((portfolio) => breakdownOf(portfolio, buffer));
  const weights = packed(shown.map(({ weights }) => toRow(weights)));
  return fitted({ assets, levels, portfolios, breakdowns, weights }, viewSizeOf(study).bytes);
}
