/** What arrives on the queues: the pipeline's messages, the two that start a night, and one for the catalog. */
import { RUN_ID } from '../../pipeline/storage/keys.ts';
import { type Message, type RunName, STAGE_OF, type Stage } from '../../pipeline/storage/queue.ts';

export type NightMessage = { readonly kind: 'nightly' } | { readonly kind: 'start-study'; readonly study: string };

/** Has the aggregator, which alone may write to the catalog, enter a complete run and its reruns there. */
export type CatalogMessage = { readonly kind: 'catalog-run' } & RunName;

export type CloudMessage = Message | NightMessage | CatalogMessage;

const STAGES: Readonly<Record<CloudMessage['kind'], Stage>> = {
  ...STAGE_OF,
  nightly: 'split',
  'start-study': 'split',
  'catalog-run': 'aggregate',
};

export const stageOf = ({ kind }: CloudMessage): Stage => STAGES[kind];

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

/** Each kind names one thing more than the last: nothing, a study, a run, a sweep or hop, a band. */
function isMessage({ kind, study, run, asOf, from, to, hop }: Record<string, unknown>): boolean {
  if (typeof kind !== 'string' || !Object.hasOwn(STAGES, kind)) return false;
  if (kind === 'nightly') return true;
  if (!matches(study, STUDY_NAME)) return false;
  if (kind === 'start-study') return true;
  if (!matches(run, RUN_ID)) return false;
  if (kind.endsWith('-run')) return true;
  if (kind === 'split-walk') return Number.isInteger(hop);
  if (!matches(asOf, DATE)) return false;
  if (!kind.startsWith('solve-')) return true;
  return Number.isInteger(from) && Number.isInteger(to) && Number(from) >= 0 && Number(from) < Number(to);
}
