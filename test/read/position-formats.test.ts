import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { InputError } from '../../lib/errors.ts';
import { pickPortfolio, runStudy } from '../../lib/index.ts';
import { KNOWN_FORMATS } from '../../lib/read/layouts/positions/formats/known.ts';
import { readPositions } from '../../lib/read/layouts/positions/positions.ts';
import { positionOptions } from '../../lib/study/schema/positions.ts';
import { parseFormat } from '../../lib/trading/format-file.ts';
import { folderWith } from '../support/results.ts';

const CLOSES = { OAK: 40, ELM: 25, BOF: 8 };
const closeOf = (asset) => CLOSES[asset] && { price: CLOSES[asset], isStale: false };
const read = (text, options = {}, format = undefined) =>
  readPositions(
    { name: 'held.csv', bytes: Buffer.from(text), options: positionOptions.parse(options), format },
    Object.keys(CLOSES),
    closeOf,
  );

function worthOf({ unit, amounts, impliedPrices, cash }) {
  const priceOf = (asset) => (unit === 'value' ? 1 : (impliedPrices.get(asset) ?? CLOSES[asset]));
  return [...amounts].reduce((worth, [asset, amount]) => worth + amount * priceOf(asset), cash);
}

const BOND = '900000ZZ9';
const kinds = (stock, option, bond) => (row) => ({ stock, option, bond })[row.kind];
const named = (option) => (row) => (row.kind === 'option' ? option : row.name);
const dollars = (figure) => figure.toLocaleString('en-US', { style: 'currency', currency: 'USD' });
const totalOf = (rows) => rows.reduce((total, { value }) => total + value, 0);

const FLEX_POSITIONS = ({ rows }) => ({
  header: 'ClientAccountID,CurrencyPrimary,AssetClass,Symbol,Multiplier,Quantity,MarkPrice,PositionValue,Weight',
  rows: rows.map((row) => [
    'U1',
    'USD',
    kinds('STK', 'OPT', 'BOND')(row),
    named('OAK   260619P00035000')(row),
    kinds(1, 100, 1)(row),
    row.quantity,
    row.price,
    row.value,
    0,
  ]),
});
const FLEX_CASH = ({ cash }) => ({
  header: 'ClientAccountID,CurrencyPrimary,StartingCash,EndingCash',
  rows: [
    ['U1', 'BASE_SUMMARY', 7, cash],
    ['U1', 'USD', 7, cash],
  ],
});
const ACCRUALS = {
  header: 'ClientAccountID,Symbol,ExDate,Quantity,NetAmount',
  rows: [['U1', 'OAK', 20251215, 500, 17]],
};

