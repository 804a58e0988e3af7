/** A sweep's frontier as JSON, handed on in pieces. It holds the corners, from which every point follows. */

import { type CornerWeights, weightsAt } from '../frontier/surface/corner-weights.ts';
import type { Level } from '../frontier/surface/level.ts';
import { changesBetween } from '../linalg/changes.ts';
import type { Write } from './parquet.ts';

/** Text is gathered to about this length between writes. */
const PIECE_CHARACTERS = 1 << 18;
/** In a thinned sweep, a corner lists only the weights that have changed if that is shorter by this many. */
export const CHANGES_SAVE = 500;

export class FrontierJson {
  private readonly write: Write;
  private readonly isThinned: boolean;
  private readonly hasDownside: boolean;
  private text: string;
  private separator = '\n';

  /** `head` holds the keys that come before `levels`. */
  constructor(head: object, write: Write, isThinned = false, hasDownside = false) {
    this.hasDownside = hasDownside;
    this.isThinned = isThinned;
    this.write = write;
    this.text = `${opened(head)},"levels":[`;
  }

  async append(level: Level): Promise<void> {
    const { targetScore, gap } = level;
    this.text += `${this.separator}${opened({ level: level.level, targetScore, gap })},"corners":[`;
    this.separator = ',\n';
    for (let corner = 0; corner < level.corners.variance.length; corner++) {
      if (corner > 0) this.text += ',';
      const figures = figuresOf(level, corner);
      const risk = this.hasDownside ? riskOf(level, corner) : {};
      this.text += JSON.stringify({ ...figures, ...risk, ...weightsOf(level.weights, corner, this.isThinned) });
      if (this.text.length >= PIECE_CHARACTERS) await this.flush();
    }
    this.text += ']}';
  }

  async finish(): Promise<void> {
    this.text += '\n]}\n';
    await this.flush();
  }

  private async flush(): Promise<void> {
    await this.write(Buffer.from(this.text));
    this.text = '';
  }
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
