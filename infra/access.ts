/** What each role may reach in the bucket, as the pipeline's own keys with * for every name. */
import { Effect, type IGrantable, PolicyStatement } from 'aws-cdk-lib/aws-iam';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { keys } from '../lib/pipeline/storage/keys.ts';
import { ALL_MARKS } from '../lib/pipeline/storage/pruning.ts';
import { cloudKeys } from '../lib/runtime/aws/layout.ts';
import { ACCOUNT_TABLES, RERUNS, TABLES, type Table } from '../lib/tables/schema.ts';

export interface Access {
  /** Also lets it list them. */
  readonly read: readonly string[];
  /** It may see that these exist, and no more. */
  readonly list?: readonly string[];
  readonly write?: readonly string[];
  readonly remove?: readonly string[];
}

const any = { study: '*', run: '*', asOf: '*' };
const summary = keys.summary(any);
/** With its copy. */
const request = `${keys.request(any)}*`;
const plan = keys.plan(any);
const problem = keys.problem(any);
const inputs = keys.input(any, '*');
const chunks = `${keys.chunks(any)}*`;
const pageView = keys.pageView(any);
const aggregated = `${keys.aggregated(any)}*`;
const errors = `${cloudKeys.error(any, '*')}*`;
/** With those of a complete run, whose folders lie beside its own. */
const failures = `${cloudKeys.failures(any)}*`;
const followUpFailures = `${cloudKeys.followUpFailures(any)}*`;
const registry = [`${cloudKeys.studies}*`, 'data/*'];
const seen = cloudKeys.firstSeen('*', '*');
const starts = `${cloudKeys.allStarts}*`;
const period = keys.period(any);
const backtest = [keys.earlier(any), keys.step(any)];
const reruns = keys.table(RERUNS, any, '*');
const mandate = keys.mandate(any);
const accountInputs = keys.accounts.input(any, '*');
const accountsPlan = keys.accounts.plan(any);
const accountBatches = `${keys.accounts.batches(any)}*`;
const accountChunks = `${keys.accounts.chunks(any)}*`;
const accountTotals = keys.accounts.aggregated(any);
const attributionBatches = `${keys.attributionBatches(any)}*`;
const results = ['tables/*', 'runs/*'];
/** What a repair checks, and removes if it is damaged. */
const repaired = [
  request,
  plan,
  problem,
  period,
  mandate,
  chunks,
  pageView,
  aggregated,
  ...backtest,
  `${keys.accounts.scratch(any)}*`,
  attributionBatches,
  keys.runSummary(any),
];
const marks = `${ALL_MARKS}*`;
/** All that a run leaves, which pruning lists and removes. */
const traces = [...results, 'scratch/*', 'failures/*', starts, marks];

/** Where each workgroup of Athena puts the results of its queries. */
export const QUERY_RESULTS = { analyst: 'athena/', accounts: 'athena-accounts/' } as const;

const filesOf = ({ name }: Table) => `tables/${name}/*`;
/**
 * What a run publishes that holds no client's name or positions. Each is named, so that a new file is closed to analysts
 * until it is added here. The snapshots of the inputs are not among them, since those are often licensed.
 */
const ofMarket = [
  ...TABLES.filter(({ ofAccounts }) => !ofAccounts).map(filesOf),
  summary,
  keys.report(any),
  keys.frontier(any),
  keys.portfolios(any),
];
const ofClients = [
  ...ACCOUNT_TABLES.map(filesOf),
  keys.accounts.orders(any),
  keys.accounts.details(any),
  keys.accounts.page(any),
];

export const ACCESS = {
  splitter: {
    read: [marks, errors, ...results, ...repaired, ...registry, seen],
    write: [
      request,
      inputs,
      accountInputs,
      accountBatches,
      accountsPlan,
      plan,
      problem,
      chunks,
      period,
      mandate,
      ...backtest,
      seen,
      starts,
      reruns,
      errors,
      failures,
    ],
    // A night that starts a run again replaces a damaged input.
    remove: [...repaired, inputs, accountInputs],
  },
  // Draws and accounts are estimated again, from the request and the inputs.
  solver: {
    read: [errors, summary, request, inputs, plan, problem, chunks, accountsPlan, accountBatches, accountChunks],
    write: [chunks, accountChunks, errors, failures],
  },
  aggregator: {
    list: traces,
    read: [
      keys.earlier(any),
      errors,
      request,
      plan,
      problem,
      period,
      mandate,
      chunks,
      pageView,
      aggregated,
      accountsPlan,
      accountChunks,
      accountTotals,
      attributionBatches,
      keys.runSummary(any),
      failures,
      ...results,
    ],
    write: [
      marks,
      pageView,
      aggregated,
      accountTotals,
      attributionBatches,
      keys.runSummary(any),
      ...results,
      errors,
      failures,
    ],
    remove: traces,
  },
  'dead-letters': { read: [summary, errors, followUpFailures], write: [failures] },
  operator: {
    list: traces,
    read: [keys.earlier(any), seen, request, chunks, aggregated, failures, starts, ...registry, ...results],
    write: [marks, seen, request, inputs, accountInputs, starts, reruns, ...registry],
    remove: [...traces, ...registry],
  },
  feed: { read: [], write: ['data/*'] },
  // No key among the results has a client's name in it, so all of them may be listed.
  analyst: { read: ofMarket, list: results },
  accounts: { read: [...ofMarket, ...ofClients], list: results },
} as const satisfies Record<string, Access>;

export function allow(
  grantee: IGrantable,
  actions: readonly string[],
  resources: readonly string[],
  conditions?: Record<string, unknown>,
): void {
  if (resources.length === 0) return;
  grantee.grantPrincipal.addToPrincipalPolicy(
    new PolicyStatement({ actions: [...actions], resources: [...resources], conditions }),
  );
}

/** Holds whatever other policies the grantee has. */
export function deny(grantee: IGrantable, actions: readonly string[], resources: readonly string[]): void {
  grantee.grantPrincipal.addToPrincipalPolicy(
    new PolicyStatement({ effect: Effect.DENY, actions: [...actions], resources: [...resources] }),
  );
}

export function grantAccess(
  grantee: IGrantable,
  bucket: IBucket,
  { read, list = [], write = [], remove = [] }: Access,
): void {
  const objects = (patterns: readonly string[]) => patterns.map((pattern) => bucket.arnForObjects(pattern));
  // A managed policy holds only 6,144 characters.
  const isListed = (pattern: string) =>
    list.some((wider) => wider.endsWith('*') && pattern.startsWith(wider.slice(0, -1)));
  const prefixes = [...read.filter((pattern) => !isListed(pattern)), ...list];
  if (prefixes.length > 0)
    allow(grantee, ['s3:ListBucket'], [bucket.bucketArn], { StringLike: { 's3:prefix': prefixes } });
  allow(grantee, ['s3:GetObject'], objects(read));
  allow(grantee, ['s3:PutObject', 's3:AbortMultipartUpload'], objects(write));
  allow(grantee, ['s3:DeleteObject'], objects(remove));
  if (!bucket.encryptionKey) return;
  // An upload in parts needs Decrypt too. The key opens no object that the statements above do not.
  const keyActions = write.length > 0 ? ['kms:Decrypt', 'kms:GenerateDataKey'] : ['kms:Decrypt'];
  allow(grantee, keyActions, [bucket.encryptionKey.keyArn]);
}
