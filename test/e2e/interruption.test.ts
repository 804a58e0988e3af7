import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { type RunResult, runStudy } from '../../lib/index.ts';
import { FolderStore } from '../../lib/runtime/local/folder.ts';
import { cases } from '../support/cases.ts';
import { filesIn, folderWith, frontier, hashesIn, sql, studyFolder, table, timeless } from '../support/results.ts';

const cwd = studyFolder();
const killedAt = (moment, out) =>
  frontier(cwd, ['run', 'study.json', '--out', out], {
    flags: ['--require', resolve('test/support/kill-at.cjs')],
    env: { KILL_AT: String(moment) },
  });

const whole = folderWith();
const moments = Number((await killedAt(1e6, whole)).stderr);
const expected = hashesIn(whole, timeless);

async function expectComplete(out) {
  expect(hashesIn(out, timeless)).toEqual(expected);
  expect(filesIn(out)).toEqual(filesIn(whole));
  const summaryFile = filesIn(out).find((name) => name.endsWith('summary.json'));
  const summary = JSON.parse(readFileSync(join(out, summaryFile), 'utf8'));
  expect(await sql(`SELECT finished_at FROM ${table(out, 'runs')}`)).toEqual([
    { finished_at: new Date(summary.finishedAt) },
  ]);
}

// One seeded moment in each stretch of the run. The stress run tries them all.
const stretch = cases({ quick: Math.ceil(moments / 4), full: 1 });
const chosen = fc
  .sample(fc.noBias(fc.nat(stretch - 1)), { seed: 4, numRuns: Math.ceil(moments / stretch) })
  .map((offset, i) => Math.min(moments, 1 + i * stretch + offset));

test.concurrent.each(chosen)('killed at moment %i, a run shows only whole files, and resumes', async (moment) => {
  const out = folderWith();
  expect((await killedAt(moment, out)).code).toBe('SIGKILL');
  const visible = filesIn(out).filter((name) => /\.(parquet|json)$/.test(name));
  expect(filesIn(whole)).toEqual(expect.arrayContaining(visible));
  expect(expected).toMatchObject(hashesIn(out, timeless));
  const results = filesIn(out).filter((name) => !name.startsWith('scratch/'));
  if (visible.some((name) => name.endsWith('summary.json'))) expect(results).toEqual(filesIn(whole));
  await runStudy(join(cwd, 'study.json'), { out });
  await expectComplete(out);
  expect(existsSync(join(out, 'scratch'))).toBe(false);
});

test('commands that run at once on one folder all succeed, with one result', async () => {
  const out = folderWith();
  const runs = await Promise.all(
    ['1', '1', '2'].map((n) => frontier(cwd, ['run', 'study.json', '--out', out, '--json', '--workers', n])),
  );
  expect(runs).toEqual(Array(3).fill({ code: 0, stderr: '', stdout: runs[0].stdout }));
  await expectComplete(out);
});

/** Runs the study, and awaits `before` ahead of each call on its store. */
async function runInSteps(out, before) {
  const spies = ['get', 'has', 'list', 'open', 'put'].map((name) => {
    const original = FolderStore.prototype[name];
    return vi.spyOn(FolderStore.prototype, name).mockImplementation(async function (...args) {
      await before();
      return original.apply(this, args);
    });
  });
  try {
    return await runStudy(join(cwd, 'study.json'), { out, workers: 1 });
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

test('a run survives a twin that completes it at any step', async () => {
  let steps = 0;
  await runInSteps(folderWith(), () => steps++);
  expect(steps).toBeGreaterThan(30);
  const stride = cases({ quick: Math.ceil(steps / 6), full: 1 });
  for (let heldAt = 0; heldAt < steps; heldAt += stride) {
    const out = folderWith();
    let step = 0;
    let twin: RunResult | undefined;
    const held = await runInSteps(out, async () => {
      if (step++ === heldAt) twin = await runStudy(join(cwd, 'study.json'), { out, workers: 1 });
    });
    expect(held.summary, `held at step ${heldAt}`).toEqual(twin.summary);
    await expectComplete(out);
  }
});

test('twins that go step by step together have one result', async () => {
  const out = folderWith();
  const [first, second] = await Promise.all([1, 2].map(() => runStudy(join(cwd, 'study.json'), { out })));
  expect(second.summary).toEqual(first.summary);
  await expectComplete(out);
});
