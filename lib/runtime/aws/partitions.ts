/** Takes runs out of the Glue catalog, and keeps its `current_` tables at each study's latest run. */
import {
  CreatePartitionCommand,
  DeletePartitionCommand,
  GlueClient,
  paginateGetPartitions,
} from '@aws-sdk/client-glue';
import { filesOf, readSummary } from '../../pipeline/outputs/summary.ts';
import { runsUnder } from '../../pipeline/prune.ts';
import { dateOfRun, latestOfDate } from '../../pipeline/reruns.ts';
import { keys } from '../../pipeline/storage/keys.ts';
import type { RunName } from '../../pipeline/storage/queue.ts';
import { type Store, severalAtOnce } from '../../pipeline/storage/store.ts';
import { currentName } from '../../tables/current.ts';
import { glueStorage } from '../../tables/glue.ts';
import { RERUNS, RUNS, TABLES, type Table } from '../../tables/schema.ts';
import { sqlName } from '../../tables/views.ts';
import { type Account, clientSettings } from './clients.ts';

const BESIDE_RUNS = TABLES.filter((table) => table !== RUNS);

const ignoring = (name: string) => (error: Error) => {
  if (error.name !== name) throw error;
};

export function partitionInput(bucket: string, table: Table, name: RunName) {
  const prefix = keys.partition(table, name);
  const { columns, location, inputFormat, outputFormat, serdeInfo } = glueStorage(table, `s3://${bucket}/${prefix}`);
  const StorageDescriptor = {
    Columns: columns.map((column) => ({ Name: column.name, Type: column.type })),
    Location: location,
    InputFormat: inputFormat,
    OutputFormat: outputFormat,
    SerdeInfo: { SerializationLibrary: serdeInfo.serializationLibrary },
  };
  return { Values: [name.study, name.run], StorageDescriptor };
}

export class Partitions {
  private readonly client: GlueClient;
  private readonly bucket: string;
  private readonly DatabaseName: string;

  constructor(bucket: string, database: string, account: Account = {}) {
    this.client = new GlueClient(clientSettings(account));
    this.bucket = bucket;
    this.DatabaseName = database;
  }

  /** `runs` first, so that a run which is listed there is in all the other tables. */
  async withdraw(name: RunName): Promise<void> {
    for (const nameOf of [currentName, sqlName]) {
      await this.remove(nameOf(RUNS), name);
      await severalAtOnce(BESIDE_RUNS, (table) => this.remove(nameOf(table), name));
    }
  }

  /** `files` are the run's keys, or their folders. `current_runs` is last: the views join to it, and so switch in one step. */
  async enterCurrent(name: RunName, files: readonly string[]): Promise<void> {
    const isWritten = (table: Table) => files.some((file) => file.startsWith(keys.partition(table, name)));
    const tables = BESIDE_RUNS.filter((table) => table === RERUNS || isWritten(table));
    await severalAtOnce(tables, (table) => this.enter(table, name));
    await this.enter(RUNS, name);
  }

  /** Leaves the study's latest run in the `current_` tables, beside any that is about to finish. */
  async showLatest(store: Store, study: string): Promise<void> {
    const entered = new Map<Table, readonly string[]>();
    await severalAtOnce(TABLES, async (table) => entered.set(table, await this.runsIn(table, study)));
    // Before the latest is chosen, so that a later run which finishes meanwhile is not taken out.
    const finished = new Set<string>();
    for (const run of new Set([...entered.values()].flat())) {
      if (await store.has(keys.summary({ study, run }))) finished.add(run);
    }
    const latest = await latestOf(store, study);
    if (!latest) return;
    finished.delete(latest.run);
    const removeOthers = async (table: Table) => {
      const others = entered.get(table)?.filter((run) => finished.has(run)) ?? [];
      for (const run of others) await this.remove(currentName(table), { study, run });
    };
    const summary = entered.get(RUNS)?.includes(latest.run) ? undefined : await readSummary(store, latest);
    if (summary) await this.enterCurrent(latest, filesOf(summary));
    await removeOthers(RUNS);
    await severalAtOnce(BESIDE_RUNS, removeOthers);
    if ((await latestOf(store, study))?.run !== latest.run) await this.showLatest(store, study);
  }

  private async runsIn(table: Table, study: string): Promise<string[]> {
    const Expression = `study = '${study.replaceAll("'", "''")}'`;
    const request = { DatabaseName: this.DatabaseName, TableName: currentName(table), Expression };
    const runs: string[] = [];
    for await (const page of paginateGetPartitions({ client: this.client }, request)) {
      for (const { Values = [] } of page.Partitions ?? []) runs.push(Values[1]);
    }
    return runs;
  }

  private async enter(table: Table, name: RunName): Promise<void> {
    const PartitionInput = partitionInput(this.bucket, table, name);
    const request = { DatabaseName: this.DatabaseName, TableName: currentName(table), PartitionInput };
    await this.client.send(new CreatePartitionCommand(request)).catch(ignoring('AlreadyExistsException'));
  }

  private async remove(TableName: string, { study, run }: RunName): Promise<void> {
    const request = { DatabaseName: this.DatabaseName, TableName, PartitionValues: [study, run] };
    await this.client.send(new DeletePartitionCommand(request)).catch(ignoring('EntityNotFoundException'));
  }
}

/** A long backtest's summary is large, so it is read only to choose among runs of one date. */
async function latestOf(store: Store, study: string): Promise<RunName | undefined> {
  const runs = await runsUnder(store, keys.runsOf(study));
  const names = runs.sort().map((run) => ({ study, run }));
  for (const name of names.toReversed()) {
    if (!(await store.has(keys.summary(name)))) continue;
    if (names.filter((other) => dateOfRun(other) === dateOfRun(name)).length === 1) return name;
    const latest = await latestOfDate(store, name);
    if (latest) return { study, run: latest.summary.run };
  }
  return undefined;
}
