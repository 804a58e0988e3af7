/** A study's sweep, and its levels one at a time, with no pipeline around them. */
import { solveLevels } from '../../lib/frontier/surface/level.ts';
import { outlineSurface } from '../../lib/frontier/surface/outline.ts';
import { loadStudy } from '../../lib/runtime/local/load.ts';
import { prepareStudy } from '../../lib/study/prepare.ts';
import { timedOnCore } from './measure.ts';

/** A study's problem and grid on its first date. */
export async function sweepOf(source) {
  const { study, inputs } = await loadStudy(source);
  const prepared = await prepareStudy(study, inputs, study.asOf);
  return prepared.sweep(prepared.dates[0]);
}

/** A copy about which the solver has worked out nothing. */
export const afresh = (problem) => ({ ...problem, covariance: { ...problem.covariance } });

export const solveLevel = (problem, outline, level) => solveLevels(problem, outline, level, level + 1).next().value;

/** The middle level of each of `count` equal bands. */
export function sampledLevels(levels, count) {
  const bands = Math.min(levels, count);
  return Array.from({ length: bands }, (_, band) => Math.floor((levels * (band + 0.5)) / bands));
}

/** CPU seconds for the outline and every level, scaled up from these levels. */
export function gridSeconds({ problem, grid }, levels) {
  const fresh = afresh(problem);
  const outlining = timedOnCore(() => outlineSurface(fresh, grid));
  let seconds = 0;
  for (const level of levels) seconds += timedOnCore(() => solveLevel(fresh, outlining.result, level)).seconds;
  return outlining.seconds + (seconds * grid.levels) / levels.length;
}
