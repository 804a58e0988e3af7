import { afterEach, expect, test, vi } from 'vitest';

const BASE = {
  version: { VERSION: '1.0.0', FORMAT_VERSION: 1 },
  study: { output: { weights: false }, risk: {}, portfolios: { mine: {} }, rebalance: { every: 'month' } },
  sweep: { asOf: '2025-01-31', grid: { levels: 3, points: 4 }, problem: { mean: Float64Array.of(0.1, 0.2) } },
  choices: [{ name: 'mine', preference: { utility: 'ces' } }],
  start: { held: new Map([['A', 1]]), problem: { upper: Float64Array.of(1, 1) } },
};

async function fingerprint(change) {
  const { version, study, sweep, choices, start } = { ...BASE, ...change };
  vi.resetModules();
  vi.doMock('../../lib/pipeline/version.ts', () => version);
  const { fingerprintOf } = await import('../../lib/pipeline/stages/fingerprint.ts');
  return fingerprintOf(study, sweep, choices, [start]);
}
afterEach(() => vi.doUnmock('../../lib/pipeline/version.ts'));

const changed = (part, more) => ({ [part]: { ...BASE[part], ...more } });

test.each(
  Object.entries({
    'the version': changed('version', { VERSION: '1.0.1' }),
    'the format': changed('version', { FORMAT_VERSION: 2 }),
    'the date': changed('sweep', { asOf: '2025-02-28' }),
    'the problem': changed('sweep', { problem: { mean: Float64Array.of(0.1, 0.3) } }),
    'the grid': changed('sweep', { grid: { levels: 3, points: 5 } }),
    'the output': changed('study', { output: { weights: true } }),
    "the size of the report's view": changed('study', { rebalance: undefined }),
    'the choices': { choices: [{ name: 'mine', preference: { utility: 'linear' } }] },
    'which portfolios the report shows': changed('study', { portfolios: {} }),
    'the holdings': changed('start', { held: new Map([['B', 1]]) }),
    'the limits that follow from the holdings': changed('start', { problem: { upper: Float64Array.of(1, 0.5) } }),
  }),
)('the fingerprint covers %s', async (_, change) => {
  expect(await fingerprint(change)).not.toBe(await fingerprint({}));
});

test('the fingerprint is the same when the study only ends later', async () => {
  expect(await fingerprint(changed('study', { asOf: '2030-01-01' }))).toBe(await fingerprint({}));
});
