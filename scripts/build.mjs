/**
 * Builds dist/. Dependencies are bundled, because loading their hundreds of files takes longer than a small run.
 * With --package, it starts from an empty folder and adds the CDK construct and type declarations.
 * Plain JavaScript, for any Node.
 */
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildCdk } from './build-cdk.mjs';
import './generate.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');
const packaging = process.argv.includes('--package');
const entryPoints = {
  cli: 'lib/cli/main.ts',
  index: 'lib/index.ts',
  core: 'lib/core.ts',
  aws: 'lib/aws.ts',
  worker: 'lib/runtime/local/worker.ts',
};

const { outputFiles, metafile } = await build({
  absWorkingDir: root,
  entryPoints,
  outdir: dist,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // The SDK finds credential providers and its version at run time, and only the commands for a stack load it.
  // DuckDB is a native module.
  external: ['@aws-sdk/*', '@duckdb/*'],
  // Bundled CommonJS still calls require for Node's own modules. This line heads every chunk, those of `core` too,
  // so it imports nothing.
  banner: { js: 'const require = globalThis.process?.getBuiltinModule;' },
  metafile: true,
  write: false,
  logLevel: 'warning',
});

/** By rename, so that a command that is running from dist/ never loads half a file. */
function place(name, content) {
  const partial = join(dist, `${name}.${process.pid}.tmp`);
  writeFileSync(partial, content, { mode: name === 'cli.js' ? 0o755 : 0o644 });
  renameSync(partial, join(dist, name));
}

/** Some of the AWS SDK's inner packages only name their licence, whose text is in the others. */
function namedLicence(folder) {
  const { name, license } = JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));
  if (!name.startsWith('@aws')) throw new Error(`${folder} has no licence file, so it cannot be bundled.`);
  return `Licence: ${license}\n`;
}

function bundledLicences(inputs) {
  const folders = inputs.map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]);
  return [...new Set(folders.filter(Boolean))].sort().map((folder) => {
    const file = readdirSync(join(root, folder)).find((name) => /^licen[cs]e/i.test(name));
    const text = file ? readFileSync(join(root, folder, file), 'utf8') : namedLicence(folder);
    return `${folder.split('node_modules/').at(-1)}\n\n${text}`;
  });
}

if (packaging) rmSync(dist, { recursive: true, force: true });
mkdirSync(dist, { recursive: true });
// Entries go last, once the chunks that they import are there.
const isEntry = ({ path }) => Number(basename(path, '.js') in entryPoints);
for (const { path, contents } of outputFiles.toSorted((a, b) => isEntry(a) - isEntry(b)))
  place(basename(path), contents);
const cdkInputs = packaging ? await buildCdk(root, dist) : [];
place('THIRD-PARTY-LICENSES.txt', bundledLicences([...Object.keys(metafile.inputs), ...cdkInputs]).join('\n\n'));

if (packaging) {
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  for (const project of ['tsconfig.build.json', 'tsconfig.cdk.json'])
    execFileSync(process.execPath, [tsc, '-p', project], { cwd: root, stdio: 'inherit' });
}
