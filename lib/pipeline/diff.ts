/** Reads what `diff` needs of two finished runs: each one's published portfolio, and the snapshot from which its problem is rebuilt. */
import { type ComparedDate, type Explanation, explain } from '../diff/diff.ts';
import { InputError } from '../errors.ts';
import { RESAMPLED } from '../frontier/portfolios/confidence.ts';
import { leadNameOf } from '../study/lead-portfolio.ts';
import { validateStudy } from '../study/schema/parse.ts';
import { selectDate, selectPortfolio } from '../trading/selection.ts';
import { readPortfolios, weightsOf } from './outputs/portfolio-json.ts';
import type { RunSummary } from './outputs/summary.ts';
import { prepareRun } from './stages/prepared.ts';
import type { Store } from './storage/store.ts';

export interface DiffedRun {
  readonly study: string;
  readonly run: string;
  /** The run's last date, which is the one that is compared. */
  readonly asOf: string;
  readonly engineVersion: string;
}

export interface RunDiff extends Explanation {
  readonly portfolio: string;
  readonly earlier: DiffedRun;
  readonly later: DiffedRun;
}

export async function diff(store: Store, earlier: RunSummary, later: RunSummary, wanted?: string): Promise<RunDiff> {
  const portfolio = wanted ?? leadNameOf(validateStudy(later.study));
  if (!wanted && portfolio === 'reference')
    throw new InputError(
      `Run ${later.run} solved no named portfolio, so there is none to compare. Name one in portfolios or standardPortfolios, and run it again.`,
    );
  const to = await readRun(store, later, portfolio);
  const from = await readRun(store, earlier, portfolio);
  return { portfolio, earlier: from.name, later: to.name, ...explain(from.date, to.date, portfolio) };
}

/** An error in the input says which of the two runs it is about. */
async function readRun(store: Store, summary: RunSummary, portfolio: string) {
  try {
    const { run, engineVersion } = summary;
    const name: DiffedRun = { study: summary.study.name, run, asOf: selectDate(summary, undefined), engineVersion };
    return { name, date: await readDate(store, summary, name, portfolio) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${summary.study.name}/${summary.run}: ${error.message}`);
  }
}

async function readDate(store: Store, summary: RunSummary, name: DiffedRun, portfolio: string): Promise<ComparedDate> {
  const { asOf } = name;
  const portfolios = await readPortfolios(store, name);
  const names = portfolios.map(({ name }) => ({ name }));
  const stored = portfolios[selectPortfolio(names, portfolio)];
  if (stored.status === 'resampled')
    throw new InputError(
      `${portfolio} is a mean of draws, and the optimum of no one problem. Give --portfolio ${portfolio.slice(0, -RESAMPLED.length)}.`,
    );
  const weights = weightsOf(stored);
  if (!weights)
    throw new InputError(
      `${portfolio} has no weights on ${asOf} (${stored.status}). ${stored.note ?? 'It is given by its values.'} Give another portfolio or run.`,
    );

  // The run has passed `strict` already, and a mix of two runs' inputs makes no order.
  const study = { ...validateStudy(summary.study), asOf: summary.study.asOf, strict: false };
  const prepared = await prepareRun(store, name, { study, inputs: summary.inputs });
  const { data } = await prepared.on(asOf);
  const { startingWeights, binding = [], relaxed = [] } = stored;
  return {
    data,
    asOf,
    published: { weights, binding, relaxed },
    startingWeights: startingWeights && new Map(Object.entries(startingWeights)),
    heldInRun: portfolios.flatMap((other) =>
      other.startingWeights ? [new Map(Object.entries(other.startingWeights))] : [],
    ),
  };
}
