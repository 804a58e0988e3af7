/** The inputs of a problem, and which of two runs each is taken from. */
import type { Study } from '../study/schema/study.ts';
import type { Source } from './source.ts';

/** In the order in which they are changed. The last is the portfolio's own definition: its target or its utility. */
export const INPUTS = [
  'holdings',
  'universe',
  'benchmark',
  'risk model',
  'expected returns',
  'scores',
  'limits',
  'costs',
  'portfolio',
] as const;

export type InputName = (typeof INPUTS)[number];

export interface Mix {
  readonly from: Readonly<Record<InputName, Source>>;
  otherThan(source: Source): Source;
  /**
   * Whether the mix brings in an asset of which this run needed to know nothing, through the other run's holdings, universe or
   * benchmark. Such an asset comes with whatever figures this run lacks for it.
   */
  isNewTo(source: Source, asset: string): boolean;
}

/** The first `count` inputs are the later run's, and the others the earlier run's. */
export function mixOf(earlier: Source, later: Source, count: number): Mix {
  const from = Object.fromEntries(INPUTS.map((input, i) => [input, i < count ? later : earlier])) as Mix['from'];
  return {
    from,
    otherThan: (source) => (source === earlier ? later : earlier),
    isNewTo(source, asset) {
      if (source.allowed.has(asset)) return false;
      const isNewMember = from.benchmark.members.has(asset) && !source.members.has(asset);
      const isNewHolding = Boolean(from.holdings.held?.has(asset)) && !source.held?.has(asset);
      return from.universe.allowed.has(asset) || isNewMember || isNewHolding;
    },
  };
}

/** Each of the study's keys that shapes a problem, from the run whose input it belongs to. */
export function mixedStudy({ from }: Mix): Study {
  const of = (input: InputName) => from[input].data.study;
  return {
    ...of('limits'),
    holdings: of('holdings').holdings,
    rebalance: of('holdings').rebalance,
    reference: of('benchmark').reference,
    risk: { ...of('risk model').risk, relativeTo: of('benchmark').risk.relativeTo },
    estimate: of('expected returns').estimate,
    riskFreeRate: of('expected returns').riskFreeRate,
    scores: of('scores').scores,
    costs: of('costs').costs,
    portfolios: of('portfolio').portfolios,
    // Both runs have the portfolio that is compared, and a list of others need not fit the mix's measure of risk.
    standardPortfolios: undefined,
  };
}
