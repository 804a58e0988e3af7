/** Prices, returns or dated scores and columns, from one file or many, in any layout. */

import { InputError } from '../errors.ts';
import { type Meaning, spellerOf, valueTest } from './cells/values.ts';
import { openSheet } from './formats/sheet.ts';
import { checkUnpackedSize } from './formats/unpack.ts';
import { Securities } from './layouts/crsp.ts';
import { checkColumnOfTimes } from './layouts/intraday.ts';
import { layoutOf } from './layouts/layout.ts';
import { assetColumnOf, readLong } from './layouts/long.ts';
import { type Block, joinBlocks, withoutEmptyDates } from './layouts/panel.ts';
import { errorOfSeveralTables } from './layouts/several-tables.ts';
import { withStampsMerged } from './layouts/stamps.ts';
import { readTransposed } from './layouts/transposed.ts';
import { readWide } from './layouts/wide.ts';
import { type InputFile, type Sheet, type Source, setting, textOf } from './source.ts';
import { warnOfHistoryOptions } from './unused-options.ts';

export interface Panel extends Block {
  /** The path, as the study gives it. */
  readonly name: string;
  readonly kind: Meaning['kind'];
}

/** What one file holds. `asset` is the one that the file's name gives. */
interface Part {
  readonly name: string;
  readonly asset: string;
  readonly block: Block;
}

/** No market moves this much in a usual month, so such returns may be percentages. */
const LARGE_RETURN = 0.25;
const SEVEN_MONTHS = 210 * 86_400_000;

/** `isKnown` says whether the study's table of assets has a name. */
export async function readHistory(
  name: string,
  files: readonly InputFile[],
  source: Source,
  meaning: Meaning,
  isKnown: (asset: string) => boolean = () => false,
): Promise<Panel> {
  await checkUnpackedSize(name, files);
  const securities = new Securities();
  const parts: Part[] = [];
  for (const file of files) {
    const asset = assetOfFile(file.name, isKnown);
    parts.push({ name: file.name, asset, block: readSheet(await openSheet(file, source), meaning, asset, securities) });
  }
  if (files.length > 1) source.notes.add(`${files.length} files`);
  const cure = ` If each file is one asset, set ${setting(source, 'column')} to the column of its ${meaning.kind}.`;
  const joined = withoutEmptyDates(
    joinBlocks(name, withAssetsNamedByFile(parts, securities), cure, spellerOf(meaning)),
  );
  // A score or a weight holds from its own date on, so its rows need not line up.
  const aligned = meaning.kind === 'prices' || meaning.kind === 'returns' ? withStampsMerged(joined) : joined;
  if (aligned.rows < joined.rows) source.notes.add('differing dates of one month or week merged into the latest');
  const panel = {
    ...aligned,
    assets: securities.names(aligned.assets, name, source, isKnown),
    name,
    kind: meaning.kind,
  };
  if (panel.values.every(Number.isNaN)) throw new InputError(`${name}: it holds no ${meaning.kind}. Fill them in.`);
  if (meaning.kind === 'returns' && !source.options.unit) checkUnit(panel, source);
  return panel;
}

/** One column of one name in every file is a field, whatever it is called. A file a year of one asset has no overlap. */
function withAssetsNamedByFile(parts: readonly Part[], securities: Securities): readonly Part[] {
  const [first, ...others] = parts;
  const column = first.block.assets[0];
  const firstDates = new Set(first.block.dates);
  const overlap = others.some(({ block }) => block.dates?.some((date) => firstDates.has(date)));
  if (!overlap || securities.has(column) || column === first.asset) return parts;
  if (!parts.every(({ block }) => `${block.assets}` === column)) return parts;
  return parts.map((part) => {
    const block = { ...part.block, assets: [part.asset] };
    return { ...part, block };
  });
}

function readSheet(sheet: Sheet, meaning: Meaning, fileAsset: string, securities: Securities): Block {
  try {
    return readBlock(sheet, meaning, fileAsset, securities);
  } catch (error) {
    if (!(error instanceof InputError) || !error.message.startsWith(`${sheet.name}, line`)) throw error;
    const layout = layoutOf(sheet, valueTest(meaning));
    throw errorOfSeveralTables(sheet, layout, error, (part) => readBlock(part, meaning, fileAsset, securities));
  }
}

function readBlock(sheet: Sheet, meaning: Meaning, fileAsset: string, securities: Securities): Block {
  const layout = layoutOf(sheet, valueTest(meaning));
  warnOfHistoryOptions(sheet, meaning.kind, layout.transposed);
  if (layout.transposed) return readTransposed(sheet, meaning, layout);
  const key = assetColumnOf(sheet, meaning, layout);
  checkColumnOfTimes(sheet, layout, key);
  return key === undefined
    ? readWide(sheet, meaning, layout, fileAsset)
    : readLong(sheet, meaning, layout, key, securities);
}

/** The file's name, without what Investing.com, Nasdaq and Stooq add to a ticker. */
function assetOfFile(path: string, isKnown: (asset: string) => boolean): string {
  const stem = textOf(path.split(/[\\/]/).at(-1)).replace(/(\.(csv|tsv|txt|xlsx|xlsm|parquet|pq))?(\.gz|\.zip)?$/i, '');
  if (isKnown(stem)) return stem;
  const stooq = /^(.+)_([a-z]{2})_[dwmqy]$/.exec(stem);
  if (stooq) return (stooq[2] === 'us' ? stooq[1] : `${stooq[1]}.${stooq[2]}`).toUpperCase();
  return stem.replace(/(?<=.)[ _-]+(historical ?(data|quotes|prices)|stock price history)$/i, '');
}

function checkUnit({ name, values, dates }: Panel, source: Source): void {
  let moves = 0;
  let large = 0;
  const yearly = dates && dates.length > 1 && Date.parse(dates[1]) - Date.parse(dates[0]) > SEVEN_MONTHS;
  const bound = yearly ? 1 : LARGE_RETURN;
  for (const value of values) {
    if (Math.abs(value) > 0) moves++;
    if (Math.abs(value) > bound) large++;
  }
  if (large <= moves / 2) return;
  throw new InputError(
    `${name}: most returns are beyond ±${bound}, so they could be percentages. Set ${setting(source, 'unit')} to percent or fraction.\n` +
      'If these are prices, give them as data.prices.',
  );
}
