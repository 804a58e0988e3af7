/**
 * A fragment is a level's share of one of the sweep's files, as finished bytes. A small one travels in its chunk. A large one
 * is a scratch object that holds those bytes and no more, so that S3 can copy it into the file. Its chunk keeps its checksum.
 */
import { crc32 } from 'node:zlib';
import { damagedObject, ignoreDamage } from './checksum.ts';
import { type Output, type Source, type Store, streamBytes, type Upload } from './store.ts';

/** Below this, a request for it would cost more than its bytes. */
const MOST_IN_CHUNK = 2 ** 20;

export interface StoredFragment extends Source {
  /** The CRC-32 of its bytes. */
  readonly checksum: number;
}

export type Fragment = Uint8Array | StoredFragment;

export const isStored = (fragment: Fragment): fragment is StoredFragment => !(fragment instanceof Uint8Array);

/** The fragment that `encode` writes, and what that returns. It is stored under the key only if it is large. */
export async function writeFragment<T>(
  store: Store,
  key: string,
  encode: (write: Upload['write']) => Promise<T>,
): Promise<[Fragment, T]> {
  const held: Uint8Array[] = [];
  let upload: Upload | undefined;
  let bytes = 0;
  let checksum = 0;
  try {
    const result = await encode(async (piece) => {
      bytes += piece.length;
      checksum = crc32(piece, checksum);
      if (bytes <= MOST_IN_CHUNK) return void held.push(new Uint8Array(piece));
      upload ??= await store.open(key);
      for (const earlier of held.splice(0)) await upload.write(earlier);
      await upload.write(piece);
    });
    await upload?.commit();
    return [upload ? { key, bytes, checksum } : joined(held), result];
  } finally {
    await upload?.abort();
  }
}

/** Not as a Buffer, which would be turned into a list of numbers on its way into the chunk. */
const joined = (pieces: readonly Uint8Array[]) => new Uint8Array(Buffer.concat(pieces));

export function appendFragment(store: Store, output: Output, fragment: Fragment): Promise<void> {
  return isStored(fragment) ? output.append(fragment, checkedBytes(store, fragment)) : output.write(fragment);
}

export async function isFragmentIntact(store: Store, fragment: StoredFragment): Promise<boolean> {
  try {
    for await (const _ of checkedBytes(store, fragment));
    return true;
  } catch (error) {
    return ignoreDamage(error) ?? false;
  }
}

/** Its bytes, in pieces. After the last, it throws unless they are those that its solver wrote. */
async function* checkedBytes(store: Store, fragment: StoredFragment): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  let checksum = 0;
  for await (const piece of streamBytes(store, fragment.key)) {
    bytes += piece.length;
    checksum = crc32(piece, checksum);
    yield piece;
  }
  if (bytes !== fragment.bytes || checksum !== fragment.checksum) throw damagedObject(fragment.key);
}
