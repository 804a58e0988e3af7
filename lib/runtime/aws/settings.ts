/** The names that the stack, its functions and the commands must agree on. */

export const DEFAULT_STACK = 'FrontierSweep';

/** Each part of a deployment, as the stack's output and as an environment variable. */
export const PARTS = {
  bucket: { output: 'Bucket', variable: 'FRONTIER_BUCKET' },
  split: { output: 'SplitQueue', variable: 'FRONTIER_SPLIT_QUEUE' },
  solve: { output: 'SolveQueue', variable: 'FRONTIER_SOLVE_QUEUE' },
  aggregate: { output: 'AggregateQueue', variable: 'FRONTIER_AGGREGATE_QUEUE' },
  database: { output: 'Database', variable: 'FRONTIER_DATABASE' },
} as const;

export interface Deployment extends Readonly<Record<Exclude<keyof typeof PARTS, 'database'>, string>> {
  /** A stack with `catalog: false` has none. */
  readonly database?: string | undefined;
}

/** Undefined unless every part that a stack must have is there. */
export function deploymentFrom(
  values: Readonly<Record<string, unknown>>,
  as: 'output' | 'variable',
): Deployment | undefined {
  const parts = Object.entries(PARTS).map(([part, names]) => [part, values[names[as]]]);
  return parts.every(([part, value]) => part === 'database' || typeof value === 'string')
    ? Object.fromEntries(parts)
    : undefined;
}

export const METRIC_NAMESPACE = 'FrontierSweep';

/** `UpToDate` counts a run that completes, a night that finds one complete on fresh data, and a night with no study. */
export type Metric =
  | 'RunsCompleted'
  | 'RunsFailed'
  | 'CatalogFailures'
  | 'UpToDate'
  | 'StaleData'
  | 'DeadLetters'
  | 'Retries'
  | 'ChunksSolved';
