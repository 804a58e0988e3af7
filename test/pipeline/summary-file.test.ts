import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runStudy } from '../../lib/index.ts';
import { warningsOf } from '../../lib/pipeline/outputs/summary.ts';
import { folderWith, smallStudy, studyFolder } from '../support/results.ts';

test('summary.json, written a sweep at a time, is the indented JSON of the whole', async () => {
  const study = { ...smallStudy(), estimate: { window: 60 }, rebalance: { every: 'month' } };
  const { out, summary } = await runStudy(study, { baseDir: studyFolder(), out: folderWith() });
  const text = readFileSync(join(out, 'runs', study.name, summary.run, 'summary.json'), 'utf8');
  expect(summary.sweeps.length).toBeGreaterThan(1);
  expect(text).toBe(`${JSON.stringify(JSON.parse(text), null, 2)}\n`);
  expect(summary.points).toBe(summary.sweeps.reduce((total, { points }) => total + points, 0));
});

test('each kind of warning is given once, in its latest form, the latest first', () => {
  const sweeps = [
    { asOf: '2020-01-31', warnings: ['Old', 'Dropped A', 'Thin'] },
    { asOf: '2020-02-28', warnings: ['Thin', 'Dropped B', 'Dropped C'] },
  ];
  expect(warningsOf(sweeps)).toEqual([
    'On 2020-02-28, and much the same on 1 earlier: Thin',
    'On 2020-02-28, and much the same on 1 earlier: Dropped B',
    'On 2020-01-31: Old',
  ]);
});
