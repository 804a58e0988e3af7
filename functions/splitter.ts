import { handleSplit } from '../lib/pipeline/handle.ts';
import type { MessageFor } from '../lib/pipeline/storage/queue.ts';
import { stageHandler } from '../lib/runtime/aws/lambda.ts';
import type { NightMessage } from '../lib/runtime/aws/messages.ts';
import { startNight, startStudy } from '../lib/runtime/aws/nightly.ts';

export const handler = stageHandler<MessageFor<'split'> | NightMessage>('split', (home, message, delivery) => {
  if (message.kind === 'nightly') return startNight(home);
  return message.kind === 'start-study' ? startStudy(home, message.study) : handleSplit(home, message, delivery);
});
