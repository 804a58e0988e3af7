/** The table with a row an asset. A column is read only when a study asks for it, and only for the assets in use. */
import { InputError } from '../errors.ts';
import { listed } from '../words.ts';
import { neededColumn } from './cells/headers.ts';
import { isNoLabel } from './cells/label-codes.ts';
import { type Meaning, ValueReader } from './cells/values.ts';
import { byName, type Table } from './layouts/table.ts';
import { cellError, type Row, textOf } from './source.ts';

export class AssetTable {
  readonly table: Table;
  readonly rowOf: (asset: string) => Row | undefined;
  private readonly columns = new Map<string, { column: number; reader: ValueReader }>();

  /** `universe` holds the names in the market data. */
  constructor(table: Table, universe: readonly string[]) {
    this.table = table;
    this.rowOf = byName(table.rows, universe);
  }

  /** NaN where a row or a value is missing. `neededBy` is the study key that asks for them. */
  numbers(
    name: string,
    assets: readonly string[],
    neededBy: string,
    meaning: Meaning = { kind: 'numbers' },
  ): Float64Array {
    const { sheet, header, rows } = this.table;
    const id = `${neededBy} ${name}`;
    if (!this.columns.has(id)) {
      const column = neededColumn(sheet, header, name, neededBy);
      const all = [...rows.values()];
      const beside = function* () {
        for (const { cells } of all) yield* cells;
      };
      const reader = new ValueReader(sheet, meaning, () => all.map(({ cells }) => cells[column] ?? ''), beside());
      this.columns.set(id, { column, reader });
    }
    const { column, reader } = this.columns.get(id) as { column: number; reader: ValueReader };
    return Float64Array.from(assets, (asset) => {
      const row = this.rowOf(asset);
      return row ? reader.read(row, column, textOf(header.cells[column])) : Number.NaN;
    });
  }

  /** `numbers`, none of which may be missing. */
  required(name: string, assets: readonly string[], neededBy: string): Float64Array {
    const values = this.numbers(name, assets, neededBy);
    const lacking = assets.filter((_, i) => Number.isNaN(values[i]));
    if (lacking.length > 0) throw this.missing(name, lacking, neededBy);
    return values;
  }

  /** An empty string where a row or a value is missing. */
  labels(name: string, assets: readonly string[], neededBy: string): string[] {
    const column = neededColumn(this.table.sheet, this.table.header, name, neededBy);
    const texts = assets.map((asset) => textOf(this.rowOf(asset)?.cells[column]));
    return texts.map((text) => (isNoLabel(text) ? '' : text));
  }

  missing(name: string, assets: readonly string[], neededBy: string, cure = ''): InputError {
    const { sheet, header, key } = this.table;
    const row = this.rowOf(assets[0]);
    const others = assets.length > 1 ? `, as is that of ${listed(assets.slice(1))}` : '';
    if (row)
      return cellError(
        sheet,
        row,
        name,
        `the value of ${assets[0]} for ${neededBy} is missing${others}. Fill it in.${cure}`,
      );
    return new InputError(
      `${sheet.name}: there is no row for ${listed(assets.filter((asset) => !this.rowOf(asset)))}, but ${neededBy} needs a value for every asset. ` +
        `Add the missing rows, or correct the names in column ${textOf(header.cells[key]) || key + 1}.${cure}`,
    );
  }
}
