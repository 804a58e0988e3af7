/** Writes rows in the formats that the readers take, and reads them back through the product. */
import { strToU8, zipSync } from 'fflate';
import { readHistory } from '../../lib/read/history.ts';

export const sourceOf = (options = {}, key = 'data.prices') => ({
  key,
  options,
  notes: new Set(),
  warnings: new Set(),
});

/** `content` is one file, or several by name. */
export async function history(content, options = {}, kind = 'prices') {
  const named = typeof content === 'string' || content instanceof Uint8Array ? { 'p.csv': content } : content;
  const files = Object.entries(named).map(([name, content]) => ({ name, bytes: Buffer.from(content) }));
  const source = sourceOf(options, `data.${kind}`);
  const panel = await readHistory('p.csv', files, source, { kind, key: 'scores.esg', column: 'esg' });
  const series = Object.fromEntries(
    panel.assets.map((asset, i) => [asset, [...panel.values.subarray(i * panel.rows, (i + 1) * panel.rows)]]),
  );
  return { ...panel, series, notes: [...source.notes], warnings: [...source.warnings] };
}

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

function cellXml(value, r) {
  if (value === '') return '';
  if (value instanceof Date) return `<c r="${r}" s="1"><v>${value.getTime() / 86_400_000 + 25_569}</v></c>`;
  if (typeof value === 'number') return `<c r="${r}"><v>${value}</v></c>`;
  return `<c r="${r}" t="inlineStr"><is><t>${escaped(value)}</t></is></c>`;
}

/** Sheets by name, each of at most 26 columns, or given as its XML. */
export function workbook(sheets) {
  const names = Object.keys(sheets);
  const schema = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const rowsXml = (rows) =>
    rows
      .map(
        (row, i) =>
          `<row r="${i + 1}">${row.map((cell, j) => cellXml(cell, `${String.fromCharCode(65 + j)}${i + 1}`)).join('')}</row>`,
      )
      .join('');
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${schema}"><sheets>${names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="s${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, i) => `<Relationship Id="s${i}" Type="${schema}/worksheet" Target="worksheets/sheet${i}.xml"/>`).join('')}<Relationship Id="t" Type="${schema}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
  };
  Object.values(sheets).forEach((rows, i) => {
    parts[`xl/worksheets/sheet${i}.xml`] =
      `<worksheet><sheetData>${typeof rows === 'string' ? rows : rowsXml(rows)}</sheetData></worksheet>`;
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}
