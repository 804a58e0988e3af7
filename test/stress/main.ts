/**
 * `npm run test:stress -- [kind] [count] [seed] [range-space | sparse-rows]`: one property test, by default at its full length.
 * `npm run test:stress -- all [share]`: every kind, at that share of its full length.
 * `npm run test:stress -- suite [files]`: the tests of `npm test`, with their full counts of cases.
 */
import { spawnSync } from 'node:child_process';
import { runAllKinds } from './all-kinds.ts';
import { KINDS } from './kinds.ts';
import { runKind, summaryOf } from './one-kind.ts';

/** A count that is no number would check nothing, and pass. */
function positive(text) {
  if (!(Number(text) > 0)) throw new Error(`Expected a number above 0, but got ${text}.`);
  return Number(text);
}

function suite(...files) {
  const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--mode', 'stress', ...files];
  return spawnSync(process.execPath, vitest, { stdio: 'inherit' }).status === 0;
}

async function all(share = '1') {
  const failed = await runAllKinds(positive(share));
  console.log(failed.length > 0 ? `Failed: ${failed.join(', ')}` : 'Every kind passed.');
  return failed.length === 0;
}

async function one(name, count = KINDS[name].count, seed = '1', form?) {
  const result = await runKind(name, { count: positive(count), firstSeed: positive(seed), form });
  console.log(summaryOf(name, result));
  return result.passed;
}

function run(command = 'frontier', ...rest) {
  if (command === 'suite') return suite(...rest);
  if (command === 'all') return all(...rest);
  if (Object.hasOwn(KINDS, command)) return one(command, ...rest);
  throw new Error(`There is no kind ${command}. Give all, suite or one of: ${Object.keys(KINDS).join(', ')}.`);
}

const passed = await run(...process.argv.slice(2));
process.exitCode = passed ? 0 : 1;
