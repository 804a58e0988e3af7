/** HiGHS as the oracle: minimises ½x'Qx + c'x over bounds and rows, all given as plain arrays. */
import loadHighs from 'highs';

let highs = await loadHighs();
let isUsed = false;

/** After some hundred thousand solves its WebAssembly heap can fault, and then only a new instance works. */
export async function restartHighs() {
  if (isUsed) highs = await loadHighs();
  isUsed = false;
}

export const dot = (a, b) => {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
};

export const times = (matrix, x) => matrix.map((row) => dot(row, x));

function compressed(rows) {
  const starts = [0];
  const indices = [];
  const values = [];
  for (const row of rows) {
    row.forEach((value, j) => {
      if (value === 0) return;
      indices.push(j);
      values.push(value);
    });
    starts.push(indices.length);
  }
  return { starts, indices, values };
}

export function createModel({ Q, c, lower, upper, rows }, options = {}) {
  const n = c.length;
  isUsed = true;
  const model = highs.createModel();
  model.options.set({ output_flag: false, ...options });
  const triangle = Q && compressed(Q.map((row, i) => row.map((value, j) => (j >= i ? value : 0))));
  model.passModel({
    numCols: n,
    numRows: rows.length,
    colCost: Array.from(c),
    colLower: Array.from(lower),
    colUpper: Array.from(upper),
    rowLower: rows.map((row) => row.min ?? -Infinity),
    rowUpper: rows.map((row) => row.max ?? Infinity),
    matrix: { format: 'csr', numRows: rows.length, numCols: n, ...compressed(rows.map((row) => row.coefficients)) },
    ...(triangle?.values.length > 0 && { hessian: { format: 'triangular', dimension: n, ...triangle } }),
  });
  return model;
}

export function runModel(model) {
  try {
    model.run();
  } catch {
    return { status: 'failed' };
  }
  const { optimal, infeasible } = highs.constants.modelStatus;
  const status = model.getModelStatus();
  if (status !== optimal) return { status: status === infeasible ? 'infeasible' : 'failed' };
  return { status: 'optimal', x: Array.from(model.getSolution().colValue) };
}

export function oracle(program, options = {}) {
  const model = createModel(program, {
    presolve: 'off',
    primal_feasibility_tolerance: 1e-10,
    dual_feasibility_tolerance: 1e-10,
    qp_regularization_value: 1e-12,
    qp_iteration_limit: 5000,
    ...options,
  });
  try {
    return runModel(model);
  } finally {
    dispose(model);
  }
}

function dispose(model) {
  try {
    model.dispose();
  } catch (error) {
    throw new OracleError(`HiGHS has crashed: ${error.message}`);
  }
}

/** HiGHS has no answer, so nothing was checked. That fails a test, and the stress run allows only a few. */
export class OracleError extends Error {}

/** Where a single point is feasible, rounding can defeat one setting. A wider set can only lower the bound. */
const ATTEMPTS = [{}, { presolve: 'on' }, { primal_feasibility_tolerance: 1e-9 }];
const WIDENINGS = [0, 1e-12, 1e-11];

const widened = ({ coefficients, min, max }, by) => ({
  coefficients,
  min: (min ?? -Infinity) - by,
  max: (max ?? Infinity) + by,
});

/** The least c'z over a set that is known to hold a point. */
export function least(c, set) {
  for (const widening of WIDENINGS) {
    const rows = set.rows.map((row) => widened(row, widening));
    for (const options of ATTEMPTS) {
      const { status, x } = oracle({ c, ...set, rows }, options);
      if (status === 'optimal') return dot(c, x);
    }
  }
  throw new OracleError('HiGHS finds no optimum over a set that is not empty');
}

export function isEmpty(set) {
  const { status } = oracle({ c: set.lower.map(() => 0), ...set });
  if (status === 'failed') throw new OracleError('HiGHS cannot tell whether the set is empty');
  return status === 'infeasible';
}

/** The most by which x breaches a bound or a row. */
export function breach({ lower, upper, rows }, x) {
  const ofRow = ({ coefficients, min = -Infinity, max = Infinity }) =>
    Math.max(min - dot(coefficients, x), dot(coefficients, x) - max);
  return Math.max(0, ...Array.from(x, (value, j) => Math.max(lower[j] - value, value - upper[j])), ...rows.map(ofRow));
}
