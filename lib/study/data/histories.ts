/** The columns of `data.histories`: each asset's number or label, as it was known on a date. */
import { InputError } from '../../errors.ts';
import { wordOf } from '../../read/cells/headers.ts';
import { LabelCodes } from '../../read/cells/label-codes.ts';
import type { Meaning } from '../../read/cells/values.ts';
import type { Panel } from '../../read/history.ts';
import { byName } from '../../read/layouts/table.ts';
import { listed } from '../../words.ts';
import { type DatedInput, datedInputsOf } from '../schema/inputs.ts';
import type { Study } from '../schema/study.ts';
import { outdated } from '../warnings/history-age.ts';
import { daysBefore } from './calendar.ts';
import type { Files } from './files.ts';
import { rowsUpTo, seriesOf } from './gaps.ts';

/** NaN where an asset has no value. */
type Lookup = (assets: readonly string[], date: string) => Float64Array;

/** Each asset's value among the rows up to a date, as `choose` finds it. */
function lookup(panel: Panel, universe: readonly string[], choose: (past: Float64Array) => number | undefined): Lookup {
  if (!panel.dates)
    throw new InputError(`${panel.name}: a history needs dates. Add them, or give it as a column of data.assets.`);
  const placeOf = byName(
    panel.assets.map((asset, i) => [asset, i] as const),
    universe,
  );
  return (assets, date) => {
    const end = rowsUpTo(panel, date);
    return Float64Array.from(assets, (asset) => {
      const place = placeOf(asset);
      if (place === undefined) return Number.NaN;
      return choose(seriesOf(panel, place).subarray(0, end)) ?? Number.NaN;
    });
  };
}

/** Each asset's last value up to a date. */
export const lastKnown = (panel: Panel, universe: readonly string[]): Lookup =>
  lookup(panel, universe, (past) => past.findLast((value) => !Number.isNaN(value)));

/** A row of weights is a whole portfolio, so an asset that has left it does not keep its weight. */
const lastRow = (panel: Panel, universe: readonly string[]): Lookup => lookup(panel, universe, (past) => past.at(-1));

/** A history's file, read as numbers or as the codes of labels. */
interface Reading {
  readonly panel: Panel;
  readonly valuesOn: Lookup;
}

interface Readings {
  /** The error is that of a file with text in it, and is raised only if its numbers are asked for. */
  readonly numbers: Reading | InputError;
  readonly labels: (Reading & { readonly codes: LabelCodes }) | undefined;
  /** Of either. */
  readonly panel: Panel;
}

export class DatedColumn {
  readonly input: DatedInput;
  private readonly readings: Readings;
  private readonly holds: 'weights' | 'values';

  constructor(input: DatedInput, readings: Readings, holds: 'weights' | 'values') {
    this.input = input;
    this.readings = readings;
    this.holds = holds;
  }

  /** As the file names them. */
  get assets(): readonly string[] {
    return this.readings.panel.assets;
  }

  /** Those of every date. */
  get allLabels(): readonly string[] {
    const { labels, panel } = this.readings;
    return labels?.codes.labels ?? Array.from(new Set(panel.values), spelt);
  }

  numbers(assets: readonly string[], asOf: string): Float64Array {
    const { numbers, panel } = this.readings;
    if (numbers instanceof InputError) throw numbers;
    const date = this.lastDate(asOf);
    if (this.holds === 'weights' && rowsUpTo(panel, date) === 0)
      throw new InputError(`${panel.name}: there are no weights up to ${date}. Add them, or start later.`);
    return numbers.valuesOn(assets, date);
  }

  labels(assets: readonly string[], asOf: string): string[] {
    const { labels } = this.readings;
    if (!labels) return Array.from(this.numbers(assets, asOf), spelt);
    return Array.from(labels.valuesOn(assets, this.lastDate(asOf)), (code) => labels.codes.labelOf(code));
  }

