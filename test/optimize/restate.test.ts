import { expect, it } from 'vitest';
import { scaledIdentity } from '../../lib/optimize/program.ts';
import { restatements } from '../../lib/optimize/restate.ts';
import { solveProgram } from '../../lib/optimize/solve.ts';

// The second row asks for  x₁ + 3x₂ >= 2  in its tenth digit. By hand, x = (1, 2, 4)/7, and x = y₀ + y₁·a gives the duals.
const DIGIT = 2 ** -32;
const budget = { coefficients: Float64Array.of(1, 1, 1), lower: 1, upper: 1 };
const floor = { coefficients: Float64Array.of(1, 1 + DIGIT, 1 + 3 * DIGIT), lower: 1 + 2 * DIGIT, upper: Infinity };
const roughDuals = Float64Array.of(-6e8, 6e8);

function statementWith(rows) {
  const bounds = { lower: new Float64Array(3), upper: Float64Array.of(1, 1, 1) };
  const program = { quadratic: scaledIdentity(3, 1), linear: new Float64Array(3), constant: 0, ...bounds, rows };
  return { program, start: Float64Array.of(0, 0.5, 0.5) };
}

it('combines two rows that are all but parallel, and keeps the optimum and its duals to twelve digits', () => {
  const [{ program, start, toGivenDuals }] = restatements(statementWith([budget, floor]), roughDuals);
  const { x, duals } = solveProgram(program, start).result;
  expect([...x]).toEqual([1, 2, 4].map((sevenths) => expect.closeTo(sevenths / 7, 12)));
  const given = Array.from(toGivenDuals(Float64Array.from(duals)), (dual) => 7 * DIGIT * dual);
  expect(given).toEqual([expect.closeTo(DIGIT - 1, 12), expect.closeTo(1, 12)]);
});

it('does not combine two inequalities, since that would allow more than they do', () => {
  expect(restatements(statementWith([{ ...budget, lower: 0 }, floor]), roughDuals)).toEqual([]);
});
