/** Datastream writes #ERROR in place of the name of a series that it could not supply, and "$$ER: why" beside it. */

import { quote } from '../../words.ts';
import { isNumber } from '../cells/number.ts';
import { type Cell, type Sheet, textOf } from '../source.ts';

const isFailure = (cell: Cell | undefined) => typeof cell === 'string' && /^\s*(#ERROR\s*$|\$\$ER)/i.test(cell);

/** Whether a series failed, in which case a warning says so. `place` is its column or line. */
export function leftOutAsFailed(
  sheet: Sheet,
  place: string,
  labels: readonly (Cell | undefined)[],
  figures: () => readonly (Cell | undefined)[],
): boolean {
  if (!labels.some(isFailure) || figures().some(isNumber)) return false;
  const reason = [...labels, ...figures()].map(textOf).find((text) => text.startsWith('$$'));
  const why = reason ? ` (${quote(reason)})` : '';
  sheet.warnings.add(`${sheet.name}: left out ${place}, a series that Datastream could not supply${why}.`);
  return true;
}
