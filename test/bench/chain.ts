/** A monthly backtest under tracking error and costs, in which each date starts from the holdings of the one before. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkStudy } from '../../lib/index.ts';
import { referencePath } from '../support/reference.ts';
import { command, folderOf } from './measure.ts';
import { hasReferenceFor, heading, report } from './results.ts';

function chainStudy() {
  const prices = referencePath('data', 'sp336', 'prices-2006-2020.csv');
  const [, ...assets] = readFileSync(prices, 'utf8').split(/\r?\n/, 1)[0].split(',');
  const rows = assets.map((asset) => `${asset},${1 / assets.length}`);
  const folder = folderOf({ 'assets.csv': ['asset,benchmark', ...rows].join('\n') });
  return {
    name: 'chain',
    data: { prices, assets: join(folder, 'assets.csv') },
    scores: { esg: { goal: 'max', history: referencePath('data', 'sp336', 'esg-2006-2020.csv') } },
    estimate: { window: 252 },
    risk: { relativeTo: 'benchmark' },
    reference: { column: 'benchmark' },
    costs: { rate: 0.001 },
    portfolios: { active: { target: { volatility: 0.03 } } },
    rebalance: { every: 'month', from: '2008-01-01' },
    output: { grid: false },
  };
}

/** Runs the study on one thread, and reports its CPU time beside its forecast. */
async function cpuSecondsOf(label, study) {
  const { forecast } = await checkStudy(study);
  const { cpuSeconds, summary } = command(study, { repeats: 1, flags: ['--workers', '1'] });
  const factor = Math.max(forecast.seconds / cpuSeconds, cpuSeconds / forecast.seconds);
  report(`${summary.sweeps.length} dates ${label}, in CPU time`, cpuSeconds, 's');
  report('  the forecast', forecast.seconds, 's');
  report('  which is off by', factor, 'times', { atMost: 3 });
  return cpuSeconds;
}

export async function chain() {
  if (!hasReferenceFor('a backtest under tracking error and costs')) return;
  heading('sp336, monthly: the most return within 3% of tracking error, after costs');
  const study = chainStudy();
  const withStandard = await cpuSecondsOf('with the standard portfolios', study);
  const without = await cpuSecondsOf('without them', { ...study, standardPortfolios: [] });
  report('  as a share of the time with them', without / withStandard, '', { atMost: 0.75 });
}
