/** Which of a file's accounts and dates are read. */
import { InputError } from '../../../errors.ts';
import { listed, quote } from '../../../words.ts';
import type { Entry } from './entries.ts';
import { flag, type PositionSheet, unusedOption } from './options.ts';

const distinct = (texts: readonly string[]) => [...new Set(texts)].filter(Boolean);

/** Where no column names the account, each table's title does. */
export function withAccounts(entries: readonly Entry[]): Entry[] {
  return entries.map((entry) => ({ ...entry, account: entry.account || (entry.table.title ?? '') }));
}

export function ofAccount(sheet: PositionSheet, entries: readonly Entry[]): readonly Entry[] {
  const wanted = sheet.options.account;
  const accounts = distinct(entries.map(({ account }) => account));
  if (wanted === undefined || wanted === 'all') {
    if (accounts.length < 2) return entries;
    sheet.notes.add(`${accounts.length} accounts added up`);
    if (!wanted)
      sheet.warnings.add(
        `${sheet.name}: the accounts ${listed(accounts.map(quote))} are traded as one. ` +
          `Choose one, as in ${flag('account', accounts[0])}, or confirm with ${flag('account', 'all')}.`,
      );
    return entries;
  }
  if (accounts.length === 0) throw unusedOption(sheet, 'account', 'the file names no account');
  const found = accounts.includes(wanted) ? [wanted] : accounts.filter((account) => account.includes(wanted));
  if (found.length !== 1)
    throw new InputError(`${sheet.name}: --read account must be one of ${listed(accounts.map(quote))}, or all.`);
  const orphan = entries.find(({ account }) => account === '');
  if (orphan && accounts.length > 1)
    throw new InputError(
      `${sheet.name}, line ${orphan.line}: the row is of no account. Name its account, or set ${flag('skipRow', `line:${orphan.line}`)}.`,
    );
  sheet.notes.add(`only the account ${quote(found[0])}`);
  return entries.filter(({ account }) => account === found[0] || account === '');
}

/** The positions of several days would add up like lots. */
export function ofDate(sheet: PositionSheet, entries: readonly Entry[]): readonly Entry[] {
  const wanted = sheet.options.date;
  const dates = distinct(entries.map(({ date }) => date));
  if (wanted !== undefined) {
    if (!dates.includes(wanted)) throw unusedOption(sheet, 'date', `no row is of ${quote(wanted)}`);
    sheet.notes.add(`only the rows of ${wanted}`);
    return entries.filter(({ date }) => date === wanted || date === '');
  }
  const firstDates = new Map<string, string>();
  for (const { name, date, line } of entries.filter((entry) => entry.kind === 'position' && entry.date !== '')) {
    const first = firstDates.get(name) ?? date;
    firstDates.set(name, first);
    if (first === date) continue;
    throw new InputError(
      `${sheet.name}, line ${line}: ${name} is listed on both ${first} and ${date}. If the file has the positions of several days, ` +
        `choose one, as in ${flag('date', date)}. If these are the days on which lots were bought, set ${flag('dateColumn', false)}.`,
    );
  }
  return entries;
}
