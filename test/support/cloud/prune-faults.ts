/** One seeded schedule of faults over a backtest that shares sweeps and has keepRuns, with an operator pruning beside it. */
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { pruneStack, submitStudy } from '../../../lib/aws.ts';
import { walkStudy } from '../walks.ts';
import { readFrom, tablesOf, throttling } from './faults.ts';
import { CALM } from './harness.ts';

export const prunedStudy = (name, output = {}) =>
  walkStudy({ name, rebalance: { every: 'month', from: '2025-11-01' }, output: { report: false, ...output } });

/** The ids of the runs of which anything is left in the bucket or the catalog. */
export async function runsLeft({ s3, Bucket, partitions }, study) {
  const names = [...partitions.keys()];
  let ContinuationToken: string | undefined;
  do {
    const page = await s3.listObjectsV2({ Bucket, ContinuationToken });
    names.push(...page.Contents.map(({ Key }) => Key));
    ContinuationToken = page.NextContinuationToken;
  } while (ContinuationToken);
  const ofStudy = names.filter((name) => name.includes(`/${study}/`) || name.includes(`=${study}/`));
  return [...new Set(ofStudy.join().match(/\d{4}-\d\d-\d\d-[0-9a-f]{16}/g))].sort();
}

/** What Athena can see: a run in `runs` or `current_runs` has every partition that it ever had. */
function checkWhole({ partitions }, study, seen) {
  for (const key of partitions.keys()) if (key.includes(`/${study}/`)) seen.add(key);
  for (const key of seen) {
    const [table, , run] = key.split('/');
    const listing = table.startsWith('current_') ? 'current_runs' : 'runs';
    if (partitions.has(`${listing}/${study}/${run}`) && !partitions.has(key)) return `${key} is missing`;
  }
  return undefined;
}

/** About as many writes and deletions as the functions make for the last night. */
const CHANGES = 200;

/** `nights` are two folders of data. The first night is run twice over, and the operator's prune would take the run that is shared. */
export async function pruneUnderFaults(cloud, seed, nights, expected, tally = {}) {
  const draws = fc.sample(fc.nat(999), { seed, numRuns: 9000, unbiased: true });
  const draw = (count) => draws.pop() % count;
  const name = `pruned-${seed}`;
  await cloud.drain(submitStudy(prunedStudy(name), { baseDir: nights[0] }));
  await cloud.drain(submitStudy(prunedStudy(name, { grid: false }), { baseDir: nights[0] }));

  const killAt = draw(CHANGES);
  const pruneAt = draw(2) * draw(CHANGES / 2);
  const seen = new Set();
  const halves = [];
  let changes = 0;
  let pruning: Promise<unknown> | undefined;
  const prune = () => {
    pruning ??= pruneStack({ study: name, keep: 1, yes: true }).then(
      () => undefined,
      (error) => error,
    );
  };
  const choose = (call) => {
    halves.push(checkWhole(cloud, name, seen));
    if (changes >= pruneAt) prune();
    if (!call.pid) return undefined;
    const lottery = draw(80);
    if (lottery < 2) return [500, 503][lottery];
    if (lottery < 5 && call.conditional) return 409;
    const isChange = call.action !== 'glue:GetPartitions' && (call.writes || call.action === 's3:DeleteObject');
    if (!isChange || changes++ !== killAt) return undefined;
    return seed % 2 === 0 ? 'kill before' : 'kill after';
  };
  const copies = 1 + (Math.floor(seed / 2) % 2);
  Object.assign(cloud, {
    pick: draw,
    copies: () => copies,
    throttles: throttling(draw, tally),
    fault(call) {
      const fault = choose(call);
      if (fault) tally[`${fault} while pruning`] = (tally[`${fault} while pruning`] ?? 0) + 1;
      return fault;
    },
  });
  const study = prunedStudy(name, { keepRuns: 1 });
  try {
    await cloud.drain(submitStudy(study, { baseDir: nights[1] }));
    assert.equal(await pruning, undefined);
  } finally {
    Object.assign(cloud, CALM);
  }
  const { state, summary } = await cloud.drain(submitStudy(study, { baseDir: nights[1] }));
  assert.equal(state, 'complete');
  assert.deepEqual(await tablesOf(summary, readFrom(cloud)), expected);
  assert.deepEqual(halves.filter(Boolean), []);
  assert.deepEqual(await runsLeft(cloud, name), [summary.run]);
  assert.ok(cloud.partitions.has(`current_runs/${name}/${summary.run}`));
  assert.deepEqual(cloud.denied, []);
}
