import { appendFileSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { pickPortfolio, queryResults, runStudy } from '../../lib/index.ts';
import { folderWith, hashesIn, smallStudy, studyFolder } from '../support/results.ts';

const capped = (max, more) => smallStudy({ constraints: { weight: { max } }, output: { grid: false }, ...more });

function desk() {
  const folder = studyFolder();
  const study = join(folder, 'study.json');
  const out = join(folder, 'results');
  const write = (content) => writeFileSync(study, JSON.stringify(content));
  return {
    out,
    write,
    prices: join(folder, 'prices.csv'),
    async run(content) {
      write(content);
      return (await runStudy(study, { out })).summary.run;
    },
    pick: (more) => pickPortfolio({ study, out, ...more }),
    latest: async () => [
      (await pickPortfolio({ out })).run,
      (await Array.fromAsync(queryResults('SELECT DISTINCT run FROM latest_holdings', { out })))
        .map((row) => row.run)
        .join(),
    ],
  };
}

const aboutRun = ({ warnings }) => warnings.filter((warning) => warning.startsWith('Run '));

test('running a complete run again makes it the latest, and changes none of its files', async () => {
  const { run, latest, out } = desk();
  const tight = await run(capped(0.08));
  const loose = await run(capped(0.5));
  expect(await latest()).toEqual([loose, loose]);
  const before = hashesIn(out);
  await run(capped(0.08));
  expect(await latest()).toEqual([tight, tight]);
  expect(hashesIn(out, (name) => !name.includes('reruns'))).toEqual(before);

  // Even by a clock that is behind.
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.parse('2001-01-01'));
  await run(capped(0.5)).finally(() => clock.mockRestore());
  expect(await latest()).toEqual([loose, loose]);
});

test("a study's file picks the run of that study, whichever is the latest", async () => {
  const { run, write, pick } = desk();
  const tight = await run(capped(0.08));
  const loose = await run(capped(0.5));
  write(capped(0.08));
  const picked = await pick();
  expect([picked.run, aboutRun(picked)]).toEqual([tight, []]);
  expect(Math.max(...Object.values(picked.weights))).toBeLessThan(0.08 + 1e-12);
  expect(aboutRun(await pick({ run: loose }))[0]).toMatch(
    /constraints.weight.max is 0.5 in the run and 0.08 in the file/,
  );

  write(capped(0.3));
  expect(await pick()).toMatchObject({
    run: loose,
    warnings: expect.arrayContaining([expect.stringMatching(/is not of .*study.json/)]),
  });
});

test("with other data it picks that study's latest, and says which file differs", async () => {
  const { run, write, pick, prices } = desk();
  const original = readFileSync(prices);
  const first = await run(capped(0.08));
  appendFileSync(prices, '\n');
  const second = await run(capped(0.08));
  await run(capped(0.5));
  write(capped(0.08));
  writeFileSync(prices, original);
  expect((await pick()).run).toBe(first);
  appendFileSync(prices, '\n\n');
  const picked = await pick();
  expect([picked.run, ...aboutRun(picked)]).toEqual([
    second,
    expect.stringMatching(/prices.csv \(data.prices\) has changed/),
  ]);
  rmSync(prices);
  expect(aboutRun(await pick())).toEqual([expect.stringMatching(`^Run ${second} .*cannot be read`)]);
});

test('a key that the file leaves to the data is not met by a run that set it', async () => {
  const { run, write, pick } = desk();
  await run(capped(0.5, { estimate: { covariance: 'ledoit-wolf' } }));
  write(capped(0.5));
  expect(aboutRun(await pick())[0]).toMatch(/estimate.covariance is "ledoit-wolf" in the run and not set/);
});

test('a file that spells out the date of its run still means that run', async () => {
  const { run, write, pick } = desk();
  const id = await run(capped(0.5));
  write(capped(0.5, { asOf: id.slice(0, 10) }));
  expect(aboutRun(await pick())).toEqual([]);
});

test("a run of format 1 is known by its study's file", async () => {
  const folder = folderWith();
  const out = join(folder, 'results');
  cpSync(join(import.meta.dirname, '../formats/1'), out, { recursive: true });
  const kept = join(out, 'runs/kept', (await pickPortfolio({ out })).run);
  const { study: settled, inputs } = JSON.parse(readFileSync(join(kept, 'summary.json'), 'utf8'));
  for (const { name, sha256 } of inputs) cpSync(join(kept, 'inputs', sha256), join(folder, name));
  const study = join(folder, 'study.json');
  const estimate = { ...settled.estimate, covariance: undefined, periodsPerYear: undefined };
  writeFileSync(study, JSON.stringify({ ...settled, asOf: undefined, estimate }));
  expect(aboutRun(await pickPortfolio({ out, study }))).toEqual([]);
  writeFileSync(study, JSON.stringify({ ...settled, estimate, riskFreeRate: 0.011 }));
  expect(aboutRun(await pickPortfolio({ out, study }))[0]).toMatch(/riskFreeRate/);
});
