import { readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pickPortfolio, runStudy } from '../../lib/index.ts';
import { folderWith, hashesIn, hashOf, timeless } from '../support/results.ts';
import { CHAINED, DAYS, walkFiles, walkStudy } from '../support/walks.ts';

const run = (study, out = folderWith(), days = DAYS) =>
  runStudy(study, { baseDir: folderWith(walkFiles({ days })), out });
const fileOf = ({ out, summary }, sweep, part) =>
  join(
    out,
    summary.sweeps.at(sweep).files.find((key) => key.includes(part)),
  );
const shared = ({ summary }) => summary.sweeps.map(({ reusedFrom }) => reusedFrom !== null);
const sweepFiles = ({ out, summary }) => hashesIn(out, (name) => timeless(name) && name.includes(summary.run));

function flipByte(path) {
  const bytes = readFileSync(path);
  bytes[bytes.length >> 1] ^= 1;
  writeFileSync(path, bytes);
}

test.each([{}, CHAINED])('a sweep with a damaged file is solved, and the others are shared, with %j', async (more) => {
  const study = walkStudy(more);
  const earlier = await run(study, folderWith(), DAYS - 1);
  truncateSync(fileOf(earlier, 0, '/points/'), 100);
  flipByte(fileOf(earlier, 2, '/portfolios-'));
  const next = await run(study, earlier.out);
  expect(shared(next)).toEqual([false, true, false, true, false]);
  expect(sweepFiles(next)).toEqual(sweepFiles(await run(study)));
  for (const { files, digests } of [next.summary, ...next.summary.sweeps]) {
    const contents = files.map((key) => readFileSync(join(next.out, key)));
    expect(digests).toEqual(contents.map((bytes) => ({ bytes: bytes.length, sha256: hashOf(bytes) })));
  }
});

test('a walk that has grown shares its dates, with the views that it would have drawn itself', async () => {
  const study = walkStudy({ grid: { levels: 30, points: 40 } });
  const fresh = await run(study);
  const alone = await run({ ...study, asOf: fresh.summary.sweeps[0].asOf });
  expect(alone.summary.sweeps).toHaveLength(1);
  const grown = await run(study, alone.out);
  expect(shared(grown)[0]).toBe(true);
  expect(sweepFiles(grown)).toEqual(sweepFiles(fresh));
});

test('pick refuses a damaged run, and running it again restores it', async () => {
  const first = await run(walkStudy());
  const { out } = first;
  const before = sweepFiles(first);
  flipByte(fileOf(first, -1, '/portfolios-'));
  await expect(pickPortfolio({ out })).rejects.toThrow(/damaged: .*portfolios-/);
  const again = await run(walkStudy(), out);
  expect([again.reused, again.warnings.at(-1)]).toEqual([false, expect.stringMatching(/written again: .*portfolios-/)]);
  expect(sweepFiles(again)).toEqual(before);

  flipByte(join(first.folder, 'inputs', first.summary.inputs[0].sha256));
  await expect(pickPortfolio({ out })).rejects.toThrow(/damaged: .*inputs/);
  await run(walkStudy(), out);
  expect((await run(walkStudy(), out)).reused).toBe(true);
});

test('a damaged file of an unfinished run does not end up in the complete one', async () => {
  const first = await run(walkStudy());
  const before = sweepFiles(first);
  rmSync(join(first.folder, 'summary.json'));
  truncateSync(fileOf(first, 1, '/corners/'), 10);
  expect(sweepFiles(await run(walkStudy(), first.out))).toEqual(before);
});
