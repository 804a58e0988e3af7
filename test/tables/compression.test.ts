import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { seededRandom } from '../../lib/example/random.ts';
import { writeTable } from '../../lib/tables/parquet.ts';
import { CORNERS } from '../../lib/tables/schema.ts';
import { folderWith, sql } from '../support/results.ts';

const ASSETS = Array.from({ length: 1000 }, (_, asset) => `A${asset}`);

function batchOf(level, corners, weightOf) {
  const rows = corners * ASSETS.length;
  const codes = Int32Array.from({ length: rows }, (_, row) => row % ASSETS.length);
  const corner = codes.map((_, row) => row / ASSETS.length);
  const weight = Float64Array.from(codes, weightOf);
  return { rows, columns: { as_of: '2025-01-31', level, corner, asset: { cells: ASSETS, codes }, weight } };
}

test('only large groups of weights that repeat are compressed, and DuckDB reads the mixture to the last bit', async () => {
  const random = seededRandom(1);
  const resting = (asset) => (asset % 10 === 0 ? random.between(0, 1) : 1 / (asset + 3));
  const batches = [batchOf(0, 5, resting), batchOf(1, 140, resting), batchOf(2, 140, () => random.between(0, 1))];
  const file = join(folderWith(), 'corners.parquet');
  await writeTable({ ...CORNERS, groupRows: 4000 }, async (bytes) => appendFileSync(file, bytes), batches);

  const chunks = await sql(
    `SELECT compression, total_compressed_size / total_uncompressed_size AS kept FROM parquet_metadata('${file}')
     WHERE path_in_schema = 'weight' ORDER BY row_group_id`,
  );
  expect(chunks.map(({ compression }) => compression)).toEqual(['UNCOMPRESSED', 'SNAPPY', 'UNCOMPRESSED']);
  expect(chunks[1].kept).toBeLessThan(0.3);
  const rows = await sql(`SELECT asset, weight FROM '${file}'`);
  const weights = batches.flatMap(({ columns }) => [...columns.weight]);
  expect(rows.length).toBe(weights.length);
  expect(rows.findIndex(({ asset, weight }, row) => weight !== weights[row] || asset !== `A${row % 1000}`)).toBe(-1);
});
