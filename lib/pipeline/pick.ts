/** Reads what `pick` needs of a finished run: the stored portfolio, and the snapshot from which its sweep is formulated again. */

import { InputError } from '../errors.ts';
import { isStated } from '../frontier/objectives/target.ts';
import type { Choice } from '../frontier/portfolios/choice.ts';
import type { PositionsFile } from '../read/layouts/positions/positions.ts';
import { accountChoiceOf, leadNameOf } from '../study/lead-portfolio.ts';
import { choicesOf } from '../study/schema/objectives.ts';
import { validateStudy } from '../study/schema/parse.ts';
import { tradingDay } from '../trading/day.ts';
import { type Picked, type PickRequest, pickFrom } from '../trading/pick.ts';
import { selectDate, selectPortfolio } from '../trading/selection.ts';
import type { RunPortfolio } from '../trading/solved.ts';
import { readPortfolios } from './outputs/portfolio-json.ts';
import type { RunSummary } from './outputs/summary.ts';
import { readRunAccount } from './pick-account.ts';
import { prepareRun } from './stages/prepared.ts';
import { staleOrError } from './stale.ts';
import type { Store } from './storage/store.ts';

export type { Picked, PickRequest };

/** A portfolio that only an account's settings name. */
const unsolved = ({ name }: Choice): RunPortfolio => ({ name, status: 'failed', note: null, gap: null, weights: null });

const saysWhich = (request: PickRequest) =>
  (request.portfolio ?? request.level ?? request.point) !== undefined || isStated(request);

export async function pick(
  store: Store,
  summary: RunSummary,
  request: PickRequest,
  holdings?: PositionsFile,
): Promise<Picked> {
  const name = { study: summary.study.name, run: summary.run, asOf: selectDate(summary, request.asOf) };
  const study = { ...validateStudy(summary.study), asOf: summary.study.asOf };
  const portfolios = await readPortfolios(store, name);
  const { account } = request;
  const own = account === undefined ? undefined : await readRunAccount(store, summary, name, { study, account });
  const prepared =
    own?.prepared ?? (await (await prepareRun(store, name, { study, inputs: summary.inputs })).on(name.asOf));
  const day = own?.listed.day ?? tradingDay(prepared, name.asOf);

  // The means of the draws come after the portfolios that were solved.
  const means = portfolios.slice(choicesOf(study).length).map((mean) => ({ name: mean.name }));
  const choices = [...choicesOf(day.data.study), ...means];
  const usual = own ? accountChoiceOf(day.data.study).name : leadNameOf(study);
  if (usual === 'reference' && !saysWhich(request))
    throw new InputError(
      `Run ${name.run} solved no named portfolio, so there is none to pick by default. Give a target such as --volatility, or --level and --point.`,
    );
  const choice = choices[selectPortfolio(choices, request.portfolio ?? usual)];
  const stored = portfolios.find((portfolio) => portfolio.name === choice.name) ?? unsolved(choice);

  const [sweep] = summary.sweeps.filter(({ asOf }) => asOf === name.asOf);
  const stale = staleOrError(study, prepared.stale(new Date().toISOString().slice(0, 10), false));
  const heldInRun = portfolios.map(({ startingWeights }) => new Map(Object.entries(startingWeights ?? {})));
  const source = { name, day, sweep, heldInRun, choice, stored, listed: own?.listed };
  const picked = await pickFrom(source, request, holdings);
  return { ...picked, warnings: [...stale, ...picked.warnings] };
}
