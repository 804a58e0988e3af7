import fc from 'fast-check';
import { fine, hardProblem } from './hard-problems.ts';
import { dot } from './highs.ts';

const digit = fc.constantFrom(0, 1e-3, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12, 1e-14);

/** A hard problem whose exact ties are each broken at some digit. */
export const nearlyDegenerate = fc
  .record({
    problem: hardProblem,
    sizes: fc.tuple(digit, digit, digit),
    spread: fc.constantFrom(0, 0, 1.5),
    noise: fc.array(fine, { minLength: 211, maxLength: 211 }),
  })
  .map(({ problem, sizes, spread, noise }) => {
    let used = 0;
    const draw = () => noise[used++ % noise.length];
    const shake = (values, size) => values.map((value) => value + size * draw());
    const B = problem.B.map((row) => {
      const scale = 10 ** (spread * draw());
      return shake(row, sizes[0]).map((value) => scale * value);
    });
    const Q = B.map((a) => B.map((b) => dot(a, b)));
    return { ...problem, B, Q, mean: shake(problem.mean, sizes[1]), score: shake(problem.score, sizes[2]) };
  });
