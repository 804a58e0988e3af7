/** Where a portfolio's backtest departed from its new weights or from its mandate, gathered date by date. */
import { isBreached, type MeasuredLimit } from '../frontier/mandate/limits.ts';
import type { TradeKind } from './execution.ts';

export interface Breach {
  readonly constraint: string;
  /** The rebalancing dates after whose trades it was breached. */
  readonly dates: readonly string[];
  /** The most by which it was, in the limit's units. */
  readonly worst: number;
}

export interface Compliance {
  /** The rebalancing dates on which it did not trade to new weights as they were solved, by what it did instead. */
  readonly dates: Readonly<Record<Exclude<TradeKind, 'target'>, readonly string[]>>;
  readonly breaches: readonly Breach[];
}

export class ComplianceLog {
  private readonly dates = { adjusted: [] as string[], least: [] as string[], held: [] as string[] };
  private readonly breaches = new Map<string, { dates: string[]; worst: number }>();

  add(asOf: string, kind: TradeKind, limits: readonly MeasuredLimit[]): void {
    if (kind !== 'target') this.dates[kind].push(asOf);
    for (const { constraint, breachedBy } of limits.filter(isBreached)) {
      const breach = this.breaches.get(constraint) ?? { dates: [], worst: 0 };
      breach.dates.push(asOf);
      breach.worst = Math.max(breach.worst, breachedBy);
      this.breaches.set(constraint, breach);
    }
  }

  result(): Compliance {
    return {
      dates: this.dates,
      breaches: [...this.breaches].map(([constraint, breach]) => ({ constraint, ...breach })),
    };
  }
}

/** What the printed record and the report say of it. */
export interface Departure {
  readonly portfolio: string;
  readonly what: string;
  readonly dates: readonly string[];
}

const WORDS = {
  held: 'held, with no new weights',
  least: 'no new weights: traded the least that meets the mandate',
  adjusted: 'traded around an asset that had no price',
};

export function departuresOf({ name, compliance }: { name: string; compliance?: Compliance }): Departure[] {
  if (!compliance) return [];
  const trades = (['held', 'least', 'adjusted'] as const).map((kind) => ({
    portfolio: name,
    what: WORDS[kind],
    dates: compliance.dates[kind],
  }));
  const breaches = compliance.breaches.map(({ constraint, dates, worst }) => ({
    portfolio: name,
    what: `breached ${constraint} by up to ${Number(worst.toPrecision(3))}`,
    dates,
  }));
  return [...trades, ...breaches].filter(({ dates }) => dates.length > 0);
}
