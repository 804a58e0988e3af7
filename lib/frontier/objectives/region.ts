/**
 * The portfolios that meet the mandate, or those of them within narrower bounds, and the certified solves over them.
 * Here x is the program's variables, which `Pieces` turns into weights. Making a region solves nothing.
 */
import { SolverError } from '../../errors.ts';
import { addScaled, dot, toSparse } from '../../linalg/vectors.ts';
import { findFeasible, findStart } from '../../optimize/feasible.ts';
import { type Program, type Row, scaledIdentity } from '../../optimize/program.ts';
import { type Extras, type Minimum, solveProgram } from '../../optimize/solve.ts';
import type { Box } from '../constraints/kind.ts';
import { feasibleStart } from '../feasibility/feasibility.ts';
import type { Axis } from '../formulate/axis.ts';
import { certified } from '../formulate/certified.ts';
import { formulate, reward } from '../formulate/formulation.ts';
import type { Problem } from '../problem/problem.ts';
import { riskMeasureOf } from '../risk/chosen.ts';

/** With more variables than this between their bounds, a linear program is quicker from a vertex. */
const MANY_INSIDE = 200;

export class Region {
  readonly problem: Problem;
  readonly program: Program;
  /** The return, then each score. */
  readonly axes: readonly Axis[];
  /** Whether the mandate alone bounds the region. */
  readonly isWhole: boolean;
  /** The narrower bounds on the weights, if there are any. */
  readonly bounds: Box | undefined;

  /** `bounds` are on the weights. Each piece rises with its asset's weight, so they give the pieces' bounds. */
  constructor(problem: Problem, bounds?: Box) {
    const { program, pieces, expectedReturn, scores } = formulate(problem);
    this.problem = problem;
    this.program = bounds
      ? { ...program, lower: pieces.variables(bounds.lower), upper: pieces.variables(bounds.upper) }
      : program;
    this.axes = [expectedReturn, ...scores];
    this.isWhole = !bounds;
    this.bounds = bounds;
  }

  /** The same bounds, in another problem over the same assets. */
  in(problem: Problem): Region {
    return problem === this.problem ? this : new Region(problem, this.bounds);
  }

  above(floors: readonly Row[]): Program {
    return { ...this.program, rows: [...this.program.rows, ...floors] };
  }

  /** Minus the weighted sum of the axes, with a price for each. */
  rewards(prices: readonly number[]): Float64Array {
    const total = new Float64Array(this.program.lower.length);
    for (const [j, { coefficients }] of this.axes.entries()) addScaled(total, -prices[j], coefficients);
    return total;
  }

  /** A point above the floors, sought from the weights `start`. A search that fails proves nothing, so it throws. */
  feasible(floors: readonly Row[], start?: Float64Array): Float64Array | undefined {
    if (this.isWhole && floors.length === 0 && !start) return feasibleStart(this.problem);
    const program = this.above(floors);
    const found = start ? findFeasible(program, formulate(this.problem).pieces.variables(start)) : findStart(program);
    if (found.status === 'failed') throw new SolverError('The search for a feasible portfolio did not end.');
    return found.status === 'feasible' ? found.x : undefined;
  }

  /** Minimises risk, plus any further term, above the floors. `from` must be feasible. */
  solve(floors: readonly Row[], from: Float64Array, extras: Extras = {}): Minimum {
    return certified(this.problem, solveProgram(this.above(floors), from, extras), 'a named portfolio').result;
  }

  /** The efficient point of least risk above the floors, if anything is above them. */
  safest(floors: readonly Row[], start?: Float64Array): Minimum | undefined {
    const from = this.feasible(floors, start);
    return from && this.solve(floors, from, { tieBreak: this.rewards(this.axes.map(() => 1)) });
  }

  /**
   * Whether a limit on risk can be met, given the least risk that was found. `meets` tests that risk less an amount in the program's
   * units. Branch and bound drops a region for good on a no, so there the certified bound on the risk must miss the limit too.
   */
  meetsRiskLimit({ absoluteGap }: Pick<Minimum, 'absoluteGap'>, meets: (less: number) => boolean): boolean {
    if (meets(0)) return true;
    if (this.isWhole || !meets(absoluteGap)) return false;
    throw new SolverError('The least risk is too near its limit to prove that the limit cannot be met.');
  }

  /** An efficient point that is no worse than x: the least risk for its return and scores, then the most of them. */
  efficientFrom(x: Float64Array): Minimum {
    const floors = this.axes.map(({ coefficients }) => ({
      coefficients,
      lower: dot(x, coefficients),
      upper: Infinity,
    }));
    return this.solve(floors, x, { tieBreak: this.rewards(this.axes.map(() => 1)) });
  }

  /** The point above the floors that lies furthest along an axis. `from` must be feasible. */
  furthest(axis: Axis, floors: readonly Row[], from: Float64Array): Float64Array {
    const riskless = {
      ...this.above(floors),
      quadratic: scaledIdentity(from.length, 0),
      linear: new Float64Array(from.length),
      constant: 0,
      scenarios: undefined,
    };
    // The simplex method pivots once for each variable between its bounds.
    const { lower, upper } = this.program;
    const inside = from.filter((value, j) => value > lower[j] && value < upper[j]).length;
    const vertex = inside > MANY_INSIDE ? findFeasible(riskless) : undefined;
    const start = vertex?.status === 'feasible' ? vertex.x : from;
    const outcome = solveProgram(riskless, start, { term: { t: 1, d: reward(axis) } });
    return certified(this.problem, outcome, 'a named portfolio').result.x;
  }

  /** The weights at x. A critical line breaks ties by the first score alone, and this breaks them by the rest. */
  weightsWithTiesBroken(x: Float64Array): Float64Array {
    const { pieces, scores } = formulate(this.problem);
    return pieces.weights(this.isWhole && scores.length > 1 ? this.efficientFrom(x).x : x);
  }

  /** Qx, where risk is ½x'Qx + c'x plus any penalty on scenarios. */
  quadraticTimes(x: Float64Array): Float64Array {
    const { indices, values } = toSparse(x);
    const product = new Float64Array(x.length);
    this.program.quadratic.multiply(indices, values, indices.length, product);
    return product;
  }

  /** The slope of risk in each variable. At a kink only a solution has one: the subgradient that goes with its duals. */
  gradientAt(point: Pick<Minimum, 'x' | 'penaltyGradient'> & { readonly Qx?: Float64Array }): Float64Array {
    const { x, Qx, penaltyGradient } = point;
    const { pieces, risk } = formulate(this.problem);
    const { scenarios, linear } = this.program;
    if (penaltyGradient) return pieces.spread(penaltyGradient);
    if (!scenarios) return (Qx ?? this.quadraticTimes(x)).map((value, j) => value + linear[j]);
    const gradient = riskMeasureOf(this.problem).gradient?.(pieces.weights(x));
    if (!gradient) throw new SolverError('This measure of risk has kinks, and so no gradient.');
    return pieces.spread(gradient.map((slope) => slope / risk.unit / 2));
  }
}
