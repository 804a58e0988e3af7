/** Preloaded, presses Ctrl-C as the run is about to publish its first Parquet file, and keeps the main thread busy from then on. */
const fs = require('node:fs');

const block = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
const link = fs.linkSync;

fs.linkSync = (from, to) => {
  if (!String(to).endsWith('.parquet')) return link(from, to);
  // The study is so small that it could get here before the command's watching thread has started.
  block(1500);
  process.kill(process.pid, 'SIGINT');
  block(20_000);
  process.exit(99);
};
require('node:module').syncBuiltinESMExports();
