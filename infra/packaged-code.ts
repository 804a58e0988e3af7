/** A function's code in the installed package, where its bundle lies beside dist/cdk.js. */
import { fileURLToPath } from 'node:url';
import { Code } from 'aws-cdk-lib/aws-lambda';

export function codeOf(entry: string): Code {
  return Code.fromAsset(fileURLToPath(new URL(`functions/${entry}`, import.meta.url)));
}
