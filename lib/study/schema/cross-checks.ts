/** The rules of a study that span several keys. */

import { InputError } from '../../errors.ts';
import { keysFromHoldings } from '../../frontier/constraints/kinds.ts';
import { TERM_KEYS, type Terms } from '../../frontier/constraints/terms.ts';
import { MAX_CELLS } from '../../frontier/problem/problem.ts';
import { measureNamed } from '../../frontier/risk/measures/measures.ts';
import { FEASIBILITY } from '../../optimize/tolerances.ts';
import { ofAccountPortfolio } from './account-settings.ts';
import { ofCosts } from './cost-checks.ts';
import { faultOfView, startsFromImplied, viewKey } from './estimate-views.ts';
import { datedInputOf, datedInputsOf } from './inputs.ts';
import { needingView } from './needing-view.ts';
import { choicesOf } from './objectives.ts';
import { ofRelax } from './relax.ts';
import { ofResample } from './resample.ts';
import { ofRisk, type Refuse } from './risk-checks.ts';
import { ofStandardPortfolios } from './standard-portfolios.ts';
import type { Study } from './study.ts';

export interface Fault {
  readonly path: readonly PropertyKey[];
  readonly message: string;
}

/** A mandate that cannot be met fails only the account that it is of, so `ofAccount` leaves that for later. */
export function conflicts(study: Study, { ofAccount = false } = {}): Fault[] {
  const faults: Fault[] = [];
  const refuse: Refuse = (key, message) => {
    const path = key
      .split(/[.[\]]+/)
      .flatMap((step) => (step === '' ? [] : [/^\d+$/.test(step) ? Number(step) : step]));
    faults.push({ path, message: `${key} ${message}` });
  };
  for (const rules of [
    ofData,
    ofCurrency,
    ofHistories,
    ofEstimate,
    ofViews,
    ofTerms,
    ofMandate,
    ofCosts,
    ...(ofAccount ? [] : [ofPositions]),
    ofRelax,
    ofRisk,
    ofReference,
    ofRebalance,
    ofResample,
    ofStandardPortfolios,
    ofAccounts,
  ])
    rules(study, refuse);
  const { scores, grid } = study;
  try {
    choicesOf(study);
    ofAccountPortfolio(study, refuse);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    faults.push({ path: error.message.split(':')[0].split('.'), message: error.message });
  }
  const cells = (Object.keys(scores).length > 0 ? grid.levels : 1) * grid.points;
  if (cells > MAX_CELLS)
    refuse('grid', `has ${cells} cells, but the limit is ${MAX_CELLS}. Lower grid.levels or grid.points.`);
  return faults;
}

function ofCurrency({ currency, data }: Study, refuse: Refuse): void {
  if (!currency) {
    if (data.fx)
      refuse(
        'data.fx',
        'gives rates of exchange, but the study has no currency to convert to. Set currency.base, or remove it.',
      );
    return;
  }
  if (currency.column && !data.assets)
    refuse('currency.column', 'is read from data.assets, which is missing. Give that file.');
  const kind = data.prices ? 'prices' : 'returns';
  const unit = data[kind]?.currency;
  if (currency.converted && unit && unit !== currency.base)
    refuse(
      'currency.converted',
      `says that the ${kind} are in ${currency.base}, but data.${kind}.currency is ${unit}. Remove one.`,
    );
}

function ofHistories(study: Study, refuse: Refuse): void {
  for (const { key, column } of datedInputsOf(study)) {
    const first = datedInputOf(study, column)?.key;
    if (first !== key) refuse(key, `names the same column as ${first}. Remove one.`);
  }
  const benchmark = study.data.benchmark && datedInputOf(study, 'benchmark');
  if (benchmark) refuse(benchmark.key, 'names the column that data.benchmark stands in for. Remove one.');
  const specific = study.data.loadings && datedInputOf(study, 'specific_variance');
  if (specific) refuse(specific.key, 'is part of the factor model. Give it in data.loadings, which may have dates.');
  ofAges(study, refuse);
}

function ofAges(study: Study, refuse: Refuse): void {
  const { data, scores } = study;
  const timings = [
    ...datedInputsOf(study),
    ...Object.entries(scores).map(([name, { history, lag }]) => ({ ...history, key: `scores.${name}.history`, lag })),
    { ...data.loadings, key: 'data.loadings' },
    { ...data.factorCovariance, key: 'data.factorCovariance' },
  ];
  for (const { key, lag = 0, maxAge = Infinity } of timings) {
    if (maxAge < lag)
      refuse(
        `${key}.maxAge`,
        `is under the lag of ${lag} days, so every value would be too old once it is known. Raise it.`,
      );
  }
}

