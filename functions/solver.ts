/** The solve stage's Lambda function. */
import { handleSolve } from '../lib/pipeline/handle.ts';
import { stageHandler } from '../lib/runtime/aws/lambda.ts';

export const handler = stageHandler('solve', handleSolve);
