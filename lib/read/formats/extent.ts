/** Counts the cells of delimited text without splitting it, so that too many are refused before they fill the memory. */
import { checkLimit, LIMITS, pastLimit } from '../limits.ts';

const QUOTE = 34;
const NEWLINE = 10;

export interface Delimited {
  readonly text: string;
  readonly delimiter: string;
  /** As errors name it. */
  readonly name: string;
}

/** A cell takes a character at least, so shorter text needs no count. */
export function checkCells(file: Delimited): void {
  if (file.text.length > LIMITS.cells) endOfRows(file, 0, file.text.length);
}

/** Where the row that reaches `least` ends. The rows from `from` up to there are within the limits. */
export function endOfRows(file: Delimited, from: number, least: number): number {
  const { text, name } = file;
  const delimiter = file.delimiter.charCodeAt(0);
  let cells = 0;
  let columns = 1;
  let cellStart = from;
  for (let at = from; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === delimiter) {
      if (++columns > LIMITS.columns) throw pastLimit('columns', name);
      cellStart = at + 1;
    } else if (code === NEWLINE) {
      // An empty line has no cell.
      if (columns > 1 || at > cellStart) cells += columns;
      checkLimit(cells, 'cells', name);
      if (at >= least) return at + 1;
      columns = 1;
      cellStart = at + 1;
    } else if (code === QUOTE && at === cellStart) at = closingQuote(file, at);
  }
  return text.length;
}

/** As the parser finds it: the first that is not doubled, with only white space up to the end of the cell. */
function closingQuote({ text, delimiter }: Delimited, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    if (text[at + 1] === '"') {
      at++;
      continue;
    }
    for (let next = at + 1; next < text.length; next++) {
      if (text[next] === delimiter || text[next] === '\n') return at;
      if (text[next].trim()) break;
    }
  }
  return text.length;
}
