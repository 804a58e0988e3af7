/** The real bundles, under the template's own policies, against S3 and SQS on loopback. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, describe, expect, onTestFinished, test } from 'vitest';
import { resumeRun, stackStatus, submitStudy, unregisterStudy } from '../../lib/aws.ts';
import { runStudy } from '../../lib/index.ts';
import { BucketStore } from '../../lib/runtime/aws/bucket.ts';
import { ATHENA_VIEWS } from '../../lib/tables/current.ts';
import { TABLES } from '../../lib/tables/schema.ts';
import { cases } from '../support/cases.ts';
import { faultStudy, isNumbered, readFrom, runUnderFaults, tablesOf, WRITES } from '../support/cloud/faults.ts';
import { allows } from '../support/cloud/gateway.ts';
import { CALM, startCloud } from '../support/cloud/harness.ts';
import { workbook } from '../support/formats.ts';
import { folderWith, frontier, hashesIn, smallStudy, sql, studyFolder, timeless } from '../support/results.ts';

const cloud = await startCloud({ width: 2 });
const { Bucket, s3, sqs, stack } = cloud;
Object.assign(process.env, cloud.env);
afterAll(() => cloud.stop());
afterEach(() => {
  Object.assign(cloud, CALM);
  expect(cloud.denied.splice(0)).toEqual([]);
  for (const list of [cloud.calls, cloud.invocations, cloud.logs]) list.length = 0;
});

const baseDir = studyFolder();
const local = await runStudy(faultStudy('local'), { baseDir, out: folderWith() });
const expected = await tablesOf(local.summary, (key) => readFileSync(join(local.out, key)));
const submit = (name, options) => submitStudy(faultStudy(name), { baseDir, ...options });
const solved = () => cloud.invocations.filter(({ name }) => name === 'Solver').map(({ body }) => JSON.parse(body));
async function expectComplete(study) {
  const [{ state, summary }] = (await stackStatus({ study })).runs;
  expect(state).toBe('complete');
  expect(await tablesOf(summary, readFrom(cloud))).toEqual(expected);
}

describe('the template, which has passed the strict validator and cdk-nag by being synthesized', () => {
  test('keeps results, and expires scratch and old versions', () => {
    const [{ id, LifecycleConfiguration, VersioningConfiguration }] = stack.all('S3::Bucket');
    expect([cloud.template.Resources[id].DeletionPolicy, VersioningConfiguration.Status]).toEqual([
      'Retain',
      'Enabled',
    ]);
    expect(LifecycleConfiguration.Rules.filter((rule) => rule.ExpirationInDays).map((rule) => rule.Prefix)).toEqual([
      'scratch/',
      'athena/',
      'athena-accounts/',
      'failures/',
    ]);
    expect(LifecycleConfiguration.Rules.every((rule) => rule.NoncurrentVersionExpiration)).toBe(true);
  });

  test('follows the rules of Lambda on SQS', () => {
    for (const source of stack.all('Lambda::EventSourceMapping')) {
      const lambda = cloud.lambdas.find(({ id }) => id === source.FunctionName);
      const queue = stack.all('SQS::Queue').find(({ id }) => source.EventSourceArn.endsWith(`:${id}`));
      expect(queue.VisibilityTimeout).toBeGreaterThan(lambda.Timeout);
      expect(source).toMatchObject({
        FunctionResponseTypes: ['ReportBatchItemFailures'],
        ScalingConfig: { MaximumConcurrency: expect.any(Number) },
      });
      expect([lambda.Runtime, ...lambda.Architectures, lambda.ReservedConcurrentExecutions]).toEqual([
        'nodejs24.x',
        'arm64',
        undefined,
      ]);
    }
  });

  const definitionOf = (view) => JSON.parse(atob(/^\/\* Presto View: (.+) \*\/$/.exec(view)[1]));

  test('gives Athena the views that DuckDB has, each over names that are in the catalog', () => {
    const entries = stack.all('Glue::Table').map(({ TableInput }) => TableInput);
    const names = entries.map(({ Name }) => Name);
    expect(new Set(names).size).toBe(2 * TABLES.length + ATHENA_VIEWS.length);
    for (const { name, sql, reads, columns } of ATHENA_VIEWS) {
      const { ViewOriginalText, TableType } = entries.find(({ Name }) => Name === name);
      const stored = definitionOf(ViewOriginalText);
      expect([TableType, stored.originalSql, stored.schema]).toEqual(['VIRTUAL_VIEW', sql, stack.outputs.Database]);
      expect(stored.columns.map((column) => column.name)).toEqual([...Object.keys(columns), 'study', 'run']);
      expect(stored.columns.map(({ type }) => type).join()).not.toMatch(/\b(int|string|long)\b/);
      expect(names).toEqual(expect.arrayContaining(reads));
    }
  });

  test('marks each view as Trino requires, and gives it the rights of whoever asks', () => {
    const views = stack.all('Glue::Table').filter(({ TableInput }) => TableInput.TableType === 'VIRTUAL_VIEW');
    expect(views).toHaveLength(ATHENA_VIEWS.length);
    for (const { Name, Description, Parameters, ViewOriginalText } of views.map(({ TableInput }) => TableInput)) {
      expect([Description ?? Parameters.comment, Parameters.presto_view], Name).toEqual(['Presto View', 'true']);
      const { runAsInvoker, owner } = definitionOf(ViewOriginalText);
      expect([runAsInvoker, owner], Name).toEqual([true, undefined]);
    }
  });

  test('lets only the aggregator write results, and keeps inputs from analysts', () => {
    const who = (action, key) =>
      [...cloud.policies]
        .filter(([, statements]) => allows(statements, { action, resource: `arn:aws:s3:::${Bucket}/${key}` }))
        .map(([id]) => /Splitter|Solver|Aggregator|Dead|Operator|Analyst|Accounts/.exec(id)[0])
        .sort();
    expect(who('s3:PutObject', 'tables/points/a')).toEqual(['Aggregator']);
    expect(who('s3:DeleteObject', 'runs/a/b/summary.json')).toEqual(['Aggregator', 'Operator']);
    expect(who('s3:GetObject', 'data/a/prices/p.csv')).toEqual(['Operator', 'Splitter']);
    expect(who('s3:GetObject', 'scratch/a/b/accounts/batches/0')).toEqual(['Solver', 'Splitter']);
    expect(who('s3:PutObject', 'scratch/a/b/accounts/chunks/accounts-0-1')).toEqual(['Solver']);
    expect(who('s3:PutObject', 'runs/a/b/orders.csv')).toEqual(['Aggregator']);
    // A solver estimates each draw of a resampled study from them.
    expect(who('s3:GetObject', 'runs/a/b/inputs/0f')).toEqual(['Aggregator', 'Operator', 'Solver', 'Splitter']);
  });
});

test('submit --wait, then fetch, gives the files of a local run, and only then does Athena see it', async () => {
  // Two solvers that finish together both ask for the aggregation. One at a time, every write can be counted.
  const { width } = cloud;
  cloud.width = 1;
  onTestFinished(() => void Object.assign(cloud, { width }));
  const partitionsAtWrites = [];
  cloud.fault = ({ action, resource }) => {
    if (action === 's3:PutObject' && resource.includes('/tables/')) partitionsAtWrites.push(cloud.partitions.size);
  };
  const submitted = await cloud.drain(frontier(baseDir, ['submit', 'study.json', '--wait']));
  expect(submitted).toMatchObject({ code: 0, stdout: expect.stringMatching(/of small is complete[\s\S]*nash/) });
  expect(new Set(partitionsAtWrites)).toEqual(new Set([0]));
  const there = folderWith();
  const here = folderWith();
  expect((await frontier(baseDir, ['fetch', 'study.json', '--out', there])).code).toBe(0);
  const { summary } = await runStudy(smallStudy(), { baseDir, out: here });
  expect(Object.keys(hashesIn(there))).toContain(`runs/small/${summary.run}/report.html`);
  expect(hashesIn(there, timeless)).toEqual(hashesIn(here, timeless));
  expect((await frontier(baseDir, ['status'])).stdout).toBe(`Run ${summary.run} of small is complete\n`);

  const written = TABLES.filter(({ name }) =>
    Object.keys(hashesIn(here)).some((key) => key.startsWith(`tables/${name}/`)),
  );
  const entered = [...cloud.partitions].filter(([key]) => !key.startsWith('current_'));
  expect(entered.map(([, { Location }]) => Location)).toEqual(
    written.map(({ name }) => `s3://${Bucket}/tables/${name}/study=small/run=${summary.run}/`),
  );
  expect(cloud.logs).toContainEqual(
    expect.objectContaining({
      message: 'Done',
      study: 'small',
      run: summary.run,
      chunk: expect.stringMatching(/^solve-levels .* 3-6$/),
    }),
  );
  expect(cloud.calls.filter(isNumbered).length).toBeLessThanOrEqual(WRITES);
});

// An odd seed kills after a write, and an even one before it. From 100 on, every message is delivered twice.
const SCHEDULES = cases({ quick: [117], full: [4, 23, 50, 117, 138] });

test.each(SCHEDULES)('schedule %i of faults gives the same tables and one completion', (seed) =>
  runUnderFaults(cloud, seed, baseDir, expected),
);

test('a solver near its deadline keeps what it has, and hands on the rest', async () => {
  cloud.seconds = () => 5;
  await cloud.drain(submit('hurried'));
  await expectComplete('hurried');
  expect(solved().filter(({ kind, from, to }) => kind === 'solve-levels' && to - from === 1)).toHaveLength(9);
});

test('a chunk that kills its solver is cut smaller', async () => {
  cloud.fault = ({ writes, resource }) => (writes && /levels-0-4$/.test(resource) ? 'kill before' : undefined);
  await cloud.drain(submit('oversized'));
  await expectComplete('oversized');
});

test('a dead letter fails the run with its reason, and resume redoes only what is missing', async () => {
  cloud.fault = ({ writes, resource }) => (writes && /chunks\/levels-4-/.test(resource) ? 403 : undefined);
  writeFileSync(join(baseDir, 'stuck.json'), JSON.stringify(faultStudy('stuck')));
  const waited = await cloud.drain(frontier(baseDir, ['submit', 'stuck.json', '--wait']));
  expect(waited).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/solve-levels .* 4-8: AccessDenied\n.*frontier resume stuck/),
  });
  expect((await frontier(baseDir, ['status', 'stuck'])).stdout).toMatch(
    /is failed. Solving: 8 of 12 levels\n.*AccessDenied/,
  );
  expect((await frontier(baseDir, ['fetch', 'stuck'])).stderr).toMatch(/is failed, so there is nothing to fetch/);
  expect([cloud.metric('DeadLetters'), cloud.metric('RunsFailed')]).toEqual([1, 1]);

  Object.assign(cloud, CALM).invocations.length = 0;
  await cloud.drain(resumeRun({ study: 'stuck' }));
  expect(solved()).toMatchObject([{ from: 4, to: 8 }]);
  await expectComplete('stuck');
});

test('poison messages reach the dead-letter queue, and hold nothing else up', async () => {
  const escaping = {
    kind: 'solve-levels',
    study: '../tables',
    run: '2020-01-01-ab',
    asOf: '2020-01-01',
    from: 0,
    to: 1,
  };
  for (const MessageBody of ['not JSON', JSON.stringify(escaping)])
    await sqs.sendMessage({ QueueUrl: stack.outputs.SolveQueue, MessageBody });
  await cloud.drain(submit('beside'));
  await expectComplete('beside');
  expect(cloud.metric('DeadLetters')).toBe(2);
  expect(cloud.calls.filter((call) => `${call.resource}${call.prefix}`.includes('..'))).toEqual([]);

  const record = (messageId, body) => ({
    messageId,
    body,
    receiptHandle: 'none',
    attributes: { ApproximateReceiveCount: '1' },
  });
  const splitter = cloud.lambdas.find(({ name }) => name === 'Splitter');
  expect(await cloud.invoke(splitter, [record('bad', '{}'), record('good', '{"kind":"nightly"}')])).toEqual(['bad']);
});

test('fan-in sees past 1,000 keys, and a large object goes up in parts, once', async () => {
  const { study, run, progress } = await submit('crowded');
  const chunks = `scratch/${study}/${run}/sweeps/${run.slice(0, 10)}/chunks/`;
  for (let i = 0; i < 1005; i += 15)
    await Promise.all(Array.from({ length: 15 }, (_, j) => cloud.putUnsigned(`${chunks}a${i + j}`, 'x')));
  expect(progress.levelsDone).toBe(0);
  await cloud.drain();
  await expectComplete('crowded');

  const store = new BucketStore(Bucket);
  const key = `runs/${study}/${run}/inputs/large`;
  const bytes = Buffer.alloc(17 << 20, 'abcdefg');
  expect([await store.put(key, bytes), await store.put(key, Buffer.alloc(9 << 20))]).toEqual([true, false]);
  expect(bytes.equals(await store.get(key))).toBe(true);
});

test('a night runs each study on the data that is there, once, and a bad one stops no other', async () => {
  const elsewhere = {
    ...faultStudy('good'),
    data: { prices: `../../../../../..${baseDir}/prices.csv`, assets: join(baseDir, 'assets.csv') },
  };
  const { nightlyInputs } = await cloud.drain(submitStudy(elsewhere, { baseDir, nightly: true }));
  expect(nightlyInputs).toEqual([
    `s3://${Bucket}/data/good/prices/prices.csv`,
    `s3://${Bucket}/data/good/assets/assets.csv`,
  ]);
  await cloud.drain(submit('bad', { nightly: true }));
  await cloud.drain(cloud.night());
  expect((await stackStatus({ study: 'good' })).runs).toHaveLength(1);
  expect([cloud.metric('RunsCompleted'), cloud.metric('UpToDate'), cloud.metric('StaleData')]).toEqual([2, 2, 2]);

  const prices = readFileSync(join(baseDir, 'prices.csv'), 'utf8');
  const upload = (study, Body) => s3.putObject({ Bucket, Key: `data/${study}/prices/prices.csv`, Body });
  await upload('good', `${prices}\n`);
  await upload('bad', prices.replace(/,[\d.]+\n$/, ',oops\n'));
  cloud.fault = async ({ writes, resource }) => {
    if (writes && /scratch\/good.*request$/.test(resource)) await upload('good', 'replaced during the run');
  };
  await cloud.drain(cloud.night());
  await expectComplete('good');
  const { runs, nightly } = await stackStatus();
  expect(runs.filter(({ study }) => study === 'good')).toHaveLength(2);
  expect(nightly).toMatchObject([
    { study: 'bad', failures: [{ badInput: true, reason: expect.stringMatching(/prices.csv, line .*oops/) }] },
    { study: 'good', failures: [] },
  ]);
  expect([cloud.metric('RunsFailed'), cloud.metric('Retries')]).toEqual([1, 0]);

  await unregisterStudy('good');
  expect((await frontier(baseDir, ['unregister', 'bad'])).code).toBe(0);
  expect((await stackStatus()).nightly).toEqual([]);
});

test('a folder of workbooks is read there as here, and its first night finds the same run', async () => {
  const rows = readFileSync(join(baseDir, 'prices.csv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const prices = folderWith(
    Object.fromEntries(
      rows[0].slice(1).map((asset, i) => [
        `${asset}.xlsx`,
        workbook({
          Sheet1: [['Date', 'Close'], ...rows.slice(1).map((row) => [new Date(row[0]), Number(row[i + 1])])],
        }),
      ]),
    ),
  );
  const assets = join(folderWith(), 'assets.parquet');
  await sql(`COPY (FROM '${baseDir}/assets.csv') TO '${assets}' (COMPRESSION zstd)`);
  const study = { ...faultStudy('books'), data: { prices, assets } };
  const { warnings } = await cloud.drain(submitStudy(study, { nightly: true }));
  expect(warnings).toEqual([expect.stringContaining('stale')]);
  await cloud.drain(cloud.night());
  await unregisterStudy('books');
  const { runs } = await stackStatus({ study: 'books' });
  const here = await runStudy(study, { out: folderWith() });
  expect(runs.map(({ run }) => run)).toEqual([here.summary.run]);
  expect(await tablesOf(runs[0].summary, readFrom(cloud))).toEqual(
    await tablesOf(here.summary, (key) => readFileSync(join(here.out, key))),
  );
});

test.each([
  ['no credentials', [], { AWS_ACCESS_KEY_ID: '', AWS_SECRET_ACCESS_KEY: '' }, /^No AWS credentials were found/],
  ['no region', [], { AWS_REGION: '', AWS_DEFAULT_REGION: '' }, /^No AWS region is set/],
  ['no stack', ['--stack', 'Other'], {}, /^There is no frontier-sweep stack named Other/],
  ['a denied request', [], { AWS_ACCESS_KEY_ID: 'stranger' }, /^AWS denied the request[\s\S]*OperatorPolicy/],
])('%s gets a plain message', async (_, flags, env, message) => {
  const { code, stderr } = await frontier(baseDir, ['submit', 'study.json', ...flags], { env });
  cloud.denied.length = 0;
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('bad input is refused before any request', async () => {
  await expect(submitStudy({ ...faultStudy('../other') }, { baseDir })).rejects.toThrow(/name/);
  expect(cloud.calls).toEqual([]);
});
