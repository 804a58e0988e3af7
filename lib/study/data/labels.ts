/** The labels, such as sectors, by which groups and screens name assets. */
import type { AssetTable } from '../../read/assets.ts';
import { listed, nearest, quote } from '../../words.ts';

/** Labels are compared in any letter case. */
export const labelKey = (label: string) => label.normalize('NFC').trim().toLowerCase();

/** A misspelt label would limit nothing, without a word. */
export function unknownLabel(facts: AssetTable, column: string, value: string, place: string): string | undefined {
  const all = [...new Set(facts.labels(column, [...facts.table.rows.keys()], place))].filter(Boolean);
  if (all.some((label) => labelKey(label) === labelKey(value))) return undefined;
  const guess = nearest(value, all);
  const hint = guess ? `Did you mean ${quote(guess)}?` : `It has ${listed(all)}.`;
  return `${place}: no asset has ${quote(value)} in the column ${column}. ${hint}`;
}
