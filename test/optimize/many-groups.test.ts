import { expect, test } from 'vitest';
import { newTally } from '../support/against-highs.ts';
import { cases } from '../support/cases.ts';
import { checkManyGroups, groupStudy } from '../support/many-groups.ts';
import { counting, SPARSE_ROWS } from '../support/solver-options.ts';

test('under many overlapping groups, portfolios, conflicts and relaxations agree with HiGHS', async () => {
  const tally = newTally();
  const { counts, solver } = counting(SPARSE_ROWS);
  for (let seed = 0; seed < cases({ quick: 4, full: 200 }); seed++)
    await checkManyGroups(groupStudy(seed, 36), tally, solver);
  expect(tally.infeasible).toBeGreaterThan(0);
  expect(tally.points).toBeGreaterThan(0);
  // A faulty fast method would hide behind the fallback settings.
  expect(counts.workingRowsDirections).toBeGreaterThan(0);
  expect(counts.sparseDirections).toBe(counts.directions);
  expect(counts.fallbacks).toBeLessThanOrEqual(counts.solves / 50);
});
