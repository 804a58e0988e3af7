/** frontier unregister */
import { InputError } from '../errors.ts';
import { stackStatus, unregisterStudy } from '../runtime/aws/client.ts';
import type { StackOptions } from '../runtime/aws/locate.ts';
import { studyNamed } from '../runtime/local/prune.ts';
import { chosenRun } from './choice.ts';

export async function unregister(given: string, options: StackOptions): Promise<void> {
  const { study: word = given } = await chosenRun(given);
  const named = (await studyNamed(word)) ?? word;
  for (const study of Array.isArray(named) ? await nightlyVariants(word, options) : [named]) {
    await unregisterStudy(study, options);
    process.stdout.write(`${study} no longer runs nightly. Its data and results are kept.\n`);
  }
}

async function nightlyVariants(file: string, options: StackOptions): Promise<string[]> {
  const { nightly } = await stackStatus({ ...options, study: file });
  if (nightly.length === 0)
    throw new InputError(`No variant of ${file} runs nightly. "frontier status" lists those that do.`);
  return nightly.map(({ study }) => study);
}
