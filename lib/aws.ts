/** `frontier-sweep/aws`: the commands that work on a deployed stack. It is apart so that nothing else loads the AWS SDK. */

export type { PrunedStudy } from './pipeline/prune.ts';
export {
  fetchRun,
  resumeRun,
  type StackStatus,
  type Started,
  type SubmitOptions,
  type Submitted,
  stackStatus,
  startStudy,
  submitStudy,
  unregisterStudy,
  type WaitOptions,
} from './runtime/aws/client.ts';
export type { Failure } from './runtime/aws/failures.ts';
export type { StackOptions } from './runtime/aws/locate.ts';
export { pruneStack } from './runtime/aws/prune-stack.ts';
export type { RunStatus } from './runtime/aws/status.ts';
export { type FetchedVariants, fetchVariants, type SubmittedVariants, submitVariants } from './runtime/aws/variants.ts';
export type { RunChoice } from './runtime/local/runs.ts';
