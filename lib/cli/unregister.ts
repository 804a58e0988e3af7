/** frontier unregister */
import { unregisterStudy } from '../runtime/aws/client.ts';
import type { StackOptions } from '../runtime/aws/locate.ts';
import { studyFileAt } from '../runtime/local/study-match.ts';
import { chosenRun } from './choice.ts';

export async function unregister(given: string, options: StackOptions): Promise<void> {
  const { study: word = given } = await chosenRun(given);
  const study = (await studyFileAt(word))?.study.name ?? word;
  await unregisterStudy(study, options);
  process.stdout.write(`${study} no longer runs nightly. Its data and results are kept.\n`);
}
