/** A corner's time, beside that of its two products with the loadings: one to price, and one to certify. */
import { allCorners } from '../../lib/frontier/surface/corners.ts';
import { outlineSurface } from '../../lib/frontier/surface/outline.ts';
import { Columns } from '../../lib/linalg/columns.ts';
import { padded, Workspace } from '../../lib/linalg/workspace.ts';
import { PRICES } from './cost.ts';
import { ASSETS, generatedIndex, TOLERANCE, withGrid } from './index-cases.ts';
import { timedOnCore } from './measure.ts';
import { heading, table } from './results.ts';
import { solveLevel, sweepOf } from './sweeps.ts';

/** Stocks and factors. */
const SIZES = [
  [500, 20],
  [1500, 20],
  [3000, 20],
  [1500, 70],
];
/** The clock of a thread's CPU time ticks in milliseconds. */
const PASSES = 5000;
const SOLVER_GIGABYTES = 1769 / 1024;

/** Gy, and G'x on a second copy of G, on the kernels and with nothing between them. */
function productSeconds({ size, factors }) {
  const workspace = new Workspace().open(2 * Columns.room(size, factors) + 2 * padded(size));
  const solvers = new Columns(workspace, size, factors);
  const certificates = new Columns(workspace, size, factors);
  solvers.entries.fill(0.5);
  certificates.entries.fill(0.5);
  const weights = workspace.zeros(size).fill(1 / size);
  const out = workspace.zeros(size);
  const passes = () => {
    for (let pass = 0; pass < PASSES; pass++) solvers.addTo(out, certificates.dots(weights));
  };
  return timedOnCore(passes, 5).seconds / PASSES;
}

/** On a level a quarter of the way up, thinned. */
export async function cornerCost(study) {
  const { problem, grid } = await sweepOf(study);
  const outline = outlineSurface(problem, grid, TOLERANCE);
  const { seconds, result } = timedOnCore(() => solveLevel(problem, outline, grid.levels >> 2));
  const corners = allCorners(result).variance.length;
  const perCorner = seconds / corners;
  const products = productSeconds(problem.covariance);
  return {
    Study: study.name,
    Stocks: problem.assets.length,
    Factors: problem.covariance.factors,
    'µs a corner': 1e6 * perCorner,
    'µs, two products': 1e6 * products,
    'Times as long': perCorner / products,
    '$ a million on Lambda': 1e6 * perCorner * SOLVER_GIGABYTES * PRICES.gigabyteSecond,
  };
}

export async function cornerCosts(studies) {
  heading('A corner with its certificate; then as the index grows, up to 3% of tracking error');
  const rows = [];
  for (const study of studies) rows.push(await cornerCost(study));
  for (const [stocks, factors] of SIZES.filter(([stocks]) => stocks <= (ASSETS ?? Infinity))) {
    const { desk } = generatedIndex(stocks, factors);
    rows.push(await cornerCost(withGrid({ ...desk, name: 'generated' }, { maxVolatility: 0.03 })));
  }
  table(rows);
}
