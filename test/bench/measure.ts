/** Clocks and gauges for the benchmark. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, statfsSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import manifest from '../../package.json' with { type: 'json' };

export const cli = fileURLToPath(new URL(`../../${manifest.bin.frontier}`, import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'frontier-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const gauge = fileURLToPath(new URL('gauge.cjs', import.meta.url));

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

/** The gauge answers on the fourth. */
const STREAMS = ['ignore', 'pipe', 'pipe', 'pipe'];

function readGauge(args, seconds, status, [stdout, stderr, gauged]) {
  if (status !== 0) throw new Error(`node ${args.join(' ')} exited ${status}: ${stderr}`);
  return { seconds, ...JSON.parse(gauged), stdout };
}

/** Runs Node in a new process: its wall time, its output, and what gauge.cjs measures. */
export function measuredNode(args) {
  const options = { stdio: STREAMS, encoding: 'utf8', maxBuffer: 1e9 };
  const { seconds, result } = timed(() => spawnSync(process.execPath, ['--require', gauge, ...args], options), 1);
  return readGauge(args, seconds, result.status, result.output.slice(1));
}

/** `measuredNode`, without holding up this thread. */
async function startNode(args) {
  const start = performance.now();
  const child = spawn(process.execPath, ['--require', gauge, ...args], { stdio: STREAMS });
  const [[status], ...output] = await Promise.all([once(child, 'close'), ...child.stdio.slice(1).map(text)]);
  return readGauge(args, (performance.now() - start) / 1000, status, output);
}

/** An empty folder for a run of the study, and Node's arguments for that run. */
function prepareRun(study, flags) {
  const folder = folderOf({ 'study.json': JSON.stringify(study) });
  const out = join(folder, 'results');
  return { folder, out, args: [cli, 'run', join(folder, 'study.json'), '--out', out, '--json', ...flags] };
}

/** Adds the sizes of the run's files to its measurements, and removes them. */
function finishRun({ folder, out }, { stdout, ...measured }, inspect?) {
  const files = readdirSync(out, { recursive: true }).map((name) => ({ name, stat: statSync(join(out, name)) }));
  const sizes = files.filter(({ stat }) => stat.isFile()).map(({ name, stat }) => ({ name, bytes: stat.size }));
  const inspected = inspect?.(out);
  rmSync(folder, { recursive: true });
  return { ...measured, sizes, inspected, summary: JSON.parse(stdout) };
}

/** The built `frontier run`, from process start to exit, into an empty folder. */
export function command(study, { repeats = 5, flags = [], inspect = undefined } = {}) {
  const runs = Array.from({ length: repeats }, () => {
    const run = prepareRun(study, flags);
    return finishRun(run, measuredNode(run.args), inspect);
  });
  return medianBy(runs, ({ seconds }) => seconds);
}

/** Two such commands at once, which share nothing but the machine. */
export async function commandsSideBySide(study, flags) {
  const runs = [prepareRun(study, flags), prepareRun(study, flags)];
  const measured = await Promise.all(runs.map(({ args }) => startNode(args)));
  return runs.map((run, index) => finishRun(run, measured[index]));
}

export const freeGigabytes = () => {
  const { bavail, bsize } = statfsSync(scratch);
  return (bavail * bsize) / 1e9;
};
