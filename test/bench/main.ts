/** `npm run bench -- [--list] [all | section ...]`. Targets are ratios within one run, so they hold on any machine that is otherwise idle. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hasReference, referencePath } from '../support/reference.ts';
import { printClosing } from './closing.ts';
import { folderOf } from './measure.ts';
import { LONG, QUICK, SECTIONS } from './sections.ts';

const runner = fileURLToPath(new URL('run-section.ts', import.meta.url));

const minutesOf = (names) => Math.max(1, Math.round(names.reduce((total, name) => total + SECTIONS[name].minutes, 0)));

function printList() {
  console.log('npm run bench -- [--list] [all | section ...]');
  for (const [title, sections] of Object.entries({ 'Run by default': QUICK, 'Run by name, or with all': LONG })) {
    console.log(`\n${title}, in about ${minutesOf(Object.keys(sections))} minutes on two quiet cores:`);
    for (const [name, { purpose, minutes }] of Object.entries(sections))
      console.log(`  ${name.padEnd(16)}${minutes.toFixed(1).padStart(4)} min  ${purpose}`);
  }
}

function printConditions() {
  console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
  if (!hasReference) console.log('FRONTIER_REFERENCE_DIR is not set, so every figure is from generated markets.');
  const shrinking = Object.keys(process.env).filter((name) => name.startsWith('FRONTIER_BENCH_'));
  if (shrinking.length > 0)
    console.log(`With ${shrinking.join(' and ')} set, this is a trial: the targets are for the full size.`);
}

/** In a process of its own, so that its crash, its heap and its compiled code reach no other section. */
function runSection(section) {
  console.log(`\n== ${section}: ${SECTIONS[section].purpose}`);
  const folder = folderOf({ 'results.jsonl': '' });
  const file = join(folder, 'results.jsonl');
  const start = performance.now();
  // Its scratch lies within this process's, and so is removed even if it is killed.
  const env = { ...process.env, TMPDIR: folder };
  const { status, signal } = spawnSync(process.execPath, [runner, section, file], { stdio: 'inherit', env });
  console.log(`${section} took ${Math.round((performance.now() - start) / 1000)} s.`);
  const lines = readFileSync(file, 'utf8').split('\n').filter(Boolean);
  rmSync(folder, { recursive: true, force: true });
  const results = lines.map((line) => JSON.parse(line));
  if (status !== 0) results.push({ kind: 'crashed', how: signal ? `was ended by ${signal}` : `exited with ${status}` });
  return results.map((result) => ({ ...result, section }));
}

/** Returns the exit code. */
function main(words) {
  if (words.includes('--list') || words.includes('--help')) {
    printList();
    return 0;
  }
  const unknown = words.find((word) => word !== 'all' && !Object.hasOwn(SECTIONS, word));
  if (unknown) {
    console.error(`There is no section ${unknown}. "npm run bench -- --list" names them.`);
    return 2;
  }
  if (hasReference && !existsSync(referencePath('data'))) {
    console.error(
      `FRONTIER_REFERENCE_DIR is ${referencePath()}, which has no folder "data". Mend it, or unset it to use generated markets.`,
    );
    return 2;
  }
  const named = words.includes('all') ? Object.keys(SECTIONS) : words;
  const asked = named.length > 0 ? named : Object.keys(QUICK);
  printConditions();
  console.log(`Running ${asked.join(', ')}: about ${minutesOf(asked)} min.`);
  const hasPassed = printClosing(asked.flatMap(runSection));
  const left = Object.keys(SECTIONS).filter((section) => !asked.includes(section));
  if (left.length > 0) console.log(`Not run: ${left.join(', ')}.`);
  printConditions();
  return hasPassed ? 0 : 1;
}

process.exitCode = main(process.argv.slice(2));
