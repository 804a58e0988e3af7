/** A server that runs as a child process, on a port of 127.0.0.1. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** Only there to end a hang. */
const START_MINUTES = 15;

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Waits until `isReady` says so, and gives a function that ends the server. It runs and logs in `folder`, with only `env` and the PATH. */
export async function startServer({ name, command, args, env, folder, isReady }) {
  const logPath = join(folder, `${name}.log`);
  const log = openSync(logPath, 'w');
  // The harness blanks some of AWS's settings, and Python's SDK would look for a profile with an empty name.
  const settings = Object.fromEntries(Object.entries(env).filter(([, value]) => value !== ''));
  const child = spawn(command, args, {
    cwd: folder,
    env: { ...settings, PATH: process.env.PATH },
    stdio: ['ignore', log, log],
  });
  closeSync(log);
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  const exited = once(child, 'exit');
  async function stop() {
    kill();
    await exited;
  }

  const deadline = Date.now() + 60_000 * START_MINUTES;
  while (!(await isReady().catch(() => false))) {
    const hasEnded = child.exitCode !== null || child.signalCode !== null;
    if (hasEnded || Date.now() > deadline) {
      await stop();
      throw new Error(`${name} did not start. Its log ends:\n${readFileSync(logPath, 'utf8').slice(-5000)}`);
    }
    await sleep(1000);
  }
  return stop;
}
