/**
 * The search for whole lots. A rising price on breaches first removes them where that adds the least risk. Then the dearest
 * orders are tried in every combination of nearby lots, which on a small account is all of them, and then pairs of orders.
 */
import type { Draft, Faults } from './draft.ts';
import { lotWeight, nearbyLots, sharesAfter } from './orders.ts';

/** Every combination of six orders. */
const COMBINATIONS = 5 ** 6;
/** A count, and not a time, so that lists repeat. */
const WORK_ON_PAIRS = 1e6;
const SWEEPS = 10;
const SWEEPS_AT_A_PRICE = 2;
/** Of a unit of breach, in units of risk for each unit of the reach. */
const PRICES = [1e-3, 1e-2, 0.1, 1, 10, 100];
/** Differences within these are the rounding of running sums. The last is a share of the squared reach. */
const SAME_CASH = 1e-13;
const SAME_BREACH = 1e-12;
const SAME_RISK = 1e-12;

type Preference = (one: Faults, other: Faults) => boolean;

interface Change {
  readonly index: number;
  readonly lots: number;
  readonly faults: Faults;
}

export class LotSearch {
  private readonly draft: Draft;
  /** The orders that have a choice, the dearest lot first. */
  private readonly free: number[];
  private readonly nearby: number[][];
  /** The furthest that a weight is moved from its target. */
  private readonly reach: number;

  constructor(draft: Draft, minTrade: number) {
    const { orders } = draft;
    this.draft = draft;
    this.nearby = orders.map(nearbyLots);
    this.free = [...orders.keys()].filter((index) => this.nearby[index].length > 1);
    this.free.sort((a, b) => lotWeight(orders[b]) - lotWeight(orders[a]));
    this.reach = 2 * Math.max(minTrade, ...this.free.slice(0, 1).map((index) => lotWeight(orders[index])));
  }

  run(): void {
    for (const price of PRICES) this.descend(atPrice(price * this.reach), SWEEPS_AT_A_PRICE);
    this.descend(this.isBetter, SWEEPS);
    this.tryCombinations();
    const lastWork = this.draft.work + WORK_ON_PAIRS;
    for (let sweep = 0; sweep < SWEEPS; sweep++) if (!this.tryPairs(lastWork)) break;
    this.descend(this.isBetter, SWEEPS);
  }

  private readonly isBetter: Preference = (one, other) => {
    if (Math.abs(one.overdraft - other.overdraft) > SAME_CASH) return one.overdraft < other.overdraft;
    if (Math.abs(one.breach - other.breach) > SAME_BREACH) return one.breach < other.breach;
    if (Math.abs(one.idle - other.idle) > SAME_CASH) return one.idle < other.idle;
    return one.risk < other.risk - SAME_RISK * this.reach ** 2;
  };

  /** Changes one order at a time, until none gains. */
  private descend(prefers: Preference, sweeps: number): void {
    for (let sweep = 0; sweep < sweeps; sweep++) {
      let hasChanged = false;
      for (const index of this.free) {
        const change = this.bestChange(index, prefers, this.draft.faults);
        if (!change) continue;
        this.draft.set(index, change.lots);
        hasChanged = true;
      }
      if (!hasChanged) return;
    }
  }

  private bestChange(index: number, prefers: Preference, toBeat: Faults): Change | undefined {
    let best: Change | undefined;
    for (const lots of this.candidates(index)) {
      const faults = this.draft.faultsWith(index, lots);
      if (prefers(faults, best?.faults ?? toBeat)) best = { index, lots, faults };
    }
    return best;
  }

  private candidates(index: number): number[] {
    const order = this.draft.orders[index];
    const current = this.draft.lots[index];
    const span = this.reach / lotWeight(order);
    const counts = this.nearby[index].filter((lots) => lots !== current);
    const offer = (lots: number) => {
      const isInReach = Math.abs(lots - order.idealLots) <= span;
      if (isInReach && lots !== current && !counts.includes(lots)) counts.push(lots);
    };
    for (const landmark of this.draft.landmarks(index)) {
      const within = Math.min(Math.max(landmark, order.idealLots - span), order.idealLots + span);
      offer(Math.floor(within));
      offer(Math.ceil(within));
    }
    return counts;
  }

  private tryCombinations(): void {
    const { draft } = this;
    const chosen = this.dearestOrders();
    let best = { faults: draft.faults, lots: chosen.map((index) => draft.lots[index]) };
    const visit = (depth: number) => {
      if (depth === chosen.length) {
        if (this.isBetter(draft.faults, best.faults))
          best = { faults: draft.faults, lots: chosen.map((index) => draft.lots[index]) };
        return;
      }
      for (const lots of this.nearby[chosen[depth]]) {
        draft.set(chosen[depth], lots);
        visit(depth + 1);
      }
    };
    visit(0);
    for (const [depth, index] of chosen.entries()) draft.set(index, best.lots[depth]);
  }

  private dearestOrders(): number[] {
    let combinations = 1;
    return this.free.filter((index) => {
      combinations *= this.nearby[index].length;
      return combinations <= COMBINATIONS;
    });
  }

  /** Moves one order by a lot, and lets the best of the others answer. The moves that lessen a breach most come first. */
  private tryPairs(lastWork: number): boolean {
    const { draft } = this;
    let hasChanged = false;
    for (const { index, lots } of this.singleSteps()) {
      if (draft.work > lastWork) return false;
      const before = draft.faults;
      const lotsBefore = draft.lots[index];
      draft.set(index, lots);
      const answer = this.bestAnswer(index, before);
      if (answer) draft.set(answer.index, answer.lots);
      else draft.set(index, lotsBefore);
      hasChanged ||= answer !== undefined;
    }
    return hasChanged;
  }

  private singleSteps(): Change[] {
    const { draft } = this;
    const steps: Change[] = [];
    for (const index of this.free) {
      const order = draft.orders[index];
      const current = draft.lots[index];
      for (const lots of [current - 1, current + 1]) {
        const isInReach = Math.abs(lots - order.idealLots) * lotWeight(order) <= this.reach;
        if (isInReach && sharesAfter(order, lots) !== sharesAfter(order, current))
          steps.push({ index, lots, faults: draft.faultsWith(index, lots) });
      }
    }
    return steps.sort((a, b) => a.faults.breach - b.faults.breach || a.faults.risk - b.faults.risk);
  }

  private bestAnswer(moved: number, toBeat: Faults): Change | undefined {
    let best: Change | undefined;
    for (const index of this.free) {
      if (index !== moved) best = this.bestChange(index, this.isBetter, best?.faults ?? toBeat) ?? best;
    }
    return best;
  }
}

function atPrice(price: number): Preference {
  const merit = ({ overdraft, breach, idle, risk }: Faults) => risk + price * (overdraft + breach + idle);
  return (one, other) => merit(one) < merit(other);
}
