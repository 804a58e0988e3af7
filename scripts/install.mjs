/** Installs the dependencies if they are missing, so that `npm start`, `npm test` and `npm pack` work on a fresh clone. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const names = Object.keys({ ...dependencies, ...devDependencies });

if (!names.every((name) => existsSync(`node_modules/${name}/package.json`))) {
  // `npm pack --dry-run` hands its flag down through the environment.
  const command = 'npm ci --include=dev --dry-run=false --no-audit --no-fund';
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  process.exitCode = status ?? 1;
}
