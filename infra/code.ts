/** A function's code, bundled from the checkout. The package has packaged-code.ts in this file's place. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Code } from 'aws-cdk-lib/aws-lambda';
import { type BuildOptions, buildSync } from 'esbuild';
import options from '../functions/esbuild.json' with { type: 'json' };

const root = fileURLToPath(new URL('..', import.meta.url));
const bundles = mkdtempSync(join(tmpdir(), 'frontier-bundles-'));
process.once('exit', () => rmSync(bundles, { recursive: true, force: true }));

/** The SDK is bundled too, so that the functions run the version that was tested. */
export function codeOf(entry: string): Code {
  const outdir = join(bundles, entry);
  const entryPoints = { index: `functions/${entry}.ts` };
  buildSync({ ...(options as BuildOptions), absWorkingDir: root, entryPoints, outdir });
  return Code.fromAsset(outdir);
}
