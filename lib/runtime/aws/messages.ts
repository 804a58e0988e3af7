/** What arrives on the queues: the pipeline's messages, the two that start a night, and one for the catalog. */
import { RUN_ID } from '../../pipeline/storage/keys.ts';
import { type Message, type RunName, STAGE_OF, type Stage } from '../../pipeline/storage/queue.ts';

export type NightMessage = { readonly kind: 'nightly' } | { readonly kind: 'start-study'; readonly study: string };

/** Has the aggregator, which alone may write to the catalog, enter a run's reruns there. */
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
  const { kind, study, run, asOf, from, to, hop } = fields;
  const like = (value: unknown, pattern: RegExp) => typeof value === 'string' && pattern.test(value);
  const ofRun = () => typeof kind === 'string' && Object.hasOwn(STAGES, kind) && like(run, RUN_ID);
  const ofSweep = () =>
    `${kind}`.endsWith('-run') || (kind === 'split-walk' ? Number.isInteger(hop) : like(asOf, DATE));
  const ofBand = () =>
    !`${kind}`.startsWith('solve-') ||
    (Number.isInteger(from) && Number.isInteger(to) && Number(from) >= 0 && Number(from) < Number(to));
  const valid =
    kind === 'nightly' || (like(study, STUDY_NAME) && (kind === 'start-study' || (ofRun() && ofSweep() && ofBand())));
  return valid ? (fields as CloudMessage) : undefined;
}
