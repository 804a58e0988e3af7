/** One table of positions, as found in a broker's export or a statement. */
import type { Row } from '../../source.ts';

export interface Table {
  readonly header: Row;
  readonly rows: readonly Row[];
  /** The line above the header, which names the account where each has a table. */
  readonly title?: string | undefined;
  /** Of currencies, in the account's. */
  readonly rates?: ReadonlyMap<string, number>;
  /** Its columns are a label, an amount of cash, a currency and an account. */
  readonly holdsCash?: boolean;
}
