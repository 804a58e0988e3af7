/** Fills the stack: the runs of earlier releases, and through the real bundles every study that the manual queries. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { paginateListObjectsV2 } from '@aws-sdk/client-s3';
import { parse } from 'yaml';
import { pruneStack, submitStudy, submitVariants } from '../../lib/aws.ts';
import { accountsFiles } from '../../lib/example/accounts.ts';
import { indexFundFiles } from '../../lib/example/index-fund.ts';
import { exampleFiles } from '../../lib/example/study.ts';
import { partitionInput } from '../../lib/runtime/aws/partitions.ts';
import { TABLES } from '../../lib/tables/schema.ts';
import { sqlName } from '../../lib/tables/views.ts';
import { readFrom } from '../support/cloud/faults.ts';
import { filesIn, folderWith, sql } from '../support/results.ts';
import { trackerFiles, trackerStudy } from '../support/tracker.ts';
import { RELEASES } from './releases.ts';

/** More than 256, so that an asset's index in a dictionary is bit-packed, and spans bytes. */
const WIDE_ASSETS = 300;
const GRID = { levels: 6, points: 20 };

/** As on a stack that has been upgraded: each partition has only the columns that its release wrote. */
export async function storeEarlierReleases(cloud, glue) {
  const DatabaseName = cloud.stack.outputs.Database;
  for (const release of RELEASES) {
    for (const key of filesIn(release)) {
      const path = join(release, key);
      await cloud.s3.putObject({ Bucket: cloud.Bucket, Key: key, Body: readFileSync(path) });
      const [, name, study, run] = /^tables\/(\w+)\/study=(.+)\/run=(.+)\//.exec(key) ?? [];
      if (!name) continue;
      const table = TABLES.find((table) => table.name === name);
      const written = await sql(`DESCRIBE FROM read_parquet('${path}', hive_partitioning = false)`);
      const columns = Object.fromEntries(written.map(({ column_name }) => [column_name, table.columns[column_name]]));
      const PartitionInput = partitionInput(cloud.Bucket, { ...table, columns }, { study, run });
      await glue.client.createPartition({ DatabaseName, TableName: sqlName(table), PartitionInput });
    }
  }
  // The step that docs/upgrading.md gives, which enters the latest of them in the `current_` tables.
  await pruneStack({ keep: 100_000, yes: true });
}

/** Gives each study's latest run, by the order in which they were submitted. Together they put rows in every table. */
export async function runStudies(cloud) {
  const latest = {};
  async function submit(study, baseDir) {
    const { run, state } = await cloud.drain(submitStudy(study, { baseDir, wait: true }));
    if (state !== 'complete') throw new Error(`The run of ${study.name} is ${state}.`);
    latest[study.name] = run;
  }

  const files = exampleFiles();
  const baseDir = folderWith(files);
  const output = { report: false };
  const example = { ...parse(files['study.yaml']), grid: GRID, output: { ...output, weights: true } };
  const withFactors = { ...example, estimate: { covariance: 'factor' }, resample: { draws: 20, seed: 1 } };
  // Going back to the first version makes a rerun, so the latest run is not the one that finished last.
  for (const study of [withFactors, example, withFactors]) await submit(study, baseDir);

  const rebalance = { every: 'month', from: '2025-11-01' };
  const walk = { ...parse(files['walk.yaml']), rebalance, grid: GRID, output };
  for (const asOf of ['2025-12-30', '2025-12-31']) await submit({ ...walk, asOf }, baseDir);

  const choices = { ...walk, name: 'choices', output: { ...output, grid: false }, vary: { 'estimate.window': [126] } };
  const { variants } = await cloud.drain(submitVariants(choices, { baseDir, wait: true }));
  for (const { result } of variants) latest[result.study] = result.run;

  const fund = indexFundFiles();
  await submit({ ...parse(fund['study.yaml']), rebalance, output: { ...output, grid: false } }, folderWith(fund));

  const desk = accountsFiles();
  const accounts = { ...parse(desk['study.yaml']), output: { ...output, grid: false } };
  const deskDir = folderWith(desk);
  for (const rate of [0.002, 0.001]) await submit({ ...accounts, costs: { rate } }, deskDir);

  const wide = trackerStudy('wide', { grid: { levels: 3, points: 5, chunkLevels: 2 }, output: example.output });
  await submit(wide, folderWith(trackerFiles(WIDE_ASSETS)));
  return latest;
}

/** A results folder with the bucket's own tables, for DuckDB. */
export async function copyOfBucket(cloud) {
  const out = folderWith();
  for await (const { Contents = [] } of paginateListObjectsV2({ client: cloud.s3 }, { Bucket: cloud.Bucket })) {
    for (const { Key } of Contents.filter(({ Key }) => /^tables\/|^runs\/.*\/summary\.json$/.test(Key))) {
      mkdirSync(dirname(join(out, Key)), { recursive: true });
      writeFileSync(join(out, Key), await readFrom(cloud)(Key));
    }
  }
  return out;
}
