/** A positions file in no known format is reconciled or refused, and the line that a refusal ends in gives the right account. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readPositions } from '../../lib/read/layouts/positions/positions.ts';
import { positionOptions } from '../../lib/study/schema/positions.ts';

const CLOSES = { OAK: 40, ELM: 25, ASH: 8 };
const closeOf = (asset) => CLOSES[asset] && { price: CLOSES[asset], isStale: false };

/** Options from flags, as a shell would split them. */
function optionsIn(flags) {
  const pairs = [...flags.matchAll(/--read (?:'(\w+)=([^']*)'|(\w+)=(\S+))/g)].map((match) =>
    match.slice(1).filter(Boolean),
  );
  return positionOptions.parse(
    Object.fromEntries(pairs.map(([key, value]) => [key, /Line$/.test(key) ? Number(value) : value])),
  );
}

const read = (text, flags = '') =>
  readPositions(
    { name: 'held.csv', bytes: Buffer.from(text), options: optionsIn(flags) },
    Object.keys(CLOSES),
    closeOf,
  );

/** The amounts, the cash, and the account's value. */
async function account(text, flags) {
  const { unit, amounts, prices, impliedPrices, cash } = await read(text, flags);
  const priceOf = (asset) => (unit === 'shares' ? (prices.get(asset) ?? CLOSES[asset] ?? impliedPrices.get(asset)) : 1);
  const worth = [...amounts].reduce((total, [asset, amount]) => total + amount * priceOf(asset), cash);
  return [Object.fromEntries(amounts), cash, Number(worth.toFixed(6))];
}

const refusalOf = (text, flags) =>
  read(text, flags).then(
    () => 'It was read.',
    ({ message }) => message,
  );

const TABLE = 'Symbol,Qty,Value\nOAK,10,400\nELM,4,100\n';
const BOTH = { OAK: 10, ELM: 4 };

test.each([
  ['quantities under any name', 'Kod;Innehav;Senast;Value\nOAK;10;41,00;410,00\nELM;4;25,50;102,00\n', [BOTH, 0, 512]],
  ['an unread price near the closes', 'Symbol,Qty,Px\nOAK,10,41\nELM,4,25\n', [BOTH, 0, 500]],
  ['a cost far from the closes', 'Symbol,Qty,Avg cost,Outlay\nOAK,10,12,120\nELM,4,25,100\n', [BOTH, 0, 500]],
  ['a currency said twice', 'Symbol,Qty,Price,Ccy,Value,Ccy\nOAK,10,40,EUR,400,EUR\n', [{ OAK: 10 }, 0, 400]],
  ['the ticker NA', 'Symbol,Qty,Price\nNA,2,30\n', [{ NA: 2 }, 0, 60]],
  ['an insured deposit', 'Symbol,Name,Qty,Price\nQQ1,Insured deposit,70,1\n', [{}, 70, 70]],
  ['cash above that a total proves', `Cash:,60\nAccount worth:,560\n\n${TABLE}`, [BOTH, 60, 560]],
  ['cash above that the rows repeat', `Cash:,60\n\n${TABLE}Cash,,60\n`, [BOTH, 60, 560]],
  ['a second page', `${TABLE}Symbol,Qty,Value\nASH,5,40\n`, [{ ...BOTH, ASH: 5 }, 0, 540]],
  ['tables with one total', `${TABLE}Funds\nSymbol,Units,Value\nASH,5,40\nTotal,,540\n`, [{ ...BOTH, ASH: 5 }, 0, 540]],
  ['a fund of bonds', 'Symbol,Qty,Price,Asset class\nOAK,10,40,Bond\nYEW,1,90,Bond\n', [{ OAK: 10, YEW: 1 }, 0, 490]],
  ['an option with a value', 'Symbol,Qty,Value\nOAK 270115C00050000,2,300\n', [{ 'OAK 270115C00050000': 2 }, 0, 300]],
])('%s: the file is read', async (_, text, expected) => {
  expect(await account(text)).toEqual(expected);
});

const UNPROVEN = 'Symbol,Innehav,Value\nOAK,10,420\nELM,4,100\n';
const SPLIT = 'Symbol,Qty,Px\nOAK,20,20\nELM,4,25\n';
const AT_PAR = 'Symbol,Qty,Price\nOAK,10,40\nQQ1,70,1\n';
const UNDERLYING = 'Symbol,Qty,Kind\nOAK,10,STK\nELM,4,OPT\n';
const CASH_ABOVE = `Cash:,60\n\n${TABLE}`;
const TWO_TABLES = `${TABLE}\nOpen orders\nSymbol,Qty,Value\nASH,5,40\n`;

