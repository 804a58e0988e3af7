import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runStudy } from '../../lib/runtime/local/run.ts';
import { folderWith } from '../support/results.ts';
import { CHAINED, walkFiles, walkStudy } from '../support/walks.ts';

async function night(out, days, more) {
  const folder = folderWith({ ...walkFiles({ days }), 'study.json': JSON.stringify(walkStudy(more)) });
  const { summary, folder: results } = await runStudy(join(folder, 'study.json'), { out, workers: 1 });
  const frontiers = readdirSync(results)
    .filter((name) => name.startsWith('frontier-'))
    .sort()
    .map((name) => JSON.parse(readFileSync(join(results, name), 'utf8')));
  for (const { run } of frontiers) expect(run).toBe(summary.run);
  return {
    dates: summary.sweeps.map(({ asOf }) => asOf),
    solved: summary.sweeps.filter(({ reusedFrom }) => !reusedFrom).map(({ asOf }) => asOf),
    withJson: frontiers.map(({ asOf }) => asOf),
  };
}

const WITH_JSON = { all: (dates) => dates, last: (dates) => dates.slice(-1), none: () => [] };

test.each(Object.keys(WITH_JSON))('under output.json: %s, a longer backtest shares its earlier dates', async (json) => {
  for (const mandate of [{}, CHAINED]) {
    const out = folderWith();
    const first = await night(out, 100, { ...mandate, output: { json } });
    const second = await night(out, 130, { ...mandate, output: { json } });
    expect(first.withJson).toEqual(WITH_JSON[json](first.dates));
    expect(second.withJson).toEqual(WITH_JSON[json](second.dates));
    expect(second.solved).toEqual(second.dates.filter((date) => !first.dates.includes(date)));
    expect(second.solved.length).toBeLessThan(second.dates.length);
  }
});

test('a date is solved again only when it needs JSON that no earlier run has', async () => {
  const out = folderWith();
  const { dates } = await night(out, 130, { output: { json: 'none' } });
  const last = dates.slice(-1);
  expect(await night(out, 130, { output: { json: 'last' } })).toEqual({ dates, solved: last, withJson: last });
  expect(await night(out, 130, {})).toEqual({ dates, solved: dates.slice(0, -1), withJson: dates });
  const stated = await night(out, 130, { output: { json: 'all' } });
  expect(stated.solved).toEqual([]);
});
