/** A name may stand for several things, as in a fund's list of holdings. That is a fault only if the study uses it. */
import type { Source } from '../source.ts';

export const isUnused = ({ uses }: Source, asset: string) => uses !== undefined && !uses(asset);

/** For `Source.uses`. Names are joined whatever their letter case. */
export function usesOf(assets: readonly string[]): (asset: string) => boolean {
  const names = new Set(assets.map((asset) => asset.toLowerCase()));
  return (asset) => names.has(asset.toLowerCase());
}

/** Each repeat is kept under a name of its own, since its weight still counts towards the total. */
export const repeatName = (asset: string, place: string) => `${asset} (${place})`;

/** The same items, with each repeat of an unused name told apart by its place. */
export function withRepeatsRenamed<T>(
  source: Source,
  items: readonly T[],
  nameOf: (item: T) => string,
  renamed: (item: T, first: T) => T,
): readonly T[] {
  if (!source.uses) return items;
  const seen = new Map<string, T>();
  return items.map((item) => {
    const name = nameOf(item);
    const first = seen.get(name);
    if (first === undefined) seen.set(name, item);
    return first !== undefined && isUnused(source, name) ? renamed(item, first) : item;
  });
}
