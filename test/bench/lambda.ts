/** The real bundles in the Lambda harness: their size, start-up, cost, and the aggregator's memory. */
import { statSync } from 'node:fs';
import { submitStudy } from '../../lib/aws.ts';
import { startCloud } from '../support/cloud/harness.ts';
import { hasReference } from '../support/reference.ts';
import { generatedCase, referenceCase } from './cases.ts';
import { bill } from './cost.ts';
import { figure, heading, report } from './results.ts';
import { walkStudy } from './walk.ts';

export async function withCloud(work, width = 1) {
  const cloud = await startCloud({ width });
  const before = { ...process.env };
  Object.assign(process.env, cloud.env);
  try {
    return await work(cloud);
  } finally {
    await cloud.stop();
    process.env = before;
  }
}

/** From cold processes, with nothing else in the harness's records. */
export async function runCold(cloud, study) {
  await cloud.chill();
  cloud.calls.length = 0;
  cloud.invocations.length = 0;
  await cloud.drain(submitStudy(study));
  const failed = cloud.logs.find(({ level }) => level === 'ERROR');
  if (failed) throw new Error(JSON.stringify(failed));
}

export const most = ({ invocations }, stage, key) =>
  Math.max(...invocations.filter(({ name }) => name === stage).map((invocation) => invocation[key]));

/** Holds each stage of a run to the stack's memory and to a fifth of its timeout. Returns a table's cell for each. */
export function reportStages(cloud) {
  if (cloud.metric('RunsCompleted') !== 1 || cloud.metric('Retries') > 0)
    throw new Error('The run did not complete at its first try.');
  const cells = {};
  for (const { name, MemorySize, Timeout } of cloud.lambdas.slice(0, 3)) {
    const megabytes = most(cloud, name, 'megabytes');
    const seconds = most(cloud, name, 'seconds');
    report(`${name}: memory`, megabytes, 'MB', { atMost: MemorySize });
    report(`${name}: longest message`, seconds, 's', { atMost: Timeout / 5 });
    cells[`${name}, of ${MemorySize.toLocaleString('en')} MB`] = `${figure(megabytes)} MB, ${figure(seconds)} s`;
  }
  return cells;
}

export const lambda = () =>
  withCloud(async (cloud) => {
    const { name, study } = hasReference ? referenceCase('sp336') : generatedCase(300, 504);
    heading(`${name} through the Lambda harness`);
    await runCold(cloud, study);
    const { dollars, ...used } = bill(cloud);
    for (const [key, amount] of Object.entries(used)) report(`billed: ${key}`, amount, '');
    report('cost of 1,000 such runs', 1000 * dollars, '$');
    const few = most(cloud, 'Aggregator', 'megabytes');
    await cloud.invoke(cloud.lambdas.at(-1), [{ messageId: '1', body: '', attributes: {} }]);
    for (const { name: stage, bundle } of cloud.lambdas) {
      report(`${stage}: bundle`, statSync(bundle).size / 1024, 'KB');
      report(`${stage}: start-up`, 1000 * most(cloud, stage, 'loadSeconds'), 'ms');
    }
    cloud.logs.length = 0;
    await runCold(cloud, { ...study, grid: { chunkLevels: 1 } });
    report("the aggregator's memory", few, 'MB');
    report('  with 100 chunks in place of 1', most(cloud, 'Aggregator', 'megabytes') / few, 'times', { atMost: 1.15 });
    const backtestMegabytes = async (every) => {
      await runCold(cloud, { ...walkStudy(), name: every, rebalance: { every } });
      return most(cloud, 'Aggregator', 'megabytes');
    };
    const third = await backtestMegabytes('quarter');
    const whole = await backtestMegabytes('month');
    report('one warm aggregator, over a monthly walk', whole, 'MB');
    report('  beside a third of the dates', whole / third, 'times', { atMost: 1.2 });
  });
