/** A variant's rows in `variants`. */
import type { Study } from '../../study/schema/study.ts';
import { valueText } from '../../study/schema/vary.ts';
import { writeTable } from '../../tables/parquet.ts';
import { VARIANTS } from '../../tables/schema.ts';
import { keys } from '../storage/keys.ts';
import type { RunName } from '../storage/queue.ts';
import type { Open } from '../storage/store.ts';

export async function writeVariants(open: Open, name: RunName, { variant }: Study): Promise<void> {
  if (!variant) return;
  const rows = Object.entries(variant.values).map(([key, value]) => ({
    rows: 1,
    columns: { variant_of: variant.of, variant: name.study, variant_run: name.run, key, value: valueText(value) },
  }));
  await writeTable(VARIANTS, await open(keys.table(VARIANTS, name, 'run')), rows);
}
