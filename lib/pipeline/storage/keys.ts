/** Where everything lies in a store. Study names are checked by the schema, so none can leave its prefix. */

import type { ClassifiedPeriod } from '../../backtest/brinson.ts';
import type { Step } from '../../backtest/delay.ts';
import type { Mandate, Problem } from '../../frontier/problem/problem.ts';
import type { PeriodEffects } from '../../tables/return-attribution-rows.ts';
import { ACCOUNT_TABLES, type Table } from '../../tables/schema.ts';
import type { AccountInput } from '../../trading/accounts/input.ts';
import type { StoredAccount } from './account-chunk.ts';
import { type Band, bandName, type Part } from './bands.ts';
import type { RunName, SweepName } from './queue.ts';
import type { AccountsPlan, AggregatedAccounts, Chunk, ChunkOf, Plan, Request, Reuse } from './scratch.ts';
import type { Key } from './store.ts';
import type { RunSummary, SweepSummary } from './summary-format.ts';

export const RUN_ID = /^\d{4}-\d\d-\d\d-[0-9a-f]+$/;

const runsOf = (study: string) => `runs/${study}/`;
const results = ({ study, run }: RunName) => `${runsOf(study)}${run}/`;
const scratch = ({ study, run }: RunName) => `scratch/${study}/${run}/`;
const ofSweep = (sweep: SweepName) => `${scratch(sweep)}sweeps/${sweep.asOf}/`;

const partition = ({ name }: Table, { study, run }: RunName) => `tables/${name}/study=${study}/run=${run}/`;
const ofAccounts = (name: RunName) => `${results(name)}accounts/`;
const accountsScratch = (name: RunName) => `${scratch(name)}accounts/`;

/** Clients' names and positions lie only here, in the accounts' tables and in scratch. No key has an account's name in it. */
const accounts = {
  orders: (name: RunName) => `${results(name)}orders.csv`,
  folder: ofAccounts,
  details: (name: RunName) => `${ofAccounts(name)}accounts.json`,
  page: (name: RunName) => `${ofAccounts(name)}accounts.html`,
  input: (name: RunName, sha256: string) => `${ofAccounts(name)}inputs/${sha256}`,
  /** Whether a file of a run's results is one of these, or of those tables. */
  holds: (key: string) =>
    /^runs\/[^/]+\/[^/]+\/(orders\.csv$|accounts\/)/.test(key) ||
    ACCOUNT_TABLES.some(({ name }) => key.startsWith(`tables/${name}/`)),

  scratch: accountsScratch,
  batches: (name: RunName) => `${accountsScratch(name)}batches/`,
  batch: (name: RunName, batch: number): Key<AccountInput[]> => `${accounts.batches(name)}${batch}`,
  plan: (name: RunName): Key<AccountsPlan> => `${accountsScratch(name)}plan`,
  chunks: (name: RunName) => `${accountsScratch(name)}chunks/`,
  chunk: (name: RunName, band: Band): Key<ChunkOf<StoredAccount>> =>
    `${accounts.chunks(name)}${bandName('accounts', band)}`,
  aggregated: (name: RunName): Key<AggregatedAccounts> => `${accountsScratch(name)}aggregated`,
};

export const keys = {
  accounts,
  runsOf,
  results,
  input: (name: RunName, sha256: string) => `${results(name)}inputs/${sha256}`,
  summary: (name: RunName) => `${results(name)}summary.json`,
  report: (name: RunName) => `${results(name)}report.html`,
  /** What the report shows of a sweep, kept for the later runs that share it. */
  view: (sweep: SweepName) => `${results(sweep)}views/${sweep.asOf}`,
  frontier: (sweep: SweepName) => `${results(sweep)}frontier-${sweep.asOf}.json`,
  portfolios: (sweep: SweepName) => `${results(sweep)}portfolios-${sweep.asOf}.json`,
  partition,
  table: (table: Table, name: RunName, file: string): string => `${partition(table, name)}${file}.parquet`,

  /** Nothing under it is needed once the run is complete. */
  scratch,
  request: (name: RunName): Key<Request> => `${scratch(name)}request`,
  requestCopy: (name: RunName): Key<Request> => `${scratch(name)}request-copy`,
  earlier: (name: RunName): Key<Record<string, Reuse>> => `${scratch(name)}earlier`,
  steps: (name: RunName) => `${scratch(name)}steps/`,
  /** Each named portfolio's book on the next date, before it trades. */
  step: (sweep: SweepName): Key<Step[]> => `${keys.steps(sweep)}${sweep.asOf}`,
  period: (sweep: SweepName): Key<ClassifiedPeriod> => `${ofSweep(sweep)}period`,
  /** What the `limits` are measured against. In a backtest it is over the period's assets. */
  mandate: (sweep: SweepName): Key<Mandate | null> => `${ofSweep(sweep)}mandate`,
  problem: (sweep: SweepName): Key<Problem> => `${ofSweep(sweep)}problem`,
  plan: (sweep: SweepName): Key<Plan> => `${ofSweep(sweep)}plan`,
  chunks: (sweep: SweepName) => `${ofSweep(sweep)}chunks/`,
  chunk: <P extends Part>(sweep: SweepName, part: P, band: Band): Key<Chunk<P>> =>
    `${keys.chunks(sweep)}${bandName(part, band)}`,
  /** A level's share of one of the sweep's files. */
  fragment: (sweep: SweepName, level: number, file: string) => `${keys.chunks(sweep)}fragments/${level}-${file}`,
  isFragment: (key: string) => /^scratch\/.*\/chunks\/fragments\/[^/]+$/.test(key),
  /** Whether it is a chunk of levels, or one of their fragments. */
  isOfLevels: (key: string): boolean => /^scratch\/.*\/chunks\/levels-[^/]+$/.test(key) || keys.isFragment(key),
  allPortfolios: (sweep: SweepName, count: number): Key<Chunk<'portfolios'>> =>
    keys.chunk(sweep, 'portfolios', { from: 0, to: count }),
  /** Its view, cut to its share of this run's report. */
  pageView: (sweep: SweepName): Key<Uint8Array> => `${ofSweep(sweep)}page-view`,
  aggregated: (name: RunName) => `${scratch(name)}aggregated/`,
  sweepSummary: (sweep: SweepName): Key<SweepSummary> => `${keys.aggregated(sweep)}${sweep.asOf}`,
  attributionBatches: (name: RunName) => `${scratch(name)}attribution/`,
  /** Rows of `return_attribution` that wait for the record to end. */
  attributionBatch: (name: RunName, batch: number): Key<PeriodEffects[]> => `${keys.attributionBatches(name)}${batch}`,
  runSummary: (name: RunName): Key<RunSummary> => `${scratch(name)}summary`,
};
