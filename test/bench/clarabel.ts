/** Clarabel, as the baseline for a portfolio under a factor model. It runs in Python, which FRONTIER_PYTHON names, or else the PATH. */
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { boundsOf, rowsOf } from '../../lib/frontier/constraints/feasible-set.ts';
import { netOf } from '../../lib/frontier/problem/problem.ts';
import { notMeasured } from './results.ts';

const script = fileURLToPath(new URL('clarabel_model.py', import.meta.url));

let python: string | undefined;

const canImport = (command) => spawnSync(command, ['-c', 'import clarabel, cvxpy']).status === 0;

/** Whether Clarabel can be run. If it cannot, this says that `what` was left out, and what to install. */
export function hasClarabel(what = 'the comparison with Clarabel') {
  const named = process.env.FRONTIER_PYTHON;
  python ??= (named ? [named] : ['python3', 'python']).find(canImport);
  if (python) return true;
  const cause = named ? `FRONTIER_PYTHON is ${named}, which cannot` : 'No Python on the PATH can';
  const cure = 'Run `pip install clarabel cvxpy`, or set FRONTIER_PYTHON to a Python that has them.';
  notMeasured(what, `${cause} import Clarabel and CVXPY. ${cure}`);
  return false;
}

/**
 * Solves each `{ problem, target }`, where the target has a `volatility`, a `return`, a grid's `lambda` or none. Each answer has a `status`, the
 * `weights`, and in `seconds` the median of Clarabel's own `solve_time`, which leaves out Python and the building of the model.
 */
export function solveWithClarabel(cases, repeats = 1) {
  const request = { problems: cases.map(plainData), repeats };
  const input = JSON.stringify(request, (_, value) => (ArrayBuffer.isView(value) ? [...value] : value));
  const { status, stdout, stderr } = spawnSync(python, [script], { input, encoding: 'utf8', maxBuffer: 1e9 });
  if (status !== 0) throw new Error(`${script} exited ${status}: ${stderr}`);
  const { version, answers } = JSON.parse(stdout);
  return answers.map((answer) => ({
    ...answer,
    version,
    weights: answer.weights && Float64Array.from(answer.weights),
  }));
}

function plainData({ problem, target }) {
  const { mean, covariance, benchmark, holdings, costs } = problem;
  const rows = rowsOf(problem).map(({ figure, base, min, max }) => {
    const offset = base - (figure.constant ?? 0);
    return { figure, min: min + offset, max: max + offset };
  });
  const turnover = rows.find(({ figure }) => figure.traded);
  if (holdings?.scaled || rows.some(({ figure }) => figure.gross))
    throw new Error('clarabel_model.py has no model of gross exposure, or of turnover after a flow.');
  return {
    mean,
    loadings: covariance.loadings,
    specific: covariance.specific,
    benchmark,
    holdings: holdings?.weights,
    net: netOf(problem),
    ...costs,
    ...boundsOf(problem),
    rows: rows
      .filter((row) => row !== turnover)
      .map(({ figure, min, max }) => ({ coefficients: figure.linear, min, max })),
    turnover: turnover && { rates: turnover.figure.traded, max: turnover.max },
    lambda: target.lambda,
    maxVolatility: target.volatility,
    minReturn: target.return === undefined ? undefined : target.return + (holdings?.soldCost ?? 0),
  };
}
