/** A study's constraints, costs and reference, as they apply to the assets of one sweep. */
import { InputError } from '../errors.ts';
import { holdingsOver } from '../frontier/model/holdings.ts';
import type { Limit, Mandate, Problem, Reference, Score } from '../frontier/model/problem.ts';
import { dot } from '../linalg/vectors.ts';
import { listed } from '../words.ts';
import { type Data, labelKey, scoreIndex, type Universe, unknownLabel } from './data/universe.ts';
import { impliedBenchmark } from './schema/cross-checks.ts';
import type { Study } from './schema/study.ts';

/** The columns of weights that the study measures against. */
export function benchmarksOf(study: Study): string[] {
  const { risk, reference, constraints, estimate } = study;
  const columns = [
    risk.relativeTo,
    reference === 'equal' ? undefined : reference.column,
    estimate.mean === 'implied' ? impliedBenchmark(study) : undefined,
    ...[...(constraints.groups ?? []), ...(constraints.exposures ?? [])].map(({ relativeTo }) => relativeTo),
  ];
  return [...new Set(columns.filter((column) => column !== undefined))];
}

/** The cost of trading one unit of each asset. Unless they are `required`, it is NaN where an asset has none. */
export function costRates({ study, facts }: Data, assets: readonly string[], required = true): Float64Array {
  const rate = study.costs?.rate ?? 0;
  if (typeof rate === 'number') return new Float64Array(assets.length).fill(rate);
  const rates = facts()[required ? 'required' : 'numbers'](rate, assets, 'costs.rate');
  const wrong = rates.findIndex((own) => own < 0 || own >= 1);
  if (wrong < 0) return rates;
  throw new InputError(
    `costs.rate: that of ${assets[wrong]} is ${rates[wrong]}. Give a fraction from 0 to below 1: 10 basis points are 0.001.`,
  );
}

export class Terms {
  private readonly data: Data;
  private readonly universe: Universe;
  private readonly asOf: string;
  private readonly assets: readonly string[];
  private readonly warnings: string[];
  private readonly allowed: ReadonlySet<string>;

  constructor(data: Data, universe: Universe, asOf: string, assets: readonly string[], warnings: string[]) {
    this.data = data;
    this.universe = universe;
    this.asOf = asOf;
    this.assets = assets;
    this.warnings = warnings;
    this.allowed = new Set(universe.allowed);
  }

  weights(column: string, place: string): Float64Array {
    return this.data.weights.portfolio(column, this.assets, this.asOf, place, this.warnings);
  }

  /** `held` are the weights before trading. A first purchase, from cash alone, has no limit on its turnover. */
  mandate(held: ReadonlyMap<string, number> | undefined): Mandate & Pick<Problem, 'costs'> {
    const { assets, data, warnings } = this;
    const { constraints, costs, rebalance } = data.study;
    const bound = (key: 'min' | 'max') => {
      const given = constraints.weight[key];
      if (typeof given === 'number') return new Float64Array(assets.length).fill(given);
      return this.numbers(given, `constraints.weight.${key}`).map((value) =>
        Number.isNaN(value) ? Number(key === 'max') : value,
      );
    };
    const exclusions = this.universe.rules.flatMap(({ name, assets: out }) => {
      const places = [...assets.keys()].filter((i) => out.has(assets[i]));
      return places.length > 0 ? [{ name, assets: places }] : [];
    });
    const gone = [...(held?.keys() ?? [])].filter((asset) => !this.allowed.has(asset));
    if (gone.length > 0) warnings.push(`holdings: ${listed(gone)} cannot be held, and so are sold.`);
    const charged = (own: readonly string[]) => costRates(data, own).map((rate) => rate / (costs?.horizon ?? 1));
    return {
      assets,
      lower: bound('min'),
      upper: bound('max'),
      limits: [...this.groups(), ...this.exposures()],
      exclusions,
      holdings: held && holdingsOver(assets, held, charged),
      turnover: rebalance && !held?.size ? undefined : constraints.turnover?.max,
      gross: constraints.gross?.max,
      costs: costs && charged(assets),
    };
  }

