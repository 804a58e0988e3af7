/** The habits of CRSP, CSMAR, Datastream, funds' lists and Ken French's library. */
import { describe, expect, it } from 'vitest';
import { openSheet } from '../../lib/read/formats/sheet.ts';
import { readHistory } from '../../lib/read/history.ts';
import { usesOf } from '../../lib/read/layouts/repeats.ts';
import { readTable } from '../../lib/read/layouts/table.ts';
import { history, sourceOf } from '../support/formats.ts';

const none = Number.NaN;
const returns = (content, options = {}) => history(content, options, 'returns');
const fileOf = (text) => ({ name: 'p.csv', bytes: Buffer.from(text) });

describe.each(['PERMNO,date,TICKER,RET', 'PERMNO,DlyCalDt,Ticker,DlyRet', 'permno,mthcaldt,ticker,mthret'])(
  '%s',
  (header) => {
    const file = (...rows) => [header, ...rows].join('\n');
    const reused = ['11,20200130,A,0.01', '12,20200131,A,0.02', '13,20200130,B,0.03', '13,20200131,C,0.04'];
    const apart = { 11: [0.01, none], 12: [none, 0.02], 13: [0.03, 0.04] };

    it('keeps tickers that each stand for one security', async () => {
      const { series } = await returns(file('11,20200130,A,0.01', '11,20200131,,0.02'));
      expect(series).toEqual({ A: [0.01, 0.02] });
    });

    it('follows a security through reused and changed tickers, also across files', async () => {
      expect((await returns(file(...reused))).series).toEqual(apart);
      const years = { '1.csv': file(reused[0], reused[2]), '2.csv': file(reused[1], reused[3]) };
      expect((await returns(years)).series).toEqual(apart);
    });

    it('tells share classes apart', async () => {
      const { series } = await returns(file('11,20200130,A,0.01', '12,20200130,A,0.02'));
      expect(series).toEqual({ 11: [0.01], 12: [0.02] });
      const byTicker = returns(file('11,20200130,A,0.01', '12,20200130,A,0.02'), { assetColumn: 'ticker' });
      await expect(byTicker).rejects.toThrow('assetColumn to PERMNO');
    });

    it('uses the tickers that the table of assets has, where they are not shared', async () => {
      const isKnown = (asset) => ['A', 'B'].includes(asset);
      const panel = await readHistory('p.csv', [fileOf(file(...reused))], sourceOf(), { kind: 'returns' }, isKnown);
      expect(panel.assets).toEqual(['11', '12', 'B']);
    });

    it('warns when told to join by ticker, and its advice parts them', async () => {
      const { warnings } = await returns(file(...reused), { assetColumn: 'ticker' });
      expect(warnings).toEqual([expect.stringContaining('assetColumn to PERMNO')]);
      expect(await returns(file(...reused), { assetColumn: 'PERMNO' })).toMatchObject({ series: apart, warnings: [] });
    });

    it.each(['-66.0', '-77', '-88.000000', '-99', 'B', 'C'])('takes %s as missing', async (code) => {
      const { series } = await returns(file(`11,20200130,A,${code}`, '11,20200131,A,-0.66', '12,20200130,B,0.01'));
      expect(series.A).toEqual([none, -0.66]);
    });
  },
);

it("reads CRSP's negative prices as quotes, and says that they are unadjusted", async () => {
  const read = await history('PERMNO,date,PRC\n11,20200129,-5.25\n11,20200130,0\n11,20200131,5.5\n12,20200130,7.5');
  expect(read.series[11]).toEqual([5.25, none, 5.5]);
  expect(read.warnings).toEqual([expect.stringContaining('not adjusted')]);
});

it("names missingValues for CRSP's codes in any other table", async () => {
  const file = 'date,A,B\n2020-01-30,-66,0.01\n2020-01-31,0.02,-99';
  const advice = /missingValues: (\[.*?\])/.exec((await returns(file).catch((error) => error)).message);
  const { series } = await returns(file, { missingValues: JSON.parse(advice[1]) });
  expect(series).toEqual({ A: [none, 0.02], B: [0.01, none] });
});

