/** A sweep's counts and ranges, gathered as its levels go by. */
import type { Points } from '../../frontier/surface/points.ts';
import type { EncodedLevel } from '../storage/encoded-level.ts';
import type { Range } from './summary.ts';

const emptyRange = () => ({ min: Infinity, max: -Infinity });
const orNull = (range: Range) => (range.min <= range.max ? range : null);

export class GridCounts {
  private readonly counts = {
    corners: 0,
    points: 0,
    efficientPoints: 0,
    paretoPoints: 0,
    beatingPoints: 0,
    worstGap: 0,
  };
  private returnBound: number | null = null;
  private readonly expectedReturn = emptyRange();
  private readonly risk = emptyRange();
  private readonly volatility = emptyRange();
  private readonly score = emptyRange();

  add(
    level: EncodedLevel,
    { efficient, repeated, beatsReference, expectedReturn, risk, variance, score }: Points,
  ): void {
    const { counts } = this;
    counts.corners += level.cornerCount;
    counts.points += efficient.length;
    counts.worstGap = Math.max(counts.worstGap, level.gap);
    if (level.returnBound !== null) this.returnBound = Math.max(this.returnBound ?? 0, level.returnBound);
    for (let p = 0; p < efficient.length; p++) {
      if (!efficient[p]) continue;
      counts.efficientPoints++;
      counts.paretoPoints += 1 - repeated[p];
      counts.beatingPoints += (1 - repeated[p]) * beatsReference[p];
      widen(this.expectedReturn, expectedReturn[p]);
      widen(this.risk, risk[p]);
      widen(this.volatility, Math.sqrt(variance[p]));
      if (score) widen(this.score, score[p]);
    }
  }

  result() {
    return {
      ...this.counts,
      returnBound: this.returnBound,
      expectedReturn: orNull(this.expectedReturn),
      risk: orNull(this.risk),
      volatility: orNull(this.volatility),
      score: orNull(this.score),
    };
  }
}

function widen(range: { min: number; max: number }, value: number): void {
  if (value < range.min) range.min = value;
  if (value > range.max) range.max = value;
}
