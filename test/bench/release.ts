/** The solver of this tree and that of release 0.1.0, built from git, behind one face. */
import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { folderOf } from './measure.ts';

const RELEASE = '463c8bd';
const root = fileURLToPath(new URL('../..', import.meta.url));

/** These files as one module, bundled as the product is. Returns its URL. */
function bundleOf(folder, files) {
  const outfile = join(folderOf({}), 'engine.mjs');
  buildSync({
    stdin: { contents: files.map((file) => `export * from './lib/${file}.ts';`).join('\n'), resolveDir: folder },
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    banner: { js: 'const require = process.getBuiltinModule;' },
  });
  return pathToFileURL(outfile).href;
}

/** Its functions, which run from their source, and a way to bundle them. */
async function engineIn(folder, solverFiles) {
  const files = ['runtime/local/load', 'study/prepare', ...solverFiles.map((file) => `frontier/${file}`)];
  const modules = await Promise.all(files.map((file) => import(pathToFileURL(join(folder, 'lib', `${file}.ts`)).href)));
  return Object.assign({ bundle: () => bundleOf(folder, files) }, ...modules);
}

export const current = await engineIn(root, [
  'surface/outline',
  'surface/level',
  'surface/points',
  'portfolios/choice',
  'portfolios/portfolios',
]);

export function buildRelease() {
  const folder = folderOf({});
  const archive = join(folder, 'release.tar');
  execFileSync('git', ['archive', '--output', archive, RELEASE], { cwd: root });
  execFileSync('tar', ['-xf', archive, '-C', folder]);
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
  execFileSync(process.execPath, ['scripts/generate.mjs'], { cwd: folder });
  return engineIn(folder, ['outline', 'level', 'points', 'choice', 'portfolios']);
}

/** A study's problem and grid, as this engine reads and estimates them. */
export async function sweepOf(engine, source) {
  const { study, inputs } = await engine.loadStudy(source);
  const prepared = await engine.prepareStudy(study, inputs, study.asOf);
  return prepared.sweep(prepared.dates[0]);
}

/** A copy about which the solver has worked out nothing. */
export const afresh = (problem) => ({ ...problem, covariance: { ...problem.covariance } });

export const solveLevel = (engine, problem, outline, level) =>
  engine.solveLevels(problem, outline, level, level + 1).next().value;

/** The middle level of each of `count` equal bands. */
export function sampledLevels(levels, count) {
  const bands = Math.min(levels, count);
  return Array.from({ length: bands }, (_, band) => Math.floor((levels * (band + 0.5)) / bands));
}
