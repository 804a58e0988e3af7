/** Enters a run's partitions in Glue. Athena sees a run only from then on, when all of its files are there. */
import { CreatePartitionCommand, GlueClient } from '@aws-sdk/client-glue';
import { keys } from '../../pipeline/storage/keys.ts';
import type { RunName } from '../../pipeline/storage/queue.ts';
import { TABLES, type Table } from '../../tables/schema.ts';
import { sqlName } from '../../tables/views.ts';
import { clientSettings } from './clients.ts';
import { Partitions, partitionInput } from './partitions.ts';
import type { Deployment } from './settings.ts';

const client = new GlueClient(clientSettings({}));
let partitions: Partitions | undefined;

/** One for the life of a function, so that its connections are kept. Undefined on a stack with no catalog. */
export function partitionsOf({ bucket, database }: Deployment): Partitions | undefined {
  if (database) partitions ??= new Partitions(bucket, database);
  return partitions;
}

/** `files` are the run's keys, or the folders that hold them. */
export async function enterInCatalog(deployment: Deployment, name: RunName, files: readonly string[]): Promise<void> {
  await partitionsOf(deployment)?.enterCurrent(name, files);
  // `runs` is the last of the tables, so a run that is listed there is in all the others.
  for (const table of TABLES) {
    const prefix = keys.partition(table, name);
    if (files.some((file) => file.startsWith(prefix))) await enterPartition(deployment, table, name);
  }
}

export async function enterPartition({ bucket, database }: Deployment, table: Table, name: RunName): Promise<void> {
  if (!database) return;
  const PartitionInput = partitionInput(bucket, table, name);
  await client
    .send(new CreatePartitionCommand({ DatabaseName: database, TableName: sqlName(table), PartitionInput }))
    .catch((error: Error) => {
      if (error.name !== 'AlreadyExistsException') throw error;
    });
}