function ofData(study: Study, refuse: Refuse): void {
  const { data, scores } = study;
  const sources = (['prices', 'returns', 'covariance', 'correlation'] as const).filter((key) => data[key]);
  if (sources.length > 1 || (sources.length === 0 && !data.loadings))
    refuse('data', `has ${sources.join(' and ') || 'no market data'}. Give one of prices, returns and covariance.`);
  if (data.covariance && data.loadings) refuse('data', 'has both covariance and loadings. Give one.');
  if (data.correlation && data.loadings) refuse('data', 'has both correlation and loadings. Give one.');
  if (data.correlation && !data.assets)
    refuse('data.correlation', 'needs data.assets, with a column "volatility". Give that file.');
  const volatility = data.correlation && datedInputOf(study, 'volatility');
  if (volatility)
    refuse(volatility.key, 'has dates, but data.correlation has none. Give it as a column of data.assets.');
  if (!data.loadings !== !data.factorCovariance)
    refuse('data', 'needs both loadings and factorCovariance for a factor model. Give the other.');
  const lacksMeans = !data.prices && !data.returns && !data.assets && !data.histories;
  if (lacksMeans && needingView(study).length > 0 && (data.covariance || data.loadings))
    refuse(
      data.covariance ? 'data.covariance' : 'data.loadings',
      'needs data.assets, with a column "mean". Give that file.',
    );
  if (!data.assets && Object.values(scores).some(({ history, column }) => !history && !datedInputOf(study, column)))
    refuse('scores', 'are read from data.assets, which is missing. Give that file.');
  for (const [name, { history, lag, column }] of Object.entries(scores)) {
    if (!lag || history) continue;
    const dated = datedInputOf(study, column);
    const cure = dated ? `Move it to ${dated.key}.` : 'Give one, or remove it.';
    refuse(`scores.${name}.lag`, `needs a history to look back in. ${cure}`);
  }
}

export const impliedBenchmark = ({ estimate, risk, reference }: Study) =>
  estimate.benchmark ?? risk.relativeTo ?? (reference === 'equal' ? undefined : reference.column);

function ofEstimate(study: Study, refuse: Refuse): void {
  const { data, estimate } = study;
  const { mean, covariance } = estimate;
  if (!data.prices && !data.returns) {
    const given = {
      window: estimate.window,
      covariance,
      mean: typeof mean === 'string' && !startsFromImplied(mean) && mean !== 'none' ? mean : undefined,
    };
    for (const [key, value] of Object.entries(given))
      if (value) refuse(`estimate.${key}`, 'needs prices or returns, but there are none. Remove it.');
  } else if (data.loadings && covariance)
    refuse('estimate.covariance', 'would replace the factor model of data.loadings. Remove one.');
  const users = {
    halfLife: [mean === 'ewma' || covariance === 'ewma', 'ewma'],
    views: [mean === 'black-litterman', 'mean: black-litterman'],
    factors: [covariance === 'factor', 'covariance: factor'],
    benchmark: [startsFromImplied(mean), 'mean: implied or black-litterman'],
    riskAversion: [startsFromImplied(mean), 'mean: implied or black-litterman'],
  };
  for (const [key, [used, by]] of Object.entries(users)) {
    if (!used && estimate[key as keyof typeof users] !== undefined)
      refuse(`estimate.${key}`, `is for ${by} alone. Choose that, or remove it.`);
  }
  const [needsView] = needingView(study);
  if (mean === 'none' && needsView !== undefined)
    refuse(
      'estimate.mean',
      `is none, but ${needsView} needs expected returns. Choose an estimator, or name only portfolios whose target is a score.`,
    );
  if (startsFromImplied(mean) && !impliedBenchmark(study))
    refuse('estimate.mean', 'is implied by a benchmark. Set estimate.benchmark to a column of its weights.');
}

function ofViews({ estimate }: Study, refuse: Refuse): void {
  const { mean, views = [] } = estimate;
  if (mean === 'black-litterman' && views.length === 0)
    refuse('estimate.mean', 'is black-litterman, but has no views. Give estimate.views, or choose implied.');
  for (const [index, view] of views.entries()) {
    const fault = faultOfView(view);
    if (fault) refuse(viewKey(index), fault);
  }
}

function ofTerms({ constraints }: Study, refuse: Refuse): void {
  if (constraints.active) checkTerms('constraints.active', constraints.active, refuse);
  for (const kind of ['groups', 'exposures'] as const) {
    for (const [i, limit] of (constraints[kind] ?? []).entries())
      checkTerms(`constraints.${kind}[${i}]`, limit, refuse);
  }
}

