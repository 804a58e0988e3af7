/** The labels, such as sectors, by which groups and screens name assets. */

import { listed, nearest, quote } from '../../words.ts';
import type { Columns } from './columns.ts';

/** Labels are compared in any letter case. */
export const labelKey = (label: string) => label.normalize('NFC').trim().toLowerCase();

/** A misspelt label would limit nothing, without a word. */
export function unknownLabel(facts: Columns, column: string, value: string, place: string): string | undefined {
  const all = facts.allLabels(column, place);
  if (all.some((label) => labelKey(label) === labelKey(value))) return undefined;
  const guess = nearest(value, all);
  const hint = guess ? `Did you mean ${quote(guess)}?` : `It has ${listed(all)}.`;
  return `${place}: no asset has ${quote(value)} in the column ${column}. ${hint}`;
}
