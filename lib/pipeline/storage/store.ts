/** Where a run keeps its objects: a folder, or a bucket. An object appears whole or not at all, and is never replaced. */

import { createHash } from 'node:crypto';
import { decodeChecked, encodeChecked, missingObject, passesChecksum } from './checksum.ts';

export interface Store {
  /** Undefined if there is no such object. */
  get(key: string): Promise<Uint8Array | undefined>;
  /** `get`, in pieces, each of which is valid only until the next is asked for. A store that is in memory has no need of it. */
  stream?(key: string): Promise<AsyncIterable<Uint8Array> | Iterable<Uint8Array> | undefined>;
  has(key: string): Promise<boolean>;
  /** Something that changes whenever the object does, and that costs far less than reading it. */
  stamp?(key: string): Promise<string | undefined>;
  /** Writes the object unless it exists, and says whether this call wrote it. */
  put(key: string, bytes: Uint8Array): Promise<boolean>;
  /** `put`, with the bytes of an object that exists. */
  copy(from: string, to: string): Promise<void>;
  /** `put`, in pieces. */
  open(key: string): Promise<Upload>;
  /** The names of the objects and folders directly under a prefix that ends in "/", in any order. It sees every finished write. */
  list(prefix: string): Promise<string[]>;
  /** Does nothing if there is no such object. */
  remove(key: string): Promise<void>;
}

/** A whole object of the same store. */
export interface Source {
  readonly key: string;
  readonly bytes: number;
}

export interface Upload {
  /** The caller may reuse the bytes once the promise settles. */
  write(bytes: Uint8Array): Promise<void>;
  /** `write`, for a store that can copy the source itself. It still reads `content`, the source's bytes, to the end. */
  append?(source: Source, content: AsyncIterable<Uint8Array>): Promise<void>;
  /** Makes the object appear unless it exists, and says whether this call did so. */
  commit(): Promise<boolean>;
  /** Discards what was written. It does nothing after `commit`, and never throws. */
  abort(): Promise<void>;
}

/** The key of a scratch object, with the type of what it holds. */
export type Key<T> = string & { readonly holds?: T };

export const save = <T>(store: Store, key: Key<T>, value: NoInfer<T>) => store.put(key, encodeChecked(key, value));

export async function load<T>(store: Store, key: Key<T>): Promise<T> {
  const bytes = await store.get(key);
  if (!bytes) throw missingObject(key);
  return decodeChecked(key, bytes) as T;
}

/** Whether a scratch object is there, and fails its checksum. */
export async function isDamaged(store: Store, key: string): Promise<boolean> {
  const bytes = await store.get(key);
  return bytes !== undefined && !passesChecksum(key, bytes);
}

export async function loadBytes(store: Store, key: string): Promise<Uint8Array> {
  const bytes = await store.get(key);
  if (bytes) return bytes;
  throw missingObject(key);
}

/** `loadBytes`, in pieces. */
export async function* streamBytes(store: Store, key: string): AsyncGenerator<Uint8Array> {
  const pieces = store.stream ? await store.stream(key) : [await loadBytes(store, key)];
  if (!pieces) throw missingObject(key);
  yield* pieces;
}

export type Open = (key: string) => Promise<Upload['write']>;

export interface Digest {
  readonly bytes: number;
  readonly sha256: string;
}

export interface WrittenFile {
  readonly key: string;
  readonly digest: Digest;
}

/** A file that is being written. */
export type Output = Required<Pick<Upload, 'write' | 'append'>>;

/** An upload, with the digest of what it has been given. */
class DigestedUpload implements Output {
  readonly key: string;
  readonly upload: Upload;
  private readonly hash = createHash('sha256');
  private bytes = 0;

  constructor(key: string, upload: Upload) {
    this.key = key;
    this.upload = upload;
  }

  readonly write = (piece: Uint8Array) => this.upload.write(this.digested(piece));

  async append(source: Source, content: AsyncIterable<Uint8Array>): Promise<void> {
    if (this.upload.append) return this.upload.append(source, this.eachDigested(content));
    for await (const piece of content) await this.write(piece);
  }

  digest(): Digest {
    return { bytes: this.bytes, sha256: this.hash.digest('hex') };
  }

  private digested(piece: Uint8Array): Uint8Array {
    this.hash.update(piece);
    this.bytes += piece.length;
    return piece;
  }

  private async *eachDigested(content: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const piece of content) yield this.digested(piece);
  }
}

/** `assembling`, for files that take nothing from other objects. */
export const uploading = <T>(store: Store, files: WrittenFile[], write: (open: Open) => Promise<T>): Promise<T> =>
  assembling(store, files, (open) => write(async (key) => (await open(key)).write));

/** Opens uploads for `write`, and commits them all once it has succeeded. They are then added to `files`. */
export async function assembling<T>(
  store: Store,
  files: WrittenFile[],
  write: (open: (key: string) => Promise<Output>) => Promise<T>,
): Promise<T> {
  const uploads: DigestedUpload[] = [];
  try {
    const result = await write(async (key) => {
      const file = new DigestedUpload(key, await store.open(key));
      uploads.push(file);
      return file;
    });
    const commits = await Promise.allSettled(uploads.map(({ upload }) => upload.commit()));
    for (const commit of commits) if (commit.status === 'rejected') throw commit.reason;
    for (const file of uploads) files.push({ key: file.key, digest: file.digest() });
    return result;
  } finally {
    for (const { upload } of uploads) await upload.abort();
  }
}

/** Enough to hide a request's latency, and far from any limit on open files or sockets. */
const AT_ONCE = 16;

/** Each item's result in order, with the next few already under way. */
export async function* readingAhead<T, R>(items: readonly T[], work: (item: T) => Promise<R>): AsyncGenerator<R> {
  const pending: Promise<R>[] = [];
  for (let next = 0; next < items.length || pending.length > 0; ) {
    for (; next < items.length && pending.length < AT_ONCE; next++) {
      const result = work(items[next]);
      // Its failure is reported in its turn.
      result.catch(() => {});
      pending.push(result);
    }
    yield await (pending.shift() as Promise<R>);
  }
}

export async function severalAtOnce<T, R>(items: readonly T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  for await (const result of readingAhead(items, work)) results.push(result);
  return results;
}
