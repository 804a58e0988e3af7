/**
 * Ctrl-C with a last word. A SIGINT listener runs only once the main thread is idle, and one level can keep that busy
 * for minutes. So a thread of its own sleeps in a script that SIGINT breaks, writes the message, and raises it again.
 */
import { Worker } from 'node:worker_threads';

const WATCHER = `
  const { workerData } = require('node:worker_threads');
  const sleep = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)';
  try {
    require('node:vm').runInThisContext(sleep, { breakOnSigint: true });
  } catch (error) {
    if (error.code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
    try {
      require('node:fs').writeSync(2, workerData);
    } finally {
      process.kill(process.pid, 'SIGINT');
    }
  }
`;

/** From here on, Ctrl-C writes this line to standard error. It still ends the process at once, by its signal. */
export function sayOnInterrupt(line: string): void {
  const text = process.stderr.isTTY ? `\n${line}\n` : `${line}\n`;
  const watcher = new Worker(WATCHER, { eval: true, workerData: text, execArgv: [] });
  // Without the watcher, Ctrl-C only loses its message. That must not fail a run.
  watcher.on('error', () => {});
  watcher.unref();
}
