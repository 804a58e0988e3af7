/** How a section states what it found. Each result is printed at once, and appended to a file for the closing tables. */
import { appendFileSync } from 'node:fs';
import { hasReference } from '../support/reference.ts';

let resultsFile: string | undefined;
let currentCase = '';
let lastMeasure = '';

/** A line of JSON for each result, so that a section which crashes keeps those that it had. */
export function recordResultsIn(path) {
  resultsFile = path;
}

function record(result) {
  if (resultsFile) appendFileSync(resultsFile, `${JSON.stringify(result)}\n`);
}

/** To three digits. */
export function figure(value) {
  if (value !== 0 && Math.abs(value) < 1e-4) return value.toExponential(1);
  return value.toLocaleString('en', { maximumSignificantDigits: 3 });
}

/** Names the case that the next figures belong to. */
export function heading(text) {
  currentCase = text;
  console.log(text);
}

/** Prints a figure and, if it has a target, whether it is met. A label that starts with a space goes on from the one above. */
export function report(label, value, unit, { atLeast, atMost } = {}) {
  if (!label.startsWith(' ')) lastMeasure = label;
  const target = describeTarget(atLeast, atMost);
  const line = `  ${label.padEnd(58)}${figure(value).padStart(9)} ${unit.padEnd(6)}`;
  if (!target) return console.log(line.trimEnd());
  const isMet = Number.isFinite(value) && value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const kind = isMet ? 'met' : 'missed';
  console.log(`${line}${isMet ? 'met' : 'MISSED'}: ${target}`);
  const measure = label === lastMeasure ? label : `${lastMeasure}: ${label.trim()}`;
  record({ kind, case: currentCase, measure, measured: `${figure(value)} ${unit}`.trim(), target });
}

function describeTarget(atLeast, atMost) {
  if (atLeast !== undefined) return `at least ${atLeast}`;
  return atMost === undefined ? '' : `at most ${atMost}`;
}

export function notMeasured(what, why) {
  console.log(`NOT MEASURED: ${what}. ${why}`);
  record({ kind: 'not measured', what, why });
}

/** Whether the real markets are at hand. If not, it says that `what` was left out. */
export function hasReferenceFor(what) {
  if (!hasReference) notMeasured(what, 'It needs real markets, and FRONTIER_REFERENCE_DIR is not set.');
  return hasReference;
}

/** A row of the table against other solvers. `theirs` and `ours` are seconds, and `difference` is the worst between the answers. */
export function peerRow({ task, peer, theirs, ours, difference }) {
  const row = {
    Task: task,
    Peer: peer,
    'Its time': `${figure(theirs)} s`,
    Ours: `${figure(ours)} s`,
    'Times as fast': theirs / ours,
    'Answers differ by': difference,
  };
  record({ kind: 'peer', row });
}

/** Prints rows as Markdown, with the first row's keys as the header. */
export function table(rows) {
  const columns = Object.keys(rows[0]);
  const cell = (value) => (typeof value === 'number' ? figure(value) : String(value ?? '').replaceAll('|', '\\|'));
  const line = (cells) => `| ${cells.map(cell).join(' | ')} |`;
  const body = rows.map((row) => line(columns.map((column) => row[column])));
  console.log(['', line(columns), `|${'---|'.repeat(columns.length)}`, ...body, ''].join('\n'));
}
