/** An object that goes to S3 in parts. A part is either uploaded, or copied by S3 from another object of the bucket. */
import {
  AbortMultipartUploadCommand,
  type CompletedPart,
  CreateMultipartUploadCommand,
  type S3Client,
  UploadPartCommand,
  UploadPartCopyCommand,
} from '@aws-sdk/client-s3';
import type { Source, Upload } from '../../pipeline/storage/store.ts';

/** S3 takes no smaller part but the last, and copies a range only from an object that is larger. */
const LEAST_PART_BYTES = 5 << 20;
/** Of a part that is uploaded. It is also all that an upload holds in memory. */
export const PART_BYTES = 8 << 20;
/** The most that one request copies. */
export const COPY_BYTES = 5e9;
/** S3 copies while the next sources are read. */
const COPIES_AT_ONCE = 8;

export const copySource = (bucket: string, key: string) =>
  `${bucket}/${key.split('/').map(encodeURIComponent).join('/')}`;

/** Where an upload goes, and the two ways to end it. Each says whether it wrote the object, which it does not if that exists. */
export interface Destination {
  readonly Bucket: string;
  readonly Key: string;
  readonly ContentType: string;
  /** For an object that never came to a whole part. */
  put(bytes: Uint8Array): Promise<boolean>;
  complete(uploadId: string, parts: CompletedPart[]): Promise<boolean>;
}

export class MultipartUpload implements Upload {
  private readonly client: S3Client;
  private readonly destination: Destination;
  /** In order. Copies may still be under way. */
  private readonly parts: Promise<CompletedPart>[] = [];
  private uploadId: string | undefined;
  private held: Uint8Array[] = [];
  private heldBytes = 0;

  constructor(client: S3Client, destination: Destination) {
    this.client = client;
    this.destination = destination;
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (let from = 0; from < bytes.length; ) {
      if (this.heldBytes === PART_BYTES) await this.uploadHeld();
      const piece = Buffer.from(bytes.subarray(from, from + PART_BYTES - this.heldBytes));
      this.held.push(piece);
      this.heldBytes += piece.length;
      from += piece.length;
    }
  }

  /** Bytes that are held must first be made up to a part, from the source's start. The rest is copied if it makes a part too. */
  async append(source: Source, content: AsyncIterable<Uint8Array>): Promise<void> {
    const lacking = this.heldBytes > 0 ? Math.max(0, LEAST_PART_BYTES - this.heldBytes) : 0;
    const isCopied = source.bytes - lacking > LEAST_PART_BYTES;
    let toUpload = isCopied ? lacking : Infinity;
    for await (const piece of content) {
      if (toUpload > 0) await this.write(piece.subarray(0, toUpload));
      toUpload -= piece.length;
    }
    if (!isCopied) return;
    await this.uploadHeld();
    const count = Math.ceil((source.bytes - lacking) / COPY_BYTES);
    const edge = (part: number) => lacking + Math.round((part * (source.bytes - lacking)) / count);
    for (let part = 0; part < count; part++) await this.startCopy(source.key, edge(part), edge(part + 1));
  }

  async commit(): Promise<boolean> {
    if (!this.uploadId) return this.destination.put(Buffer.concat(this.held));
    await this.uploadHeld();
    const wrote = await this.destination.complete(this.uploadId, await Promise.all(this.parts));
    if (wrote) this.uploadId = undefined;
    return wrote;
  }

  async abort(): Promise<void> {
    if (!this.uploadId) return;
    // A part that arrives after the abort would be kept, and paid for.
    await Promise.allSettled(this.parts);
    const { Bucket, Key } = this.destination;
    await this.client.send(new AbortMultipartUploadCommand({ Bucket, Key, UploadId: this.uploadId })).catch(() => {});
  }

  private async uploadHeld(): Promise<void> {
    if (this.heldBytes === 0) return;
    const Body = Buffer.concat(this.held);
    this.held = [];
    this.heldBytes = 0;
    const part = await this.nextPart();
    const command = new UploadPartCommand({ ...part, Body, ChecksumAlgorithm: 'CRC32' });
    const { ETag, ChecksumCRC32 } = await this.client.send(command);
    this.parts.push(Promise.resolve({ PartNumber: part.PartNumber, ETag, ChecksumCRC32 }));
  }

  /** Of the source's bytes from `from` up to, but not including, `to`. */
  private async startCopy(key: string, from: number, to: number): Promise<void> {
    await this.parts.at(-COPIES_AT_ONCE);
    const part = await this.nextPart();
    const range = { CopySource: copySource(part.Bucket, key), CopySourceRange: `bytes=${from}-${to - 1}` };
    const copied = this.client.send(new UploadPartCopyCommand({ ...part, ...range })).then(({ CopyPartResult }) => ({
      PartNumber: part.PartNumber,
      ETag: CopyPartResult?.ETag,
      ChecksumCRC32: CopyPartResult?.ChecksumCRC32,
    }));
    // Its failure is reported when it is waited for.
    copied.catch(() => {});
    this.parts.push(copied);
  }

  private async nextPart() {
    const { Bucket, Key, ContentType } = this.destination;
    if (!this.uploadId) {
      const command = new CreateMultipartUploadCommand({ Bucket, Key, ContentType, ChecksumAlgorithm: 'CRC32' });
      this.uploadId = (await this.client.send(command)).UploadId;
    }
    return { Bucket, Key, UploadId: this.uploadId, PartNumber: this.parts.length + 1 };
  }
}