  missing(assets: readonly string[], asOf: string, neededBy: string, cure: string): InputError {
    const { path, column } = this.input;
    return new InputError(
      `${path}: there is no ${column} for ${listed(assets)} up to ${this.lastDate(asOf)}, but ${neededBy} needs one. ` +
        `Add it, or start later.${cure}`,
    );
  }

  warnings(asOf: string): string[] {
    return outdated(this.readings.panel, this.lastDate(asOf), this.holds);
  }

  /** Of the rows that are known on a date. */
  private lastDate(asOf: string): string {
    return daysBefore(asOf, this.input.lag);
  }
}

const spelt = (value: number) => (Number.isNaN(value) ? '' : `${value}`);

/** `weightColumns` are those that the study takes as portfolios. */
export async function readHistories(
  study: Study,
  files: Files,
  universe: readonly string[],
  weightColumns: readonly string[],
): Promise<DatedColumn[]> {
  const columns: DatedColumn[] = [];
  for (const input of datedInputsOf(study)) {
    const isAmong = (names: readonly string[]) => names.some((name) => wordOf(name) === wordOf(input.column));
    const holds = isAmong(weightColumns) ? 'weights' : 'values';
    const read = readerOf(input, files, universe, holds === 'weights' ? lastRow : lastKnown);
    const readings = await readingsOf(read, numbersMeaning(study, input), isAmong(labelColumnsOf(study)));
    columns.push(new DatedColumn(input, readings, holds));
  }
  return columns;
}

type Reader = (meaning: Meaning) => Promise<Reading>;

function readerOf({ key }: DatedInput, files: Files, universe: readonly string[], lookupOf: typeof lastKnown): Reader {
  const known = new Set(universe);
  return async (meaning) => {
    const panel = await files.history(key, meaning, (asset) => known.has(asset), universe);
    const valuesOn = lookupOf(panel, universe);
    const names = new Set(panel.assets.map((asset) => asset.toLowerCase()));
    if (universe.some((asset) => names.has(asset.toLowerCase()))) return { panel, valuesOn };
    throw new InputError(
      `${panel.name}: the market data has none of its assets, which were read as ${listed(panel.assets)}. ` +
        `Correct the names, or set ${key}.layout or ${key}.assetColumn.`,
    );
  };
}

/** A file is read for its labels if it has no numbers, or if the study compares them as text, in which 010 is not 10. */
async function readingsOf(read: Reader, meaning: Meaning & { column: string }, isLabelled: boolean): Promise<Readings> {
  const numbers = await orRefusal(read(meaning));
  if (!isLabelled && !(numbers instanceof InputError)) return { numbers, labels: undefined, panel: numbers.panel };
  const codes = new LabelCodes();
  const labels = await orRefusal(read({ kind: 'labels', column: meaning.column, codes }));
  if (labels instanceof InputError) throw isLabelled ? labels : numbers;
  return { numbers, labels: { ...labels, codes }, panel: labels.panel };
}

async function orRefusal(reading: Promise<Reading>): Promise<Reading | InputError> {
  try {
    return await reading;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Letter ratings are numbers only to a score. */
function numbersMeaning({ scores }: Study, { column }: DatedInput): Meaning & { column: string } {
  const found = Object.entries(scores).find(([, score]) => !score.history && wordOf(score.column) === wordOf(column));
  if (!found) return { kind: 'values', column };
  const [name, { scale }] = found;
  return { kind: 'scores', key: `scores.${name}`, column, scale };
}

function labelColumnsOf({ constraints, scores, estimate }: Study): string[] {
  const { groups = [], screens = [] } = constraints;
  const byLabel = screens.filter(({ include, exclude }) => include ?? exclude);
  const peers = Object.values(scores).flatMap(({ missing }) => (typeof missing === 'object' ? [missing.median] : []));
  const viewed = (estimate.views ?? []).flatMap(({ column }) => column ?? []);
  return [...groups, ...byLabel].map(({ column }) => column).concat(peers, viewed);
}
