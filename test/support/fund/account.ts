/** An account of shares and money in a world, kept by the rules of docs/backtests.md. It uses nothing of the product. */

export const total = (values) => [...values].reduce((sum, value) => sum + value, 0);

/** The last row up to this one on which the security has a price, or -1. */
export const lastQuotedRow = (security, row) => security.closes.findLastIndex((close, r) => r <= row && close !== null);

export const isQuoted = (security, row) => security.closes[row] !== null;

export class Account {
  shares = new Map();
  /** For each security that is taken for delisted, the money that was credited for it. Its shares are kept, in case it returns. */
  credited = new Map();
  cash;
  world;
  row;

  constructor(world, row, cash) {
    this.world = world;
    this.row = row;
    this.cash = cash;
  }

  /** What one share is worth in the account's money. Every price is read here. */
  priceOf(security) {
    return security.closes[lastQuotedRow(security, this.row)];
  }

  /** The money in each security that is held. */
  positions() {
    const held = [...this.shares].filter(([security, shares]) => shares !== 0 && !this.credited.has(security));
    return new Map(held.map(([security, shares]) => [security, shares * this.priceOf(security)]));
  }

  value() {
    return this.cash + total(this.positions().values());
  }

  weights() {
    const value = this.value();
    return new Map([...this.positions()].map(([security, money]) => [security, money / value]));
  }

  /** Buys or sells at the last price until the position is worth this much. */
  tradeTo(security, money) {
    this.cash -= money - (this.positions().get(security) ?? 0);
    this.shares.set(security, money / this.priceOf(security));
  }

  /** Takes a position for delisted, and credits its last value with this return. */
  writeOff(security, lastReturn) {
    const money = this.shares.get(security) * this.priceOf(security) * (1 + lastReturn);
    this.credited.set(security, money);
    this.cash += money;
  }

  /** Takes the actions since a security's previous price. A dividend is paid before that day's split, and buys shares at this close. */
  takeActions(security, events) {
    const { splits, dividends, closes } = security;
    let shares = this.shares.get(security);
    let paid = 0;
    for (let row = lastQuotedRow(security, this.row - 1) + 1; row <= this.row; row++) {
      paid += shares * (dividends.get(row) ?? 0);
      shares *= splits.get(row) ?? 1;
      const when = row < this.row ? ' in a halt' : '';
      if (dividends.has(row)) events.push(`dividend${when}`);
      if (splits.has(row)) events.push(`split${when}`);
      if (dividends.has(row) && splits.has(row)) events.push('split beside a dividend');
    }
    this.shares.set(security, shares + paid / closes[this.row]);
  }

  /** Moves to the next close, and returns what happened to the securities that it holds. */
  advance() {
    const row = ++this.row;
    const { carry, delistingReturn } = this.world.terms;
    const events = [];
    for (const [security, shares] of this.shares) {
      if (shares === 0) continue;
      if (security.tickers.some(({ from }) => from === row)) events.push('rename');
      if (row - lastQuotedRow(security, row) === carry + 1) {
        this.writeOff(security, delistingReturn);
        events.push(security.fate);
      }
      if (!isQuoted(security, row)) continue;
      if (this.credited.has(security)) {
        this.cash -= this.credited.get(security);
        this.credited.delete(security);
        events.push('end of a long halt');
      } else if (!isQuoted(security, row - 1)) {
        events.push('end of a short halt');
      }
      this.takeActions(security, events);
    }
    return events;
  }
}
