/** portfolios-<date>.json, from which later stages, later runs and `pick` take a sweep's weights. */

import { byAsset } from '../../backtest/drift.ts';
import { type PortfolioSummary, summarisePortfolio } from '../../frontier/portfolios/named.ts';
import type { Portfolio } from '../../frontier/portfolios/portfolios.ts';
import type { SweepLabels } from '../../tables/rows.ts';
import { keys } from '../storage/keys.ts';
import type { SweepName } from '../storage/queue.ts';
import { loadBytes, type Store } from '../storage/store.ts';
import { FORMAT_VERSION } from '../version.ts';

export type StoredPortfolio = PortfolioSummary & {
  readonly weights: Readonly<Record<string, number>> | null;
  /** Where each portfolio has holdings of its own: its weights before trading. */
  readonly startingWeights?: Readonly<Record<string, number>> | undefined;
};

export function portfoliosJson(sweep: SweepName, labels: SweepLabels, portfolios: readonly Portfolio[]): Uint8Array {
  const list = portfolios.map(
    (portfolio): StoredPortfolio => ({
      ...summarisePortfolio(labels.objectives, portfolio),
      weights: portfolio.weights && Object.fromEntries(byAsset(labels.assets, portfolio.weights)),
      startingWeights: portfolio.start && Object.fromEntries(portfolio.start),
    }),
  );
  return Buffer.from(`${JSON.stringify({ formatVersion: FORMAT_VERSION, ...sweep, portfolios: list })}\n`);
}

export async function readPortfolios(store: Store, sweep: SweepName): Promise<StoredPortfolio[]> {
  return JSON.parse(new TextDecoder().decode(await loadBytes(store, keys.portfolios(sweep)))).portfolios;
}

export const weightsOf = ({ weights }: StoredPortfolio): Map<string, number> | null =>
  weights && new Map(Object.entries(weights));
