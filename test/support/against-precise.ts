/** Holds a surface to the oracle of precise.ts: each sampled corner must be as near the optimum as its gap says. */
import assert from 'node:assert/strict';
import { InfeasibleError } from '../../lib/errors.ts';
import { toProblem } from '../../lib/frontier/arrays/arrays.ts';
import { weightsAt } from '../../lib/frontier/surface/corner-weights.ts';
import { solveLevels } from '../../lib/frontier/surface/level.ts';
import { outlineSurface } from '../../lib/frontier/surface/outline.ts';
import { toDense } from '../../lib/linalg/vectors.ts';
import { NEXT_TO_NO_RISK } from '../../lib/optimize/tolerances.ts';
import { near } from './against-highs.ts';
import { asInput, asSet } from './hard-problems.ts';
import { breach, dot, oracle } from './highs.ts';
import { exactVariance, excess } from './precise.ts';

/** The oracle's time grows with the fourth power of the size, so a larger problem has only its first level's first corner checked. */
const SMALL = 12;
/** What the last digits of the data, as the product gets to see it, are worth. */
const ROUNDING = 1e-10;
/** Scores this close are ties to the product, so what can be gained only within this of the level's score is no miss. */
const TIE = 1e-10;

export function checkPrecisely(problem, tally, solver?) {
  const { mean, score, units, spacing, benchmark } = problem;
  const input = asInput(problem);
  const formulated = { ...toProblem(input).problem, benchmark: benchmark && Float64Array.from(benchmark), solver };
  tally.problems++;
  let outline = null;
  try {
    outline = outlineSurface(formulated, { levels: 5, points: 2, spacing });
  } catch (error) {
    if (!(error instanceof InfeasibleError)) throw error;
    assert.equal(oracle({ c: mean.map(() => 0), ...asSet(problem) }).status, 'infeasible');
    tally.infeasible++;
    return;
  }
  const B = problem.B.map((row) => row.map((value) => value * Math.sqrt(units.variance)));
  const typical = { variance: outline.units.risk, spread: outline.units.expectedReturn.unit };
  for (const { level, targetScore, corners, weights } of solveLevels(formulated, outline, 0, 5)) {
    const count = corners.variance.length;
    const sampled = mean.length <= SMALL ? [0, 1 + ((tally.problems + level) % (count - 1))] : level === 0 ? [0] : [];
    for (const corner of sampled) {
      const where = `level ${level}, corner ${corner}`;
      const x = toDense(weightsAt(weights, corner), mean.length);
      const target = (targetScore - units.score[0]) / units.score[1];
      const floor = { coefficients: score, min: target, max: spacing === 'lambda' ? target : undefined };
      const worstBreach = breach(asSet(problem, floor), x);
      assert.ok(worstBreach <= 2e-9, `${where} breaches a limit by ${worstBreach}`);

      const active = x.map((weight, i) => weight - (benchmark?.[i] ?? 0));
      const variance = exactVariance(input.covariance, active);
      const counted = Math.max(variance, 2e-4 * typical.variance);
      near(corners.variance[corner], variance, 1e-8 * counted, `${where}: variance`);

      const t = corners.from[corner];
      const returnSize = Math.max(typical.spread, Math.abs(dot(input.mean, x)), Math.abs(dot(input.mean, active)));
      // docs/method.md defines what a gap is a share of. With next to no risk, that is a typical asset's variance.
      const isRiskless = variance / 2 < NEXT_TO_NO_RISK * typical.variance;
      const size = (isRiskless ? typical.variance : counted / 2) + t * returnSize;
      const values = input.scores.esg.values.map((value) => (value - units.score[0]) / units.score[1]);
      const c = input.mean.map((value) => (-t * value) / size);
      const scaled = B.map((row) => row.map((value) => value / Math.sqrt(size)));
      const program = { B: scaled, centre: benchmark, c, ...asSet(problem, { ...floor, coefficients: values }) };
      const allowed = corners.gap[corner] + ROUNDING;
      let trueGap = excess(program, x);
      if (trueGap > allowed) {
        trueGap = Math.min(excess(program, x, TIE), excess(program, x, -TIE));
        tally.onTies = (tally.onTies ?? 0) + 1;
      }
      assert.ok(trueGap <= allowed, `${where} is ${trueGap} from the optimum, with a gap of ${corners.gap[corner]}`);
      tally.points++;
      tally.worstGap = Math.max(tally.worstGap, corners.gap[corner]);
      tally.worstTrueGap = Math.max(tally.worstTrueGap ?? 0, trueGap);
      tally.worstBreach = Math.max(tally.worstBreach, worstBreach);
    }
  }
}
