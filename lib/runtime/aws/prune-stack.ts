/** `frontier prune` on a deployed stack. */
import { type PrunedStudy, pruneStudies } from '../../pipeline/prune.ts';
import { type PruneChoice, studyNamed } from '../local/prune.ts';
import { type StackOptions, withStack } from './locate.ts';
import { Partitions } from './partitions.ts';
import { bucketArchive } from './prune.ts';

/** Lists the runs beyond each study's latest `keep`, and with `yes` deletes them from the bucket and the catalog. */
export async function pruneStack(options: PruneChoice & StackOptions): Promise<PrunedStudy[]> {
  const study = await studyNamed(options.study);
  return withStack(options, async ({ store, bucket, database }) => {
    const partitions = database ? new Partitions(bucket, database, options) : undefined;
    const archive = bucketArchive(store, partitions);
    const planned = await pruneStudies(archive, study, { keep: options.keep });
    if (!options.yes) return planned;
    // First, so that Athena never loses the run that it shows, and a Glue that refuses stops the prune at its start.
    for (const plan of planned) await partitions?.showLatest(store, plan.study);
    return pruneStudies(archive, study, options);
  });
}