it.each([{}, { assetColumn: 'Stkcd' }, { assetColumn: '证券代码', column: 'Dretwd', dateColumn: 'Trddt' }])(
  'reads a long table with three header rows, given %j',
  async (options) => {
    const headers =
      'Stkcd,Trddt,Dretwd,Dretnd\n证券代码,交易日期,含红利,不含红利\n没有单位,没有单位,没有单位,没有单位\n';
    const { series } = await returns(`${headers}000001,2020-01-30,0.01,0.1\n000002,2020-01-30,0.02,0.1`, options);
    expect(series).toEqual({ '000001': [0.01], '000002': [0.02] });
  },
);

it('passes over the further header rows of a table of assets', async () => {
  const sheet = await openSheet(fileOf('Stkcd,esg\n证券代码,得分\n没有单位,分\n000001,5\n000002,6'), sourceOf());
  expect([...readTable(sheet, ['000001']).rows.keys()]).toEqual(['000001', '000002']);
});

it.each([
  'Name,#ERROR,A,#ERROR\n2020-01-30,$$ER: E100,1.5,$$ER: 0904\n2020-01-31,,1.6,',
  'Name,#ERROR,A,#ERROR\nCode,,X(P),\nCURRENCY,,U$,\n2020-01-30,$$ER: E100,1.5,$$ER: 0904\n2020-01-31,,1.6,',
  'Name,2020-01-30,2020-01-31\n#ERROR,$$ER: E100,\nA,1.5,1.6\n#ERROR,$$ER: 0904,',
])("leaves out Datastream's failed series, and says why: %j", async (file) => {
  const { series, warnings } = await history(file);
  expect(series).toEqual({ A: [1.5, 1.6] });
  expect(warnings).toEqual([expect.stringContaining('E100'), expect.stringContaining('0904')]);
});

describe('a repeated name', () => {
  const using = (...assets) => ({ ...sourceOf(), uses: usesOf(assets) });

  it('is a fault in a table only if it is used', async () => {
    const file = fileOf('ticker,weight\nA,70\nX,20\nX,10');
    expect([...readTable(await openSheet(file, using('A'))).rows.keys()]).toEqual(['A', 'X', 'X (line 4)']);
    const sheet = await openSheet(file, using('x'));
    expect(() => readTable(sheet)).toThrow('also on line 3');
  });

  it.each([
    'date,A,X,X\n2020-01-30,70,20,10',
    'date,ticker,value\n2020-01-30,A,70\n2020-01-30,X,20\n2020-01-30,X,10',
    'ticker,2020-01-30,2020-01-31\nA,70,\nX,20,\nX,10,',
  ])('keeps its weight in a history, unless it is used: %j', async (text) => {
    const read = (source) => readHistory('p.csv', [fileOf(text)], source, { kind: 'numbers' });
    const { values } = await read(using('A'));
    expect([values[0], values.reduce((total, weight) => total + weight)]).toEqual([70, 100]);
    await expect(read(using('A', 'X'))).rejects.toThrow('duplicate');
  });
});

describe('a file of several tables', () => {
  const first = 'Value weighted\n,A,B\n202001,0.01,0.02\n202002,0.03,0.04\n\n';
  const annual = 'Annual\n,A,B\n2020,0.1,0.2\n2021,0.1,0.2\n';

  it.each([',A,B', ',C,D'])('is told the lines of the first two, with a second header %s', async (header) => {
    const file = `${first}Equal weighted\n${header}\n202001,0.05,0.06\n202002,0.07,0.08\n\n${annual}`;
    await expect(returns(file)).rejects.toThrow(/line 6: .*lastLine: 4\..*firstLine: 6 and .*lastLine: 9\./);
    expect((await returns(file, { lastLine: 4 })).series.A).toEqual([0.01, 0.03]);
    expect([...(await returns(file, { firstLine: 6, lastLine: 9 })).values]).toEqual([0.05, 0.07, 0.06, 0.08]);
  });

  it('keeps the tables that continue the first', () =>
    expect(returns(`${first},A,B\n202003,0.05,0.06\n${annual}`)).rejects.toThrow('lastLine: 7.'));

  it('is not seen in a row whose date is broken', () =>
    expect(history('date,A,B\n2020-01-29,1,2\noops,15,16\n2020-01-31,1,2')).rejects.toThrow('"oops" is not a date'));

  it('is not told to cut off a table that has a bad cell', () =>
    expect(returns(`${first},A,B\n202003,0.05,oops\n`)).rejects.toThrow('line 7, column B'));
});
