/** Objects that others write too. A change holds only if the object is still as it was seen. */
import { createHash } from 'node:crypto';
import { DeleteObjectCommand, GetObjectCommand, PutObjectCommand, type S3Client } from '@aws-sdk/client-s3';
import type { Store } from '../../pipeline/storage/store.ts';
import { statusOf } from './clients.ts';

export interface Stamped {
  readonly etag: string | undefined;
  readonly sha256: string;
  readonly stamp: string | undefined;
}

/** The object's metadata `x-amz-meta-frontier-submitted`. */
const STAMP = 'frontier-submitted';
/** The object was removed, is being written, or was written. */
const OVERTAKEN = [404, 409, 412];

export class SharedObjects {
  private readonly store: Store;
  private readonly client: S3Client;
  private readonly Bucket: string;

  constructor(store: Store, client: S3Client, bucket: string) {
    this.store = store;
    this.client = client;
    this.Bucket = bucket;
  }

  list(folder: string): Promise<string[]> {
    return this.store.list(folder);
  }

  /** Undefined if there is no such object, as for the name of a folder. */
  async inspect(Key: string): Promise<Stamped | undefined> {
    try {
      const { Body, ETag, Metadata } = await this.client.send(new GetObjectCommand({ Bucket: this.Bucket, Key }));
      const hash = createHash('sha256');
      for await (const piece of Body as AsyncIterable<Uint8Array>) hash.update(piece);
      return { etag: ETag, sha256: hash.digest('hex'), stamp: Metadata?.[STAMP] };
    } catch (error) {
      if (await this.store.has(Key)) throw error;
      return undefined;
    }
  }

  /** False if another writer came first. */
  async write(Key: string, Body: Uint8Array, stamp: string, seen: Stamped | undefined): Promise<boolean> {
    const condition = seen ? { IfMatch: seen.etag } : { IfNoneMatch: '*' };
    const request = { Bucket: this.Bucket, Key, Body, Metadata: { [STAMP]: stamp }, ...condition };
    if (await unlessOvertaken(this.client.send(new PutObjectCommand(request)))) return true;
    // That writer may be this request's own first attempt, whose answer was lost.
    return (await this.inspect(Key))?.stamp === stamp;
  }

  /** False if another writer came first. */
  async remove(Key: string, seen: Stamped): Promise<boolean> {
    const request = { Bucket: this.Bucket, Key, IfMatch: seen.etag };
    return (await unlessOvertaken(this.client.send(new DeleteObjectCommand(request)))) || !(await this.store.has(Key));
  }
}

async function unlessOvertaken(change: Promise<unknown>): Promise<boolean> {
  try {
    await change;
    return true;
  } catch (error) {
    if (OVERTAKEN.includes(statusOf(error) ?? 0)) return false;
    throw error;
  }
}
