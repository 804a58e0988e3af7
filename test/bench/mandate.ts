/** A grid under caps, group limits and a turnover limit, beside HiGHS. */
import { constrained } from '../support/constrained.ts';
import { hasReference } from '../support/reference.ts';
import { baseline, solveGrid } from './baseline.ts';
import { generatedCase, referenceCase } from './cases.ts';
import { timed } from './measure.ts';
import { heading, peerRow, report } from './results.ts';

const CAP = 0.05;
const GROUP = 0.25;
const TURNOVER = 0.3;

const membersOf = ({ group }) => [...new Set(group)].map((name) => group.map((label) => Number(label === name)));

export function underMandate(market) {
  const n = market.esg.length;
  return constrained({
    ...market.problem,
    lower: new Float64Array(n),
    upper: new Float64Array(n).fill(CAP),
    limits: membersOf(market).map((membership) => ({
      name: 'group',
      coefficients: Float64Array.from(membership),
      max: GROUP,
    })),
    holdings: { weights: new Float64Array(n).fill(1 / n), sold: 0, soldCost: 0 },
    turnover: TURNOVER,
  });
}

export function mandate() {
  const market = hasReference ? referenceCase('sp336') : generatedCase(300, 504);
  const n = market.esg.length;
  const filled = (value, length = n) => Array(length).fill(value);
  const members = membersOf(market);
  const problem = underMandate(market);
  // HiGHS gets one more variable an asset, for what is bought. Purchases equal sales, so their sum is the turnover.
  const widen = ({ Q, c, lower, rows }) => ({
    Q: [...Q.map((row) => [...row, ...filled(0)]), ...filled(filled(0, 2 * n))],
    c: [...c, ...filled(0)],
    lower: [...lower, ...filled(0)],
    upper: filled(CAP, 2 * n),
    rows: [
      ...rows,
      ...members.map((coefficients) => ({ coefficients, max: GROUP })),
      { coefficients: [...filled(0), ...filled(1)], max: TURNOVER },
      ...c.map((_, i) => ({
        coefficients: filled(0, 2 * n)
          .with(i, 1)
          .with(n + i, -1),
        max: 1 / n,
      })),
    ],
  });
  heading(`${market.name}: 5% caps, 25% groups and 30% turnover from equal weights`);
  const ours = timed(() => solveGrid(problem), 3);
  const theirs = baseline(market, ours.result, 60, widen);
  report(`HiGHS point by point, from ${theirs.solved} cells`, theirs.seconds, 's');
  report('worst difference in the objective', theirs.difference, '', { atMost: 1e-6 });
  report('solving on one thread, with certificates', ours.seconds, 's');
  report('  faster than HiGHS', theirs.seconds / ours.seconds, 'times', { atLeast: 300 });
  const task = `A grid of ${market.name} under caps, groups and turnover`;
  peerRow({ task, peer: 'HiGHS', theirs: theirs.seconds, ours: ours.seconds, difference: theirs.difference });
}
