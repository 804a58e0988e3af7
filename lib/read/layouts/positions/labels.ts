/** The words by which brokers mark cash, totals and sides. */

const CURRENCIES = new Set(
  `USD EUR GBP GBX JPY CHF CAD AUD NZD HKD SGD CNY CNH INR KRW TWD SEK NOK DKK PLN CZK HUF BRL MXN ZAR TRY ILS THB MYR IDR
  PHP AED SAR QAR KWD CLP COP RON`.split(/\s+/),
);

export const isCurrency = (code: string) => CURRENCIES.has(code);

const CASH = new RegExp(
  '^(\\$?cash\\$?|(\\w{3}|free|net|total|settled|available|ending|core) cash|cash \\(?\\w{3}\\)?|cur:\\w{3}|' +
    'cash (balance|account|position|sweep|collateral|equivalents?|(&|and) ).*|pending( activity)?|margin balance|' +
    'futures cash|barmittel|liquiditat|liquidités|liquidità|efectivo)$',
  'i',
);
const CASH_FUND = /money (market|mkt|fund|inv)|cash (reserves|fund)|\bsweep\b|held in fcash|bank deposit/i;
const CASH_TYPE = /^(cash(?! and\/or)|money market|geldmarkt|forex$)/i;

export const isCashName = (text: string) => CASH.test(text);
/** Fidelity marks the fund that holds an account's cash with two stars. */
export const isCashFund = (text: string) => CASH_FUND.test(text) || text.endsWith('**');
export const isCashType = (text: string) => CASH_TYPE.test(text);

const SUM = '(sub-? ?)?totals?|sum|summe|gesamt(summe)?|totaal|totale|合计';
const WHOLE = 'grand|account|positions?|portfolio|holdings|market|value';
const TOTAL = new RegExp(`^((${WHOLE}) )?(${SUM})( (${WHOLE}))*:?$`, 'i');
const PART_TOTAL = new RegExp(`^(${SUM})[ :]| (${SUM}):?$`, 'i');

export const isTotal = (text: string) => TOTAL.test(text);
/** Such as "Total equities", but also "Total Bond Fund". */
export const mayBeSubtotal = (text: string) => PART_TOTAL.test(text);

export const isLong = (text: string) => /^(long|l|buy|b|cash|margin)$/i.test(text);
export const isShort = (text: string) => /^(short|s|sell|sell short|ss)$/i.test(text);
