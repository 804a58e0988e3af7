/** Solving alone: the outline and every level, with certificates and no encoding. The code is bundled and starts cold, as in a run. */
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { buildSync } from 'esbuild';
import { folderOf } from './measure.ts';

const SOURCES = [
  'runtime/local/load',
  'study/prepare',
  'frontier/surface/outline',
  'frontier/surface/level',
  'frontier/surface/points',
];

/** Returns the bundle's URL. */
function bundleSolver() {
  const outfile = join(folderOf({}), 'solver.mjs');
  buildSync({
    stdin: {
      contents: SOURCES.map((file) => `export * from '../../lib/${file}.ts';`).join('\n'),
      resolveDir: import.meta.dirname,
    },
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    banner: { js: 'const require = process.getBuiltinModule;' },
  });
  return pathToFileURL(outfile).href;
}

/** The thread's CPU `seconds`, and the figures of `cells`, of which each names a `level` and a `point`. */
export async function solveCold(study, cells = []) {
  const workerData = { bundle: bundleSolver(), study, cells };
  const thread = new Worker(new URL('./solver-thread.mjs', import.meta.url), { workerData, execArgv: [] });
  const [solved] = await once(thread, 'message');
  await thread.terminate();
  return solved;
}
