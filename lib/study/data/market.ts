/** A study's market data: its history or risk model, and the dates of its sweeps. */

import type { AssetTable } from '../../read/assets.ts';
import { findColumn } from '../../read/cells/headers.ts';
import type { Panel } from '../../read/history.ts';
import type { Exchange } from '../currency/exchange.ts';
import { scheduleOf } from '../schedule.ts';
import { needingView } from '../schema/needing-view.ts';
import type { Study } from '../schema/study.ts';
import { unlessConfirmed } from '../strict.ts';
import type { RealCloses } from './actions/real-closes.ts';
import type { Files } from './files.ts';
import { readMarketHistory } from './market-history.ts';
import type { RiskModel } from './risk-model.ts';
import { type RiskSource, readRiskSource } from './risk-source.ts';
import { type Settled, settle } from './settled.ts';

export interface Market {
  readonly name: string;
  readonly assets: readonly string[];
  /** Returns, or prices that are adjusted for splits and dividends. After `inBaseCurrency`, they are in the base currency. */
  readonly panel: Panel | undefined;
  /** As `panel`, in each asset's own unit. It is the very same panel where nothing is converted. */
  readonly localPanel: Panel | undefined;
  /** What orders are priced with. */
  readonly realCloses: RealCloses;
  /** The study's keys whose defaults depend on the data. */
  readonly settled: Settled & { readonly asOf: string };
  /** Each sweep's date, oldest first. */
  readonly dates: string[];
  readonly warnings: string[];
  /** The study's own covariance or factor model, if it supplies one. */
  readonly risk: RiskSource | undefined;
  /** The covariance that the user supplies, as it was known on this date. */
  riskModelOn(asOf: string): RiskModel | undefined;
}

/** A study that only tracks, with no history and no column "mean", takes no view on returns. */
export function withViewSettled(study: Study, market: Market, facts: AssetTable | undefined): Market {
  const { settled } = market;
  if (settled.estimate.mean !== undefined || needingView(study).length > 0) return market;
  if (Object.keys(study.data.histories ?? {}).some((column) => column.toLowerCase() === 'mean')) return market;
  if (facts && findColumn(facts.table.sheet, facts.table.header, 'mean') !== undefined) return market;
  return { ...market, settled: { ...settled, estimate: { ...settled.estimate, mean: 'none' } } };
}

/** The last step of the road that prices take. It waits for the table of assets, which may hold their currencies. */
export function inBaseCurrency(market: Market, exchange: Exchange): Market {
  return { ...market, panel: market.localPanel && exchange.historyInBase(market.localPanel) };
}

/** The market with the risk model of this date at hand. It is the very same market if it has that already. */
export async function marketOn(market: Market, asOf: string): Promise<Market> {
  const risk = await market.risk?.readFor(asOf);
  return risk === market.risk ? market : { ...market, risk, riskModelOn: (date) => risk?.modelOn(date) };
}

export async function readMarket(study: Study, files: Files, facts: () => AssetTable, today: string): Promise<Market> {
  const history = await readMarketHistory(study, files);
  const { panel, realCloses } = history;
  const end = study.asOf ?? panel?.dates?.at(-1) ?? today;
  const schedule = study.rebalance && panel ? scheduleOf(study, panel, end) : { dates: [end], warnings: [] };
  const risk = await readRiskSource(study, files, facts, schedule.dates[0], panel?.assets);
  // A model that stands alone has one sweep, whose assets are those of the model in force.
  const { name, assets } = panel ?? (risk as RiskSource).modelOn(end);
  const settled = { asOf: end, ...settle(study, panel, schedule.dates[0]) };
  const { window } = settled.estimate;

  const warnings = [...history.warnings, ...schedule.warnings, ...(risk?.warnings ?? [])];
  const orderMatters = panel && !panel.dates && (panel.kind === 'prices' || window !== undefined);
  if (orderMatters)
    warnings.push(
      ...unlessConfirmed(study, [`${name}: there is no date column, so the first row is taken as the oldest.`]),
    );
  return {
    name,
    assets,
    panel,
    localPanel: panel,
    realCloses,
    risk,
    riskModelOn: (asOf) => risk?.modelOn(asOf),
    settled,
    dates: schedule.dates,
    warnings,
  };
}
