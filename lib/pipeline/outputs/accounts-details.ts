/** accounts.json: what summary.json leaves out, because it names clients or their positions. */
import type { FileRead } from '../../study/data/files.ts';
import type { Study } from '../../study/schema/study.ts';
import { damagedObject } from '../storage/checksum.ts';
import { keys } from '../storage/keys.ts';
import type { RunName } from '../storage/queue.ts';
import { loadBytes, type Store } from '../storage/store.ts';
import type { InputHash } from '../storage/summary-format.ts';
import type { AccountFailure } from './account-totals.ts';

export interface AccountsDetails {
  /** The study's key, with its paths and settings. */
  readonly accounts: Study['accounts'];
  readonly inputs: readonly InputHash[];
  readonly read: readonly FileRead[];
  readonly failures: readonly AccountFailure[];
  /** Those that name an account or its orders. Of the accounts' own, only the first 100. */
  readonly warnings: readonly string[];
}

/** Of a finished run that has accounts. */
export async function readAccountsDetails(store: Store, name: RunName): Promise<AccountsDetails> {
  const key = keys.accounts.details(name);
  const text = new TextDecoder().decode(await loadBytes(store, key));
  try {
    return JSON.parse(text);
  } catch {
    throw damagedObject(key);
  }
}
