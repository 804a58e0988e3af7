/** The keys that only a bucket has, beside the pipeline's. No path from a study ever becomes part of a key. */
import { keys } from '../../pipeline/storage/keys.ts';
import type { RunName } from '../../pipeline/storage/queue.ts';

/** Stands for the run in a failure that came before there was one. */
export const NO_RUN = 'nightly';

export const cloudKeys = {
  studies: 'studies/',
  study: (study: string) => `studies/${study}.json`,
  /** Every object in it is a file of that input: `data.prices` is in data/<study>/prices/. */
  data: (study: string, key: string) => `data/${study}/${encodeURIComponent(key.replace(/^data\./, ''))}/`,
  /** The day on which a night first met these inputs. */
  firstSeen: (study: string, hash: string) => `seen/${study}/${hash}`,
  /** Why each night that found the study's data stale did so. */
  stale: (study: string) => `seen/${study}/stale/`,
  allStarts: 'starts/',
  starts: (study: string) => `starts/${study}/`,
  start: ({ study, run }: RunName, at: string) => `starts/${study}/${at}_${run}`,
  failures: ({ study, run }: RunName) => `failures/${study}/${run}/`,
  /** Why Glue did not take a run that is otherwise whole. */
  catalogFailures: ({ study, run }: RunName) => `failures/${study}/${run}.catalog/`,
  /** Why a complete run's event was not sent, or its study was not pruned. */
  followUpFailures: ({ study, run }: RunName) => `failures/${study}/${run}.follow-up/`,
  /** Which deliveries of a message began, and why they failed. */
  error: (name: RunName, messageId: string) => `${keys.scratch(name)}errors/${messageId}/`,
};
