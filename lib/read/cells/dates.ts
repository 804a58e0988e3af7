/** A file's dates. They are read together, since one of them may show the order of day and month for all. */
import { InputError } from '../../errors.ts';
import { quote } from '../../words.ts';
import { checkLimit } from '../limits.ts';
import { type Cell, lineError, type Row, type Sheet, setting, textOf } from '../source.ts';
import { type Spelling, spellingOf, type Triple } from './spelling.ts';

const ORDERS = {
  dmy: ([day, month, year]: Triple): Triple => [year, month, day || -1],
  mdy: ([month, day, year]: Triple): Triple => [year, month, day || -1],
  ymd: ([year, month, day]: Triple): Triple => [year, month, day || -1],
};
type Order = keyof typeof ORDERS;

/** A history whose last year is written below this ends in the 2000s. */
const LAST_CENTURY_FROM = 50;

export class Dates {
  private readonly sheet: Sheet;
  private readonly ids = new Map<Cell, number>();
  private readonly seen: (Spelling & { readonly cell: Cell; readonly line: number })[] = [];

  constructor(sheet: Sheet) {
    this.sheet = sheet;
  }

  /** The cell's place in what `settle` returns, or undefined if it is no date. */
  add(cell: Cell, { line }: Row): number | undefined {
    if (!this.ids.has(cell)) {
      const spelling = spellingOf(cell);
      if (!spelling) return undefined;
      this.ids.set(cell, this.seen.push({ ...spelling, cell, line }) - 1);
      checkLimit(this.seen.length, 'dates', this.sheet.name);
    }
    return this.ids.get(cell);
  }

  /** As YYYY-MM-DD. */
  settle(): string[] {
    const { sheet, seen } = this;
    const period = ({ form }: Spelling) => (form === 'open' ? 'day' : form);
    const odd = seen.find((own) => period(own) !== period(seen[0]));
    if (odd) {
      const cure = `Write all dates alike or, if a second table starts here, set ${setting(sheet, 'lastLine')}.`;
      throw lineError(
        sheet,
        odd,
        `${quote(textOf(odd.cell))} is not a date of the same kind as ${quote(textOf(seen[0].cell))}. ${cure}`,
      );
    }
    const open = seen.filter(({ form }) => form === 'open');
    const stated = sheet.options.dateOrder;
    const orders: Order[] = open.length === 0 ? ['ymd'] : stated ? [stated] : ['dmy', 'mdy', 'ymd'];
    const readings = orders.map((order) => {
      const days = toDays(seen.map(({ form, parts }) => (form === 'open' ? ORDERS[order](parts) : parts)));
      return { order, days, faults: days.filter((day) => !day).length };
    });
    const [best] = readings.toSorted((a, b) => a.faults - b.faults);
    if (best.faults > 0) {
      const own = seen[best.days.indexOf('')];
      const how = own.form === 'open' ? ` in the order ${best.order}, which the file has elsewhere` : '';
      throw lineError(sheet, own, `${quote(textOf(own.cell))} is not a date${how}. Correct it.`);
    }
    let valid = readings.filter(({ faults }) => faults === 0);
    // 15/01/20 could also start with its year, but the wrong reading of that throws the rows out of order.
    const sorted = valid.filter(({ days }) => isMonotonic(days));
    if (valid.length === 2 && valid[1].order === 'ymd' && sorted.length === 1) valid = sorted;
    const rival = valid.find(({ days }) => `${days}` !== `${valid[0].days}`);
    if (rival) {
      const i = rival.days.findIndex((day, own) => day !== valid[0].days[own]);
      throw new InputError(
        `${sheet.name}, line ${seen[i].line}: the date ${quote(textOf(seen[i].cell))} is ambiguous: ${valid[0].days[i]} or ${rival.days[i]}. ` +
          `Set ${setting(sheet, 'dateOrder')} to ${valid.map(({ order }) => order).join(' or ')}.`,
      );
    }
    if (open.length > 0) sheet.notes.add(`dates in the order ${valid[0].order}`);
    if (['month', 'year'].includes(seen[0]?.form)) sheet.notes.add('each period dated by its last day');
    return valid[0].days;
  }
}

export const isMonotonic = (values: readonly (string | number)[]) =>
  values.every((value, i) => i === 0 || value >= values[i - 1]) ||
  values.every((value, i) => i === 0 || value <= values[i - 1]);

/** An empty string for a day that the calendar lacks. */
function toDays(triples: readonly Triple[]): string[] {
  const short = [...new Set(triples.map(([year]) => year).filter((year) => year < 100))].sort((a, b) => a - b);
  // A history has no long hole, so it ends where its two-digit years leave their widest one.
  const holes = short.map((year, i) => (short[i + 1] ?? short[0] + 100) - year);
  const last = short[holes.indexOf(Math.max(...holes))];
  const century = last < LAST_CENTURY_FROM ? 2000 : 1900;
  return triples.map(([given, month, day]) => {
    const year = given >= 100 ? given : century + given - (given > last ? 100 : 0);
    const length = new Date(Date.UTC(year, month, 0)).getUTCDate();
    if (month < 1 || month > 12 || day < 0 || day > length || year < 1000) return '';
    return `${year}-${`${month}`.padStart(2, '0')}-${`${day || length}`.padStart(2, '0')}`;
  });
}
