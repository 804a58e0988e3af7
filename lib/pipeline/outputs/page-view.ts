/**
 * A sweep's part of the report. Its stored view is the same however many dates share the page, so that another run can share it.
 * Each sweep's aggregator cuts that to its share of this run's page, which leaves the run's one last step only to join them.
 */
import { decode, encode } from '../../codec.ts';
import type { Confidence } from '../../frontier/portfolios/confidence.ts';
import { comparable } from '../../report/comparable.ts';
import { budgetFor, fitted, latestBudgetFor, shownDates } from '../../report/fit.ts';
import { heldOutOf } from '../../report/held-out.ts';
import type { SweepView } from '../../report/view.ts';
import { type Context, planOf, requestOf } from '../context.ts';
import { keys } from '../storage/keys.ts';
import type { SweepName } from '../storage/queue.ts';
import { loadBytes, save } from '../storage/store.ts';

/** Does nothing for a date that the report does not show. */
export async function savePageView(
  context: Context,
  sweep: SweepName,
  confidence: readonly Confidence[] = [],
): Promise<void> {
  const { store } = context;
  const { study, dates } = await requestOf(context, sweep);
  const shown = shownDates(dates);
  if (!study.output.report || !shown.includes(sweep.asOf)) return;
  const budget = sweep.asOf === dates.at(-1) ? latestBudgetFor(shown.length) : budgetFor(shown.length);
  const heldOut = confidence.map((row) => heldOutOf(study, row));
  const stored = decode(await loadBytes(store, keys.view(sweep))) as SweepView;
  const view = comparable(stored, study, await planOf(context, sweep));
  await save(store, keys.pageView(sweep), fitted(view, budget - encode(heldOut).length));
}
