/** Times the solver's bundle on a thread of its own. Plain JavaScript, so that the thread loads nothing that a user's would not. */
import { parentPort, workerData } from 'node:worker_threads';

const solver = await import(workerData.bundle);

function timedOnCore(work) {
  const before = process.threadCpuUsage();
  const result = work();
  const { user, system } = process.threadCpuUsage(before);
  return { result, seconds: (user + system) / 1e6 };
}

const { study, inputs } = await solver.loadStudy(workerData.study);
const prepared = await solver.prepareStudy(study, inputs, study.asOf);
const { problem, grid } = prepared.sweep(prepared.dates[0]);
const outlining = timedOnCore(() => solver.outlineSurface(problem, grid));
const outline = outlining.result;
let { seconds } = outlining;
const cells = [];
for (let level = 0; level < grid.levels; level++) {
  const solving = timedOnCore(() => solver.solveLevels(problem, outline, level, level + 1).next().value);
  seconds += solving.seconds;
  for (const { point } of workerData.cells.filter((cell) => cell.level === level)) {
    const { lambda, variance, expectedReturn } = new solver.PointSampler(outline).sample(solving.result);
    const { targetScore } = solving.result;
    cells.push({
      targetScore,
      lambda: lambda[point],
      variance: variance[point],
      expectedReturn: expectedReturn[point],
    });
  }
}
parentPort.postMessage({ seconds, cells });
