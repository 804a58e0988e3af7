/** The splitter, for one sweep: its problem, and what its chunks share. */

import { tradeDateOf } from '../../backtest/drift.ts';
import { InfeasibleError, lastingFailure } from '../../errors.ts';
import { stoppedShort } from '../../frontier/constraints/trade-ranges.ts';
import { canBeMet } from '../../frontier/feasibility/conflict.ts';
import { forSending } from '../../frontier/formulate/formulation.ts';
import { type Attributed, attributed } from '../../frontier/portfolios/attribution.ts';
import type { Choice } from '../../frontier/portfolios/choice.ts';
import { failedPortfolio, solvePortfolio } from '../../frontier/portfolios/portfolios.ts';
import { levelWorkFor } from '../../frontier/portfolios/work.ts';
import { searchWork } from '../../frontier/positions/work.ts';
import { type Grid, mandateIn, type Problem } from '../../frontier/problem/problem.ts';
import { outlineSurface } from '../../frontier/surface/outline.ts';
import { toSparse } from '../../linalg/vectors.ts';
import { backtestMandate } from '../../study/backtest-mandate.ts';
import { haltedInSweep, withHalts } from '../../study/data/halts.ts';
import type { Formulated } from '../../study/formulated.ts';
import { leadPortfolioOf } from '../../study/lead-portfolio.ts';
import type { Prepared } from '../../study/prepare.ts';
import { choicesOf, scoresOf } from '../../study/schema/objectives.ts';
import type { PreparedSweep } from '../../study/sweep.ts';
import { keptInRun } from '../../study/trade-limits.ts';
import { type Context, requestOf, stopwatch } from '../context.ts';
import { keys } from '../storage/keys.ts';
import type { SweepName } from '../storage/queue.ts';
import { drawsOf, isSingle, type Plan, sharesSweeps } from '../storage/scratch.ts';
import { type Store, save } from '../storage/store.ts';
import { type FormulatedFromHoldings, fingerprintOf } from './fingerprint.ts';
import { preparedOf } from './prepared.ts';
import { findReusable } from './reuse.ts';

const UNPLANNED = {
  assets: [],
  allowed: 0,
  dropped: [],
  estimate: null,
  benchmarkCoverage: null,
  facts: null,
  warnings: [],
  outline: null,
  levelWork: 0,
  fingerprint: null,
  reuse: null,
  error: null,
};

type Draft = Omit<Plan, 'seconds'>;

/** Each named portfolio's weights before trading, in the order of the choices. */
type Holdings = readonly ReadonlyMap<string, number>[];

/** Given `holdings`, it also solves the named portfolios, each from its own. The plan is written last. */
export async function writePlan(context: Context, name: SweepName, holdings?: Holdings): Promise<void> {
  const elapsed = stopwatch();
  const prepared = await preparedOf(context, name);
  const plan = await planSweep(context, name, prepared, holdings);
  await save(context.store, keys.plan(name), { ...plan, seconds: elapsed() });
}

async function planSweep(context: Context, name: SweepName, prepared: Prepared, holdings?: Holdings): Promise<Draft> {
  const { store } = context;
  const { study } = await requestOf(context, name);
  await saveForAggregators(store, name, prepared);
  const choices = choicesOf(study);
  const blank = {
    ...UNPLANNED,
    scores: scoresOf(study),
    choices,
    singles: choices.map(({ name }) => name).filter((portfolio) => isSingle(study, portfolio)),
    draws: drawsOf(study),
    tolerant: Boolean(study.rebalance),
  };
  const attempt = attemptSweep(blank, prepared, name.asOf, holdings);
  let { plan } = attempt;
  if ('error' in attempt) {
    const failed = choices.map((choice) => failedPortfolio(choice, attempt.error));
    await savePortfolios(store, name, failed);
    return { ...plan, draws: plan.draws && { ...plan.draws, count: 0 }, error: attempt.error };
  }

  const { sweep } = attempt;
  const halted = haltedInSweep(prepared.data, name.asOf);
  const starts = holdings?.map((held): FormulatedFromHoldings => ({ ...withHalts(sweep.from(held), halted), held }));
  if (sharesSweeps(study)) {
    const fingerprint = fingerprintOf(study, sweep, choices, starts);
    plan = { ...plan, fingerprint, reuse: await findReusable(context, name, fingerprint) };
    if (plan.reuse) return plan;
  }
  if (starts) {
    const solved = choices.map((choice, i) => ({
      ...fromHoldings(starts[i], choice, plan),
      start: [...starts[i].held],
    }));
    await savePortfolios(store, name, solved);
    if (!study.output.grid) return plan;
  }

  const { problem } = starts?.[leadPortfolioOf(choices)] ?? sweep;
  plan = withSurface(plan, problem, study.output.grid ? sweep.grid : null, study.output.tolerance);
  await saveProblem(context, name, problem);
  return plan;
}