/** Each gives the tables of an account's file. `starts` are the first cells of the header and of the other lines. */
const WRITERS = {
  'ibkr-flex': (account) => [FLEX_CASH(account), FLEX_POSITIONS(account), ACCRUALS],
  'ibkr-flex-codes': (account) =>
    Object.entries({ CRTT: FLEX_CASH(account), POST: FLEX_POSITIONS(account), ODIV: ACCRUALS }).map(
      ([code, table]) => ({
        ...table,
        starts: [`HEADER,${code},`, `DATA,${code},`],
      }),
    ),
  'ibkr-statement': ({ rows, cash }) => [
    {
      starts: ['Cash Report,Header,', 'Cash Report,Data,'],
      header: 'Currency Summary,Currency,Total',
      rows: [
        ['Starting Cash', 'Base Currency Summary', 7],
        ['Ending Cash', 'Base Currency Summary', cash],
        ['Ending Settled Cash', 'Base Currency Summary', 9],
      ],
    },
    {
      starts: ['Open Positions,Header,', 'Open Positions,Data,'],
      header: 'DataDiscriminator,Asset Category,Currency,Symbol,Quantity,Mult,Cost Price,Close Price,Value',
      rows: rows.map((row) => [
        'Summary',
        kinds('Stocks', 'Equity and Index Options', 'Bonds')(row),
        'USD',
        named('OAK 19JUN26 35 P')(row),
        row.quantity,
        kinds(1, 100, '')(row),
        3,
        row.price,
        row.value,
      ]),
    },
  ],
  schwab: ({ rows, cash }) => [
    {
      title: '"Positions for account Joint ...111 as of 04:05 PM ET, 2025/12/31"',
      header: 'Symbol,Description,Qty (Quantity),Price,Mkt Val (Market Value),Asset Type',
      rows: [
        ...rows.map((row) => [
          named('OAK 06/19/2026 35.00 P')(row),
          'A SECURITY',
          row.quantity.toLocaleString('en-US'),
          row.price,
          dollars(row.value),
          kinds('Equity', 'Option', 'Fixed Income')(row),
        ]),
        ['Cash & Cash Investments', '--', '--', '--', dollars(cash), 'Cash and Money Market'],
        ['Positions Total', '', '--', '--', dollars(totalOf(rows) + cash), '--'],
      ],
    },
  ],
  fidelity: ({ rows, cash }) => [
    {
      header: 'Account Number,Symbol,Description,Quantity,Last Price,Current Value,Type',
      rows: [
        ['X1', 'CORE**', 'HELD IN MONEY MARKET', '', '', dollars(cash), 'Cash'],
        ...rows.map((row) => [
          'X1',
          named(' -OAK260619P35')(row),
          'A SECURITY',
          row.quantity,
          dollars(row.price),
          dollars(row.value),
          'Cash',
        ]),
      ],
    },
  ],
  'fidelity-statement': ({ rows, cash }) => [
    {
      header: 'Symbol/CUSIP,Description,Quantity,Price,Beginning Value,Ending Value',
      rows: [
        ['Z12345678'],
        ['Stocks'],
        ...rows.map((row) => [named('-OAK260619P35')(row), 'A SECURITY', row.quantity, row.price, 5, row.value]),
        ['Subtotal of Stocks', '', '', '', '', totalOf(rows)],
        ['Core Account'],
        ['QZZZQ', 'FDIC INSURED DEPOSIT AT A BANK', cash, 1, 5, cash],
      ],
    },
  ],
  vanguard: ({ rows, cash }) => [
    {
      header: 'Account Number,Investment Name,Symbol,Shares,Share Price,Total Value',
      rows: [
        ...rows.map((row) => [11, 'A SECURITY', named('OAK 260619 P 35.00')(row), row.quantity, row.price, row.value]),
        [11, 'FEDERAL MONEY MARKET FUND', 'MMXXX', cash, 1, cash],
      ],
    },
    {
      header: 'Account Number,Trade Date,Investment Name,Symbol,Shares,Share Price',
      rows: [[11, '2025-12-01', 'A SECURITY', 'OAK', 500, 39]],
    },
  ],
};

const textOf = (tables) =>
  tables
    .flatMap(({ title = [], header, rows, starts = ['', ''] }) =>
      [title, starts[0] + header, ...rows.map((cells) => starts[1] + cells.map((cell) => `"${cell}"`))].flat(),
    )
    .join('\n');

const quantity = fc.integer({ min: -300, max: 3000 }).filter(Boolean);
const accounts = fc
  .record({ shares: fc.tuple(quantity, quantity, quantity), contracts: quantity, face: quantity, cents: quantity })
  .map(({ shares, contracts, face, cents }) => ({
    cash: (cents * 137) / 100,
    rows: [
      ...Object.entries(CLOSES).map(([name, price], i) => {
        return { kind: 'stock', name, price, quantity: shares[i], value: price * shares[i] };
      }),
      { kind: 'option', price: 4.5, quantity: contracts, value: 450 * contracts },
      { kind: 'bond', name: BOND, price: 98.5, quantity: 1000 * face, value: 985 * face },
    ],
  }));

const STRAY = { header: 'Symbol,Quantity,Limit', rows: [['OAK', 77, 39]] };

