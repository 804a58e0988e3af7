/**
 * A function that meets a damaged object hands its message to the splitter, which repairs the run and resumes it.
 * Every message that follows carries the count of repairs before it, so a store that keeps damaging objects ends in a failure, and not in a loop.
 */
import { InputError } from '../../errors.ts';
import type { Context, Delivery } from '../../pipeline/context.ts';
import { handleSplit } from '../../pipeline/handle.ts';
import { MOST_REPAIRS, removeDamaged, reopenIfDamaged } from '../../pipeline/repair.ts';
import { DamagedError } from '../../pipeline/storage/checksum.ts';
import { keys } from '../../pipeline/storage/keys.ts';
import type { RunName } from '../../pipeline/storage/queue.ts';
import { isDamaged, type Store } from '../../pipeline/storage/store.ts';
import { type Cloud, sendingBy } from './deployment.ts';
import { type CloudMessage, isOfPipeline, type RepairMessage, stageOf } from './messages.ts';
import { logger } from './telemetry.ts';

/** A missing object may be one that another repair is making, so it is waited for during this many attempts. */
const PATIENT_ATTEMPTS = 2;

/** Does a message's work, and asks for a repair if that meets damage. */
export async function withRepairs<Home extends Cloud>(
  home: Home,
  message: CloudMessage,
  { attempt }: Delivery,
  work: (home: Home) => Promise<void>,
): Promise<void> {
  const { repairs = 0 } = message;
  try {
    await work(repairs > 0 ? countingRepairs(home, repairs) : home);
  } catch (error) {
    if (!(error instanceof DamagedError) || !('run' in message) || repairs >= MOST_REPAIRS) throw error;
    if (error.isMissing && attempt <= PATIENT_ATTEMPTS) throw error;
    logger.warn('An object is damaged', { key: error.key });
    await askForRepair(countingRepairs(home, repairs + 1), message, error);
  }
}

function countingRepairs<Home extends Cloud>(home: Home, repairs: number): Home {
  return sendingBy(home, (messages) => home.queue.send(messages.map((message) => ({ ...message, repairs }))));
}

async function askForRepair(home: Cloud, failed: CloudMessage & RunName, error: DamagedError): Promise<void> {
  const name = { study: failed.study, run: failed.run };
  const { key, isMissing } = error;
  if (key === keys.summary(name) && stageOf(failed) === 'aggregate') {
    await reopenIfDamaged(home.store, name);
    return home.queue.send([{ kind: 'split-run', ...name }]);
  }
  const isInput = [keys.input(name, ''), keys.accounts.input(name, '')].some((folder) => key.startsWith(folder));
  if (key === keys.request(name) || isInput) {
    if (isMissing) throw error;
    throw new InputError(`${key} is damaged, and the stack has no other copy. Submit the study again.`);
  }
  if (!isOfPipeline(failed) || !key.startsWith(keys.scratch(name))) throw error;
  await home.queue.send([{ kind: 'repair-run', ...name, key, isMissing, failed }]);
}

export async function repairRun(home: Context, message: RepairMessage, delivery: Delivery): Promise<void> {
  const { store, queue } = home;
  const { study, run, key, failed } = message;
  const name = { study, run };
  if (await store.has(keys.summary(name))) return;
  // Every solver of a sweep may report one object. Once it is dealt with, each of the others needs at most its own message again.
  if (delivery.attempt === 1 && (await isDealtWith(store, message))) {
    // If it is gone, the repair that removed it resumes all the run, and a second chain would only wait for that one.
    if (await store.has(key)) await queue.send([failed]);
    return;
  }
  await removeDamaged(store, name, key);
  await handleSplit(home, { kind: 'split-run', ...name }, delivery);
}

async function isDealtWith(store: Store, { key, isMissing }: RepairMessage): Promise<boolean> {
  if (isMissing) return store.has(key);
  // A fragment can be checked only against its chunk, as the repair does.
  return !keys.isFragment(key) && !(await isDamaged(store, key));
}