test.each([
  [UNPROVEN, /"Innehav", times the closes/, [BOTH, 0, 500]],
  ['Kod,Innehav,Summa\nOAK,10,400\nELM,4,100\n', /no header says/, [BOTH, 0, 500]],
  ['Symbol,Weight,Innehav,Summa\nOAK,0.8,10,400\nELM,0.2,4,100\n', /"Innehav", times/, [BOTH, 0, 500]],
  ['Symbol,Senast,Innehav,Value\nOAK,40,44,1760\n', /"Innehav", "Senast"/, [{ OAK: 44 }, 0, 1760]],
  [SPLIT, /20 against 40/, [{ OAK: 20, ELM: 4 }, 0, 500]],
  ['Symbol,Qty,Px,Worth now\nOAK,20,20,400\n', /20 against 40/, [{ OAK: 20 }, 0, 400]],
  ['Symbol,Qty,Price\nOAK  270115C00050000,-2,1.5\n', /an option/, [{ 'OAK  270115C00050000': -2 }, 0, -300]],
  ['Symbol,Qty,Kind,Price\nX1,2,Option,1.5\n', /an option/, [{ X1: 2 }, 0, 300]],
  ['Symbol,Qty,Kind,Value\nOAK,10,STK,400\nOAK,1,OPT,41\n', /among its shares/, [{ OAK: 10 }, 0, 400]],
  [`Cash:,60,Gain:,7\n\n${TABLE}`, /outside the table/, [BOTH, 60, 560]],
  [UNDERLYING, /among its shares/, [{ OAK: 10 }, 0, 400]],
  ['Symbol,Qty,Kind,Price\nOAK,10,STK,40\nIXH7,1,FUT,900\n', /a future/, [{ OAK: 10 }, 0, 400]],
  ['Symbol,Qty,Kind,Price\nGilt 2031,1000,Bond,98\n', /per 100/, [{ 'Gilt 2031': 1000 }, 0, 980]],
  [AT_PAR, /priced at 1/, [{ OAK: 10 }, 70, 470]],
  ['Symbol,Qty,Value\nOAK,10,400\nKonto,70,70\n', /may be cash/, [{ OAK: 10 }, 70, 470]],
  ['asset,value\nOAK,400\nCash at bank,70\n', /may be cash/, [{ OAK: 400 }, 70, 470]],
  ['asset,value\nOAK,400\nVMFXX,70\n', /may be cash/, [{ OAK: 400 }, 70, 470]],
  [`${TABLE}Yhteensä,14,500\n`, /sum of the other rows/, [BOTH, 0, 500]],
  [CASH_ABOVE, /outside the table/, [BOTH, 60, 560]],
  [`Total:,900\n\n${TABLE}`, /the total is 900/, [BOTH, 0, 500]],
  [`${TABLE}Cash balance: $50\n`, /outside the table/, [BOTH, 50, 550]],
  [`${TABLE}Account,Currency,Cash\nA1,USD,50\n`, /--cash/, [BOTH, 0, 500]],
  ['Symbol,Qty,Price,Value\nOAK,10,4000,400\nELM,4,25,100\n', /agree with the values/, [BOTH, 0, 500]],
  ['Symbol,Qty,Price,Value\nOAK,10,40,310\nELM,4,25,100\n', /agree with the prices/, [BOTH, 0, 500]],
  ['Symbol,Qty,Price\nOAK,10,4000\nELM,4,2500\n', /far from the last close/, [BOTH, 0, 500]],
  [TWO_TABLES, /further table/, [BOTH, 0, 500]],
  [TABLE + TABLE.replace('10,400', '11,440'), /further table/, [BOTH, 0, 500]],
])('%j is refused, and its last line cures it', async (text, cause, expected) => {
  const [explanation, line] = (await refusalOf(text)).split('\n');
  expect(explanation).toMatch(cause);
  expect(explanation).toContain('The columns found are: asset from');
  expect(await account(text, line)).toEqual(expected);
});

test.each([
  [UNPROVEN, [{ OAK: 420, ELM: 100 }, 0, 520]],
  [SPLIT, [{ OAK: 20, ELM: 4 }, 0, 900]],
  [AT_PAR, [{ OAK: 10, QQ1: 70 }, 0, 470]],
  [UNDERLYING, [BOTH, 0, 500]],
  [CASH_ABOVE, [BOTH, 0, 500]],
  [TWO_TABLES, [{ ...BOTH, ASH: 5 }, 0, 540]],
])('the other reading of %j is had with the option that the refusal names', async (text, expected) => {
  const [, flag] = /set (--read \S+)\. The columns/.exec(await refusalOf(text));
  expect(await account(text, flag)).toEqual(expected);
});

