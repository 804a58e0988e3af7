/** A level: the whole frontier of risk and return under an ε-constraint on the score, traced as one critical line and certified. */

import { largestMagnitude, type SparseRows } from '../../linalg/vectors.ts';
import { optimalFace } from '../../optimize/face.ts';
import { tracePath } from '../../optimize/solve.ts';
import { DUST } from '../../optimize/tolerances.ts';
import { fromAxis } from '../model/axis.ts';
import { certified } from '../model/certified.ts';
import { type Formulation, formulate, reward } from '../model/formulation.ts';
import type { Problem } from '../model/problem.ts';
import { type Corners, toCorners } from './corners.ts';
import { type Outline, startOnRim } from './outline.ts';

export interface Level {
  readonly level: number;
  /** The floor or ceiling (`even`) or exact value (`lambda`) of the score. Null with no score. */
  readonly targetScore: number | null;
  readonly corners: Corners;
  /** A row a corner, indexed by asset. There are always two or more. */
  readonly weights: SparseRows;
  /** The worst of its corners' gaps. */
  readonly gap: number;
}

/** Levels `from` up to, but not including, `to`. */
export function* solveLevels(problem: Problem, outline: Outline, from: number, to: number): Generator<Level> {
  const formulation = formulate(problem);
  const score = formulation.scores.at(0);
  const d = reward(formulation.expectedReturn);
  const tieBreak = score && outline.grid.spacing === 'even' ? reward(score) : undefined;
  for (let level = from; level < to; level++) {
    const target = outline.targets[level];
    const { program, start } = atLevel(formulation, outline, target);
    const { corners, weights } = toCorners(
      problem,
      certified(problem, tracePath(program, d, start, tieBreak), `level ${level}`),
    );
    const targetScore = score ? fromAxis(score, target) : null;
    yield { level, targetScore, corners, weights, gap: largestMagnitude(corners.gap) };
  }
}

function atLevel({ program, scores }: Formulation, outline: Outline, target: number) {
  const { rim, best, worst, grid } = outline;
  const score = scores.at(0);
  const start = startOnRim(outline, target, program.lower.length);
  if (!score) return { program, start };
  if (best && target >= rim.scores[rim.scores.length - 1] - DUST) {
    return { program: optimalFace(program, reward(score), best), start: best.x };
  }
  if (worst && target <= rim.scores[0] + DUST) {
    return { program: optimalFace(program, score.coefficients, worst), start: worst.x };
  }
  const row = { coefficients: score.coefficients, lower: target, upper: grid.spacing === 'even' ? Infinity : target };
  return { program: { ...program, rows: [...program.rows, row] }, start };
}
