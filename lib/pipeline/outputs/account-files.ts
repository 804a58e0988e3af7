/** The files of a run's accounts. Each writer is given every account once, in order, and keeps no more than a row group. */
import { AccountsPage } from '../../report/accounts/page.ts';
import { accountLimitRows, accountRow, tradesOf } from '../../tables/account-rows.ts';
import { csvFormatter, csvLines } from '../../tables/csv.ts';
import { orderRows, TRADE_CELLS } from '../../tables/order-rows.ts';
import { ParquetFile, type Write } from '../../tables/parquet.ts';
import { ACCOUNT_LIMITS, ACCOUNTS, ORDERS, type Table } from '../../tables/schema.ts';
import type { Batch } from '../../tables/values.ts';
import type { AccountResult } from '../../trading/accounts/trade.ts';
import { keys } from '../storage/keys.ts';
import type { RunName } from '../storage/queue.ts';
import type { Request } from '../storage/scratch.ts';
import type { Open } from '../storage/store.ts';
import type { AccountTotals } from './account-totals.ts';
import type { AccountsDetails } from './accounts-details.ts';

export interface AccountsWriter {
  add(result: AccountResult): Promise<void>;
  finish(totals: AccountTotals): Promise<void>;
}

export async function accountWriters(open: Open, name: RunName, request: Request): Promise<AccountsWriter[]> {
  const asOf = request.dates[request.dates.length - 1];
  const table = async <T extends Table>(of: T, rowsOf: (result: AccountResult) => Batch<T>[]) =>
    tableWriter(new ParquetFile(of, await open(keys.table(of, name, asOf))), rowsOf);
  return [
    await table(ACCOUNTS, (result) => [accountRow(asOf, result)]),
    await table(ORDERS, (result) => [orderRows(asOf, result.account, tradesOf(result))]),
    await table(ACCOUNT_LIMITS, (result) => accountLimitRows(asOf, result)),
    await ordersCsvWriter(await open(keys.accounts.orders(name)), asOf),
    detailsWriter(await open(keys.accounts.details(name)), request),
    ...(request.study.output.report ? [pageWriter(await open(keys.accounts.page(name)), name, asOf, request)] : []),
  ];
}

function tableWriter<T extends Table>(
  file: ParquetFile<T>,
  rowsOf: (result: AccountResult) => Batch<T>[],
): AccountsWriter {
  return {
    async add(result) {
      for (const batch of rowsOf(result)) if (batch.rows > 0) await file.append(batch);
    },
    finish: () => file.finish(),
  };
}

async function ordersCsvWriter(write: Write, asOf: string): Promise<AccountsWriter> {
  await write(Buffer.from(csvLines([Object.keys(ORDERS.columns)])));
  const formatted = csvFormatter();
  const columns = Object.values(TRADE_CELLS);
  return {
    async add(result) {
      const start = `${asOf},${formatted(result.account)}`;
      const lines = tradesOf(result).map((trade) => {
        const cells = columns.map((cellOf) => formatted(cellOf(trade)));
        return `${start},${cells.join(',')}\n`;
      });
      await write(Buffer.from(lines.join('')));
    },
    finish: async () => {},
  };
}

function pageWriter(
  write: Write,
  { run }: RunName,
  asOf: string,
  { study, accounts, warnings }: Request,
): AccountsWriter {
  const page = new AccountsPage({ study, run, asOf, count: accounts?.count ?? 0 });
  return {
    add: async (result) => page.add(result),
    finish(totals) {
      const outcome = {
        counts: totals.counts,
        blocks: totals.blocks.list(),
        overLimit: totals.blocksOverLimit(),
        warnings,
      };
      return write(Buffer.from(page.finish(outcome)));
    },
  };
}

const detailsWriter = (write: Write, request: Request): AccountsWriter => ({
  add: async () => {},
  finish: (totals) => write(detailsJson(request, totals)),
});

function detailsJson({ study, accounts }: Request, totals: AccountTotals): Uint8Array {
  const { inputs = [], read = [] } = accounts ?? {};
  const details: AccountsDetails = {
    accounts: study.accounts,
    inputs,
    read,
    failures: totals.failures,
    warnings: totals.warningsWithNames(),
  };
  return Buffer.from(`${JSON.stringify(details, null, 2)}\n`);
}
