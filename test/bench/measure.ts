/** Clocks and gauges for the benchmark, and the way it states a result. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import manifest from '../../package.json' with { type: 'json' };

export const cli = fileURLToPath(new URL(`../../${manifest.bin.frontier}`, import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'frontier-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const peakMemory = JSON.stringify(fileURLToPath(new URL('../support/peak-memory.cjs', import.meta.url)));
const gauge = join(scratch, 'gauge.cjs');
writeFileSync(
  gauge,
  `if (require('node:worker_threads').isMainThread)
     process.on('exit', () => require('node:fs').writeSync(3, String(require(${peakMemory}).peakMegabytes())));`,
);

/** A new scratch folder that holds these files. */
export function folderOf(files) {
  const folder = mkdtempSync(join(scratch, 'case-'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export const medianBy = (results, key) => results.toSorted((a, b) => key(a) - key(b))[results.length >> 1];

/** The median of several timings, with the last result. `clock` is in milliseconds. */
export function timed(work, repeats = 5, clock = () => performance.now()) {
  const last = {};
  const times = Array.from({ length: repeats }, () => {
    const start = clock();
    last.result = work();
    return (clock() - start) / 1000;
  });
  return { seconds: medianBy(times, Number), ...last };
}

function threadClock() {
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1000;
}

/** By this thread's time on a core, which other work on the machine disturbs less. */
export const timedOnCore = (work, repeats = 1) => timed(work, repeats, threadClock);

/** Runs Node in a new process: its wall time, peak resident memory and output. */
export function measuredNode(args) {
  const { seconds, result } = timed(
    () =>
      spawnSync(process.execPath, ['--require', gauge, ...args], {
        stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
        encoding: 'utf8',
        maxBuffer: 1e9,
      }),
    1,
  );
  if (result.status !== 0) throw new Error(`node ${args.join(' ')} exited ${result.status}: ${result.stderr}`);
  return { seconds, megabytes: Number(result.output[3]), stdout: result.stdout };
}

/** The built `frontier run`, from process start to exit, into an empty folder. */
export function command(study, { repeats = 5, flags = [], inspect = (_out) => undefined } = {}) {
  const runs = Array.from({ length: repeats }, () => {
    const folder = folderOf({ 'study.json': JSON.stringify(study) });
    const out = join(folder, 'results');
    const { stdout, ...measured } = measuredNode([
      cli,
      'run',
      join(folder, 'study.json'),
      '--out',
      out,
      '--json',
      ...flags,
    ]);
    const files = readdirSync(out, { recursive: true }).map((name) => ({ name, stat: statSync(join(out, name)) }));
    const sizes = files.filter(({ stat }) => stat.isFile()).map(({ name, stat }) => ({ name, bytes: stat.size }));
    const inspected = inspect(out);
    rmSync(folder, { recursive: true });
    return { ...measured, sizes, inspected, summary: JSON.parse(stdout) };
  });
  return medianBy(runs, ({ seconds }) => seconds);
}

export const figure = (value) => Number(value.toPrecision(3)).toLocaleString('en', { maximumSignificantDigits: 3 });

/** Prints a figure and, if it has a target, whether it is met. A miss fails the benchmark. */
export function report(label, value, unit, { atLeast, atMost } = {}) {
  const met = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  if (!met) process.exitCode = 1;
  const shown = value !== 0 && Math.abs(value) < 1e-4 ? value.toExponential(1) : figure(value);
  const target = describeTarget(atLeast, atMost);
  const verdict = target ? `${met ? 'met' : 'MISSED'}: ${target}` : '';
  console.log(`  ${label.padEnd(58)}${shown.padStart(9)} ${unit.padEnd(6)}${verdict}`);
}

function describeTarget(atLeast, atMost) {
  if (atLeast !== undefined) return `at least ${atLeast}`;
  return atMost === undefined ? '' : `at most ${atMost}`;
}
