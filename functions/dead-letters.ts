/** The Lambda function for messages that have failed too often. */
import { bury } from '../lib/runtime/aws/dead-letters.ts';
import { eachRecord } from '../lib/runtime/aws/lambda.ts';

export const handler = eachRecord(bury);
