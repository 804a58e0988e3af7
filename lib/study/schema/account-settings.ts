/** `accounts.settings`: the keys that an account may set, and the study that they make of it. */
import { standardNames } from '../../frontier/portfolios/choice.ts';
import { listed, nearest, quote } from '../../words.ts';
import { choicesOf } from './objectives.ts';
import type { Refuse } from './risk-checks.ts';
import type { Study } from './study.ts';
import { isDottedKey, overlap, type Values, withValues } from './vary.ts';

/** The sections that an account may change. Nothing in them is read from a file of its own, or estimated. */
const SECTIONS = ['constraints', 'relax', 'costs', 'portfolios'];
const OWN_PORTFOLIO = 'accounts.portfolio';

export function settingsOf({ accounts }: Study, account: string): Values | undefined {
  const settings = accounts?.settings ?? {};
  return Object.hasOwn(settings, account) ? settings[account] : undefined;
}

/** The study as it would be written for one account. It is yet to be checked. */
export function withSettings(study: Study, settings: Values): object {
  return withValues(study, { 'accounts.settings': null, ...settings });
}

/** What is wrong with the keys of one account's settings, if anything. */
export function faultOfSettings(settings: Values): string | undefined {
  const keys = Object.keys(settings);
  for (const key of keys) {
    const isOfSection = isDottedKey(key) && SECTIONS.some((section) => overlap(key, section));
    if (!isOfSection && key !== OWN_PORTFOLIO)
      return `${quote(key)} cannot differ between accounts. Give a key of ${SECTIONS.join(', ')}, such as constraints.turnover.max, or ${OWN_PORTFOLIO}.`;
    const other = keys.find((candidate) => candidate !== key && overlap(key, candidate));
    if (other) return `${key} and ${other} set the same thing. Keep one.`;
  }
  return undefined;
}

/** An account trades one portfolio, so a setting of any other would change nothing. */
export function idleSetting(settings: Values, traded: string): string | undefined {
  // A lattice's portfolios bear its name before a slash.
  const entries = [traded, traded.replace(/\/[\d-]+$/, '')];
  const isIdle = (key: string) =>
    key.startsWith('portfolios.') && !entries.some((entry) => overlap(key, `portfolios.${entry}`));
  const key = Object.keys(settings).find(isIdle);
  return key && `${key} would have no effect, since the account trades ${traded}. Correct it, or set ${OWN_PORTFOLIO}.`;
}

/** Ask only of a study whose `portfolios` are sound. */
export function ofAccountPortfolio(study: Study, refuse: Refuse): void {
  const wanted = study.accounts?.portfolio;
  const names = choicesOf(study).map(({ name }) => name);
  if (wanted === 'reference')
    refuse(
      OWN_PORTFOLIO,
      "is the reference, whose weights are given and so keep no account's limits. Name one that is solved.",
    );
  if (wanted === undefined || names.includes(wanted)) return;
  const cure = cureForUnknown(study, wanted, names);
  refuse(OWN_PORTFOLIO, `is ${quote(wanted)}, which is no portfolio that the study solves. ${cure}`);
}

function cureForUnknown({ risk }: Study, wanted: string, names: readonly string[]): string {
  if (standardNames(risk.measure).includes(wanted)) return 'Add it to standardPortfolios.';
  const guess = nearest(wanted, names);
  return guess ? `Did you mean ${quote(guess)}?` : `Choose from ${listed(names.slice(1))}.`;
}