  /** The scores, and the reference. One of its assets that has no score counts as the average of the others. */
  objectives(): { scores: Score[]; reference: Reference | undefined; benchmark: Float64Array | undefined } {
    const { risk, reference: given, scores: named } = this.data.study;
    const benchmark = risk.relativeTo === undefined ? undefined : this.weights(risk.relativeTo, 'risk.relativeTo');
    let reference: Reference | undefined;
    if (given !== 'equal' && given.values) {
      const { values } = given;
      reference = {
        figures: {
          variance: values.variance,
          expectedReturn: values.return,
          scores: Object.keys(named).map((name) => values[name]),
        },
      };
    } else if (given !== 'equal') {
      const weights =
        given.column === undefined || given.column === risk.relativeTo
          ? benchmark
          : this.weights(given.column, 'reference.column');
      reference = {
        weights,
        ...(given.trackingError !== undefined && { figures: { variance: given.trackingError ** 2 } }),
      };
      if (benchmark && weights === benchmark && given.trackingError === undefined)
        this.warnings.push(
          'The reference is the benchmark, so it has no tracking error and nothing beats it. Set reference.trackingError to a budget.',
        );
    }
    const scores = this.universe
      .scores(this.assets)
      .map((score) => ({ ...score, values: this.averaged(score.values, reference?.weights, `scores.${score.name}`) }));
    return { scores, reference, benchmark };
  }

  /** NaN only for an asset that may not be held. */
  private numbers(column: string, place: string): Float64Array {
    const score = scoreIndex(this.data.study, column);
    if (score >= 0) return this.universe.scores(this.assets)[score].values;
    this.data.facts().required(column, this.universe.allowed, place);
    return this.data.facts().numbers(column, this.assets, place);
  }

  private averaged(values: Float64Array, weights: Float64Array | undefined, place: string): Float64Array {
    const lacking = this.assets.filter((_, i) => weights?.[i] && Number.isNaN(values[i]));
    let fill = values.find((value) => !Number.isNaN(value)) ?? 0;
    if (weights && lacking.length > 0) {
      const covered = dot(
        weights,
        values.map((value) => Number(!Number.isNaN(value))),
      );
      if (!(covered > 0)) throw new InputError(`${place}: none of the benchmark's assets has a value. Give them one.`);
      fill =
        dot(
          weights,
          values.map((value) => value || 0),
        ) / covered;
      this.warnings.push(`${place}: the benchmark's value is the average without ${listed(lacking)}, which have none.`);
    }
    return values.map((value) => (Number.isNaN(value) ? fill : value));
  }

  private groups(): Limit[] {
    return (this.data.study.constraints.groups ?? []).flatMap(({ column, value, min, max, relativeTo }, i) => {
      const [place, facts] = [`constraints.groups[${i}]`, this.data.facts()];
      const unknown = value !== undefined && unknownLabel(facts, column, value, place);
      if (unknown) throw new InputError(unknown);
      const labels = facts.labels(column, this.assets, place).map(labelKey);
      // A blank is outside the one group that is named, but would escape a limit that is meant for every group.
      const lacking = this.assets.filter(
        (asset, j) => this.allowed.has(asset) && (value === undefined ? !labels[j] : !facts.rowOf(asset)),
      );
      if (lacking.length > 0) throw facts.missing(column, lacking, place);
      const values = value === undefined ? facts.labels(column, this.universe.usable, place).filter(Boolean) : [value];
      const benchmark = relativeTo === undefined ? undefined : this.weights(relativeTo, `${place}.relativeTo`);
      return [...new Map(values.map((own) => [labelKey(own), own]))].map(([key, shown]) => {
        const coefficients = Float64Array.from(labels, (label) => Number(label === key));
        return {
          name: `${place} (${column} = ${shown})`,
          coefficients,
          min,
          max,
          base: benchmark && dot(benchmark, coefficients),
        };
      });
    });
  }

  private exposures(): Limit[] {
    return (this.data.study.constraints.exposures ?? []).map(({ column, min, max, relativeTo }, i) => {
      const place = `constraints.exposures[${i}]`;
      const benchmark = relativeTo === undefined ? undefined : this.weights(relativeTo, `${place}.relativeTo`);
      const coefficients = this.averaged(this.numbers(column, place), benchmark, place);
      return { name: `${place} (${column})`, coefficients, min, max, base: benchmark && dot(benchmark, coefficients) };
    });
  }
}
