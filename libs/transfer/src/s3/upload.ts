import { open, stat } from "node:fs/promises";
import {
  AbortMultipartUploadCommand,
  type CompletedPart,
  CompleteMultipartUploadCommand,
  CreateBucketCommand,
  CreateMultipartUploadCommand,
  PutObjectCommand,
  UploadPartCommand,
} from "@aws-sdk/client-s3";
import { messageOf } from "@freshet/input/problems";
import { forEachLimited } from "@freshet/rpc/streams";
import { clientFor } from "./client.ts";
import { isNamed, named, type S3Object, s3Request } from "./requests.ts";

// The SDK's own uploader reads parts before they have a turn, and lets a cancelled request run on to its end.

const PART_BYTES = 8 * 2 ** 20;
const MOST_PARTS = 10_000;
const PARTS_AT_ONCE = 4;
const PARTS_IN_MEMORY_BYTES = 256 * 2 ** 20;

/** Makes the bucket if there is none, as DALiuGE and Pegasus do. The object appears whole or not at all. */
export async function s3Upload(file: string, object: S3Object, signal: AbortSignal): Promise<void> {
  const { size } = await stat(file);
  const upload = size > PART_BYTES ? uploadInParts : uploadWhole;
  try {
    await upload(file, size, object, signal);
  } catch (error) {
    if (!isNamed(error, "NoSuchBucket")) throw error;
    await s3Request("write", object, signal, (client, options) =>
      client.send(new CreateBucketCommand({ Bucket: object.bucket }), options),
    ).catch((refusal) => {
      if (!isNamed(refusal, "BucketAlreadyOwnedByYou")) throw refusal;
    });
    await upload(file, size, object, signal);
  }
}

async function uploadWhole(file: string, size: number, object: S3Object, signal: AbortSignal): Promise<void> {
  await s3Request("write", object, signal, async (client, options) =>
    client.send(new PutObjectCommand({ ...named(object), Body: await readPart(file, 0, size) }), options),
  );
}

async function uploadInParts(file: string, size: number, object: S3Object, signal: AbortSignal): Promise<void> {
  const checksums = await (await clientFor(object)).config.requestChecksumCalculation();
  const ChecksumAlgorithm = checksums === "WHEN_SUPPORTED" ? "CRC32" : undefined;
  const { UploadId } = await s3Request("write", object, signal, (client, options) =>
    client.send(new CreateMultipartUploadCommand({ ...named(object), ChecksumAlgorithm }), options),
  );
  const upload = { ...named(object), UploadId };
  const partSize = Math.max(PART_BYTES, Math.ceil(size / MOST_PARTS));
  const Parts: CompletedPart[] = Array.from({ length: Math.ceil(size / partSize) });
  const atOnce = Math.max(1, Math.min(PARTS_AT_ONCE, Math.floor(PARTS_IN_MEMORY_BYTES / partSize)));
  try {
    await forEachLimited([...Parts.keys()], atOnce, (index) =>
      s3Request("write", object, signal, async (client, options) => {
        const Body = await readPart(file, index * partSize, Math.min(partSize, size - index * partSize));
        const part = { ...upload, PartNumber: index + 1, ChecksumAlgorithm, Body } as const;
        const { ETag, ChecksumCRC32 } = await client.send(new UploadPartCommand(part), options);
        Parts[index] = { PartNumber: part.PartNumber, ETag, ...(ChecksumAlgorithm && { ChecksumCRC32 }) };
      }),
    );
    await s3Request("write", object, signal, (client, options) =>
      client.send(new CompleteMultipartUploadCommand({ ...upload, MultipartUpload: { Parts } }), options),
    );
  } catch (error) {
    // Parts that are left behind are paid for, so they are removed after a cancellation too.
    await s3Request("remove the parts of", object, AbortSignal.timeout(10_000), (client, options) =>
      client.send(new AbortMultipartUploadCommand(upload), options),
    ).catch((leftBehind) => {
      throw new Error(`${messageOf(error)}. Its parts may be left behind: ${messageOf(leftBehind)}`, { cause: error });
    });
    throw error;
  }
}

async function readPart(file: string, start: number, size: number): Promise<Buffer> {
  const handle = await open(file);
  try {
    const part = Buffer.allocUnsafe(size);
    for (let filled = 0; filled < size; ) {
      const { bytesRead } = await handle.read(part, filled, size - filled, start + filled);
      if (bytesRead === 0) throw new Error(`${file} became shorter while it was being sent`);
      filled += bytesRead;
    }
    return part;
  } finally {
    await handle.close();
  }
}
