/** Times an engine's bundle on a thread of its own. Plain JavaScript, so that the thread loads nothing that a user's would not. */
import { parentPort, workerData } from 'node:worker_threads';

const engine = await import(workerData.bundle);

function timedOnCore(work) {
  const before = process.threadCpuUsage();
  const result = work();
  const { user, system } = process.threadCpuUsage(before);
  return { result, seconds: (user + system) / 1e6 };
}

const { study, inputs } = await engine.loadStudy(workerData.study);
const prepared = await engine.prepareStudy(study, inputs, study.asOf);
const { problem, grid, assets } = prepared.sweep(prepared.dates[0]);
const { result: outline, seconds } = timedOnCore(() => engine.outlineSurface(problem, grid));
parentPort.postMessage({ assets, levels: grid.levels, seconds });

parentPort.on('message', ({ level, isCompared }) => {
  const { result, seconds } = timedOnCore(() => engine.solveLevels(problem, outline, level, level + 1).next().value);
  const points = isCompared && new engine.PointSampler(outline).sample(result);
  parentPort.postMessage({ seconds, figures: points ? [points.variance, points.expectedReturn] : [] });
});
