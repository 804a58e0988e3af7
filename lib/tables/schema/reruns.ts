/** The one table that grows after a run is complete. */
import { type Table, timestamp } from './column.ts';

export const RERUNS = {
  name: 'reruns',
  row: 'a time that a complete run was run again, which made it the latest of its date',
  groupRows: 1,
  columns: { rerun_at: timestamp('When, in UTC') },
} as const satisfies Table;
