/** CSV that is safe to open in a spreadsheet. */
import Papa from 'papaparse';

/** What a spreadsheet would take as the start of a formula. */
const FORMULA = /^(\s*[=+\-@]|[\t\r\n])/;

/** Lines of CSV. Text that looks like a formula gets a leading apostrophe; numbers stay as they are. */
export const csvLines = (rows: readonly (readonly unknown[])[]): string =>
  rows.length === 0 ? '' : `${Papa.unparse(rows as unknown[][], { escapeFormulae: FORMULA, newline: '\n' })}\n`;
