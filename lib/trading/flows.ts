/** Money that is paid into an account, or taken out of it, has to be traded, and that is no turnover. */
import type { Posed } from '../study/posed.ts';
import { pose } from '../study/posing.ts';
import type { Study } from '../study/schema/study.ts';
import type { Account } from './account.ts';

/** The share of the account that must be invested, or below 0 raised, to leave the cash that the mandate allows. */
export function flowOf({ constraints }: Study, { cash, value }: Account): number {
  const spare = cash / value - (1 - (constraints.net ?? 1));
  const least = constraints.cash?.min ?? 0;
  const most = constraints.cash ? (constraints.cash.max ?? 1) : 0;
  return spare - Math.min(Math.max(spare, least), most);
}

/** The same problem, in which that much of the trades is not counted as turnover. */
export function withFlow(posed: Posed, flow: number): Posed {
  const written = posed.written ?? posed.problem;
  const { holdings, turnover } = written;
  if (!holdings || turnover === undefined || flow === 0) return posed;
  return pose({ ...written, holdings: { ...holdings, flow } });
}
