/**
 * A folder as a Store. A file is written under a temporary name, flushed to disk, and then linked into place.
 * Solved levels are not flushed: they are large, short-lived, and checked when they are read, so a power cut only has them solved again.
 * Only the flush waits for the disk. Every other call takes less time than a trip through the thread pool, so it is made directly.
 */
import { randomUUID } from 'node:crypto';
import {
  accessSync,
  closeSync,
  fdatasync,
  linkSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  rmdirSync,
  rmSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { keys } from '../../pipeline/storage/keys.ts';
import type { Store, Upload } from '../../pipeline/storage/store.ts';

const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code ?? '';

/** How FAT, and some network and container mounts, say that they have no hard links. */
const NO_LINKS = new Set(['EPERM', 'ENOTSUP', 'ENOSYS', 'EISDIR', 'EACCES']);
/** Another run that is tidying up can remove an empty parent between its making and its use. */
const ATTEMPTS = 5;
const PIECE_BYTES = 1 << 18;
/** A large file is flushed in the background after each so many bytes, so that its end waits only for the last of them. */
const FLUSH_BYTES = 32 * 2 ** 20;

export class FolderStore implements Store {
  private readonly root: string;
  private readonly temporary: string;

  /** Temporary files go under the prefix `scratch`, and so are removed with it. */
  constructor(root: string, scratch: string) {
    this.root = root;
    this.temporary = join(root, scratch, 'partial');
  }

  async get(key: string): Promise<Uint8Array | undefined> {
    return unlessMissing(() => readFileSync(join(this.root, key)), undefined);
  }

  async stream(key: string): Promise<Iterable<Uint8Array> | undefined> {
    return (await this.has(key)) ? piecesOf(join(this.root, key)) : undefined;
  }

  async has(key: string): Promise<boolean> {
    return unlessMissing(() => accessSync(join(this.root, key)) === undefined, false);
  }

  async list(prefix: string): Promise<string[]> {
    return unlessMissing(() => readdirSync(join(this.root, prefix)), []);
  }

  async put(key: string, bytes: Uint8Array): Promise<boolean> {
    const upload = await this.open(key);
    try {
      await upload.write(bytes);
      return await upload.commit();
    } finally {
      await upload.abort();
    }
  }

  /** The two share their bytes on disk, where the file system allows. */
  async copy(from: string, to: string): Promise<void> {
    const path = join(this.root, to);
    try {
      withFolder(path, () => linkSync(join(this.root, from), path));
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') await this.put(to, readFileSync(join(this.root, from)));
    }
  }

  async open(key: string): Promise<Upload> {
    const partial = join(this.temporary, `${randomUUID()}.tmp`);
    const file = withFolder(partial, () => openSync(partial, 'wx'));
    const flusher = keys.isOfLevels(key) ? undefined : new Flusher(file);
    // A number that is closed twice may by then be another file's.
    let isOpen = true;
    let isThere = true;
    const close = () => {
      if (!isOpen) return;
      isOpen = false;
      closeSync(file);
    };
    const abort = async () => {
      await flusher?.settled();
      quietly(close);
      if (isThere) quietly(() => unlinkSync(partial));
      isThere = false;
    };
    return {
      write: async (bytes) => {
        writeFileSync(file, bytes);
        flusher?.add(bytes.length);
      },
      commit: async () => {
        await flusher?.finish();
        close();
        try {
          return await this.linkIntoPlace(partial, key);
        } finally {
          await abort();
        }
      },
      abort,
    };
  }

  /** False if the object exists already. */
  private async linkIntoPlace(partial: string, key: string): Promise<boolean> {
    const path = join(this.root, key);
    try {
      withFolder(path, () => linkSync(partial, path));
      return true;
    } catch (error) {
      if (codeOf(error) === 'EEXIST') return false;
      if (!NO_LINKS.has(codeOf(error))) throw error;
      if (await this.has(key)) return false;
      renameSync(partial, path);
      return true;
    }
  }

  /** Removes an object or a prefix, and the folders that this leaves empty. */
  async remove(key: string): Promise<void> {
    rmSync(join(this.root, key), { recursive: true, force: true });
    quietly(() => {
      for (let parent = dirname(key); parent !== '.'; parent = dirname(parent)) rmdirSync(join(this.root, parent));
    });
  }
}

class Flusher {
  private readonly file: number;
  private readonly flushes: Promise<void>[] = [];
  private unflushed = 0;

  constructor(file: number) {
    this.file = file;
  }

  add(bytes: number): void {
    this.unflushed += bytes;
    if (this.unflushed >= FLUSH_BYTES) this.start();
  }

  /** The system tells only one flush of an error, so every one must have succeeded. */
  async finish(): Promise<void> {
    this.start();
    await Promise.all(this.flushes);
  }

  /** Until then the file must stay open. */
  async settled(): Promise<void> {
    await Promise.allSettled(this.flushes);
  }

  private start(): void {
    const flush = promisify(fdatasync)(this.file);
    // Its failure is reported by `finish`.
    flush.catch(() => {});
    this.flushes.push(flush);
    this.unflushed = 0;
  }
}

function* piecesOf(path: string): Generator<Uint8Array> {
  const file = openSync(path, 'r');
  const piece = Buffer.allocUnsafe(PIECE_BYTES);
  try {
    for (;;) {
      const length = readSync(file, piece);
      if (length === 0) return;
      yield piece.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}

function quietly(tidy: () => void): void {
  try {
    tidy();
  } catch {
    // What cannot be tidied does no harm.
  }
}

function unlessMissing<T>(read: () => T, otherwise: T): T {
  try {
    return read();
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return otherwise;
    throw error;
  }
}

/** Makes the folder of `path` if `create` finds it missing. */
function withFolder<T>(path: string, create: () => T): T {
  for (let attempt = 1; ; attempt++) {
    try {
      if (attempt > 1) mkdirSync(dirname(path), { recursive: true });
      return create();
    } catch (error) {
      if (codeOf(error) !== 'ENOENT' || attempt === ATTEMPTS) throw error;
    }
  }
}
