/** Enters a run's partitions in Glue. Athena sees a run only from then on, when all of its files are there. */
import { CreatePartitionCommand, GlueClient } from '@aws-sdk/client-glue';
import { keys } from '../../pipeline/storage/keys.ts';
import type { RunName } from '../../pipeline/storage/queue.ts';
import { glueStorage } from '../../tables/glue.ts';
import { TABLES, type Table } from '../../tables/schema.ts';
import { sqlName } from '../../tables/views.ts';
import { clientSettings } from './clients.ts';
import type { Deployment } from './settings.ts';

const client = new GlueClient(clientSettings({}));

/** `files` are the run's keys, or the folders that hold them. */
export async function enterInCatalog(deployment: Deployment, name: RunName, files: readonly string[]): Promise<void> {
  // `runs` is the last of the tables, so a run that is listed there is in all the others.
  for (const table of TABLES) {
    const prefix = keys.partition(table, name);
    if (files.some((file) => file.startsWith(prefix))) await enterPartition(deployment, table, name);
  }
}

export async function enterPartition({ bucket, database }: Deployment, table: Table, name: RunName): Promise<void> {
  if (!database) return;
  const prefix = keys.partition(table, name);
  const { columns, location, inputFormat, outputFormat, serdeInfo } = glueStorage(table, `s3://${bucket}/${prefix}`);
  const StorageDescriptor = {
    Columns: columns.map((column) => ({ Name: column.name, Type: column.type })),
    Location: location,
    InputFormat: inputFormat,
    OutputFormat: outputFormat,
    SerdeInfo: { SerializationLibrary: serdeInfo.serializationLibrary },
  };
  const PartitionInput = { Values: [name.study, name.run], StorageDescriptor };
  await client
    .send(new CreatePartitionCommand({ DatabaseName: database, TableName: sqlName(table), PartitionInput }))
    .catch((error: Error) => {
      if (error.name !== 'AlreadyExistsException') throw error;
    });
}
