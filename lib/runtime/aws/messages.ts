/** What arrives on the queues: the pipeline's messages, the two that start a night, two for a complete run, and one for a repair. */
import { keys, RUN_ID } from '../../pipeline/storage/keys.ts';
import { type Message, type RunName, STAGE_OF, type Stage } from '../../pipeline/storage/queue.ts';

export type NightMessage = { readonly kind: 'nightly' } | { readonly kind: 'start-study'; readonly study: string };

/** Has the aggregator, which alone may write to the catalog, enter a complete run and its reruns there. */
export type CatalogMessage = { readonly kind: 'catalog-run' } & RunName;

/** Has the aggregator try again whichever failed of a complete run's event and pruning. */
export type FollowUpMessage = { readonly kind: 'follow-up-run' } & RunName;

/** Has the splitter repair a run, in which the handling of `failed` could not read the object `key`. */
export type RepairMessage = {
  readonly kind: 'repair-run';
  readonly key: string;
  readonly isMissing: boolean;
  readonly failed: Message;
} & RunName;

export type CloudMessage = (Message | NightMessage | CatalogMessage | FollowUpMessage | RepairMessage) & {
  /** How many repairs there were in the chain of messages that led to this one. */
  readonly repairs?: number;
  /** Its place in that chain. A message from an operator or the schedule has none, and is the first. */
  readonly depth?: number;
};

const STAGES: Readonly<Record<CloudMessage['kind'], Stage>> = {
  ...STAGE_OF,
  nightly: 'split',
  'start-study': 'split',
  'catalog-run': 'aggregate',
  'follow-up-run': 'aggregate',
  'repair-run': 'split',
};

export const stageOf = ({ kind }: CloudMessage): Stage => STAGES[kind];

/** Whether it ends with a complete run's event and pruning. */
export const isLastOfRun = (message: CloudMessage) => stageOf(message) === 'aggregate' && message.kind.endsWith('-run');

export const isOfPipeline = (message: CloudMessage): message is Message => Object.hasOwn(STAGE_OF, message.kind);

export const STUDY_NAME = /^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$/;
const DATE = /^\d{4}-\d\d-\d\d$/;

/** Undefined for anything else. Its fields become keys, so none may hold a path. */
export function parseMessage(body: string): CloudMessage | undefined {
  let fields: Record<string, unknown>;
  try {
    fields = Object(JSON.parse(body));
  } catch {
    return undefined;
  }
  return isMessage(fields) ? (fields as CloudMessage) : undefined;
}

const matches = (value: unknown, pattern: RegExp) => typeof value === 'string' && pattern.test(value);

function isScratchOf({ study, run }: Record<string, unknown>, key: unknown): boolean {
  return typeof key === 'string' && key.startsWith(keys.scratch({ study, run } as RunName));
}

/** Each kind names one thing more than the last: nothing, a study, a run, a sweep, a band. */
function isMessage(fields: Record<string, unknown>): boolean {
  const { kind, study, run, asOf, from, to, key, failed, depth = 1 } = fields;
  if (typeof kind !== 'string' || !Object.hasOwn(STAGES, kind)) return false;
  if (!Number.isInteger(depth) || Number(depth) < 1) return false;
  if (kind === 'nightly') return true;
  if (!matches(study, STUDY_NAME)) return false;
  if (kind === 'start-study') return true;
  if (!matches(run, RUN_ID)) return false;
  if (kind === 'repair-run') return isScratchOf(fields, key) && isMessage(Object(failed));
  if (kind.endsWith('-run') || kind === 'split-walk') return true;
  if (!kind.endsWith('-accounts') && !matches(asOf, DATE)) return false;
  if (!kind.startsWith('solve-')) return true;
  return Number.isInteger(from) && Number.isInteger(to) && Number(from) >= 0 && Number(from) < Number(to);
}