function checkTerms(place: string, limit: Terms & { relativeTo?: string | undefined }, refuse: Refuse): void {
  const isRelative = limit.relativeTo !== undefined;
  if (TERM_KEYS.every((key) => limit[key] === undefined))
    refuse(place, `limits nothing. Give min or max${isRelative ? ', minMultiple or maxMultiple' : ''}.`);
  for (const key of ['minMultiple', 'maxMultiple'] as const) {
    if (limit[key] !== undefined && !isRelative)
      refuse(`${place}.${key}`, "multiplies a benchmark's value. Set relativeTo to a column of its weights.");
  }
}

function ofAccounts({ accounts, variant }: Study, refuse: Refuse): void {
  if (accounts && variant)
    refuse(
      'accounts',
      'cannot be combined with vary, as each account would get several sets of orders. Compare the variants without accounts, or give accounts their own values in accounts.settings.',
    );
}

function ofMandate({ constraints, holdings, rebalance, accounts }: Study, refuse: Refuse): void {
  for (const [i, { min, max, include, exclude }] of (constraints.screens ?? []).entries()) {
    if ((min ?? max ?? include ?? exclude) === undefined)
      refuse(`constraints.screens[${i}]`, 'limits nothing. Give min or max, include or exclude.');
  }
  const { positions } = constraints;
  if (positions && (positions.max ?? positions.minWeight ?? positions.minTrade) === undefined)
    refuse('constraints.positions', 'limits nothing. Give max, minWeight or minTrade.');
  if (holdings || rebalance || accounts) return;
  const needs = "is counted from today's weights. Set holdings to a column of them, or give accounts.";
  for (const key of keysFromHoldings(constraints)) refuse(key, needs);
}

/** Conflicts that show without any data. The search finds the others. */
function ofPositions({ constraints, relax }: Study, refuse: Refuse): void {
  const { positions, weight, net = 1, cash } = constraints;
  const mayGiveWay = relax?.some((key) => key === 'weight' || key === 'cash');
  if (!positions || mayGiveWay || typeof weight.max !== 'number') return;
  const { max = Infinity, minWeight = 0 } = positions;
  if (typeof weight.min === 'number' && minWeight > Math.max(weight.max, -weight.min))
    refuse(
      'constraints.positions.minWeight',
      `is ${minWeight}, but constraints.weight allows no position of that size. Give a smaller fraction: 0.5% is 0.005.`,
    );
  const invested = net - (cash ? (cash.max ?? 1) : 0);
  if (weight.max > 0 && max * weight.max < invested - FEASIBILITY)
    refuse(
      'constraints.positions.max',
      `is ${max}, but with constraints.weight.max at ${weight.max} it takes ${Math.ceil((invested - FEASIBILITY) / weight.max)} assets to invest the portfolio. Raise one of them.`,
    );
}

function ofRebalance({ rebalance, attribution, data, output }: Study, refuse: Refuse): void {
  if (output.weights && !output.grid) refuse('output.weights', 'are those of the grid, which is skipped. Remove one.');
  if (attribution && !rebalance) refuse('attribution', 'splits the return of a backtest. Add rebalance, or remove it.');
  if (!rebalance) return;
  const { every, dates, from, to } = rebalance;
  if (!every === !dates) refuse('rebalance', 'needs one of every and dates.');
  if (from && to && from > to) refuse('rebalance.from', `is after rebalance.to (${to}). Swap them.`);
  if (!data.prices && !data.returns) refuse('rebalance', 'walks through a history. Give data.prices or data.returns.');
}

function ofReference({ reference, scores, risk, constraints }: Study, refuse: Refuse): void {
  if (reference === 'equal') return;
  const { figure: riskKey, canBeNegative } = measureNamed(risk.measure);
  const wanted = [riskKey, 'return', ...Object.keys(scores)];
  const { column, method, values, trackingError } = reference;
  for (const budget of ['trackingError', 'risk'] as const) {
    if (reference[budget] !== undefined && !risk.relativeTo)
      refuse(`reference.${budget}`, 'needs risk.relativeTo. Name the benchmark there.');
  }
  const hasWeights = (column ?? method ?? trackingError ?? reference.risk) !== undefined;
  if (hasWeights === (values !== undefined) || (method && column))
    refuse('reference', 'needs one of column, method and values.');
  if (method && constraints.net === 0)
    refuse('reference.method', 'holds nothing when constraints.net is 0. Give reference.column or reference.values.');
  if (values && `${Object.keys(values).sort()}` !== `${wanted.toSorted()}`)
    refuse('reference.values', `has ${Object.keys(values).join(', ')}. Give exactly ${wanted.join(', ')}.`);
  if (values && !canBeNegative && values[riskKey] < 0)
    refuse(`reference.values.${riskKey}`, 'is negative. Give 0 or more.');
}
