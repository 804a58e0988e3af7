/** Runs one kind of the stress run in this process. A problem depends only on its seed, so any one can be run again alone. */
import fc from 'fast-check';
import { newTally } from '../support/against-highs.ts';
import { OracleError, restartHighs } from '../support/highs.ts';
import { counting, RANGE_SPACE, SPARSE_ROWS } from '../support/solver-options.ts';
import { KINDS } from './kinds.ts';

/** The share of problems on which the oracle may give up. */
const MOST_UNCHECKED = 0.01;

/** The methods that a last word forces on any kind. */
const FORMS = { 'range-space': RANGE_SPACE, 'sparse-rows': SPARSE_ROWS };

export async function runKind(name, { count, firstSeed, form }) {
  const kind = KINDS[name];
  const settings = FORMS[form] ?? kind.settings;
  if (settings && kind.check.length < 3)
    throw new Error(`The kind ${name} takes no settings for the solver. Leave out ${form}.`);
  const { counts, solver } = counting(settings);
  const tally = newTally();
  const failing = [];
  const unchecked = [];
  for (let i = 0; i < count; i++) {
    const seed = firstSeed + i;
    const [problem] = fc.sample(kind.problems, { seed, numRuns: 1, unbiased: true });
    if (i % 500 === 499) await restartHighs();
    try {
      await kind.check(problem, tally, settings && solver);
    } catch (error) {
      (error instanceof OracleError ? unchecked : failing).push(seed);
      console.error(`${name}, seed ${seed}: ${error.message}`);
      await restartHighs();
    }
  }
  const { user, system } = process.cpuUsage();
  return {
    passed: failing.length === 0 && unchecked.length <= MOST_UNCHECKED * count,
    count,
    failing,
    unchecked,
    tally: { ...tally, ...(settings && counts) },
    cpuSeconds: (user + system) / 1e6,
  };
}

const listed = (seeds) => (seeds.length > 0 ? seeds.join(' ') : 'none');
const rounded = (value) => (Number.isInteger(value) ? value : value.toPrecision(2));

/** The result of a kind, on one line. */
export function summaryOf(name, { passed, count, failing, unchecked, tally, cpuSeconds }) {
  const figures = Object.entries(tally).filter(([, value]) => value !== 0);
  return [
    `${name}: ${passed ? 'passed' : 'FAILED'}`,
    `count ${count}`,
    `failing seeds ${listed(failing)}`,
    `unchecked seeds ${listed(unchecked)}`,
    `CPU ${cpuSeconds.toFixed(1)} s`,
    figures.map(([key, value]) => `${key} ${rounded(value)}`).join(', '),
  ].join(' | ');
}
