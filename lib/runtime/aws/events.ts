/** What the stack tells the account's default EventBridge bus. Each event is sent at least once. */
import { SQSClient } from '@aws-sdk/client-sqs';
import { type AccountCounts, type FinishedRun, readSummary } from '../../pipeline/outputs/summary.ts';
import { keys } from '../../pipeline/storage/keys.ts';
import type { RunName } from '../../pipeline/storage/queue.ts';
import { backOff, clientSettings } from './clients.ts';
import type { Cloud } from './deployment.ts';
import { EVENT_SOURCE, EVENT_TYPES } from './event-names.ts';
import { type Failure, stepOf } from './failures.ts';
import type { CloudMessage } from './messages.ts';

const ATTEMPTS = 4;
const TIMEOUT_MILLISECONDS = 5000;
/** An event holds 256 KB. */
const LONGEST_REASON = 4000;

export type Outcome = Pick<FinishedRun, 'status' | 'lastSweep' | 'accounts'>;

/** Undefined unless the run is complete. */
export async function readOutcome({ store }: Cloud, name: RunName): Promise<Outcome | undefined> {
  const summary = await readSummary(store, name);
  if (!summary) return undefined;
  const { status, sweeps, accounts } = summary;
  return { status, lastSweep: sweeps[sweeps.length - 1], accounts };
}

export async function announceCompletion(
  cloud: Cloud,
  { study, run }: RunName,
  { status, lastSweep, accounts }: Outcome,
  rerun: boolean,
): Promise<void> {
  await announce(cloud, EVENT_TYPES.completed, {
    study,
    run,
    status,
    asOf: lastSweep.asOf,
    lastDateSolved: lastSweep.status !== 'failed',
    rerun,
    summaryKey: keys.summary({ study, run }),
    ...(accounts && { accounts: countsOf(accounts), ordersKey: keys.accounts.orders({ study, run }) }),
  });
}

const countsOf = ({ traded, unchanged, failed, orders }: AccountCounts) => ({ traded, unchanged, failed, orders });

export async function announceFailure(
  cloud: Cloud,
  message: CloudMessage,
  { reason, badInput }: Pick<Failure, 'reason' | 'badInput'>,
): Promise<void> {
  if (!('study' in message)) return;
  await announce(cloud, EVENT_TYPES.failed, {
    study: message.study,
    run: 'run' in message ? message.run : null,
    step: stepOf(message),
    reason: reason.slice(0, LONGEST_REASON),
    badInput,
  });
}

export const announceStaleData = (cloud: Cloud, name: RunName, reason: string) =>
  announce(cloud, EVENT_TYPES.stale, { ...name, reason });

async function announce({ bucket }: Cloud, DetailType: string, detail: object): Promise<void> {
  const Detail = JSON.stringify({ version: 1, stack: process.env.POWERTOOLS_SERVICE_NAME, bucket, ...detail });
  const body = JSON.stringify({ Entries: [{ Source: EVENT_SOURCE, DetailType, Detail }] });
  for (let attempt = 1; ; attempt++) {
    try {
      return await putEvents(body);
    } catch (error) {
      if (attempt === ATTEMPTS) throw error;
      await backOff(attempt);
    }
  }
}

/** Any client's signer can sign for another service, so one call needs no client of its own in each bundle. */
const { config } = new SQSClient(clientSettings({}));

function endpointIn(region: string): URL {
  const domain = region.startsWith('cn-') ? 'amazonaws.com.cn' : 'amazonaws.com';
  const given = process.env.AWS_ENDPOINT_URL_EVENTBRIDGE || process.env.AWS_ENDPOINT_URL;
  return new URL(given || `https://events.${region}.${domain}`);
}

async function putEvents(body: string): Promise<void> {
  const url = endpointIn(await config.region());
  const request = {
    method: 'POST',
    protocol: url.protocol,
    hostname: url.hostname,
    path: url.pathname,
    headers: { host: url.host, 'content-type': 'application/x-amz-json-1.1', 'x-amz-target': 'AWSEvents.PutEvents' },
    body,
  };
  const signer = await config.signer();
  const { headers } = await signer.sign(request, { signingService: 'events' });
  const signal = AbortSignal.timeout(TIMEOUT_MILLISECONDS);
  const response = await fetch(url, { method: 'POST', headers, body, signal });
  const answer = await response.text();
  // An entry can fail though the request succeeds.
  if (!response.ok || JSON.parse(answer).FailedEntryCount > 0)
    throw new Error(`EventBridge refused the event (${response.status}): ${answer.slice(0, 500)}`);
}
