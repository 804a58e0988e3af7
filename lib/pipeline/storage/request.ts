/** A run's request and its inputs. No stage can make them again, so the request is stored twice, and starting the run again replaces what is damaged. */
import { decode } from '../../codec.ts';
import { type GivenFile, isDeferred, withBytes } from '../../read/deferred.ts';
import { isAccountInput } from '../../study/schema/inputs.ts';
import { VERSION } from '../version.ts';
import { damagedObject, encodeChecked, passesChecksum } from './checksum.ts';
import { digestOf, heldToHash, storedDigest } from './digests.ts';
import { keys } from './keys.ts';
import type { RunName } from './queue.ts';
import type { Request } from './scratch.ts';
import { isDamaged, loadBytes, type Store, streamBytes } from './store.ts';
import type { InputHash } from './summary-format.ts';

export async function saveRequest(store: Store, name: RunName, request: Request): Promise<void> {
  for (const key of [keys.requestCopy(name), keys.request(name)]) {
    const bytes = encodeChecked(key, request);
    if (!(await store.put(key, bytes)) && (await isDamaged(store, key))) await putAgain(store, key, bytes);
  }
}

/** Undefined if the run's scratch is gone. */
export async function readRequest(store: Store, name: RunName): Promise<Request | undefined> {
  const key = keys.request(name);
  const bytes = await store.get(key);
  if (!bytes) return undefined;
  if (passesChecksum(key, bytes)) return decode(bytes) as Request;
  const copyKey = keys.requestCopy(name);
  const copy = await store.get(copyKey);
  if (copy && passesChecksum(copyKey, copy)) return decode(copy) as Request;
  const earlier = copy ? undefined : ofEarlierVersion(bytes);
  if (!earlier) throw damagedObject(key);
  return earlier;
}

/** Versions before 0.3.0 wrote no checksum and no copy. Their runs are still listed and pruned, though never resumed. */
function ofEarlierVersion(bytes: Uint8Array): Request | undefined {
  try {
    const request = decode(bytes) as Request;
    return request.engineVersion && request.engineVersion !== VERSION ? request : undefined;
  } catch {
    return undefined;
  }
}

/** Clients' files lie apart from the market data. */
export const inputKey = (name: RunName, { key, sha256 }: InputHash) =>
  isAccountInput(key) ? keys.accounts.input(name, sha256) : keys.input(name, sha256);

export async function saveInput(store: Store, name: RunName, input: InputHash, file: GivenFile): Promise<void> {
  const key = inputKey(name, input);
  if (await putFile(store, key, file)) return;
  if ((await storedDigest(store, key))?.sha256 === input.sha256) return;
  await store.remove(key);
  await putFile(store, key, file);
}

/** Says whether this call wrote it. */
async function putFile(store: Store, key: string, file: GivenFile): Promise<boolean> {
  if (!isDeferred(file) || !file.stream) return store.put(key, (await withBytes(file)).bytes);
  const upload = await store.open(key);
  try {
    for await (const piece of file.stream()) await upload.write(piece);
    return await upload.commit();
  } finally {
    await upload.abort();
  }
}

/** `loadInput`, in pieces. Damage is found after the last. */
export function streamInput(store: Store, name: RunName, input: InputHash): AsyncGenerator<Uint8Array> {
  const key = inputKey(name, input);
  return heldToHash(copiesOf(streamBytes(store, key)), input.sha256, () => damagedObject(key));
}

/** A reader may keep a piece, and a store may reuse it. */
async function* copiesOf(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const piece of pieces) yield Buffer.from(piece);
}

export async function loadInput(store: Store, name: RunName, input: InputHash): Promise<Uint8Array> {
  const key = inputKey(name, input);
  const bytes = await loadBytes(store, key);
  if (digestOf(bytes).sha256 !== input.sha256) throw damagedObject(key);
  return bytes;
}

async function putAgain(store: Store, key: string, bytes: Uint8Array): Promise<void> {
  await store.remove(key);
  await store.put(key, bytes);
}
