/** The frontier of risk and return under a limit on the score, traced as one critical line and certified. */
import { optimalFace } from '../../optimize/face.ts';
import { upToRisk } from '../../optimize/path.ts';
import type { Program } from '../../optimize/program.ts';
import { type Certified, tracePath } from '../../optimize/solve.ts';
import { certified } from '../formulate/certified.ts';
import { type Formulation, formulate, reward, riskCeiling } from '../formulate/formulation.ts';
import type { Grid, Problem } from '../problem/problem.ts';
import { CornerRecorder } from './corner-recorder.ts';
import type { Line } from './corners.ts';
import { withHedgedRisk } from './hedged-risk.ts';
import type { Keeping } from './thinning.ts';

/** A limit on the first score, on its axis. At either end of the score's range, `duals` are those of the `End`. */
export type ScoreLimit =
  | { readonly kind: 'none' }
  | { readonly kind: 'range'; readonly lower: number; readonly upper: number }
  | { readonly kind: 'best' | 'worst'; readonly duals: Float64Array };

export interface LineRequest {
  readonly limit: ScoreLimit;
  /** The program's variables at a portfolio that meets the limit. */
  readonly start: Float64Array;
  readonly grid: Grid;
  /** What an error calls the line. */
  readonly subject: string;
}

export function traceLine(problem: Problem, request: LineRequest, keeping: Keeping): Certified<Line> {
  const { limit, start, grid, subject } = request;
  const formulation = formulate(problem);
  const score = formulation.scores.at(0);
  const mayDifferInScore = limit.kind === 'none' || grid.spacing === 'even';
  const ceiling = riskCeiling(problem, grid.maxVolatility);
  const outcome = tracePath(limitedProgram(formulation, request), {
    d: reward(formulation.expectedReturn),
    start,
    tieBreak: score && mayDifferInScore ? reward(score) : undefined,
    newRecorder: () => withHedgedRisk(problem, upToRisk(ceiling, new CornerRecorder(problem, keeping))),
  });
  return certified(problem, outcome, subject);
}

function limitedProgram({ program, scores: [score] }: Formulation, { limit, start }: LineRequest): Program {
  switch (limit.kind) {
    case 'none':
      return program;
    case 'best':
      return optimalFace(program, reward(score), { x: start, duals: limit.duals });
    case 'worst':
      return optimalFace(program, score.coefficients, { x: start, duals: limit.duals });
    case 'range': {
      const row = { coefficients: score.coefficients, lower: limit.lower, upper: limit.upper };
      return { ...program, rows: [...program.rows, row] };
    }
  }
}
