/** The pricing kernel beside a plain loop, and where a grid's time goes. */
import { Session } from 'node:inspector/promises';
import { Arena } from '../../lib/linalg/arena.ts';
import { solveGrid } from './baseline.ts';
import { medianBy, timed } from './measure.ts';
import { report } from './results.ts';

export function kernelRate(assets, held) {
  const out = held * assets;
  const factors = (held + 1) * assets;
  const offsets = (held + 1) * assets + held;
  const arena = new Arena(offsets + held);
  const { doubles, words, kernels } = arena;
  doubles.fill(1.5, 0, offsets);
  for (let c = 0; c < held; c++) words[2 * offsets + c] = 8 * c * assets;
  const plain = () => {
    doubles.fill(0, out, factors);
    for (let c = 0; c < held; c++)
      for (let j = 0, factor = doubles[factors + c]; j < assets; j++)
        doubles[out + j] += factor * doubles[c * assets + j];
  };
  const ours = () => kernels.combine(8 * offsets, 8 * factors, held, 8 * assets, 8 * out);
  const rate = (pass) => (1000 * held * assets) / 1e9 / timed(() => Array.from({ length: 1000 }, pass), 1).seconds;
  const pairs = Array.from({ length: 9 }, () => [rate(ours), rate(plain)]);
  const [kernel, loop] = medianBy(pairs, ([a, b]) => a / b);
  report(`pricing ${held} columns: multiply-adds a nanosecond`, kernel, '');
  report('  a plain loop over the same memory', loop, '');
  report('  the kernel beside it', kernel / loop, 'times', { atLeast: 1 });
}

export async function timeShares(problem) {
  // A profile knows a kernel only by its number, which is also its name.
  const { kernels } = new Arena(0);
  const numbered = (...names) => names.map((name) => `\\[${kernels[name].name}\\]`).join('|');
  const parts = {
    'products with Σ, to price and to certify': numbered('combine', 'accumulate', 'rowDots'),
    'new columns of Σ': `${numbered('products')}|operator|covariance`,
    'duals and the ratio test': `${numbered('ratioFilter', 'advance', 'snap', 'shift')}|active-set|events|critical-line|pricing|addAll`,
    'the KKT system': `${numbered('dot', 'solve', 'solveTransposed', 'dropColumn', 'update', 'downdate')}|/kkt/`,
    'the rest of the certificate': `${numbered('split', 'violations', 'distance')}|certificate|/product.ts`,
    'recording corners, and the rest': '',
  };
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.start');
  timed(() => solveGrid(problem), 3);
  const { profile } = await session.post('Profiler.stop');
  session.disconnect();
  const partOf = ({ callFrame }) =>
    Object.keys(parts).find((part) =>
      new RegExp(parts[part]).test(`${callFrame.functionName} ${callFrame.url.split('/lib/').at(-1)}`),
    );
  const hits = (nodes) => nodes.reduce((total, { hitCount }) => total + hitCount, 0);
  const groups = Map.groupBy(profile.nodes, partOf);
  for (const part of Object.keys(parts))
    report(`time in ${part}`, (100 * hits(groups.get(part) ?? [])) / hits(profile.nodes), '%');
}
