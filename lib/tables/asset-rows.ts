/** A sweep's assets as rows of the tables. */
import type { AssetFacts } from '../study/data/asset-facts.ts';
import type { Dropped } from '../study/data/gaps.ts';
import type { ASSETS, ATTRIBUTES } from './schema.ts';
import { type Batch, eachRow, withNulls } from './values.ts';

export function assetRows(asOf: string, facts: AssetFacts, dropped: readonly Dropped[]): Batch<typeof ASSETS> {
  const reasons = new Map(dropped.map(({ asset, reason }) => [asset, reason]));
  return {
    rows: facts.assets.length,
    columns: {
      as_of: asOf,
      asset: eachRow(facts.assets),
      dropped: eachRow(facts.assets.map((asset) => reasons.get(asset) ?? null)),
      expected_return: withNulls(facts.expectedReturn),
      volatility: withNulls(facts.volatility),
      score: withNulls(facts.score),
      min_weight: withNulls(facts.minWeight),
      max_weight: withNulls(facts.maxWeight),
    },
  };
}

export const attributeRows = (asOf: string, { assets, attributes }: AssetFacts): Batch<typeof ATTRIBUTES>[] =>
  attributes.map(({ name, labels, numbers }) => {
    const cells = labels ?? Array.from(numbers ?? [], (value) => (Number.isNaN(value) ? '' : `${value}`));
    const codes = Int32Array.from(assets.keys()).filter((i) => Boolean(cells[i]));
    return {
      rows: codes.length,
      columns: {
        as_of: asOf,
        asset: { cells: assets, codes },
        attribute: name,
        label: { cells, codes },
        number: numbers && withNulls(Float64Array.from(codes, (i) => numbers[i])),
      },
    };
  });
