import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseNumber } from '../../lib/read/cells/number.ts';
import { spellingOf } from '../../lib/read/cells/spelling.ts';
import { history } from '../support/formats.ts';

describe('a number', () => {
  it('is read to the same double as Number() gives', () => {
    const decimal = fc.stringMatching(/^-?[0-9]{1,10}(\.[0-9]{0,12})?$/);
    const printed = fc.double({ noNaN: true, noDefaultInfinity: true }).map(String);
    const property = fc.property(
      fc.oneof(decimal, printed),
      (cell) =>
        Object.is(parseNumber(cell), Number(cell)) && Object.is(parseNumber(cell.replace('.', ','), ','), Number(cell)),
    );
    fc.assert(property, { seed: 1, numRuns: 10_000 });
  });

  it.each([
    [' $1,234.50', 1234.5],
    ['-$3.5', -3.5],
    ['($3.5)', -3.5],
    ['(1.5%)', -0.015],
    ['−0.07 %', -0.0007],
    ["1'234.5 CHF", 1234.5],
    ['₹12,34,567.8', 1234567.8],
    ['3.5-', -3.5],
    ['+1E-3', 0.001],
    ['1.234,5 €', 1234.5, ','],
    ['1\u202f234,5', 1234.5, ','],
  ])('%j is %d', (cell, value, mark) => expect(parseNumber(cell, mark)).toBe(value));

  it.each([
    '',
    ' ',
    '-',
    '.',
    '0x10',
    'Infinity',
    '1e999',
    '1,5',
    '0,123',
    '1.2.3',
    '--1',
    '71.16M',
    '1,23.4',
    '$',
    '-1-',
  ])('is never %j', (cell) => expect(parseNumber(cell)).toBeNaN());
});

describe('a date', () => {
  const read = async (cells, options) =>
    (await history(`date;A\n${cells.map((cell) => `${cell};1.5`).join('\n')}`, options)).dates;

  it.each([
    '2020-03-25 23:30:00-05:00',
    '2020-03-25T00:00:00.000+0900',
    '2020-03-25 00:00:00 UTC',
    '2020/3/25',
    '3/25/2020 11:59 PM',
    '25.03.2020',
    '25-Mar-20',
    '25MAR2020',
    'Wed, March 25th, 2020',
    '25. März 2020',
    '2020年3月25日',
    '20200325',
    '43915',
    '1585094400',
    '1585094400000',
    '3/25/20',
  ])('%s is 25 March 2020', async (cell) => expect(await read([cell])).toEqual(['2020-03-25']));

  it.each([
    [
      ['202001', '202002'],
      ['2020-01-31', '2020-02-29'],
    ],
    [
      ['Dec-99', 'Jan-00'],
      ['1999-12-31', '2000-01-31'],
    ],
    [
      ['2020Q1', '2020-06'],
      ['2020-03-31', '2020-06-30'],
    ],
    [
      ['FY2019', 'x2020'],
      ['2019-12-31', '2020-12-31'],
    ],
    [
      ['01/02/2020', '13/02/2020'],
      ['2020-02-01', '2020-02-13'],
    ],
    [
      ['30/01/20', '31/01/20', '03/02/20'],
      ['2020-01-30', '2020-01-31', '2020-02-03'],
    ],
    [
      ['1/31/40', '1/31/65', '1/31/90', '1/31/05'],
      ['1940-01-31', '1965-01-31', '1990-01-31', '2005-01-31'],
    ],
  ])('%j are %j', async (cells, days) => expect(await read(cells)).toEqual(days));

  it('is never guessed where day and month could be either way round', async () => {
    const cells = ['01/02/2020', '01/03/2020'];
    await expect(read(cells)).rejects.toThrow('2020-02-01 or 2020-01-02. Set data.prices.dateOrder to dmy or mdy');
    expect(await read(cells, { dateOrder: 'mdy' })).toEqual(['2020-01-02', '2020-01-03']);
    await expect(read(['13/02/2020', '02/14/2020'])).rejects.toThrow('line 3: "02/14/2020" is not a date');
  });
});

it('no text makes the parsing of a cell throw, or give what is not finite', () => {
  const piece = fc.constantFrom(...'0 1 12 31 2020 999 - / . , : T Z + e % $ ( ) Mar Q1 x " \' 年'.split(' '), ' ');
  const cell = fc.oneof(
    fc.array(piece).map((pieces) => pieces.join('')),
    fc.string({ unit: 'binary' }),
  );
  const property = fc.property(cell, (text) => {
    expect(Math.abs(parseNumber(text))).not.toBe(Infinity);
    expect(spellingOf(text)?.parts.every(Number.isInteger) ?? true).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 20_000 });
});
