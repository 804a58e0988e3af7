/** The market data's last price of each asset. */
import { InputError } from '../errors.ts';
import type { Close } from '../read/layouts/positions/prices.ts';
import { rowsUpTo, seriesOf } from '../study/data/gaps.ts';
import type { Data } from '../study/data/universe.ts';

interface LastPrice extends Close {
  /** Its date, or its row where there are none. */
  readonly when: string;
}

function lastPrices({ market }: Data, asOf: string): (asset: string) => LastPrice | undefined {
  const { panel } = market;
  const places = new Map(market.assets.map((asset, place) => [asset, place]));
  return (asset) => {
    const place = places.get(asset);
    if (panel?.kind !== 'prices' || place === undefined) return undefined;
    const series = seriesOf(panel, place).subarray(0, rowsUpTo(panel, asOf));
    const row = series.findLastIndex((price) => !Number.isNaN(price));
    if (row < 0) return undefined;
    return { price: series[row], isStale: row < series.length - 1, when: panel.dates?.[row] ?? `row ${row + 1}` };
  };
}

/** What a positions file is held against. A price that is not positive counts as none. */
export function lastCloses(data: Data, asOf: string): (asset: string) => Close | undefined {
  const lastPriceOf = lastPrices(data, asOf);
  return (asset) => {
    const last = lastPriceOf(asset);
    return last && last.price > 0 ? last : undefined;
  };
}

/** What trades are sized with. It refuses a price that is not positive, and warns of one that is stale. */
export function checkedCloses(data: Data, asOf: string, warnings: string[]): (asset: string) => number | undefined {
  const lastPriceOf = lastPrices(data, asOf);
  return (asset) => {
    const last = lastPriceOf(asset);
    if (!last) return undefined;
    if (last.price <= 0)
      throw new InputError(
        `${data.market.panel?.name}: the last price of ${asset} is ${last.price}, so it cannot be traded. Take it out of the holdings, or give it a price in their column "price".`,
      );
    if (last.isStale) warnings.push(`The last price of ${asset} is of ${last.when}. Check that it still trades.`);
    return last.price;
  };
}
