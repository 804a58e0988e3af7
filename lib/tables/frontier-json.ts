/** A sweep's frontier as JSON: a head, and then a line for each level. It holds the corners, from which every point follows. */

import { type CornerWeights, weightsAt } from '../frontier/surface/corner-weights.ts';
import type { Level } from '../frontier/surface/level.ts';
import { changesBetween } from '../linalg/changes.ts';
import type { Write } from './row-groups.ts';

/** Text is gathered to about this length between writes. */
const PIECE_CHARACTERS = 1 << 18;
/** In a thinned sweep, a corner lists only the weights that have changed if that is shorter by this many. */
export const CHANGES_SAVE = 500;

export interface JsonForm {
  readonly isThinned: boolean;
  readonly hasDownside: boolean;
}

/** `head` holds the keys that come before `levels`. */
export const beforeLevels = (head: object): Uint8Array => Buffer.from(`${opened(head)},"levels":[`);

export const afterLevels = (): Uint8Array => Buffer.from('\n]}\n');

/** With the comma before it, so that the levels' bytes need only be joined. */
export async function writeLevelJson(level: Level, { isThinned, hasDownside }: JsonForm, write: Write): Promise<void> {
  const { targetScore, gap } = level;
  const separator = level.level > 0 ? ',\n' : '\n';
  let text = `${separator}${opened({ level: level.level, targetScore, gap })},"corners":[`;
  for (let corner = 0; corner < level.corners.variance.length; corner++) {
    if (corner > 0) text += ',';
    const figures = figuresOf(level, corner);
    const risk = hasDownside ? riskOf(level, corner) : {};
    text += JSON.stringify({ ...figures, ...risk, ...weightsOf(level.weights, corner, isThinned) });
    if (text.length < PIECE_CHARACTERS) continue;
    await write(Buffer.from(text));
    text = '';
  }
  await write(Buffer.from(`${text}]}`));
}

/** An object's text, to which more keys can be added. */
const opened = (object: object) => JSON.stringify(object).slice(0, -1);

function figuresOf({ corners }: Level, c: number) {
  return {
    expectedReturn: corners.expectedReturn[c],
    returnBeforeCosts: corners.expectedReturn[c] + corners.cost[c],
    variance: corners.variance[c],
    covarianceWithNext: c + 1 < corners.variance.length ? corners.cross[c] : null,
    score: corners.scores[0]?.[c] ?? null,
    ...(corners.scores.length > 1 && { scores: corners.scores.map((values) => values[c]) }),
  };
}

function riskOf({ corners }: Level, c: number) {
  return { risk: corners.risk[c], riskWithNext: c + 1 < corners.risk.length ? corners.riskCross[c] : null };
}

function weightsOf(weights: CornerWeights, corner: number, isThinned: boolean) {
  const all = weightsAt(weights, corner);
  if (isThinned && corner > 0 && all.values.length >= CHANGES_SAVE) {
    const { indices, values } = changesBetween(weightsAt(weights, corner - 1), all);
    if (all.values.length - values.length >= CHANGES_SAVE)
      return { changedAssets: toList(indices), changedWeights: toList(values) };
  }
  return { assets: toList(all.indices), weights: toList(all.values) };
}

/** Several times faster than Array.from, which goes through an iterator. */
function toList(values: Float64Array | Int32Array): number[] {
  const list: number[] = [];
  for (let i = 0; i < values.length; i++) list.push(values[i]);
  return list;
}
