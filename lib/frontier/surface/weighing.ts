/** A node's weights and linear figures, on the kernels. */
import { Columns } from '../../linalg/columns.ts';
import { bytesOf, type Workspace } from '../../linalg/workspace.ts';
import { formulate, perProblem } from '../model/formulation.ts';
import { boundsOf } from '../model/piecewise.ts';
import type { Problem } from '../model/problem.ts';

export interface LinearFigures {
  /** After `cost`. */
  readonly expectedReturn: number;
  readonly cost: number;
  readonly scores: readonly number[];
  readonly scaledScore: number;
}

const vectorsOf = perProblem((problem) => {
  const { pieces, scores } = formulate(problem);
  return {
    ...boundsOf(problem),
    dust: pieces.dust,
    scoreAxis: scores.length > 0 ? pieces.gather(scores[0].coefficients) : undefined,
  };
});

export class Weighing {
  private readonly workspace: Workspace;
  private readonly problem: Problem;
  /** The mean, then each score. */
  private readonly columns: Columns;
  private readonly summed: Float64Array;
  private readonly scoreAxis: Float64Array | undefined;
  private readonly cut: Readonly<Record<'origin' | 'lower' | 'upper' | 'dust', Float64Array>> | undefined;
  private readonly trading: Readonly<Record<'holdings' | 'rates', Float64Array>> | undefined;

  static room({ assets, scores }: Problem): number {
    return Columns.room(assets.length, scores.length + 9);
  }

  constructor(workspace: Workspace, problem: Problem) {
    const { assets, mean, scores, costs, holdings } = problem;
    const { lower, upper, dust, scoreAxis } = vectorsOf(problem);
    const copy = (values: Float64Array) => workspace.copy(values);
    this.workspace = workspace;
    this.problem = problem;
    this.columns = new Columns(workspace, assets.length, 1 + scores.length);
    this.columns.column(0).set(mean);
    for (const [j, { values }] of scores.entries()) this.columns.column(1 + j).set(values);
    this.summed = workspace.zeros(assets.length);
    this.scoreAxis = scoreAxis && copy(scoreAxis);
    const { origin } = formulate(problem).pieces;
    this.cut = dust && { origin: copy(origin), lower: copy(lower), upper: copy(upper), dust: copy(dust) };
    this.trading = costs && {
      holdings: copy(holdings?.weights ?? new Float64Array(assets.length)),
      rates: copy(costs),
    };
  }

  /** Writes the weights of the variables that add up to `given`, and returns their figures. */
  weigh(given: Float64Array, weights: Float64Array): LinearFigures {
    const { workspace, summed, cut, trading, scoreAxis, problem } = this;
    const { kernels } = workspace;
    const bytes = bytesOf(weights);
    if (cut) {
      summed.set(given);
      const { origin, lower, upper, dust } = cut;
      kernels.shift(
        origin.byteOffset,
        summed.byteOffset,
        lower.byteOffset,
        upper.byteOffset,
        dust.byteOffset,
        bytes,
        weights.byteOffset,
      );
    } else weights.set(given);

    const dots = this.columns.dots(weights);
    const cost = trading
      ? kernels.distance(weights.byteOffset, trading.holdings.byteOffset, trading.rates.byteOffset, bytes) +
        (problem.holdings?.soldCost ?? 0)
      : 0;
    return {
      expectedReturn: dots[0] - cost,
      cost,
      scores: problem.scores.map((_, j) => dots[1 + j]),
      scaledScore: scoreAxis ? workspace.dot(cut ? summed : weights, scoreAxis) : Number.NaN,
    };
  }
}
