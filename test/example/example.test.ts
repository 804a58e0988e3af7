import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { check } from '../../lib/cli/check.ts';
import { init } from '../../lib/cli/init.ts';
import { InfeasibleError, InputError } from '../../lib/errors.ts';
import { generateMarket } from '../../lib/example/market.ts';
import { checkStudy } from '../../lib/runtime/local/check.ts';
import { moments } from '../support/markets.ts';

const example = fileURLToPath(new URL('../../examples/basic', import.meta.url));
let folder = '';
let printed = '';

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'frontier-example-'));
  printed = '';
  vi.spyOn(process.stdout, 'write').mockImplementation((text) => {
    printed += text;
    return true;
  });
});

afterEach(() => {
  vi.restoreAllMocks();
  rmSync(folder, { recursive: true });
});

it('init writes what examples/basic holds, and prints the next command', async () => {
  await init(join(folder, 'new'));
  for (const name of readdirSync(join(folder, 'new'))) {
    expect(readFileSync(join(folder, 'new', name), 'utf8')).toBe(readFileSync(join(example, name), 'utf8'));
  }
  expect(printed).toContain('Next: frontier run ');
});

it('init writes nothing if one of its files is there', async () => {
  writeFileSync(join(folder, 'assets.csv'), 'mine');
  await expect(init(folder)).rejects.toThrow(InputError);
  expect(readdirSync(folder)).toEqual(['assets.csv']);
  expect(readFileSync(join(folder, 'assets.csv'), 'utf8')).toBe('mine');
});

it('check says what it read and the size of the run, as text or JSON', async () => {
  await check(join(example, 'study.yaml'), {});
  expect(printed).toContain('prices.csv: 40 assets, 783 rows, 2023-01-02 to 2025-12-31');
  printed = '';
  await check(join(example, 'study.yaml'), { json: true });
  expect(JSON.parse(printed)).toMatchObject({ points: 100_000, warnings: [], study: { asOf: '2025-12-31' } });
});

it('check refuses missing files, and bounds that cannot be met', async () => {
  const checked = (prices, max) =>
    checkStudy({ name: 's', data: { prices }, constraints: { weight: { max } } }, { baseDir: example });
  await expect(checkStudy(join(folder, 'none.yaml'))).rejects.toThrow('file not found');
  await expect(checked('none.csv', 1)).rejects.toThrow(/none.csv: file not found.*data.prices/);
  await expect(checked('*.xlsx', 1)).rejects.toThrow('no CSV, TSV, xlsx or Parquet file');
  await expect(checked('prices.csv', 0.02)).rejects.toThrow(InfeasibleError);
});

it.each([1, 2, 3])('seed %i gives the volatilities of stocks, which move most with their own sector', (seed) => {
  const days = 756;
  const { assets, prices, sector, benchmark } = generateMarket({ assets: 24, days, seed });
  const returns = assets.map((_, i) =>
    Array.from({ length: days - 1 }, (_, t) => prices[i * days + t + 1] / prices[i * days + t] - 1),
  );
  const { covariance } = moments(returns);
  const within = [];
  const across = [];
  covariance.forEach((row, i) => {
    expect(Math.sqrt(252 * row[i])).toSatisfy((volatility) => volatility > 0.12 && volatility < 0.55);
    for (let j = 0; j < i; j++)
      (sector[i] === sector[j] ? within : across).push(row[j] / Math.sqrt(row[i] * covariance[j][j]));
  });
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  expect(mean(across)).toBeGreaterThan(0.15);
  expect(mean(within)).toBeGreaterThan(mean(across) + 0.05);
  expect(24 * mean(benchmark)).toBeCloseTo(1, 12);
  expect(prices).not.toEqual(generateMarket({ assets: 24, days, seed: seed + 1 }).prices);
});
