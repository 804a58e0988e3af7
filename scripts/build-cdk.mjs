/** Builds `frontier-sweep/cdk`: the construct, and a bundle for each of its functions. */
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';

/** Returns the paths of the files that were bundled. */
export async function buildCdk(root, outdir) {
  const shared = { absWorkingDir: root, outdir, metafile: true };
  const sources = readdirSync(join(root, 'functions')).filter((name) => name.endsWith('.ts'));
  const functions = await build({
    ...JSON.parse(readFileSync(join(root, 'functions/esbuild.json'), 'utf8')),
    ...shared,
    entryPoints: sources.map((name) => ({ in: `functions/${name}`, out: `functions/${basename(name, '.ts')}/index` })),
  });
  const packagedCode = {
    name: 'packaged-code',
    setup: (builder) =>
      builder.onResolve({ filter: /^\.\/code\.ts$/ }, ({ resolveDir }) =>
        resolveDir === join(root, 'infra') ? { path: join(resolveDir, 'packaged-code.ts') } : undefined,
      ),
  };
  const construct = await build({
    ...shared,
    entryPoints: { cdk: 'infra/index.ts' },
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: ['aws-cdk-lib', 'constructs'],
    plugins: [packagedCode],
    logLevel: 'warning',
  });
  return [functions, construct].flatMap(({ metafile }) => Object.keys(metafile.inputs));
}