test.each([
  ['a row twice', 'B,ELM,4,100\nB,ELM,4,100', /twice/],
  ['no number', 'B,ELM,four,100', /four/],
  ['a wrong subtotal', 'B,ELM,4,100\n,Total,,170', /the total is 170/],
  ['a row that may be cash', 'B,Konto,70,70', /may be cash/],
])('%s stops only its own account', async (_, rows, cause) => {
  const text = `Account,Symbol,Qty,Value\n${rows}\nA,OAK,10,400\n`;
  expect(await account(text, '--read account=A')).toEqual([{ OAK: 10 }, 0, 400]);
  expect(await refusalOf(text, '--read account=B')).toMatch(cause);
});

test('two rates for one currency are refused, until one is given', async () => {
  const text = 'Symbol,Qty,Price,Currency,FXRateToBase\nOAK,10,40,EUR,1\nYEW,1,100,USD,0.9\nFIR,1,100,USD,0.8\n';
  expect(await refusalOf(text)).toMatch(/rate of USD is 0.8 here, and 0.9/);
  expect((await account(text, '--read rate=USD:0.8'))[2]).toBe(560);
});

test('a total of all accounts is checked for each', async () => {
  const text = (total) => `Account,Symbol,Qty,Value\nA,OAK,10,400\nB,ELM,4,100\n,Total,,${total}\n`;
  expect(await account(text(500), '--read account=A')).toEqual([{ OAK: 10 }, 0, 400]);
  expect(await refusalOf(text(540), '--read account=A')).toMatch(/the total is 540/);
});

test('whichever headers are unknown, the shares are read exactly, at once or after the line to copy', async () => {
  const count = fc.integer({ min: 2, max: 900 });
  const headers = [
    ['Symbol', 'Aa'],
    ['Qty', 'Bb'],
    ['Price', 'Cc'],
    ['Value', 'Dd'],
  ].map((names) => fc.constantFrom(...names));
  const order = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });
  const property = fc.asyncProperty(
    fc.tuple(count, count, count),
    fc.tuple(...headers),
    order,
    async (counts, header, places) => {
      const held = Object.keys(CLOSES).map((asset, i) => [asset, counts[i]]);
      const rows = held.map(([asset, shares]) => [
        asset,
        shares,
        CLOSES[asset] + 0.25,
        shares * (CLOSES[asset] + 0.25),
      ]);
      const text = [header, ...rows].map((row) => places.map((place) => row[place]).join()).join('\n');
      const [, line] = (await refusalOf(text)).split('\n');
      expect((await account(text, line))[0]).toEqual(Object.fromEntries(held));
    },
  );
  await fc.assert(property, { seed: 28, numRuns: 100 });
});

test('the cash of two days is not added up, even where no asset is held on both', async () => {
  const text = 'Date,Symbol,Qty\n2025-12-30,OAK,10\n2025-12-30,Cash,100\n2025-12-31,ELM,4\n2025-12-31,Cash,400\n';
  const [flag] = /--read date=[\d-]+/.exec(await refusalOf(text));
  expect(await account(text, flag)).toEqual([{ ELM: 4 }, 400, 500]);
});

test('cash that is marked short needs its sign', async () => {
  const text = 'Symbol,Side,Qty,Value\nOAK,Long,10,400\nCash,Short,,100\n';
  expect(await refusalOf(text)).toMatch(/line 3.*marked short/);
  expect(await account(text.replace(',100', ',-100'))).toEqual([{ OAK: 10 }, -100, 300]);
  expect(await account(text.replace('Short', ''))).toEqual([{ OAK: 10 }, 100, 500]);
});

const CASH_TWICE = `${TABLE}Cash,,50\nCash,,50\n`;

test.each([
  ['no total', CASH_TWICE],
  ['a total of the positions alone', `${CASH_TWICE}Total,,500\n`],
  ['another row between them', 'Symbol,Qty,Value\nOAK,10,400\nCash,,50\nELM,4,100\nCash,,50\n'],
])('a row of cash that stands twice is refused, with %s', async (_, text) => {
  expect(await refusalOf(text)).toMatch(/line 5: this row of cash repeats line \d.*cashRow=line:5.*skipRow=line:5/s);
  expect(await refusalOf(text, '--read cashRow=Cash')).toMatch(/repeats line/);
  expect(await account(text, '--read cashRow=line:5')).toEqual([BOTH, 100, 600]);
});

test('a row of cash that stands twice can be left out, or confirmed by a total or by its account', async () => {
  expect(await account(CASH_TWICE, '--read skipRow=line:5')).toEqual([BOTH, 50, 550]);
  expect(await account(`${CASH_TWICE}Total,,600\n`)).toEqual([BOTH, 100, 600]);
  const accounts = 'Account,Symbol,Qty,Value\nA,OAK,10,400\nA,Cash,,50\nB,ELM,4,100\nB,Cash,,50\n';
  expect(await account(accounts, '--read account=all')).toEqual([BOTH, 100, 600]);
});
