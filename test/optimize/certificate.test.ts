import { describe, expect, it } from 'vitest';
import { SparseList, sparseRow, toDense, toSparse } from '../../lib/linalg/vectors.ts';
import { ActiveSet } from '../../lib/optimize/active-set.ts';
import { certify } from '../../lib/optimize/certificate.ts';
import { minimise } from '../../lib/optimize/minimise.ts';
import { scaledIdentity } from '../../lib/optimize/program.ts';
import { tracePath } from '../../lib/optimize/solve.ts';
import { ROUTES } from '../../lib/optimize/tolerances.ts';

const program = {
  quadratic: scaledIdentity(4, 1),
  linear: new Float64Array(4),
  lower: new Float64Array(4),
  upper: new Float64Array(4).fill(1),
  rows: [{ coefficients: new Float64Array(4).fill(1), lower: 1, upper: 1 }],
};
const d = Float64Array.of(0, -0.2, -0.5, -1);
const start = Float64Array.of(1, 0, 0, 0);

/** The true path, after `corrupt` has changed its list of nodes. */
function tampered(corrupt) {
  const { path } = tracePath(program, d, start);
  const nodes = path.t.map((t, i) => ({ t, x: toDense(sparseRow(path.x, i), 4), duals: [...path.duals[i]] }));
  corrupt(nodes);
  const x = new SparseList();
  for (const node of nodes) x.push(toSparse(node.x));
  return certify(program, d, {
    ...path,
    t: nodes.map(({ t }) => t),
    x: x.finish(),
    duals: nodes.map(({ duals }) => duals),
  });
}

describe('the certificate', () => {
  it('accepts the true path', () => expect(tampered(() => {}).valid).toBe(true));

  it.each([
    ['a feasible portfolio that is not optimal', ([, { x }]) => x.set([x[1] + 1e-7, x[2] - 1e-7], 1)],
    ['a breach of the budget', ([{ x }]) => x.set([x[0] + 3e-9])],
    ['a breach of a bound', ([, { x }]) => x.set([-3e-9, x[1] + 3e-9])],
    ['a wrong multiplier', ([, { duals }]) => duals.fill(duals[0] + 1e-7)],
    ['NaN in a weight', ([, { x }]) => x.set([Number.NaN], 2)],
    ['NaN in a multiplier', ([, { duals }]) => duals.fill(Number.NaN)],
    ['a missed corner, though both its neighbours are optimal', (nodes) => nodes.splice(1, 1)],
    ['a path that stops short of the highest return', (nodes) => nodes.pop()],
    ['a path that starts after the least variance', (nodes) => nodes.shift()],
  ])('refuses %s', (_, corrupt) => expect(tampered(corrupt).valid).toBe(false));
});

describe('what cannot vouch for itself', () => {
  it('is refused where the solver and the certificate read the same wrong column', () => {
    const entry = (i, j) => (i !== j ? 0 : i === 2 ? 1.001 : 1);
    const multiply = (indices, values, count, out) => {
      out.fill(0);
      for (let i = 0; i < count; i++) out[indices[i]] += entry(indices[i], indices[i]) * values[i];
    };
    const quadratic = { ...program.quadratic, entry, multiply };
    expect(tracePath({ ...program, quadratic }, d, start)).toMatchObject({ status: 'failed' });
  });

  it.each([1e6, 1e10, 1e14, 1e20])(
    'is refused where duals of %d cancel around a portfolio that is not optimal',
    (dual) => {
      const x = new SparseList();
      x.push(toSparse(Float64Array.of(0.25001, 0.24999, 0.25, 0.25)));
      const twice = { ...program, rows: [program.rows[0], program.rows[0]] };
      const path = { t: [0], x: x.finish(), duals: [[dual + 0.25, -dual]] };
      expect(certify(twice, d, path).valid).toBe(false);
    },
  );
});

describe('a result that fails it', () => {
  it('is never returned', () => {
    // The factorisation reads entries and the certificate products, so these two disagree.
    const quadratic = { ...program.quadratic, entry: (i, j) => (i === j ? 1 + i : 0) };
    expect(tracePath({ ...program, quadratic }, d, start)).toMatchObject({ status: 'failed' });
  });

  it('is sought again by the next route', () => {
    let reads = 0;
    const quadratic = { ...program.quadratic, entry: (i, j) => (i === j ? (++reads === 3 ? 2 : 1) : 0) };
    const { status, path } = tracePath({ ...program, quadratic }, d, start);
    expect(status).toBe('certified');
    expect([...sparseRow(path.x, 0).values]).toEqual(Array(4).fill(expect.closeTo(0.25, 12)));
  });

  it.each(ROUTES)('has a route that finds the minimiser by itself: %j', (route) => {
    const set = new ActiveSet(program, start, route);
    minimise(set, d);
    // The projection of -d on the simplex.
    expect([...set.x]).toEqual([0, 0, 0.25, 0.75].map((weight) => expect.closeTo(weight, 12)));
  });
});
