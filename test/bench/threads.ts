/** A sweep's chunks of levels on one worker thread and on two, from the first message to the last chunk on disk. */

import { describeRun, startRun } from '../../lib/pipeline/start.ts';
import { keys } from '../../lib/pipeline/storage/keys.ts';
import { OwnLane } from '../../lib/runtime/local/lane.ts';
import { loadStudy } from '../../lib/runtime/local/load.ts';
import { ThreadLane } from '../../lib/runtime/local/thread.ts';
import { folderOf, medianBy } from './measure.ts';
import { report } from './results.ts';

const ROUNDS = 11;

export async function compareThreads(given) {
  // Two dates take turns, so that each is loaded afresh, with only the columns that the splitter sent.
  const { study, inputs } = await loadStudy({ ...given, rebalance: { dates: ['2025-12-30', '2025-12-31'] } });
  const pending = await describeRun(study, inputs, new Date());
  const place = { out: folderOf({}), name: pending.name };
  const lane = new OwnLane(place);
  await startRun(lane.context, pending);
  const sweeps = [];
  for (const message of await lane.handle(lane.sent()[0]))
    sweeps.push((await lane.handle(message)).filter(({ kind }) => kind === 'solve-levels'));

  async function seconds(threads, messages) {
    await lane.store.remove(keys.chunks(messages[0]));
    const start = performance.now();
    const waiting = [...messages];
    await Promise.all(
      threads.map(async (thread) => {
        while (waiting.length > 0) await thread.handle(waiting.shift());
      }),
    );
    return (performance.now() - start) / 1000;
  }
  const teams = [1, 2, 2].map((size) => Array.from({ length: size }, () => new ThreadLane(place)));
  const ratios = [];
  const controls = [];
  for (let round = 0; round < ROUNDS + 2; round++) {
    const alone = await seconds(teams[0], sweeps[round % 2]);
    ratios.push(alone / (await seconds(teams[1], sweeps[round % 2])));
    // Each thread takes a whole date, and they share nothing: the most that this machine gives two for this work.
    const apart = await Promise.all(teams[2].map((thread, i) => seconds([thread], sweeps[(round + i) % 2])));
    controls.push((4 * alone) / (apart[0] + apart[1]));
  }
  await Promise.all(teams.flat().map((thread) => thread.close()));
  report('two workers beside one, on their first sweep', ratios[0], 'times');
  report('  once their code is compiled', medianBy(ratios.slice(2), Number), 'times', { atLeast: 1.7 });
  report('  two that solve a date each, sharing nothing', medianBy(controls.slice(2), Number), 'times');
}
