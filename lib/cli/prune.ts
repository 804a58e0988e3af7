/** frontier prune */
import type { PrunedStudy } from '../pipeline/prune.ts';
import type { StackOptions } from '../runtime/aws/locate.ts';
import { type PruneOptions, pruneRuns } from '../runtime/local/prune.ts';
import { printed } from './format.ts';

type Flags = PruneOptions & Omit<StackOptions, 'stack'> & { readonly stack?: string | true; readonly json?: boolean };

export async function prune(study: string | undefined, flags: Flags): Promise<void> {
  const studies = await pruneWhereAsked({ ...flags, study });
  printed(flags.json, studies, () => {
    if (studies.length === 0) return ['There are no runs here. Give the results folder with --out, or give --stack.'];
    const lines = studies.flatMap((result) => describe(result, flags.yes));
    const isListing = !flags.yes && studies.some(({ pruned }) => pruned.length > 0);
    return isListing ? [...lines, '', 'Nothing was deleted. Add --yes to delete these runs.'] : lines;
  });
}

async function pruneWhereAsked({ stack, ...options }: Flags): Promise<PrunedStudy[]> {
  if ([stack, options.outputs, options.profile, options.region].every((flag) => flag === undefined))
    return pruneRuns(options);
  const { pruneStack } = await import('../runtime/aws/prune-stack.ts');
  return pruneStack({ ...options, stack: stack === true ? undefined : stack });
}

function describe({ study, kept, pruned, spared }: PrunedStudy, deleted: boolean | undefined): string[] {
  const fate = deleted ? 'deleted' : 'to delete';
  return [
    `${study}: ${kept.length} kept, ${pruned.length} ${fate}`,
    ...pruned.map((run) => `  ${run}  ${fate}`),
    ...spared.map(({ run, neededBy }) => `  ${run}  stays until ${neededBy}, which may share its files, is finished`),
  ];
}
