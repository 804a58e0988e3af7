/** The splitter, for one sweep: its problem, and what its chunks share. */
import { lastingFailure } from '../../errors.ts';
import { forSending } from '../../frontier/model/formulation.ts';
import type { Choice } from '../../frontier/portfolios/choice.ts';
import { failedPortfolio, type Portfolio, solvePortfolio } from '../../frontier/portfolios/portfolios.ts';
import { levelWork } from '../../frontier/surface/mean-variance.ts';
import { outlineSurface } from '../../frontier/surface/outline.ts';
import { toSparse } from '../../linalg/vectors.ts';
import { backtestMandate } from '../../study/backtest-mandate.ts';
import { haltedOn, withHalts } from '../../study/data/halts.ts';
import type { Posed } from '../../study/posed.ts';
import type { Prepared, PreparedSweep } from '../../study/prepare.ts';
import { choicesOf, scoresOf } from '../../study/schema/objectives.ts';
import { type Context, requestOf, stopwatch } from '../context.ts';
import { keys } from '../storage/keys.ts';
import type { SweepName } from '../storage/queue.ts';
import { leadOf, type Plan } from '../storage/scratch.ts';
import { type Store, save } from '../storage/store.ts';
import { preparedOf } from './prepared.ts';
import { findEarlier, fingerprintOf, type Start } from './reuse.ts';

const UNPLANNED = {
  assets: [],
  allowed: 0,
  dropped: [],
  estimate: null,
  facts: null,
  warnings: [],
  outline: null,
  levelWork: 0,
  fingerprint: null,
  reuse: null,
  error: null,
};

/** With `starts`, each named portfolio's own holdings, it also solves those portfolios. */
export async function writePlan(context: Context, sweep: SweepName, starts?: readonly Start['held'][]): Promise<void> {
  const { store } = context;
  const elapsed = stopwatch();
  const { study } = await requestOf(context, sweep);
  const prepared = await preparedOf(context, sweep);
  const choices = choicesOf(study);
  const tolerant = Boolean(study.rebalance);
  let plan: Omit<Plan, 'seconds'> = { ...UNPLANNED, scores: scoresOf(study), choices, tolerant };
  const finish = async (more: Partial<Plan>) =>
    void (await save(store, keys.plan(sweep), { ...plan, ...more, seconds: elapsed() }));
  const savePortfolios = (items: Portfolio[]) =>
    save(store, keys.allPortfolios(sweep, items.length), { items, seconds: 0 });
  await saveForAggregators(store, sweep, prepared);

  let own: PreparedSweep;
  try {
    own = prepared.sweep(sweep.asOf);
    const { problem, assets: allowed, dropped, estimate, warnings } = own;
    plan = { ...plan, assets: problem.assets, allowed, dropped, estimate, warnings, facts: own.facts() };
    if (problem.benchmark) plan = { ...plan, benchmark: toSparse(problem.benchmark) };
    if (tolerant) (starts ? own.from(new Map()) : own).checkFeasible();
  } catch (thrown) {
    if (!tolerant) throw thrown;
    const error = lastingFailure(thrown);
    await savePortfolios(choices.map((choice) => failedPortfolio(choice, error)));
    return finish({ error });
  }

  const halted = haltedOn(prepared.data, sweep.asOf);
  const posed = starts?.map((held): Start => ({ ...withHalts(own.from(held), halted), held }));
  if (tolerant) {
    const fingerprint = fingerprintOf(study, own, choices, posed);
    plan = { ...plan, fingerprint, reuse: await findEarlier(context, sweep, fingerprint) };
    if (plan.reuse) return finish({});
  }
  if (posed)
    await savePortfolios(
      choices.map((choice, i) => ({ ...fromHoldings(posed[i], choice), start: [...posed[i].held] })),
    );
  if (posed && !study.output.grid) return finish({});

  const { problem } = posed?.[leadOf(choices)] ?? own;
  try {
    plan = {
      ...plan,
      levelWork: levelWork(problem),
      outline: study.output.grid ? outlineSurface(problem, own.grid) : null,
    };
  } catch (thrown) {
    if (!tolerant) throw thrown;
    plan = { ...plan, error: lastingFailure(thrown) };
  }
  await save(store, keys.problem(sweep), forSending(problem));
  // A solver that shares this context goes on from all that has been worked out.
  await context.problem.get(keys.problem(sweep), () => problem);
  return finish({});
}

/** The mandate that portfolios are measured against and, in a backtest, the period that they are held through. */
async function saveForAggregators(store: Store, sweep: SweepName, prepared: Prepared): Promise<void> {
  if (prepared.study.rebalance) {
    const period = prepared.period(sweep.asOf);
    await save(store, keys.period(sweep), period);
    await save(store, keys.mandate(sweep), backtestMandate(prepared.data, sweep.asOf, period.assets));
    return;
  }
  const { assets, lower, upper, limits, exclusions, holdings, turnover, gross } = prepared.sweep(sweep.asOf).problem;
  await save(store, keys.mandate(sweep), { assets, lower, upper, limits, exclusions, holdings, turnover, gross });
}

function fromHoldings({ problem, checkFeasible }: Posed, choice: Choice): Portfolio {
  try {
    if (choice.name !== 'reference') checkFeasible();
    return solvePortfolio(problem, choice);
  } catch (error) {
    return failedPortfolio(choice, lastingFailure(error));
  }
}
