/** The row that a spreadsheet's user adds below a table to sum it up. */
import { isBlank, type Row, textOf } from '../source.ts';

const LABEL = /^((grand |sub-?)?totals?|sum|average|mean|summe|gesamt|totale|totaal|合计|总计|合計):?$/i;

export const isTotalRow = ({ cells }: Row) => LABEL.test(textOf(cells.find((cell) => !isBlank(cell))));

export const TOTALS_NOTE = 'a row of totals left out';
