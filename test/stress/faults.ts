/** `npm run test:faults -- [count] [first seed] [run, prune, accounts or index]`: seeded schedules of faults over the Lambda harness. */
import { generateMarket, marketFiles } from '../../lib/example/market.ts';
import { folderOf } from '../bench/measure.ts';
import { accountsOn, deskFiles, deskStudy } from '../support/cloud/desk.ts';
import {
  accountsUnderFaults,
  faultStudy,
  indexUnderFaults,
  localTables,
  runUnderFaults,
} from '../support/cloud/faults.ts';
import { startCloud } from '../support/cloud/harness.ts';
import { prunedStudy, pruneUnderFaults } from '../support/cloud/prune-faults.ts';
import { trackerFiles, trackerStudy } from '../support/tracker.ts';
import { DAYS, walkFiles } from '../support/walks.ts';

/** A run of an index is costly, so only one seed in this many has one. It is odd, so that kills come before and after writes. */
const SEEDS_PER_INDEX = 11;

const baseDir = folderOf(marketFiles(generateMarket({ assets: 15, days: 120, seed: 3 })));
const expected = await localTables(faultStudy('local'), baseDir, folderOf({}));
const nights = [DAYS - 1, DAYS].map((days) => folderOf(walkFiles({ days })));
const expectedWalk = await localTables(prunedStudy('local'), nights[1], folderOf({}));
const nightsOfAccounts = [];
for (const night of [0, 1]) {
  const folder = folderOf(deskFiles(accountsOn(night)));
  nightsOfAccounts.push({ baseDir: folder, expected: await localTables(deskStudy('local'), folder, folderOf({})) });
}
const indexDir = folderOf(trackerFiles(1100));
const expectedIndex = await localTables(trackerStudy('local'), indexDir, folderOf({}));
const cloud = await startCloud({ width: 2 });
Object.assign(process.env, cloud.env);
const tally = { schedules: Number(process.argv[2] ?? 200), failures: 0 };
const first = Number(process.argv[3] ?? 0);
const SCHEDULES = {
  run: (seed) => runUnderFaults(cloud, seed, baseDir, expected, tally),
  prune: (seed) => pruneUnderFaults(cloud, seed, nights, expectedWalk, tally),
  accounts: (seed) => accountsUnderFaults(cloud, seed, nightsOfAccounts, tally),
  index: async (seed) => seed % SEEDS_PER_INDEX === 0 && indexUnderFaults(cloud, seed, indexDir, expectedIndex, tally),
};
const kinds = process.argv[4] ? [process.argv[4]] : Object.keys(SCHEDULES);
for (let seed = first; seed < first + tally.schedules; seed++) {
  for (const kind of kinds) {
    await SCHEDULES[kind](seed).catch((error) => {
      tally.failures++;
      console.error(`seed ${seed}, ${kind}: ${error.message.slice(0, 300)}`);
    });
  }
  await cloud.forget();
  if (seed % 10 === 9) console.log(`${seed + 1 - first} schedules, ${tally.failures} failures`);
}
await cloud.stop();
console.log(tally);
process.exitCode = tally.failures > 0 ? 1 : 0;
