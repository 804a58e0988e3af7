/** Rebalancing studies through the real bundles. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, expect, test } from 'vitest';
import { fetchRun, resumeRun, stackStatus, submitStudy } from '../../lib/aws.ts';
import { pickPortfolio, runStudy } from '../../lib/index.ts';
import { readFrom, tablesOf } from '../support/cloud/faults.ts';
import { CALM, startCloud } from '../support/cloud/harness.ts';
import { longTest } from '../support/long-test.ts';
import { folderWith } from '../support/results.ts';
import { CHAINED, DAYS, walkFiles, walkStudy } from '../support/walks.ts';

const cloud = await startCloud();
Object.assign(process.env, cloud.env);
afterAll(() => cloud.stop());
afterEach(() => {
  Object.assign(cloud, CALM).invocations.length = 0;
  expect(cloud.denied.splice(0)).toEqual([]);
});

const baseDir = folderWith(walkFiles());
const handled = (kind) =>
  cloud.invocations.map(({ body }) => JSON.parse(body)).filter((message) => message.kind === kind);

async function expectAsLocal(study) {
  const { summary } = await submitStudy(study, { baseDir });
  const local = await runStudy(study, { baseDir, out: folderWith() });
  expect(await tablesOf(summary, readFrom(cloud))).toEqual(
    await tablesOf(local.summary, (key) => readFileSync(join(local.out, key))),
  );
  return local;
}

test('dates fan out, one more day solves one of them, and a fetched run can be picked from', async () => {
  const study = walkStudy();
  await cloud.drain(submitStudy(study, { baseDir: folderWith(walkFiles({ days: DAYS - 1 })) }));
  expect(handled('solve-levels')).toHaveLength(5);
  await cloud.drain(submitStudy(study, { baseDir }));
  expect(handled('solve-levels').slice(5)).toMatchObject([{ asOf: '2025-12-31' }]);
  const local = await expectAsLocal(study);
  const out = folderWith();
  await fetchRun({ study: 'walk', out });
  expect(await pickPortfolio({ out, value: 1e6, score: 60 })).toEqual(
    await pickPortfolio({ out: local.out, value: 1e6, score: 60 }),
  );
});

longTest('a chain survives twins, and a splitter that dies between a step and its message', async () => {
  let steps = 0;
  cloud.copies = () => (steps > 2 ? 2 : 1);
  cloud.fault = ({ writes, resource }) =>
    writes && resource.includes('/steps/') && ++steps === 2 ? 'kill after' : undefined;
  const study = walkStudy({ ...CHAINED, name: 'chain' });
  await cloud.drain(submitStudy(study, { baseDir }));
  await expectAsLocal(study);
});

longTest('a chain that is short of time goes on for 20 deliveries of a message, and can then be resumed', async () => {
  cloud.seconds = ({ name, Timeout }) => (name === 'Splitter' ? 5 : Timeout);
  const rebalance = { every: 'day', from: '2025-11-28' };
  const study = walkStudy({ ...CHAINED, name: 'slow', rebalance, output: { grid: false } });
  await cloud.drain(submitStudy(study, { baseDir }));
  // A run that is submitted has room to send the walk on twice.
  const walks = cloud.invocations.filter(({ name, body }) => name === 'Splitter' && /split-walk.*"slow"/.test(body));
  expect(walks.map(({ depth }) => depth)).toEqual([2, 3, ...Array(20).fill(4)]);
  const [{ failures }] = (await stackStatus({ study: 'slow' })).runs;
  expect(failures).toMatchObject([{ reason: expect.stringMatching(/done 22 of \d+ dates.*Resume/) }]);
  expect((await cloud.drain(resumeRun({ study: 'slow' }))).state).toBe('running');
  await expectAsLocal(study);
});

longTest('dated columns are submitted, and a night finds them in the bucket', async () => {
  const histories = { 'carbon/sales': { path: 'esg.csv', lag: 3 } };
  const study = walkStudy({
    name: 'dated',
    data: { prices: 'prices.csv', histories },
    constraints: { exposures: [{ column: 'carbon/sales', max: 90 }] },
    rebalance: { every: 'month', from: '2025-12-01' },
  });
  const { nightlyInputs } = await cloud.drain(submitStudy(study, { baseDir, nightly: true }));
  expect(nightlyInputs).toContainEqual(expect.stringContaining('/data/dated/histories.carbon%2Fsales/esg.csv'));
  await expectAsLocal(study);
  await cloud.drain(cloud.night());
  expect(handled('start-study')).toHaveLength(1);
  expect((await stackStatus({ study: 'dated' })).nightly).toMatchObject([{ study: 'dated', failures: [] }]);
});

longTest('a downside measure gives the same tables as on a laptop', async () => {
  const study = walkStudy({ name: 'tail', risk: { measure: 'cvar' }, rebalance: { dates: ['2025-11-28'] } });
  await cloud.drain(submitStudy(study, { baseDir }));
  await expectAsLocal(study);
});
