/** Many accounts on one thread, beside Clarabel on a sample of the same accounts. */
import { figuresOf } from '../../lib/frontier/formulate/figures.ts';
import { sum } from '../../lib/linalg/vectors.ts';
import { loadStudy } from '../../lib/runtime/local/load.ts';
import { accountChoiceOf } from '../../lib/study/lead-portfolio.ts';
import { prepareStudy } from '../../lib/study/prepare.ts';
import { listAccounts } from '../../lib/trading/accounts/list.ts';
import { readAccount } from '../../lib/trading/accounts/read.ts';
import { tradingDay } from '../../lib/trading/day.ts';
import { pickFrom } from '../../lib/trading/pick.ts';
import { openAccount, ordersFor, startFrom } from '../../lib/trading/rebalance.ts';
import { solveChoice } from '../../lib/trading/solved.ts';
import { accountsStudy, MANDATES, positionsFile } from './accounts-case.ts';
import { hasClarabel, solveWithClarabel } from './clarabel.ts';
import { command, timed } from './measure.ts';
import { heading, peerRow, report } from './results.ts';

/** FRONTIER_BENCH_ACCOUNTS shrinks the section, to try it out. Targets are for the full size. */
const ACCOUNTS = Number(process.env.FRONTIER_BENCH_ACCOUNTS ?? 1000);
const FEWER = Math.ceil(ACCOUNTS / 10);
const SAMPLE = 20;

const mean = (values) => sum(values) / values.length;

/** The sample's accounts, each timed once in each of its steps, after a first pass has warmed the code. */
async function timeSample(source) {
  const { study, inputs } = await loadStudy(source);
  const prepared = await prepareStudy(study, inputs, study.asOf);
  const day = tradingDay(await prepared.on(study.asOf), study.asOf);
  const list = await listAccounts(day, inputs);
  const choice = accountChoiceOf(study);
  const timeOne = async (index) => {
    const { positions } = await readAccount(day, await list.inputAt(index));
    const account = openAccount(day, positions, {}, []);
    const solving = timed(() => {
      const start = startFrom(day, account, {}, []);
      return { start, ...solveChoice(start.formulated, choice, day.asOf) };
    }, 1);
    const { start, weights } = solving.result;
    const { problem } = start.formulated;
    const rounding = timed(() => ordersFor(day, start, problem, weights, []), 1);
    const picking = await timePick(day, choice, account);
    return { problem, weights, solving: solving.seconds, rounding: rounding.seconds, picking };
  };
  const sample = [];
  for (let turn = 0; turn < 2 * SAMPLE; turn++) sample.push(await timeOne(turn % SAMPLE));
  return sample.slice(SAMPLE);
}

/** `pick --from-holdings`, from the bytes of the account's file, once the run's data has been read. */
async function timePick(day, choice, { shares, cash }) {
  const file = {
    name: 'held.csv',
    options: {},
    bytes: Buffer.from(['asset,shares', ...shares, `CASH,${cash}`].join('\n')),
  };
  const source = {
    name: { study: 'desk', run: 'bench', asOf: day.asOf },
    day,
    choice,
    stored: { name: choice.name, status: 'optimal' },
    heldInRun: [],
    sweep: { grid: null, error: null },
  };
  const start = performance.now();
  await pickFrom(source, { fromHoldings: true }, file);
  return (performance.now() - start) / 1000;
}

/** The mean of Clarabel's own times, and the most by which its return or its tracking error is better than ours. */
function clarabelOn(sample, target) {
  const answers = solveWithClarabel(sample.map(({ problem }) => ({ problem, target })));
  const unsolved = answers.find(({ status }) => status !== 'optimal');
  if (unsolved) throw new Error(`Clarabel has no answer to compare with: ${unsolved.status}.`);
  const merit = (problem, weights) => {
    const { expectedReturn, variance } = figuresOf(problem, weights);
    return target.volatility ? expectedReturn : -Math.sqrt(variance);
  };
  const leads = sample.map(({ problem, weights }, k) => merit(problem, answers[k].weights) - merit(problem, weights));
  const seconds = mean(answers.map((answer) => answer.seconds));
  return { seconds, lead: Math.max(0, ...leads), version: answers[0].version };
}

function run(mandate, positions, count) {
  const measured = command(accountsStudy(mandate, positions), { repeats: 1, flags: ['--workers', '1'] });
  const { traded } = measured.summary.accounts;
  if (traded !== count) throw new Error(`Only ${traded} of ${count} accounts traded.`);
  return measured;
}

export async function accounts() {
  if (!hasClarabel('the whole section, whose times are set against Clarabel')) return;
  const [ofSample, ofFewer, ofAll] = [SAMPLE, FEWER, ACCOUNTS].map(positionsFile);
  for (const [label, mandate] of Object.entries(MANDATES)) {
    const sample = await timeSample(accountsStudy(mandate, ofSample));
    const theirs = clarabelOn(sample, mandate.target);
    const [solving, rounding, picking] = ['solving', 'rounding', 'picking'].map((step) =>
      mean(sample.map((account) => account[step])),
    );
    heading(`Accounts of ${sample[0].weights.length} assets: ${label}`);
    report(`Clarabel ${theirs.version}, by its own clock: the mean of ${SAMPLE}`, theirs.seconds, 's');
    report('formulating and solving one, with its certificate', solving, 's');
    report('  faster than Clarabel', theirs.seconds / solving, 'times', { atLeast: 5 });
    report("  Clarabel's answer is better by at most", theirs.lead, '', { atMost: 1e-6 });
    peerRow({
      task: `An account: ${label}`,
      peer: 'Clarabel',
      theirs: theirs.seconds,
      ours: solving,
      difference: theirs.lead,
    });
    report('rounding it, and listing its orders', rounding, 's');
    report('pick --from-holdings, once the data is read', picking, 's');
    report("  as a share of Clarabel's solve", picking / theirs.seconds, '', { atMost: 1 });

    const fewer = run(mandate, ofFewer, FEWER);
    const all = run(mandate, ofAll, ACCOUNTS);
    report(`the command, on ${ACCOUNTS} accounts`, all.seconds, 's');
    report("  for each account, as a share of Clarabel's solve", all.seconds / ACCOUNTS / theirs.seconds, '', {
      atMost: 1,
    });
    report(`  over its time on ${FEWER}`, all.seconds / fewer.seconds, 'times', { atMost: 11 });
    report('its peak memory', all.megabytes, 'MB');
    report(`  over that on ${FEWER}`, all.megabytes / fewer.megabytes, 'times', { atMost: 1.5 });
  }
}
