/**
 * Loaded ahead of a measured program. At its exit, this writes to descriptor 3 the peak memory, the CPU time of the whole process,
 * and how much of that passed while the main thread handled each kind of message. The last is exact only with no worker threads.
 */
const { tracingChannel } = require('node:diagnostics_channel');
const { writeSync } = require('node:fs');
const { isMainThread } = require('node:worker_threads');
const { peakMegabytes } = require('../support/peak-memory.cjs');

const cpuByKind = {};
/** The kinds of the messages under way. An aggregation may pause to solve, so the last is the one at work. */
const underWay = [];
let cpuSeconds = 0;

/** Charges the CPU time since the last call to the message at work. */
function charge() {
  const { user, system } = process.cpuUsage();
  const now = (user + system) / 1e6;
  const kind = underWay.at(-1);
  if (kind) cpuByKind[kind] = (cpuByKind[kind] ?? 0) + now - cpuSeconds;
  cpuSeconds = now;
}

if (isMainThread) {
  tracingChannel('frontier-sweep:message').subscribe({
    start({ kind }) {
      charge();
      underWay.push(kind);
    },
    asyncStart({ kind }) {
      charge();
      underWay.splice(underWay.lastIndexOf(kind), 1);
    },
  });
  process.on('exit', () => {
    charge();
    writeSync(3, JSON.stringify({ megabytes: peakMegabytes(), cpuSeconds, cpuByKind }));
  });
}
