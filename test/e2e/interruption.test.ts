import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runStudy } from '../../lib/index.ts';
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

// One seeded moment in each stretch of the run. FRONTIER_EVERY_KILL=1 tries them all.
const stretch = process.env.FRONTIER_EVERY_KILL ? 1 : Math.ceil(moments / 10);
const chosen = fc
  .sample(fc.noBias(fc.nat(stretch - 1)), { seed: 4, numRuns: Math.ceil(moments / stretch) })
  .map((offset, i) => Math.min(moments, 1 + i * stretch + offset));

test.concurrent.each(chosen)('killed at moment %i, a run shows only whole files, and resumes', async (moment) => {
  const out = folderWith();
  expect((await killedAt(moment, out)).code).toBe('SIGKILL');
  const visible = filesIn(out).filter((name) => /\.(parquet|json)$/.test(name));
  expect(filesIn(whole)).toEqual(expect.arrayContaining(visible));
  expect(expected).toMatchObject(hashesIn(out, timeless));
  if (visible.some((name) => name.endsWith('summary.json'))) expect(visible).toEqual(filesIn(whole));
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

test('a run survives a twin that completes it at any step', async () => {
  for (let delay = 0; delay < 120; delay += 8) {
    const out = folderWith();
    const after = (wait) =>
      new Promise((done) => setTimeout(done, wait)).then(() => runStudy(join(cwd, 'study.json'), { out }));
    const [early, late] = await Promise.all([after(0), after(delay)]);
    expect(late.summary).toEqual(early.summary);
    await expectComplete(out);
  }
});
