/** A bucket as a Store. Every write is conditional, so an object is never replaced under a query. */
import {
  type CompletedPart,
  CompleteMultipartUploadCommand,
  CopyObjectCommand,
  DeleteObjectCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  paginateListObjectsV2,
  S3Client,
} from '@aws-sdk/client-s3';
import type { Store, Upload } from '../../pipeline/storage/store.ts';
import { type Account, backOff, clientSettings, statusOf } from './clients.ts';
import { COPY_BYTES, copySource, MultipartUpload, PART_BYTES } from './multipart.ts';
import { SharedObjects } from './shared-objects.ts';

const DENIED = 403;
const MISSING = 404;
const RACE = 409;
const EXISTS = 412;
const RACE_ATTEMPTS = 6;

export class BucketStore implements Store {
  private readonly client: S3Client;
  private readonly Bucket: string;

  constructor(bucket: string, account: Account = {}) {
    this.client = new S3Client(clientSettings(account));
    this.Bucket = bucket;
  }

  async get(key: string): Promise<Uint8Array | undefined> {
    return (await this.body(key))?.transformToByteArray();
  }

  async stream(key: string): Promise<AsyncIterable<Uint8Array> | undefined> {
    return (await this.body(key)) as AsyncIterable<Uint8Array> | undefined;
  }

  private async body(Key: string) {
    const read = async () => (await this.client.send(new GetObjectCommand({ Bucket: this.Bucket, Key }))).Body;
    try {
      return await read();
    } catch (error) {
      if ((error as Error).name === 'NoSuchKey') return undefined;
      if (statusOf(error) !== DENIED) throw error;
      // To a role that may list only some prefixes, S3 can answer 403 for a key that is missing. It may have been written since.
      return (await this.has(Key)) ? read() : undefined;
    }
  }

  async has(key: string): Promise<boolean> {
    return (await this.size(key)) !== undefined;
  }

  async size(key: string): Promise<number | undefined> {
    return (await this.entry(key))?.Size;
  }

  async stamp(key: string): Promise<string | undefined> {
    return (await this.entry(key))?.ETag;
  }

  /** By a listing, since HEAD cannot tell such a role whether a key is missing or denied. */
  private async entry(key: string) {
    const { Contents } = await this.client.send(
      new ListObjectsV2Command({ Bucket: this.Bucket, Prefix: key, MaxKeys: 1 }),
    );
    return Contents?.[0]?.Key === key ? Contents[0] : undefined;
  }

  /** Whole keys, at any depth. */
  async keysUnder(Prefix: string): Promise<string[]> {
    const found: string[] = [];
    for await (const page of paginateListObjectsV2({ client: this.client }, { Bucket: this.Bucket, Prefix })) {
      for (const { Key } of page.Contents ?? []) if (Key) found.push(Key);
    }
    return found;
  }

  async list(Prefix: string): Promise<string[]> {
    const names: string[] = [];
    for await (const page of paginateListObjectsV2(
      { client: this.client },
      { Bucket: this.Bucket, Prefix, Delimiter: '/' },
    )) {
      for (const { Key = '' } of page.Contents ?? []) names.push(Key.slice(Prefix.length));
      for (const folder of page.CommonPrefixes ?? []) names.push((folder.Prefix ?? '').slice(Prefix.length, -1));
    }
    // The console makes a folder as an empty object of the folder's own name.
    return names.filter(Boolean);
  }

  async put(Key: string, Body: Uint8Array): Promise<boolean> {
    if (Body.length > PART_BYTES) {
      const upload = await this.open(Key);
      try {
        await upload.write(Body);
        return await upload.commit();
      } finally {
        await upload.abort();
      }
    }
    return despiteRaces(() => this.client.send(new PutObjectCommand({ ...this.object(Key), Body, IfNoneMatch: '*' })));
  }

  /** Within S3, and conditional like every other write. */
  async copy(from: string, to: string): Promise<void> {
    if (((await this.size(from)) ?? 0) > COPY_BYTES) return this.copyInParts(from, to);
    const request = { Bucket: this.Bucket, Key: to, CopySource: copySource(this.Bucket, from), IfNoneMatch: '*' };
    await despiteRaces(() => this.client.send(new CopyObjectCommand(request)));
  }

  private async copyInParts(from: string, to: string): Promise<void> {
    const { Body } = await this.client.send(new GetObjectCommand({ Bucket: this.Bucket, Key: from }));
    const upload = await this.open(to);
    try {
      for await (const bytes of Body as AsyncIterable<Uint8Array>) await upload.write(bytes);
      await upload.commit();
    } finally {
      await upload.abort();
    }
  }

  /** For the data of nightly studies, which feeds write too. */
  shared(): SharedObjects {
    return new SharedObjects(this, this.client, this.Bucket);
  }

  /** For the few objects that users own and change, such as nightly studies. */
  async replace(Key: string, Body: Uint8Array): Promise<void> {
    await this.client.send(new PutObjectCommand({ ...this.object(Key), Body }));
  }

  async remove(Key: string): Promise<void> {
    await this.client.send(new DeleteObjectCommand({ Bucket: this.Bucket, Key }));
  }

  async open(Key: string): Promise<Upload> {
    return new MultipartUpload(this.client, {
      ...this.object(Key),
      put: (bytes) => this.put(Key, bytes),
      complete: (uploadId, parts) => this.completeUpload(Key, uploadId, parts),
    });
  }

  /** False if the object exists already. */
  private async completeUpload(Key: string, UploadId: string, Parts: CompletedPart[]): Promise<boolean> {
    const request = { Bucket: this.Bucket, Key, UploadId, MultipartUpload: { Parts }, IfNoneMatch: '*' };
    try {
      return await unlessExists(this.client.send(new CompleteMultipartUploadCommand(request)));
    } catch (error) {
      // A race voids the whole upload. Unless the rival won it, the message is delivered again.
      if ([RACE, MISSING].includes(statusOf(error) ?? 0) && (await this.has(Key))) return false;
      throw error;
    }
  }

  private object(Key: string) {
    return { Bucket: this.Bucket, Key, ContentType: contentTypeOf(Key) };
  }
}

function contentTypeOf(key: string): string {
  if (key.endsWith('.json')) return 'application/json';
  if (key.endsWith('.html')) return 'text/html; charset=utf-8';
  return 'application/octet-stream';
}

/** False if the object exists already. */
async function despiteRaces(write: () => Promise<unknown>): Promise<boolean> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await unlessExists(write());
    } catch (error) {
      if (statusOf(error) !== RACE || attempt === RACE_ATTEMPTS) throw error;
      await backOff(attempt);
    }
  }
}

async function unlessExists(write: Promise<unknown>): Promise<boolean> {
  try {
    await write;
    return true;
  } catch (error) {
    if (statusOf(error) === EXISTS) return false;
    throw error;
  }
}
