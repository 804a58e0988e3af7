/** How a date's portfolios were found, in the method's own terms. */
import { describeStatus } from '../../frontier/portfolios/cost-words.ts';
import { fold, note, table } from './dom.ts';
import { describeFigures, type Sweep, shownFigures } from './sweep.ts';
import { orDash } from './words.ts';

export function methodFold({ portfolios, words }: Sweep): HTMLElement {
  const rows = portfolios.slice(1).map(({ name, utility, status, gap, slater }) => {
    const start = slater && shownFigures(words, slater);
    return [
      name,
      utility ?? '–',
      describeStatus(status, gap),
      orDash(gap, (value) => value.toExponential(1)),
      start ? describeFigures(words, start).join(', ') : '–',
    ];
  });
  return fold(
    'Details of the method',
    table(['Portfolio', 'Utility', 'Status', 'Gap', 'Slater start'], rows, 'text'),
    note(
      'A utility weighs the gains over the reference against each other. The gap says how far from the optimum a portfolio may be. The Slater start is where the search for the best of a utility began.',
    ),
  );
}
