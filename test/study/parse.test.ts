import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../lib/errors.ts';
import { inputsOf } from '../../lib/study/schema/inputs.ts';
import { parseStudy, validateStudy } from '../../lib/study/schema/parse.ts';
import { studyJsonSchema } from '../../lib/study/schema/study.ts';

const BASE = 'name: s\ndata: { prices: p.csv, assets: { path: a.csv } }\n';
const parse = (text) => parseStudy(text, 's.yaml');
const projectFile = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

describe('a study', () => {
  it('gets its defaults, and names its inputs', () => {
    expect(parse(BASE)).toMatchObject({
      name: 's',
      data: { prices: { path: 'p.csv' }, assets: { path: 'a.csv' } },
      scores: {},
      estimate: {},
      constraints: { weight: { min: 0, max: 1 } },
      grid: { levels: 100, points: 1000, spacing: 'even' },
      reference: 'equal',
      portfolios: {
        nash: { utility: 'cobb-douglas', gains: 'range', method: 'exact' },
        ces: { rho: -0.5 },
        leontief: {},
      },
      output: { weights: false },
    });
    expect(inputsOf(parse(BASE))).toEqual([
      { key: 'data.prices', path: 'p.csv' },
      { key: 'data.assets', path: 'a.csv' },
    ]);
  });

  it('keeps the order of its scores, and is itself when read again as JSON', () => {
    const study = parse(`${BASE}asOf: 2020-12-31\nscores: { z: { goal: min }, constructor: { goal: max, column: c } }`);
    expect(Object.entries(study.scores)).toEqual([
      ['z', { goal: 'min', column: 'z', missing: 'error' }],
      ['constructor', { goal: 'max', column: 'c', missing: 'error' }],
    ]);
    expect(JSON.stringify(parseStudy(JSON.stringify(study, null, '\t'), 's.json'))).toBe(JSON.stringify(study));
  });

  it.each(
    [
      [`${BASE}grid:\n  levls: 3`, 's.yaml, line 4: unknown key "grid.levls". Did you mean "levels"?'],
      [`${BASE}asof: 2020-01-01`, 'line 3: unknown key "asof". Did you mean "asOf"?'],
      [`${BASE}window: 5`, 'Did you mean "estimate.window"?'],
      [`${BASE}scores: { esg: { gaol: max } }`, 'unknown key "scores.esg.gaol". Did you mean "goal"?'],
      ['name: s\ndata: { prices: { pth: p.csv } }', 'Did you mean "path"?'],
      ['name: s\ndata: { prices: 3 }', 'data.prices is 3. Give the path of a file.'],
      [`${BASE}scores: { esg: {} }`, 'scores.esg.goal is missing. Give max or min.'],
      [`${BASE}scores: { esg: { goal: max }, 2020: { goal: max } }`, 'not a number'],
      [`${BASE}scores: { __proto__: { goal: max } }`, '"__proto__" cannot be a key'],
      [`${BASE}asOf: 2021-02-29`, 'YYYY-MM-DD'],
      [`${BASE}grid: { points: 1 }`, 'grid.points is 1. Give at least 2.'],
      [`${BASE}grid: { points: 10000001 }`, 'the limit is 10000000'],
      [`${BASE}constraints: { weight: { max: .inf } }`, 'Give a finite number'],
      [`${BASE}constraints: { weight: { max: 10% } }`, 'constraints.weight.max is "10%"'],
      [`${BASE}name: t`, 'line 3: this is not valid YAML'],
      [`${BASE}grid: *nowhere`, 'not valid YAML'],
      [`${BASE}grid: &loop { levels: *loop }`, 'grid.levels is an object'],
      [`${BASE}---\n${BASE}`, 'holds one study'],
      ['name: s\ndata: { prices: p, returns: r }', 'data has prices and returns'],
      ['name: s\ndata: { prices: p }\nscores: { esg: { goal: max } }', 'data.assets, which is missing'],
      [
        'name: s\ndata: { covariance: c, assets: a }\nestimate: { window: 5 }',
        'estimate.window needs prices or returns',
      ],
      ['', 'the study is empty'],
      ['['.repeat(20_000), 'not valid YAML'],
    ].map(([text, message]) => ({ text, message })),
  )('is refused with: $message', ({ text, message }) => {
    expect(() => parse(text)).toThrow(InputError);
    expect(() => parse(text)).toThrow(message);
  });

  it.each(['..', 'a/b', 'a=b', 'a b', '_a', 'a.', 'NUL', 'null', 'a\n', 'a'.repeat(65)])(
    'cannot be named %j',
    (name) => {
      expect(() => validateStudy({ name, data: { prices: 'p' } })).toThrow(/^study: name is/);
    },
  );

  it('is refused with an InputError, whatever stands at a key', () => {
    const key = fc.constantFrom('name', 'data', 'scores', 'asOf', 'estimate', 'constraints', 'grid', 'output');
    const property = fc.property(key, fc.jsonValue(), (key, value) => {
      const attempt = () => validateStudy({ ...parse(BASE), [key]: value, extra: 1 });
      expect(attempt).toThrow(InputError);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

it('ships a JSON Schema that is up to date (npx node scripts/schema.ts)', () => {
  expect(JSON.parse(projectFile('study.schema.json'))).toEqual(studyJsonSchema());
});

it('has every key in the docs', () => {
  const keys = (shape, prefix) =>
    Object.entries(shape.properties).flatMap(([key, inner]) =>
      inner.properties ? keys(inner, `${prefix}${key}.`) : [prefix + key],
    );
  const docs = readdirSync(new URL('../../docs', import.meta.url))
    .filter((file) => file.endsWith('.md'))
    .map((file) => projectFile(`docs/${file}`))
    .join();
  expect(keys(studyJsonSchema(), '').filter((key) => !docs.includes(`\`${key}`))).toEqual([]);
});
