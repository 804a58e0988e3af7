/** Writes summary.json a sweep at a time, with the bytes that `JSON.stringify` would give for the whole. */
import type { Store } from '../storage/store.ts';
import type { RunSummary, SweepSummary } from './summary.ts';

/** No text within a value can look like this, since its line breaks are escaped. */
const SWEEPS_OPEN = '\n  "sweeps": [';
const SWEEP_LINE = '\n    ';

/** `frame` has an empty list where the sweeps go. Says whether this call wrote the file. */
export async function writeSummary(
  store: Store,
  key: string,
  frame: RunSummary,
  sweeps: AsyncIterable<SweepSummary>,
): Promise<boolean> {
  const [before, after] = JSON.stringify(frame, null, 2).split(SWEEPS_OPEN);
  const upload = await store.open(key);
  const write = (text: string) => upload.write(Buffer.from(text));
  try {
    await write(before + SWEEPS_OPEN);
    let separator = '';
    for await (const sweep of sweeps) {
      await write(separator + SWEEP_LINE + JSON.stringify(sweep, null, 2).replaceAll('\n', SWEEP_LINE));
      separator = ',';
    }
    await write(`\n  ${after}\n`);
    return await upload.commit();
  } finally {
    await upload.abort();
  }
}
