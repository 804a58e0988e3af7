/** What the stages say to each other. A message carries names, never data, and may arrive twice or out of order. */
import type { Band, Part } from './bands.ts';

export interface RunName {
  readonly study: string;
  readonly run: string;
}

export interface SweepName extends RunName {
  readonly asOf: string;
}

export type Message =
  | ({ readonly kind: 'split-run' } & RunName)
  | ({ readonly kind: 'split-walk' } & RunName)
  | ({ readonly kind: 'split-sweep' } & SweepName)
  | ({ readonly kind: `solve-${Part}` } & SweepName & Band)
  | ({ readonly kind: 'aggregate-sweep' } & SweepName)
  | ({ readonly kind: 'split-accounts' } & RunName)
  | ({ readonly kind: 'solve-accounts' } & RunName & Band)
  | ({ readonly kind: 'aggregate-accounts' } & RunName)
  | ({ readonly kind: 'aggregate-run' } & RunName);

export type Stage = 'split' | 'solve' | 'aggregate';

export type MessageFor<S extends Stage> = Extract<Message, { kind: `${S}-${string}` }>;

export const STAGE_OF: Readonly<Record<Message['kind'], Stage>> = {
  'split-run': 'split',
  'split-walk': 'split',
  'split-sweep': 'split',
  'solve-levels': 'solve',
  'solve-portfolios': 'solve',
  'solve-draws': 'solve',
  'aggregate-sweep': 'aggregate',
  'split-accounts': 'split',
  'solve-accounts': 'solve',
  'aggregate-accounts': 'aggregate',
  'aggregate-run': 'aggregate',
};

export interface Queue {
  /** Each message is delivered at least once, to its stage. */
  send(messages: readonly Message[]): Promise<void>;
}
