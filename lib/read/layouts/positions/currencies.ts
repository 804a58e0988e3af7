/** An account is valued in one currency. */
import { InputError } from '../../../errors.ts';
import { listed } from '../../../words.ts';
import type { Entry } from './entries.ts';
import { factorsOf, flag, linesOf, type PositionSheet, shown, unusedOption } from './options.ts';

/** Each entry with the rate that the options give, or else the file. */
export function withStatedRates(sheet: PositionSheet, entries: readonly Entry[]): Entry[] {
  const rates = factorsOf(sheet.options.rate);
  for (const currency of rates.keys()) {
    if (!entries.some((entry) => entry.currency.toUpperCase() === currency))
      throw unusedOption(sheet, 'rate', `no row is in ${currency}`);
  }
  return entries.map((entry) => ({ ...entry, rate: rates.get(entry.currency.toUpperCase()) ?? entry.rate }));
}

/** One currency may lack a rate, if no other has the rate 1: it is the account's. */
export function inOneCurrency(sheet: PositionSheet, entries: readonly Entry[]): Entry[] {
  const marked = entries.filter(({ currency }) => currency !== '');
  const unconverted = marked.filter(({ rate }) => Number.isNaN(rate) || rate === 1);
  const lacking = unconverted.filter(({ rate }) => Number.isNaN(rate));
  const currencies = [...new Set(unconverted.map(({ currency }) => currency))];
  const bases = new Set(entries.flatMap(({ table }) => [...(table.rates ?? [])].filter(([, rate]) => rate === 1)));
  if (lacking.length > 0 && (currencies.length > 1 || bases.size > 0)) {
    const places = currencies.map((code) => `${code} (${linesOf(marked.filter(({ currency }) => currency === code))})`);
    throw new InputError(
      `${sheet.name}: there are rows in ${listed(places)}, with no rate of exchange. For each currency but the account's, give what one unit ` +
        `is worth, as in ${flag('rate', `${lacking.at(-1)?.currency}:RATE`)}. If all figures are in one currency already, set ${flag('currencyColumn', false)}.`,
    );
  }
  for (const { currency, rate } of marked) {
    if (rate > 0 && rate !== 1) sheet.notes.add(`${currency} converted at ${shown(rate)}`);
  }
  return entries.map((entry) => ({ ...entry, rate: entry.rate || 1 }));
}
