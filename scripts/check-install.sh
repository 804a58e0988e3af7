#!/usr/bin/env bash
# Installs the package outside the checkout and uses it as a user would, with the Node that is on PATH.
# Usage: scripts/check-install.sh [pack|git]. "git" installs what is committed.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

if [ "${1:-pack}" = git ]; then
  source="git+file://$root"
else
  (cd "$root" && npm pack --silent --pack-destination "$work" >/dev/null)
  source=$(echo "$work"/*.tgz)
fi

cd "$work"
echo '{ "private": true, "type": "module" }' >package.json
npm install --no-audit --no-fund --prefer-offline "$source"
frontier=node_modules/.bin/frontier
echo "frontier $($frontier --version) on Node $(node --version)"
$frontier init study
$frontier run study/study.yaml --workers 2
$frontier query 'SELECT count(*) AS n FROM latest_points' --csv | grep -x 100000
$frontier pick --holdings study/holdings.csv >/dev/null
test -s results/runs/*/*/report.html
test -f node_modules/frontier-sweep/study.schema.json

cat >use.ts <<'USE'
import { runStudy, solveFrontier } from 'frontier-sweep';
import { solveFrontier as solveInCore } from 'frontier-sweep/core';
if (solveInCore !== solveFrontier) throw new Error('The two entries do not share their solver.');
const { summary, threads } = await runStudy('study/study.yaml', { out: 'from-library', workers: 2 });
if (summary.points !== 100000 || threads === 0) throw new Error('The library did not run the study on threads.');
const { points } = solveFrontier({ mean: [0.1, 0.2], covariance: [[1, 0], [0, 1]] });
if (Math.abs(points[0].variance - 0.5) > 1e-12) throw new Error('The library gave a wrong frontier.');
// @ts-expect-error Declarations that failed to load would let this through.
summary.noSuchKey;
USE
"$root/node_modules/.bin/tsc" --noEmit --strict --skipLibCheck --module nodenext --target es2023 use.ts
node --input-type=module <use.ts

# The CDK is an optional peer, so it was not installed. The checkout's copy is linked, since it is large.
test ! -e node_modules/aws-cdk-lib
ln -s "$root/node_modules/aws-cdk-lib" "$root/node_modules/constructs" node_modules/
cp "$root/test/public/cdk-app.mjs" .
"$root/node_modules/.bin/tsc" --noEmit --allowJs --checkJs --skipLibCheck --module nodenext --target es2023 \
  --typeRoots "$root/node_modules/@types" --types node cdk-app.mjs
node cdk-app.mjs
