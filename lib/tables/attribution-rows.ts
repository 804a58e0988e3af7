/** Where a named portfolio's figures come from, as rows of the tables. */
import type { Attributed } from '../frontier/portfolios/attribution.ts';
import type { CONTRIBUTIONS, FACTOR_EXPOSURES } from './schema.ts';
import { type Batch, eachRow } from './values.ts';

export function contributionRows(asOf: string, { name, attribution }: Attributed): Batch<typeof CONTRIBUTIONS>[] {
  if (!attribution) return [];
  const { assets, weight, activeWeight, risk, expectedReturn, score, trade } = attribution.contributions;
  const columns = {
    as_of: asOf,
    portfolio: name,
    asset: eachRow(assets),
    weight,
    active_weight: activeWeight,
    risk,
    expected_return: expectedReturn,
    score,
    trade,
  };
  return assets.length > 0 ? [{ rows: assets.length, columns }] : [];
}

export const factorRows = (asOf: string, { name, attribution }: Attributed): Batch<typeof FACTOR_EXPOSURES>[] =>
  (attribution?.factors ?? []).map(({ factor, exposure, activeExposure, variance }) => ({
    rows: 1,
    columns: { as_of: asOf, portfolio: name, factor, exposure, active_exposure: activeExposure, risk: variance },
  }));