/** A change to the table of positions, which has the most rows, or a stray table before or after it. */
function damaged(tables, { change, column }) {
  const table = tables.toSorted((a, b) => b.rows.length - a.rows.length)[0];
  const place = tables.indexOf(table);
  const stray = { ...STRAY, starts: table.starts?.map((start) => start.replace(/POST|Open Positions/, 'Orders')) };
  if (change === 'before') return tables.toSpliced(place, 0, stray);
  if (change === 'after') return tables.toSpliced(place + 1, 0, stray);
  const names = table.header.split(',');
  const at = column % names.length;
  if (change === 'rename') return tables.with(place, { ...table, header: names.with(at, 'Zork').join(',') });
  const rows = table.rows.map((cells) => (cells.length > 1 ? cells.toSpliced(at, 1) : cells));
  return tables.with(place, { ...table, header: names.toSpliced(at, 1).join(','), rows });
}

function expectAccount(positions, { rows, cash }) {
  expect(positions.cash).toBeCloseTo(cash, 2);
  expect(worthOf(positions)).toBeCloseTo(totalOf(rows) + cash, 2);
  const stocks = rows.filter(({ kind }) => kind === 'stock');
  const figure = positions.unit === 'value' ? 'value' : 'quantity';
  expect(stocks.map(({ name }) => positions.amounts.get(name))).toEqual(stocks.map((row) => row[figure]));
}

test.each(Object.keys(WRITERS))('an account in the format %s is read to the cent', async (name) => {
  const property = fc.asyncProperty(accounts, async (account) => {
    const positions = await read(textOf(WRITERS[name](account)));
    expect(positions.notes[0]).toBe(`the format ${name}`);
    expect(positions.warnings).toEqual([]);
    expectAccount(positions, account);
  });
  await fc.assert(property, { seed: 28, numRuns: 10 });
});

test.each(Object.keys(WRITERS))('a damaged file in the format %s is read to the cent, or refused', async (name) => {
  const [account] = fc.sample(accounts, { seed: 7, numRuns: 1 });
  for (const change of ['before', 'after', 'rename', 'drop']) {
    for (let column = 0; column < 9; column++) {
      const text = textOf(damaged(WRITERS[name](account), { change, column }));
      const outcome = await read(text).catch((error) => error);
      if (outcome instanceof Error) expect(outcome, text).toBeInstanceOf(InputError);
      else {
        expect([outcome.cash, worthOf(outcome)].map(Math.round), text).toEqual(
          [account.cash, totalOf(account.rows) + account.cash].map(Math.round),
        );
        expectAccount(outcome, account);
      }
    }
  }
});

const FLEX = `BOF,U1,query,1
BOS,POST,Open Positions
ClientAccountID,CurrencyPrimary,AssetClass,Symbol,Multiplier,Quantity,MarkPrice,PositionValue,LevelOfDetail
U1,USD,STK,OAK,1,30,40,1200,SUMMARY
U1,USD,STK,OAK,1,30,40,1200,LOT
U2,USD,FUT,IXH6,50,1,6000,300000,SUMMARY
EOS,POST,3,302400
ClientAccountID,CurrencyPrimary,EndingCash
U1,USD,50
EOF`;

test('a future is refused, unless it is left out or is in another account', async () => {
  await expect(read(FLEX)).rejects.toThrow(/line 6: IXH6 .* notional.* --read skipRow=IXH6/);
  expect(worthOf(await read(FLEX, { skipRow: 'IXH6' }))).toBe(1250);
  expect(worthOf(await read(FLEX, { account: 'U1' }))).toBe(1250);
  await expect(read(FLEX, { account: 'U2' })).rejects.toThrow(/notional/);
});

test('a type that the format does not price is refused', async () => {
  await expect(read(FLEX.replace('FUT', 'SWAP'))).rejects.toThrow(/line 6: .*"SWAP"/);
});

test("two days' cash is not added up", async () => {
  await expect(read(FLEX.replace('EOF', 'U1,USD,60'), { skipRow: 'IXH6' })).rejects.toThrow(/line 10: .* line 9/);
});

const FIDELITY = `Account Number,Symbol,Quantity,Last Price,Current Value,Settled\nX1,${BOND},1000,$98.00,$980.00,2000\n`;

