import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import type { Readable } from "node:stream";
import {
  CreateBucketCommand,
  DeleteObjectCommand,
  GetObjectCommand,
  HeadObjectCommand,
  S3Client,
  type S3ClientConfig,
} from "@aws-sdk/client-s3";
import { Upload } from "@aws-sdk/lib-storage";
import { messageOf } from "@freshet/input/problems";

const PART_BYTES = 8 * 2 ** 20;
const MOST_PARTS = 10_000;
const PARTS_IN_MEMORY_BYTES = 256 * 2 ** 20;

/** What is left out comes from the usual AWS variables, files and roles. */
export interface S3Access {
  endpoint?: string;
  region?: string;
  profile?: string;
  accessKeyId?: string;
  secretAccessKey?: string;
}

export interface S3Object extends S3Access {
  bucket: string;
  key: string;
}

/** Clients are kept, because each holds its connections and the credentials it has looked up. */
const clients = new Map<string, Promise<S3Client>>();

function clientFor({ endpoint, region, profile, accessKeyId, secretAccessKey }: S3Access): Promise<S3Client> {
  const identity = JSON.stringify([endpoint, region, profile, accessKeyId, secretAccessKey]);
  const client =
    clients.get(identity) ??
    createClient({
      endpoint,
      region,
      profile,
      credentials: accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey } : undefined,
    });
  clients.set(identity, client);
  return client;
}

async function createClient(given: S3ClientConfig): Promise<S3Client> {
  // The SDK's notice about Node versions is for us, who pin it, and not for users.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
  const custom = Boolean(given.endpoint ?? process.env.AWS_ENDPOINT_URL_S3 ?? process.env.AWS_ENDPOINT_URL);
  // Unlike boto3, this SDK has no region to fall back on.
  const region = await new S3Client(given).config.region().catch(() => process.env.AWS_DEFAULT_REGION ?? "us-east-1");
  return new S3Client({
    ...given,
    region,
    followRegionRedirects: true,
    requestHandler: { connectionTimeout: 30_000, socketTimeout: 300_000 },
    // Ceph, MinIO and the like often have no DNS names for buckets, and refuse the SDK's newer checksums.
    ...(custom && {
      forcePathStyle: true,
      requestChecksumCalculation: "WHEN_REQUIRED",
      responseChecksumValidation: "WHEN_REQUIRED",
    }),
  });
}

function isNamed(error: unknown, ...names: string[]): boolean {
  return error instanceof Error && names.includes(error.name);
}

function failure(action: string, { bucket, key, endpoint }: S3Object, error: unknown): Error {
  const status = (error as { $metadata?: { httpStatusCode?: number } }).$metadata?.httpStatusCode;
  const advice =
    isNamed(error, "CredentialsProviderError") || status === 403
      ? ". Check the credentials: the profile, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY."
      : "";
  const place = `s3://${bucket}/${key}${endpoint ? ` at ${endpoint}` : ""}`;
  return new Error(`cannot ${action} ${place}: ${messageOf(error)}${status ? ` (HTTP ${status})` : ""}${advice}`);
}

function named({ bucket, key }: S3Object): { Bucket: string; Key: string } {
  return { Bucket: bucket, Key: key };
}

/** Undefined if there is no such object. */
export async function s3Size(object: S3Object, abortSignal: AbortSignal): Promise<number | undefined> {
  try {
    const client = await clientFor(object);
    return (await client.send(new HeadObjectCommand(named(object)), { abortSignal })).ContentLength ?? 0;
  } catch (error) {
    if (isNamed(error, "NotFound")) return undefined;
    throw failure("look up", object, error);
  }
}

export async function* s3Download(object: S3Object, abortSignal: AbortSignal): AsyncGenerator<Uint8Array> {
  try {
    const client = await clientFor(object);
    yield* (await client.send(new GetObjectCommand(named(object)), { abortSignal })).Body as Readable;
  } catch (error) {
    throw failure("read", object, error);
  }
}

/** Makes the bucket if there is none, as DALiuGE and Pegasus do. The object appears whole or not at all. */
export async function s3Upload(file: string, object: S3Object, abortSignal: AbortSignal): Promise<void> {
  try {
    const client = await clientFor(object);
    await uploadParts(client, file, object, abortSignal).catch(async (error) => {
      if (!isNamed(error, "NoSuchBucket")) throw error;
      await client.send(new CreateBucketCommand({ Bucket: object.bucket }), { abortSignal }).catch((refusal) => {
        if (!isNamed(refusal, "BucketAlreadyOwnedByYou")) throw refusal;
      });
      await uploadParts(client, file, object, abortSignal);
    });
  } catch (error) {
    throw failure("write", object, error);
  }
}

async function uploadParts(client: S3Client, file: string, object: S3Object, signal: AbortSignal): Promise<void> {
  const partSize = Math.max(PART_BYTES, Math.ceil((await stat(file)).size / MOST_PARTS));
  signal.throwIfAborted();
  const Body = createReadStream(file, { highWaterMark: 2 ** 20 });
  const queueSize = Math.max(1, Math.min(4, Math.floor(PARTS_IN_MEMORY_BYTES / partSize)));
  const upload = new Upload({ client, params: { ...named(object), Body }, partSize, queueSize });
  const abort = (): Promise<void> => upload.abort();
  signal.addEventListener("abort", abort);
  try {
    await upload.done();
  } finally {
    signal.removeEventListener("abort", abort);
    Body.destroy();
  }
}

export async function s3Delete(object: S3Object): Promise<void> {
  try {
    await (await clientFor(object)).send(new DeleteObjectCommand(named(object)));
  } catch (error) {
    throw failure("delete", object, error);
  }
}
