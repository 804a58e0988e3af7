/** The words by which brokers mark cash, totals and contracts. */

const CASH = new RegExp(
  '^(\\$?cash\\$?|(\\w{3}|free|net|total|settled|available|ending|core) cash|cash \\(?\\w{3}\\)?|cur:\\w{3}|' +
    'cash (balance|account|position|sweep|collateral|equivalents?|(&|and) ).*|pending( activity)?|margin balance|' +
    'futures cash|barmittel|liquiditat|liquidités|liquidità|efectivo)$',
  'i',
);
const CASH_FUND = /money (market|mkt|fund|inv)|cash (reserves|fund)|\bsweep\b|(bank|insured) deposit/i;
const CASH_TYPE = /^(cash(?! and\/or)|money market|geldmarkt|forex$)/i;

export const isCashName = (text: string) => CASH.test(text);
export const isCashFund = (text: string) => CASH_FUND.test(text);
export const isCashType = (text: string) => CASH_TYPE.test(text);

/** The ticker of a US money market fund has five letters, and ends in XX. */
const MONEY_FUND_TICKER = /^[A-Z]{3}XX$/;

/** Too loose to count a row as cash, but enough to ask. Two stars mark the fund that holds an account's cash. */
export const mayBeCash = (text: string) =>
  isCashName(text) || isCashFund(text) || MONEY_FUND_TICKER.test(text) || /\b(cash|deposits?)\b|\*\*$/i.test(text);

const SUM = '(sub-? ?)?totals?|sum|summe|gesamt(summe)?|totaal|totale|合计';
const WHOLE = 'grand|account|positions?|portfolio|holdings|market|value';
const TOTAL = new RegExp(`^((${WHOLE}) )?(${SUM})( (${WHOLE}))*:?$`, 'i');
const PART_TOTAL = new RegExp(`^(${SUM})[ :]| (${SUM}):?$`, 'i');

export const isTotal = (text: string) => TOTAL.test(text);
/** Such as "Total equities", but also "Total Bond Fund". */
export const mayBeSubtotal = (text: string) => PART_TOTAL.test(text);

export type Instrument = 'option' | 'future' | 'bond';

const TYPES: Record<Instrument, RegExp> = {
  option: /^(opt|fop|call|put|((equity|stock|index|equity and index) )?options?( on futures)?)$/i,
  future: /^(fut|((equity|index) )?futures?)$/i,
  bond: /^(fixed income|((corporate|government|municipal|treasury) )?(bonds?|bills?))$/i,
};
/** An OCC symbol such as "OAK 260619P00045000", with or without its padding, or one spelt out, as in "OAK 19JUN26 45 P". */
const OPTION_NAME = /^[-.]?[A-Z][A-Z\d.]{0,5} *\d{6}[CP][\d.]+$|\d.* \$?[\d.]+ (C|P|call|put)$/i;

export const instrumentTyped = (type: string) =>
  (['option', 'future', 'bond'] as const).find((instrument) => TYPES[instrument].test(type));
export const instrumentNamed = (name: string): Instrument | undefined =>
  OPTION_NAME.test(name) ? 'option' : undefined;

/** A CUSIP or an ISIN. */
export const isSecurityCode = (name: string) => /^[A-Z\d]{8,11}\d$/.test(name);

/** A header that says that its figures are a cost, an aim or a change. */
export const isNotMarketPrice = (header: string) =>
  /cost|\bavg|average|paid|bought|buy|purchase|entry|basis|invested|einstand|kauf|target|limit|stop|change|chg|%/i.test(
    header,
  );