test('options overrule a format, and a scale is not applied twice', async () => {
  expect(worthOf(await read(FIDELITY, { priceScale: `${BOND}:0.01` }))).toBe(980);
  expect(worthOf(await read(FIDELITY, { priceFrom: 'value' }))).toBe(980);
  expect(worthOf(await read(FIDELITY, { sharesColumn: 'Settled', priceColumn: false }))).toBe(980);
  expect((await read(FIDELITY, { sharesColumn: false, priceColumn: false })).unit).toBe('value');
  expect((await read(FIDELITY, { cashRow: BOND })).cash).toBe(980);
});

test('a format can be insisted on, or turned off', async () => {
  await expect(read(FIDELITY, { format: 'none' })).rejects.toThrow(/quantity times price/);
  await expect(read(FIDELITY, { format: 'vanguard' })).rejects.toThrow(/no line has .*"Investment Name"/);
  await expect(read(FIDELITY, { format: 'acme' })).rejects.toThrow(/no format "acme".* schwab/);
});

test('each known format is valid as a user would write it', () => {
  for (const format of KNOWN_FORMATS) expect(parseFormat(stringify(format), 'own.yaml')).toEqual(format);
});

const MANUAL = readFileSync('docs/positions.md', 'utf8').split('## A format of your own')[1];
const [EXPORT, OWN] = ['csv', 'yaml'].map((language) => MANUAL.split(`\`\`\`${language}\n`)[1].split('```')[0]);

test.each([
  ['shares: Held', 'share: Held', /own.yaml, line 6: unknown key "tables\[0\].columns.share". Did you mean "shares"/],
  ['is: total', 'is: sum', /line 9: tables\[0\].rows\[0\].is is "sum". Give position or/],
  ['type: Bond', 'type: "Bond("', /line 11: tables\[0\].rows\[2\].when.type .* no regular expression/],
  ['type: Kind, ', '', /line 10: tables\[0\].rows\[1\].when.type .* not among the table's columns/],
  ['name: custodian', 'name: [', /own.yaml, line \d+: this is not valid YAML/],
])('a format with %s changed to %s is refused by line and key', (right, wrong, message) => {
  expect(() => parseFormat(OWN.replace(right, wrong), 'own.yaml')).toThrow(message);
});

test("pick reads the manual's export by the manual's format", async () => {
  const folder = await folderWith({
    'prices.csv': 'date,ENGY01,ELM\n2025-12-26,73,24\n2025-12-29,71,26\n2025-12-30,74,27\n2025-12-31,72.5,25\n',
    'study.yaml': 'name: own\ndata: { prices: prices.csv }\n',
    'export.csv': EXPORT,
    'own.yaml': OWN,
  });
  const out = join(folder, 'results');
  await runStudy(join(folder, 'study.yaml'), { out });
  const read = { format: join(folder, 'own.yaml') };
  const picked = await pickPortfolio({ out, holdings: join(folder, 'export.csv'), read });
  expect(picked.reading[0]).toBe('the format custodian');
  expect(picked.tradeList.value).toBeCloseTo(10_180, 6);
});

test('a note on cash is warned of', async () => {
  expect((await read(`${FIDELITY}Cash balance: $50\n`)).warnings[0]).toMatch(/line 3: a note on cash/);
});

test.each(['U1', ''])("two days' reports of cash are not added up, in the account %j", async (account) => {
  const day = (date, quantity, cash) =>
    'ClientAccountID,CurrencyPrimary,AssetClass,Symbol,ReportDate,Quantity,MarkPrice\n' +
    `${account},USD,STK,OAK,${date},${quantity},40\nClientAccountID,CurrencyPrimary,StartingCash,EndingCash\n` +
    `${account},BASE_SUMMARY,0,${cash}\n${account},USD,0,${cash}\n`;
  const text = day(20251230, 10, 500) + day(20251231, 15, 300);
  await expect(read(text, { date: '20251231' })).rejects.toThrow(/line 9: .* two days.* skipRow=line:4/);
  const { amounts, cash } = await read(text, { date: '20251231', skipRow: 'line:4' });
  expect([amounts.get('OAK'), cash]).toEqual([15, 300]);
});