/** The sweep, or in a backtest the reason why it has no solution. The plan gains whatever was found out on the way. */
function attemptSweep(
  blank: Draft,
  prepared: Prepared,
  asOf: string,
  holdings: Holdings | undefined,
): { plan: Draft; sweep: PreparedSweep } | { plan: Draft; error: string } {
  let plan = blank;
  try {
    const sweep = prepared.sweep(asOf, keptInRun(prepared.data, asOf, holdings ?? []));
    const { problem, assets: allowed, dropped, estimate, benchmarkCoverage, warnings } = sweep;
    const facts = sweep.facts();
    plan = { ...plan, assets: problem.assets, allowed, dropped, estimate, benchmarkCoverage, warnings, facts };
    if (problem.benchmark) plan = { ...plan, benchmark: toSparse(problem.benchmark) };
    if (plan.tolerant) checkDate(sweep, holdings);
    return { plan, sweep };
  } catch (thrown) {
    if (!plan.tolerant) throw thrown;
    return { plan, error: lastingFailure(thrown) };
  }
}

/** Each portfolio is checked from its holdings later, so here the mandate is checked from cash. */
function checkDate(sweep: PreparedSweep, holdings: Holdings | undefined): void {
  const fromCash = holdings ? sweep.fromAnyHoldings() : sweep;
  try {
    fromCash.checkFeasible();
  } catch (error) {
    // A position that stays over its screen or its bound can make up what the other assets cannot.
    const isMetFrom = (held: Holdings[number]) => {
      const { problem } = sweep.from(held);
      return stoppedShort(problem).length > 0 && canBeMet(problem);
    };
    if (!(error instanceof InfeasibleError && holdings?.some(isMetFrom))) throw error;
  }
}

/** Adds a level's cost and, given a grid, what its levels share. */
function withSurface(plan: Draft, problem: Problem, grid: Grid | null, tolerance = 0): Draft {
  try {
    const outline = grid && outlineSurface(problem, grid, tolerance);
    const work = outline?.work ?? levelWorkFor(problem, plan.choices);
    return { ...plan, levelWork: work, searchWork: searchWork(problem, work), outline };
  } catch (thrown) {
    if (!plan.tolerant) throw thrown;
    return { ...plan, error: lastingFailure(thrown) };
  }
}

const savePortfolios = (store: Store, name: SweepName, items: readonly Attributed[]) =>
  save(store, keys.allPortfolios(name, items.length), { items, seconds: 0 });

async function saveProblem(context: Context, name: SweepName, problem: Problem): Promise<void> {
  await save(context.store, keys.problem(name), forSending(problem));
  // A solver that shares this context goes on from all that has been worked out.
  await context.problem.get(keys.problem(name), () => problem);
}

/** The mandate that portfolios are measured against and, in a backtest, the period that they are held through. */
async function saveForAggregators(store: Store, sweep: SweepName, prepared: Prepared): Promise<void> {
  if (prepared.study.rebalance) {
    const period = prepared.period(sweep.asOf);
    await save(store, keys.period(sweep), period);
    const mandate = backtestMandate(prepared.data, sweep.asOf, period.assets, tradeDateOf(period, sweep.asOf));
    await save(store, keys.mandate(sweep), mandate);
    return;
  }
  await save(store, keys.mandate(sweep), mandateIn(writtenOf(prepared.sweep(sweep.asOf))));
}

const writtenOf = ({ written, problem }: Formulated): Problem => written ?? problem;

function fromHoldings({ problem, checkFeasible }: Formulated, choice: Choice, { singles }: Draft): Attributed {
  try {
    if (choice.name !== 'reference') checkFeasible();
    const portfolio = solvePortfolio(problem, choice);
    return singles.includes(choice.name) ? attributed(problem, portfolio) : portfolio;
  } catch (error) {
    return failedPortfolio(choice, lastingFailure(error));
  }
}
