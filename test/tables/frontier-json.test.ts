import { expect, test } from 'vitest';
import { seededRandom } from '../../lib/example/random.ts';
import { SparseList, toSparse } from '../../lib/linalg/vectors.ts';
import { afterLevels, beforeLevels, writeLevelJson } from '../../lib/tables/frontier-json.ts';

const CORNERS = 30;

/** From one corner to the next a few assets enter, leave or move, and at the tenth all do. */
function portfolios(assets) {
  const random = seededRandom(2);
  const drawn = () => (random.between(0, 1) < 0.2 ? 0 : random.between(-1, 1));
  const all = [Float64Array.from({ length: assets }, drawn)];
  for (let corner = 1; corner < CORNERS; corner++)
    all.push(all[corner - 1].map((weight) => (corner === 10 || random.between(0, 1) < 0.1 ? drawn() : weight)));
  return all;
}

async function cornersInJson(all, isThinned) {
  const list = new SparseList();
  for (const weights of all) list.push(toSparse(weights));
  const zeros = new Float64Array(CORNERS);
  const corners = { expectedReturn: zeros, cost: zeros, variance: zeros, cross: zeros, scores: [] };
  const weights = { rows: list.copyOfFirst(CORNERS), blocks: [] };
  const level = { level: 0, targetScore: null, gap: 0, corners, weights };
  const pieces = [beforeLevels({ run: 'r' })];
  await writeLevelJson(level, { isThinned, hasDownside: false }, async (bytes) => void pieces.push(bytes));
  pieces.push(afterLevels());
  return JSON.parse(Buffer.concat(pieces).toString()).levels[0].corners;
}

test.each([
  ['a large thinned sweep lists changes', 1000, true, CORNERS - 2],
  ['a small one lists every weight', 400, true, 0],
  ['so does one that is not thinned', 1000, false, 0],
])('%s, and each weight is exact', async (_, assets, isThinned, withChanges) => {
  const all = portfolios(assets);
  const corners = await cornersInJson(all, isThinned);
  expect(corners.filter((corner) => corner.changedAssets).length).toBe(withChanges);
  const weights = new Float64Array(assets);
  for (const [index, corner] of corners.entries()) {
    if (corner.assets) weights.fill(0);
    const values = corner.weights ?? corner.changedWeights;
    for (const [k, asset] of (corner.assets ?? corner.changedAssets).entries()) weights[asset] = values[k];
    expect(weights).toEqual(all[index]);
  }
});
