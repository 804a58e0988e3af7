/** Runs every kind in a process of its own, as many at once as there are cores. Each process prints its own line. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { KINDS } from './kinds.ts';

const MAIN = join(import.meta.dirname, 'main.ts');

/** `share` is of each kind's full length. Returns the kinds that failed, or whose process died. */
export async function runAllKinds(share) {
  const waiting = Object.keys(KINDS);
  const failed = [];
  const runInTurn = async () => {
    for (let name = waiting.shift(); name; name = waiting.shift()) {
      const count = Math.ceil(share * KINDS[name].count);
      const child = spawn(process.execPath, [MAIN, name, String(count)], { stdio: 'inherit' });
      const [code] = await once(child, 'exit');
      if (code !== 0) failed.push(name);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, runInTurn));
  return failed;
}
