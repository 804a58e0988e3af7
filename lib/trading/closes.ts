/** The market data's last price of each asset, against which a positions file is held. */
import type { Close } from '../read/layouts/positions/prices.ts';
import { rowsUpTo, seriesOf } from '../study/data/gaps.ts';
import type { Data } from '../study/data/universe.ts';

export function lastCloses({ market }: Data, asOf: string): (asset: string) => Close | undefined {
  const { panel } = market;
  const places = new Map(market.assets.map((asset, place) => [asset, place]));
  return (asset) => {
    const place = places.get(asset);
    if (panel?.kind !== 'prices' || place === undefined) return undefined;
    const series = seriesOf(panel, place).subarray(0, rowsUpTo(panel, asOf));
    const row = series.findLastIndex((price) => !Number.isNaN(price));
    return series[row] > 0 ? { price: series[row], isStale: row < series.length - 1 } : undefined;
  };
}
