/** The record that a run has failed, which `status` shows and `resume` clears. */
import type { RunName } from '../../pipeline/storage/queue.ts';
import type { Store } from '../../pipeline/storage/store.ts';
import { cloudKeys, NO_RUN } from './layout.ts';
import type { CloudMessage } from './messages.ts';

export interface Failure {
  readonly at: string;
  /** The step that failed, such as "solve-levels 2020-12-31 40-60". */
  readonly step: string;
  readonly reason: string;
  /** Bad input, which fails again until the study or its data change. */
  readonly badInput: boolean;
}

export function runOf(message: CloudMessage): RunName | undefined {
  if (message.kind === 'nightly') return undefined;
  return { study: message.study, run: 'run' in message ? message.run : NO_RUN };
}

export function stepOf(message: CloudMessage): string {
  const words: string[] = [message.kind];
  if ('asOf' in message && message.asOf) words.push(message.asOf);
  if ('from' in message) words.push(`${message.from}-${message.to}`);
  return words.join(' ');
}

/** Says whether this call recorded it. */
export function recordFailure(
  store: Store,
  message: CloudMessage,
  id: string,
  cause: Pick<Failure, 'reason' | 'badInput'>,
): Promise<boolean> {
  const name = runOf(message);
  const failure: Failure = { at: new Date().toISOString(), step: stepOf(message), ...cause };
  const key = name && `${cloudKeys.failures(name)}${failure.at.slice(0, 10)}_${id}.json`;
  return key ? store.put(key, Buffer.from(JSON.stringify(failure))) : Promise.resolve(true);
}

/** Enough to act on. A run with a thousand failed chunks has one cause. */
const MOST_SHOWN = 5;

export async function readFailures(store: Store, name: RunName): Promise<Failure[]> {
  const prefix = cloudKeys.failures(name);
  const latest = (await store.list(prefix)).sort().slice(-MOST_SHOWN);
  const files = await Promise.all(latest.map((file) => store.get(prefix + file)));
  const failures = files.flatMap((bytes): Failure[] => (bytes ? [JSON.parse(Buffer.from(bytes).toString())] : []));
  return failures.sort((a, b) => (a.at < b.at ? 1 : -1));
}
